import { isLeft } from "fp-ts/lib/Either.js";
import type { LimitedRange } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import type { Market } from "../model/market.js";
import { type Candle, DAY_MS, INTERVAL_MS, type Interval } from "../model/market-data.js";
import { type AsyncResult, map, ok } from "../result.js";
import { readAtPresent } from "../time/present.js";
import { markClosed } from "./candle-finality.js";
import * as input from "./input.js";
import { forAdapter, limited, oldestFirst, type RangeInput, rowLimit, within } from "./lists.js";
import type { Runtime } from "./runtime.js";

const DEFAULT_ROWS = 100;
const LOOKBACK_DAYS = 200;
/** Every venue gives so many candles in one reply. */
const ONE_PAGE = 150;

type Read = (interval: Interval, range: LimitedRange) => AsyncResult<Candle[]>;

export function fetchCandles(
  runtime: Runtime,
  market: Market,
  interval: Interval,
  asked: RangeInput,
  call: Call,
): AsyncResult<Candle[]> {
  const { since, until, limit = since === undefined ? DEFAULT_ROWS : undefined } = asked;
  const wanted = { since, limit };
  const lengthMs = INTERVAL_MS[interval];
  const spanMs = (limit ?? Number.POSITIVE_INFINITY) * lengthMs;
  const timeOf = ({ time }: Candle): number => time;
  const read: Read = async (length, range) => {
    if (range.since >= range.until) return ok([]);
    const reading = {
      interval: length,
      askedAt: runtime.now(),
      isExact: runtime.adapter.now !== undefined,
      isOnePage: range.until - range.since <= ONE_PAGE * INTERVAL_MS[length],
    };
    const candles =
      (await runtime.adapter.getCandles?.(market, length, forAdapter(range), call)) ??
      input.unsupported(runtime, "candles");
    // A row beyond the range can still show that the one before it is final.
    return map(candles, (rows) =>
      markClosed(oldestFirst(rows, timeOf, timeOf), reading).filter(({ time }) => within(range, time)),
    );
  };

  return readAtPresent(runtime, call, async (now) => {
    // It runs a little past `now`, as our clock may lag the venue's.
    const end = Math.min(until ?? Number.POSITIVE_INFINITY, now + lengthMs);
    const range =
      since === undefined
        ? { since: Math.max(0, Math.min(end, now) - spanMs), until: end }
        : { since, until: Math.min(end, since + spanMs) };
    const first = await read(interval, { ...range, rowLimit: rowLimit(wanted) });
    if (isLeft(first) || limit === undefined) return first;
    const hasDays = runtime.capabilities.candleIntervals.includes("1d") && lengthMs < DAY_MS;
    if (since === undefined) {
      const hasEnded = !market.active && (hasDays || lengthMs >= DAY_MS) && first.right.length < limit;
      const last = hasEnded ? await readLast(read, interval, end, limit, hasDays) : first;
      return map(last, (rows) => limited(rows, wanted));
    }
    const rest = { since: range.until, until: Math.min(end, now + 1) };
    const more = await readOn(read, interval, rest, limit - first.right.length, hasDays);
    return map(more, (rows) => [...first.right, ...rows].slice(0, limit));
  });
}

/** The last candles of a market that has stopped trading. */
async function readLast(
  read: Read,
  interval: Interval,
  end: number,
  count: number,
  hasDays: boolean,
): AsyncResult<Candle[]> {
  const coarse = hasDays ? "1d" : interval;
  const marks = await read(coarse, { since: Math.max(0, end - LOOKBACK_DAYS * DAY_MS), until: end });
  const last = isLeft(marks) ? undefined : marks.right.at(-1);
  if (!last) return marks;
  const since = Math.max(0, last.time - count * INTERVAL_MS[interval]);
  const until = Math.min(end, last.time + INTERVAL_MS[coarse]);
  return read(interval, { since, until, rowLimit: { count, keep: "last" } });
}

/**
 * The first candles of a range that may begin before the market was listed, or in a pause. Daily candles tell
 * cheaply where there are any.
 */
async function readOn(
  read: Read,
  interval: Interval,
  range: LimitedRange,
  count: number,
  hasDays: boolean,
): AsyncResult<Candle[]> {
  if (count <= 0 || range.since >= range.until) return ok([]);
  if (!hasDays) return read(interval, { ...range, rowLimit: { count, keep: "first" } });
  const days = await read("1d", { since: Math.max(0, range.since - DAY_MS + 1), until: range.until });
  if (isLeft(days)) return days;
  const candles: Candle[] = [];
  let from = range.since;
  for (const { time } of days.right) {
    const missing = count - candles.length;
    if (missing <= 0) break;
    if (time + DAY_MS <= from) continue;
    const since = Math.max(from, time);
    from = Math.min(range.until, Math.max(time + DAY_MS, since + missing * INTERVAL_MS[interval]));
    const part = await read(interval, { since, until: from, rowLimit: { count: missing, keep: "first" } });
    if (isLeft(part)) return part;
    for (const candle of part.right) candles.push(candle);
  }
  return ok(candles);
}
