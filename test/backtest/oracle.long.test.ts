import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { crossAverages } from "../../packages/bench/src/backtest/strategy.js";
import { BTC, backtest, type Options } from "./support.js";

const folder = process.env.PERPKIT_HISTORY;

describe.skipIf(!folder)("the moving-average cross on the 105,120 real bars of 2025", () => {
  async function run(options: Options) {
    const history = [{ symbol: BTC, candles: join(folder!, "binance-BTCUSDT-5m-2025") }];
    const exchange = await backtest({ history, balances: { USDT: 1_000_000 }, ...options });
    await crossAverages(exchange, BTC);
    const { rows, roundTrips, netPnl, fees, turnover, warnings } = exchange.native.report();
    return JSON.parse(JSON.stringify({ rows, trips: roundTrips.length, netPnl, fees, turnover, warnings }));
  }

  it("makes 2,091 round trips and 2,816.80 USDT", async () => {
    expect(await run({})).toEqual({
      rows: 105_120,
      trips: 2091,
      netPnl: "2816.8",
      fees: "0",
      turnover: "425827634.2",
      warnings: [],
    });
  });

  it("makes 2,398.60 with a tick of slippage, before 0.055% of its turnover in fees", async () => {
    const result = await run({ slippageTicks: 1, fees: { taker: "0.00055" } });
    expect(result).toMatchObject({ fees: "234205.19881", netPnl: "-231806.59881" });
  });
});
