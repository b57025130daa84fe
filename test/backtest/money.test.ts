import { expect, it } from "vitest";
import {
  type Bar,
  BTC,
  backtest,
  barsFile,
  buy,
  fillsAtEnd,
  flat,
  fundingFile,
  GRID,
  HOUR,
  onBars,
  T0,
} from "./support.js";

const ETH = "ETH/USDT:USDT";
const INVERSE = "BTC/USD:BTC";

function figures(exchange: Awaited<ReturnType<typeof backtest>>) {
  const { netPnl, fees, funding, maxDrawdown, currency } = exchange.native.report();
  return JSON.parse(JSON.stringify({ netPnl, fees, funding, maxDrawdown, currency }));
}

it("pays funding on what was held through the close, however late the stamp", async () => {
  const candles = barsFile([...flat(100), ...flat(110), ...flat(120), ...flat(120)]);
  const funding = fundingFile([
    [T0 - HOUR, "0.05"],
    [T0 + HOUR + 31, "0.01"],
    [T0 + 2 * HOUR + 7, "0.001"],
    [T0 + 3 * HOUR, "-0.0005"],
    [T0 + 9 * HOUR, "0.07"],
  ]);
  const exchange = await backtest({ history: [{ symbol: BTC, candles, funding, ...GRID }] });
  await exchange.sleep(HOUR);
  expect(`${(await exchange.getFundingRate(BTC)).rate}`).toBe("0.05");
  await exchange.placeOrder({ ...buy, quantity: 2 });
  await fillsAtEnd(exchange);
  // 2 × 110 × 0.001 is paid, and 2 × 120 × 0.0005 is received.
  expect((await exchange.getFundingPayments()).map(({ amount }) => `${amount}`)).toEqual(["-0.22", "0.12"]);
  expect(figures(exchange)).toMatchObject({ funding: "-0.1", netPnl: "19.9" });
  expect((await exchange.getFundingHistory(BTC)).map(({ time }) => (time - T0) / HOUR)).toEqual([
    -1, 1, 2, 3,
  ]);
});

it.each<[number, string[], string]>([
  [90.6, ["buy 10 at 100"], "0"],
  [90.5, ["buy 10 at 100", "sell 10 at 90"], "-100"],
])("liquidates an isolated long at 10 times by a low of 90.5: %d", async (low, fills, netPnl) => {
  // The margin is 100, and 5 of it must stay: 95 ÷ 10 below the entry.
  const exchange = await onBars([...flat(100, 2), [100, 100, low, 100]], { marginMode: "isolated" });
  await exchange.placeOrder({ ...buy, quantity: 10 });
  expect(await fillsAtEnd(exchange)).toEqual(fills);
  expect(figures(exchange).netPnl).toBe(netPnl);
});

it("liquidates a cross account by the losses of two markets together", async () => {
  const falling: Bar[] = [...flat(100), [100, 100, 94, 94], [94, 94, 87, 88]];
  const history = [BTC, ETH].map((symbol) => ({ symbol, candles: barsFile(falling), ...GRID }));
  const exchange = await backtest({ history, balances: { USDT: 250 } });
  for (const symbol of [BTC, ETH]) await exchange.placeOrder({ ...buy, symbol, quantity: 10 });
  await exchange.sleep(2 * HOUR);
  expect(await exchange.getPositions()).toHaveLength(2);
  // Either market alone loses 130 of the 240 that can be lost, and the two lose 250.
  await fillsAtEnd(exchange);
  expect(await exchange.getPositions()).toEqual([]);
  expect(exchange.native.report().fills.map(({ cause }) => cause)).toEqual([
    "order",
    "order",
    "liquidation",
    "liquidation",
  ]);
  expect(figures(exchange).netPnl).toBe("-250");
});

it("keeps an inverse market's result in its coin", async () => {
  const candles = barsFile([...flat(50_000), ...flat(40_000), ...flat(62_500)]);
  const funding = fundingFile([[T0 + 2 * HOUR, "0.001"]]);
  const history = [{ symbol: INVERSE, candles, funding, tickSize: "0.5", quantityStep: 1 }];
  const exchange = await backtest({ history, balances: { BTC: 1 }, fees: { taker: "0.0005" } });
  await exchange.moveToPosition(INVERSE, 10_000);
  await exchange.sleep(2 * HOUR);
  await exchange.moveToPosition(INVERSE, 0);
  // 0.2 − 0.16 BTC, less 0.05% of 0.36 and 0.1% of 0.25. At 40,000 it stood 0.05, a fee and the funding down.
  expect(figures(exchange)).toEqual({
    currency: "BTC",
    netPnl: "0.03957",
    fees: "0.00018",
    funding: "-0.00025",
    maxDrawdown: "0.05035",
  });
});

