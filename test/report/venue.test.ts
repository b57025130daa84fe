// The report's own sums, held against the account that the venue keeps.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { connect, Decimal } from "perpkit";
import { expect, it, onTestFinished } from "vitest";

const HOUR = 3_600_000;
const T0 = Date.UTC(2025, 0, 1);
const LINEAR = "BTC/USDT:USDT";
const INVERSE = "BTC/USD:BTC";

/** Flat hourly bars at these prices, with funding of 0.1% half an hour into the second. */
async function backtest(symbols: string[], prices: number[]) {
  const folder = mkdtempSync(join(tmpdir(), "perpkit-report-"));
  const [candles, funding] = [join(folder, "bars.csv"), join(folder, "funding.csv")];
  const rows = prices.map((price, index) => [T0 + index * HOUR, price, price, price, price, 1000].join());
  writeFileSync(candles, ["time,open,high,low,close,volume", ...rows].join("\n"));
  writeFileSync(funding, `calc_time,funding_interval_hours,last_funding_rate\n${T0 + 1.5 * HOUR},8,0.001\n`);
  const exchange = await connect({
    venue: "backtest",
    history: symbols.map((symbol) => ({ symbol, candles, funding, tickSize: 1, quantityStep: 1 })),
    balances: { USDT: 10_000, BTC: 10 },
    fees: { maker: 0, taker: 0.001 },
    slippageTicks: 0,
  });
  onTestFinished(async () => {
    await exchange.close();
    rmSync(folder, { recursive: true });
  });
  const trade = (symbol: string, side: "buy" | "sell", quantity: number, reduceOnly = false) =>
    exchange.placeOrder({ symbol, side, type: "market", quantity, reduceOnly });
  return { exchange, trade, report: () => JSON.parse(JSON.stringify(exchange.native.report())) };
}

it("gives each leg of a hedge account its own fees and funding", async () => {
  const { exchange, trade, report } = await backtest([LINEAR], [1000, 1000, 1100, 1100]);
  await exchange.setPositionMode("hedge", { symbol: LINEAR });
  await trade(LINEAR, "buy", 2);
  await trade(LINEAR, "sell", 1);
  await exchange.sleep(3 * HOUR);
  await trade(LINEAR, "sell", 2, true);
  await trade(LINEAR, "buy", 1, true);
  expect(report()).toMatchObject({
    netPnl: "92.7",
    roundTrips: [
      { side: "long", realizedPnl: "200", fees: "4.2", funding: "-2", netPnl: "193.8" },
      { side: "short", realizedPnl: "-100", fees: "2.1", funding: "1", netPnl: "-101.1" },
    ],
  });
});

it("splits the result of two settle currencies, with their positions still open", async () => {
  const { exchange, trade, report } = await backtest([LINEAR, INVERSE], [1000, 1000, 1250]);
  await trade(LINEAR, "buy", 1);
  await trade(INVERSE, "sell", 1000);
  await exchange.sleep(3 * HOUR);
  // The long makes 250 less 1 in fees and 1 in funding. The short loses 0.2 BTC, and its funding pays its fee.
  expect(report()).toMatchObject({ netPnl: "-2", markets: [{ netPnl: "248" }, { netPnl: "-250" }] });
});

it("books all of a liquidation's loss to its round trip", async () => {
  const { exchange, trade } = await backtest([LINEAR], [1000, 1000, 500, 500]);
  await exchange.setMarginMode("isolated", { symbol: LINEAR });
  await exchange.setLeverage(LINEAR, 10);
  await trade(LINEAR, "buy", 1);
  await exchange.sleep(4 * HOUR);
  const { liquidations, netPnl, roundTrips } = exchange.native.report();
  expect([liquidations, netPnl.lte(-100)]).toEqual([1, true]);
  expect(Decimal.sum(roundTrips.map((trip) => trip.netPnl))).toEqual(netPnl);
});
