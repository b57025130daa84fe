import { Decimal, Market } from "@perpkit/core";
import type { BacktestFill, Run } from "./run.js";

export const D = Decimal.from;
export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;
export const T0 = Date.UTC(2025, 0, 1);

export function marketOf(base: string, quote = "USDT", settle = quote) {
  const kind = settle === base ? "inverse" : "linear";
  return new Market({
    id: base,
    base,
    quote,
    settle,
    kind,
    active: true,
    tickSize: D("0.1"),
    quantityStep: D("0.001"),
  });
}

export const BTC = marketOf("BTC");

/** Values a step apart, from the start. */
export function points(values: (string | number)[], step = HOUR) {
  return values.map((value, index) => ({ time: T0 + index * step, value: D(value) }));
}

/** A fill from text such as `sell 2 at 110, closed 2, pnl 20, fee 0.2`. */
export function fill(
  hour: number,
  text: string,
  more: Partial<BacktestFill> = {},
  market = BTC,
): BacktestFill {
  const [side, quantity] = text.split(" ") as ["buy" | "sell", string];
  const after = (word: string) => D(new RegExp(`${word} ([-\\d.]+)`).exec(text)?.[1] ?? 0);
  return {
    id: `f${hour}`,
    orderId: `o${hour}`,
    symbol: market.symbol,
    side,
    quantity: D(quantity),
    price: after("at"),
    closed: after("closed"),
    pnl: after("pnl"),
    fee: after("fee"),
    feeCurrency: market.settle,
    liquidity: "taker",
    cause: "order",
    time: T0 + hour * HOUR,
    raw: { seq: 1n },
    ...more,
  };
}

export function payment(hour: number, amount: string, rate: string, market = BTC) {
  const { symbol, settle: currency } = market;
  return {
    id: `p${hour}`,
    symbol,
    currency,
    amount: D(amount),
    rate: D(rate),
    time: T0 + hour * HOUR,
    raw: 1n,
  };
}

export function position(
  side: "long" | "short",
  quantity: number,
  entry: number,
  pnl: string,
  market = BTC,
): any {
  return {
    symbol: market.symbol,
    side,
    quantity: D(quantity),
    entryPrice: D(entry),
    unrealizedPnl: D(pnl),
    raw: 1n,
  };
}

/** Ten hours in which nothing happens to 1,000 USDT, unless `changes` say otherwise. */
export function runWith(changes: Partial<Run> = {}): Run {
  return {
    since: T0,
    until: T0 + 10 * HOUR,
    isComplete: true,
    rows: 10,
    currency: "USDT",
    startEquity: D(1000),
    endEquity: D(1000),
    equity: points([1000, 1000], 10 * HOUR),
    dailyEquity: [],
    drawdown: { amount: D(0), fraction: D(0), longestMs: 0 },
    markets: [{ market: BTC, prices: points([100, 125], 10 * HOUR), settleValue: D(1) }],
    fills: [],
    payments: [],
    positions: [],
    assumptions: [],
    warnings: [],
    ...changes,
  };
}

/**
 * A long that is added to and makes 45, a flip into a short that loses 10, and a long left open with 5.
 * Fees are 1 + 2 + 4 + 1 + 1 = 9, and funding is -0.5 + 0.25, so the net profit is 30.75.
 */
export function tradedRun(changes: Partial<Run> = {}): Run {
  return runWith({
    fills: [
      fill(1, "buy 1 at 100, fee 1"),
      fill(2, "buy 2 at 115, fee 2"),
      fill(4, "sell 4 at 125, closed 3, pnl 45, fee 4"),
      fill(5, "buy 1 at 135, closed 1, pnl -10, fee 1"),
      fill(8, "buy 1 at 120, fee 1"),
    ],
    payments: [payment(3, "-0.5", "0.001"), payment(4.5, "0.25", "0.002")],
    positions: [position("long", 1, 120, "5")],
    endEquity: D("1030.75"),
    equity: points([1000, 999, 1012, 1020, 1037.5, 1026.75, 1026.75, 1026.75, 1025.75, 1028, 1030.75]),
    drawdown: { amount: D("11.75"), fraction: D("0.011325"), longestMs: 6 * HOUR },
    ...changes,
  });
}

/** A made-up year with so many fills, as a venue would hand it over. */
export function busyRun(fillCount: number): Run {
  const steps = Math.max(fillCount, 8000);
  const hours = 8760 / steps;
  const [prices, equity, fills] = [[] as string[], [] as string[], [] as BacktestFill[]];
  let [seed, price, cash, entry] = [7, 90_000, 100_000, 0];
  for (let step = 0; step <= steps; step++) {
    seed = (seed * 48_271) % 2_147_483_647;
    price += Math.round((seed / 2_147_483_647 - 0.5) * price * 0.015 * Math.sqrt(hours));
    if (fills.length < Math.floor((step * fillCount) / steps)) {
      const text = entry ? `sell 1 at ${price}, closed 1, pnl ${price - entry}` : `buy 1 at ${price}`;
      fills.push(fill(0, `${text}, fee 1`, { time: T0 + Math.round(step * hours * HOUR) }));
      cash += (entry && price - entry) - 1;
      entry = entry ? 0 : price;
    }
    prices.push(String(price));
    equity.push(String(cash + (entry && price - entry)));
  }
  const thinned = (values: string[], count: number) =>
    points(
      Array.from({ length: count + 1 }, (_, index) => values[Math.round((index * steps) / count)]!),
      (365 * DAY) / count,
    );
  return runWith({
    until: T0 + 365 * DAY,
    rows: steps,
    startEquity: D(100_000),
    endEquity: D(cash),
    equity: thinned(equity, 4000),
    dailyEquity: thinned(equity, 365),
    markets: [{ market: BTC, prices: thinned(prices, 4000), settleValue: D(1) }],
    fills,
  });
}