it("adds a linear and an inverse result in the quote currency", async () => {
  const candles = barsFile([...flat(50_000), ...flat(62_500)]);
  const history = [BTC, INVERSE].map((symbol) => ({ symbol, candles, ...GRID }));
  const exchange = await backtest({ history, balances: { USDT: 10_000, BTC: 1 } });
  await exchange.moveToPosition(BTC, "0.1");
  await exchange.moveToPosition(INVERSE, 10_000);
  await fillsAtEnd(exchange);
  // 1,250 USDT, and 0.04 BTC at 62,500.
  expect(figures(exchange)).toMatchObject({ currency: "USDT", netPnl: "3750" });
});

it("measures the deepest fall from a peak, at closes", async () => {
  const exchange = await onBars([100, 130, 110, 120, 90, 140, 105].flatMap((price) => flat(price)));
  await exchange.placeOrder(buy);
  await fillsAtEnd(exchange);
  expect(figures(exchange)).toMatchObject({ maxDrawdown: "40", netPnl: "5" });
});

it("refuses an order that the margin does not cover", async () => {
  const exchange = await onBars(flat(100, 2), { balances: { USDT: 9 } });
  await expect(exchange.placeOrder(buy)).rejects.toMatchObject({ kind: "insufficient_funds" });
});

it.each([
  ["a basket is liquidated by a fall in both", "buy", "-250"],
  ["a hedge comes through it", "sell", "0"],
] as const)("moves two markets' bars in step, so that %s", async (_, side, netPnl) => {
  const crash: Bar[] = [
    ...flat(100),
    [100, 100, side === "buy" ? 87 : 60, 100],
    ...flat(side === "buy" ? 100 : 50),
  ];
  const history = [BTC, ETH].map((symbol) => ({ symbol, candles: barsFile(crash), ...GRID }));
  const exchange = await backtest({ history, balances: { USDT: 250 } });
  await exchange.placeOrder({ ...buy, quantity: 10 });
  await exchange.placeOrder({ ...buy, symbol: ETH, side, quantity: 10 });
  await fillsAtEnd(exchange);
  expect(figures(exchange).netPnl).toBe(netPnl);
});

it.each<[number, string[]]>([
  [89, ["buy 1 at 100", "sell 1 at 90"]],
  [95, ["buy 1 at 100", "buy 1 at 95"]],
])("meets a liquidation at 90.5 and a bid at %i in their order, also across a gap", async (price, fills) => {
  const exchange = await onBars([...flat(100), ...flat(88.5)], { marginMode: "isolated" });
  await exchange.placeOrders([buy, { ...buy, type: "limit", price }]);
  expect(await fillsAtEnd(exchange)).toEqual(fills);
});

it("lets an order use the margin that a close before it frees", async () => {
  const history = [BTC, ETH].map((symbol) => ({ symbol, candles: barsFile(flat(100, 3)), ...GRID }));
  const exchange = await backtest({ history, balances: { USDT: 100 } });
  await exchange.moveToPosition(BTC, 9);
  await exchange.sleep(HOUR);
  await exchange.placeOrder({ ...buy, side: "sell", quantity: 9, reduceOnly: true });
  await exchange.placeOrder({ ...buy, symbol: ETH, quantity: 9 });
  expect(await fillsAtEnd(exchange)).toEqual(["buy 9 at 100", "sell 9 at 100", "buy 9 at 100"]);
});

it("warns of an order that the open has made too dear", async () => {
  const exchange = await onBars([...flat(100), ...flat(120)], { balances: { USDT: 11 } });
  await exchange.sleep(HOUR);
  await exchange.placeOrder(buy);
  expect(await fillsAtEnd(exchange)).toEqual([]);
  expect(exchange.native.report().warnings).toEqual([
    expect.stringContaining("to close: 1, the first at 2025-01-06T01:00Z"),
  ]);
});

it("starts an inverse account with 100,000 dollars' worth at the price of since", async () => {
  const history = [{ symbol: INVERSE, candles: barsFile([...flat(10_000), ...flat(40_000, 2)]) }];
  const exchange = await backtest({ history, balances: undefined, since: T0 + 2 * HOUR });
  expect(`${(await exchange.getAccount()).balances[0]?.total}`).toBe("2.5");
});
