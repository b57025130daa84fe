import { ExchangeError, type Interval } from "@perpkit/core";
import { DAY_MS, INTERVAL_MS } from "@perpkit/core/adapter";
import { candleStart } from "@perpkit/simulator/replay";

export const INTERVALS = Object.keys(INTERVAL_MS) as readonly Interval[];

/** The length of some candles, which need not be one of the API's intervals. */
export interface Span {
  readonly name: string;
  readonly ms: number;
  /** When the candle that opens at this time closes. */
  endOf(time: number): number;
}

export function spanOf(interval: Interval): Span {
  const ms = INTERVAL_MS[interval];
  return {
    name: interval,
    ms,
    endOf: interval === "1M" ? (time) => candleStart("1M", time, 1) : (time) => time + ms,
  };
}

/** Tells the length of a file's bars from the shortest step between them. */
export function spanOfBars(symbol: string, times: readonly number[]): Span {
  const ms = Math.min(...times.slice(1).map((time, index) => time - (times[index] as number)));
  if (!Number.isFinite(ms))
    throw new ExchangeError(
      "config",
      `The history of ${symbol} has one candle, so its length cannot be told.`,
    );
  if (ms >= 28 * DAY_MS && times.every((time) => candleStart("1M", time) === time)) return spanOf("1M");
  const interval = INTERVALS.find((name) => name !== "1M" && INTERVAL_MS[name] === ms);
  const name = ms % 60_000 === 0 ? `${ms / 60_000}m` : `${ms / 1000}s`;
  return interval ? spanOf(interval) : { name, ms, endOf: (time) => time + ms };
}

/** The intervals that can be made of bars: their own, and those whose bounds no bar straddles. */
export function intervalsFrom(span: Span, firstTime: number): Interval[] {
  return INTERVALS.filter((interval) => {
    if (interval === span.name) return true;
    const whole = interval === "1M" ? DAY_MS : INTERVAL_MS[interval];
    return whole % span.ms === 0 && (firstTime - candleStart(interval, firstTime)) % span.ms === 0;
  });
}
