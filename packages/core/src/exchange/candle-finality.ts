// When a candle can no longer change. Few venues say so, and their replies can run behind their own clocks.

import { type Candle, DAY_MS, INTERVAL_MS, type Interval } from "../model/market-data.js";

/** How long after its end a candle is final, if the venue shows the next one but no trade in it. */
export const SETTLE_MS = 1000;
/** The same if the venue shows no later candle: its replies may be late, or its clock behind ours. */
const UNFOLLOWED_MS = 10_000;

/** When a candle ends. A month that opens at midnight in some other zone than UTC also ends at such a midnight. */
export function candleEnd(interval: Interval, time: number): number {
  if (interval !== "1M") return time + INTERVAL_MS[interval];
  const middle = new Date(time + 14 * DAY_MS);
  const [year, month] = [middle.getUTCFullYear(), middle.getUTCMonth()];
  return time + Date.UTC(year, month + 1) - Date.UTC(year, month);
}

export function withClosed(candle: Candle, closed: boolean): Candle {
  return candle.closed === closed ? candle : { ...candle, closed };
}

/** How a list of candles was read. */
export interface Reading {
  readonly interval: Interval;
  /** The venue's time before the first request left. When the reply came says nothing about its age. */
  readonly askedAt: number;
  /** Whether the venue is in this process, so that its time is exact and its answers are never late. */
  readonly isExact: boolean;
  /** Whether the list is of one moment. Otherwise a later page may show a successor to values that were not final. */
  readonly isOnePage: boolean;
}

/** Sets `closed` on candles that are oldest first, wherever the venue has not. */
export function markClosed(candles: readonly Candle[], reading: Reading): Candle[] {
  const { interval, askedAt, isExact, isOnePage } = reading;
  function isFinal({ time }: Candle, index: number): boolean {
    const ageMs = askedAt - candleEnd(interval, time);
    if (isExact) return ageMs >= 0;
    const next = candles[index + 1];
    if (!next) return ageMs >= UNFOLLOWED_MS;
    const hasMovedOn = next.volume.isPositive() || index + 2 < candles.length;
    return ageMs >= SETTLE_MS || (hasMovedOn && (isOnePage || ageMs >= 0));
  }
  return candles.map((candle, index) => withClosed(candle, candle.closed ?? isFinal(candle, index)));
}
