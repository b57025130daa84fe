import type { Candle, Decimal, Interval } from "@perpkit/core";
import { type EngineMarket, money } from "../../engine/market.js";
import { candleStart, join as joinCandles } from "../../engine/tape.js";
import type { Params } from "../../wire/params.js";
import { marketOf, type Okx } from "./context.js";
import { contracts } from "./instruments.js";

/** A bar's length, and how far its clock is ahead of UTC. */
export interface Bar {
  readonly interval: Interval;
  readonly aheadMs: number;
}

export const HONG_KONG_MS: number = 8 * 3_600_000;

const SHORT = {
  "1m": "1m",
  "3m": "3m",
  "5m": "5m",
  "15m": "15m",
  "30m": "30m",
  "1H": "1h",
  "2H": "2h",
  "4H": "4h",
} as const;
const LONG = { "6H": "6h", "12H": "12h", "1D": "1d", "1W": "1w", "1M": "1M" } as const;

export const BARS: Readonly<Record<string, Bar>> = Object.fromEntries([
  ...Object.entries(SHORT).map(([name, interval]) => [name, { interval, aheadMs: 0 }]),
  ...Object.entries(LONG).flatMap(([name, interval]) => [
    [name, { interval, aheadMs: HONG_KONG_MS }],
    [`${name}utc`, { interval, aheadMs: 0 }],
  ]),
]);

export function barStart({ interval, aheadMs }: Bar, time: number, shift = 0): number {
  return candleStart(interval, time + aheadMs, shift) - aheadMs;
}

/** The bar that opens at a time, if the market was listed then. One on Hong Kong's clock is joined from parts. */
export function barAt({ engine }: Okx, symbol: string, bar: Bar, time: number): Candle | undefined {
  const range = { since: time, until: barStart(bar, time, 1) };
  const parts = engine.candles(symbol, bar.aheadMs === 0 ? bar.interval : "2h", range);
  return parts[0] && { ...parts.reduce(joinCandles), time };
}

/** A quantity in base currency. */
export function inBase(market: EngineMarket, quantity: Decimal, price: Decimal): Decimal {
  return market.kind === "linear" ? quantity : money(market.value(quantity, price));
}

export function candleRow(market: EngineMarket, candle: Candle, isClosed: boolean): unknown[] {
  const { time, open, high, low, close, volume } = candle;
  const volumes = [contracts(market, volume), inBase(market, volume, close), market.notional(volume, close)];
  return [String(time), open, high, low, close, ...volumes, isClosed ? "1" : "0"];
}

/** The newest bars between `before` and `after`, out of the last `kept`. */
export function candles(okx: Okx, params: Params, kept?: number): unknown[] {
  const market = marketOf(okx, params);
  const bar = params.choice("bar", BARS) ?? { interval: "1m", aheadMs: 0 };
  const forming = barStart(bar, okx.engine.now());
  const oldest = Math.max((params.integer("before") ?? 0) + 1, kept ? barStart(bar, forming, 1 - kept) : 0);
  const limit = params.limit(100, 300);
  const rows: unknown[] = [];
  let time = barStart(bar, Math.min(forming, (params.integer("after") ?? Infinity) - 1));
  for (; time >= oldest && rows.length < limit; time = barStart(bar, time, -1)) {
    const candle = barAt(okx, market.symbol, bar, time);
    if (!candle) break;
    rows.push(candleRow(market, candle, time < forming));
  }
  return rows;
}
