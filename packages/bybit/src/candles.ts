// Reading a range of candles, on either API.

import type { Candle, Interval } from "@perpkit/core";
import {
  type AsyncResult,
  byWindow,
  INTERVAL_MS,
  isLeft,
  type LimitedRange,
  map,
  ok,
  type TimeRange,
} from "@perpkit/core/adapter";

/** One market's candles. */
export interface CandleSource {
  /** How many candles a window may span. */
  readonly perWindow: number;
  /** When the market was listed, if the venue says. */
  readonly listedAt?: number | undefined;
  /** Gives every candle of a window, perhaps with others, and some candle of any longer range that has one. */
  fetch(interval: Interval, window: TimeRange): AsyncResult<Candle[]>;
}

export async function readCandles(
  source: CandleSource,
  interval: Interval,
  range: LimitedRange,
): AsyncResult<Candle[]> {
  if (range.rowLimit?.keep !== "first") return everyCandle(source, interval, range);
  const since = await skipToListing(source, interval, range);
  if (isLeft(since)) return since;
  return firstCandles(source, interval, { since: since.right, until: range.until }, range.rowLimit.count);
}

function everyCandle(source: CandleSource, interval: Interval, range: TimeRange): AsyncResult<Candle[]> {
  return byWindow(range, source.perWindow * INTERVAL_MS[interval], (window) =>
    source.fetch(interval, window),
  );
}

/** Nothing promises that no candle is older than the listing time, so one request makes sure. */
async function skipToListing(
  source: CandleSource,
  interval: Interval,
  { since, until }: TimeRange,
): AsyncResult<number> {
  const opening = Math.min(until, (source.listedAt ?? 0) - INTERVAL_MS[interval]);
  if (opening <= since) return ok(since);
  return map(await source.fetch(interval, { since, until: opening }), (earlier) =>
    earlier.some(({ time }) => time < opening) ? since : opening,
  );
}

/** Reads forwards until it has `count` candles. Longer candles tell where an empty stretch ends. */
async function firstCandles(
  source: CandleSource,
  interval: Interval,
  range: TimeRange,
  count: number,
): AsyncResult<Candle[]> {
  const lengthMs = INTERVAL_MS[interval];
  const found = new Map<number, Candle>();
  for (let { since } = range; since < range.until && found.size < count; ) {
    const until = Math.min(range.until, since + Math.max(count - found.size, source.perWindow) * lengthMs);
    const read = await everyCandle(source, interval, { since, until });
    if (isLeft(read)) return read;
    const news = read.right.filter(({ time }) => time >= since && time < range.until);
    since = until;
    for (const candle of news) {
      found.set(candle.time, candle);
      since = Math.max(since, candle.time + 1);
    }
    if (news.length > 0 || interval === "1M" || range.until - since <= source.perWindow * lengthMs) continue;

    const longer = lengthMs < INTERVAL_MS["1d"] ? "1d" : "1M";
    const rest = { since: Math.max(0, since - INTERVAL_MS[longer]), until: range.until };
    const next = await firstCandles(source, longer, rest, 1);
    if (isLeft(next)) return next;
    // A week can open in the month before the one in which it first trades.
    const resumesAt = Math.min(...next.right.map(({ time }) => time)) - lengthMs;
    since = Math.max(since, resumesAt);
  }
  return ok([...found.values()]);
}
