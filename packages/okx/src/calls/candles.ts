import type { Candle, Interval, Market } from "@perpkit/core";
import {
  type AsyncResult,
  byCursor,
  byWindow,
  type Call,
  INTERVAL_MS,
  isLeft,
  type LimitedRange,
  map,
  ok,
  type TimeRange,
} from "@perpkit/core/adapter";
import { BARS, getCandles, getHistoryCandles } from "../endpoints/market.js";
import { toCandle } from "../mappers/markets.js";
import type { Session } from "../session.js";
import { timeAt } from "./lists.js";

const PAGE_SIZE = 300;
/** The faster endpoint has the latest 1,440, less a margin for the time that a read takes. */
const RECENT = 1400;

export async function readCandles(
  { api, now }: Session,
  market: Market,
  interval: Interval,
  range: LimitedRange,
  call: Call,
): AsyncResult<Candle[]> {
  const lengthMs = INTERVAL_MS[interval];

  /** The latest candles that open before a time. */
  async function before(time: number, isRecent: boolean, limit: number): AsyncResult<Candle[]> {
    const params = { instId: market.id, bar: BARS[interval], after: String(time), limit };
    const rows = await api.send(isRecent ? getCandles : getHistoryCandles, params, call);
    return map(rows, (all) => all.map((row) => toCandle(row, market)));
  }

  function within({ since, until }: TimeRange): AsyncResult<Candle[]> {
    return byCursor(async (cursor) =>
      map(await before(Number(cursor ?? until), since > now() - RECENT * lengthMs, PAGE_SIZE), (rows) => {
        const oldest = Math.min(...rows.map(({ time }) => time));
        return {
          rows: rows.filter(({ time }) => time >= since),
          cursor:
            oldest - lengthMs >= since || (interval === "1M" && oldest > since) ? String(oldest) : undefined,
        };
      }),
    );
  }

  const every = (part: TimeRange): AsyncResult<Candle[]> => byWindow(part, PAGE_SIZE * lengthMs, within);

  /** Halves a stretch until at most a page lies between its start and its first candle. */
  async function skipEmpty({ since, until }: TimeRange): AsyncResult<number> {
    let [low, high, probe] = [since, until, until];
    while (high - low > PAGE_SIZE * lengthMs) {
      const latest = await before(probe, false, 1);
      if (isLeft(latest)) return latest;
      const time = latest.right[0]?.time ?? -1;
      if (time >= low) high = Math.min(time, probe);
      else low = probe;
      probe = Math.floor((low + high) / 2);
    }
    return ok(low);
  }

  if (range.rowLimit?.keep !== "first") {
    const opening = (timeAt(market.raw, "listTime") ?? 0) - lengthMs;
    // Nothing promises that no candle is older than the listing time, so a long stretch before it is looked at once.
    const early = opening - range.since > PAGE_SIZE * lengthMs && opening < range.until;
    if (!early) return every(range);
    const older = await within({ since: range.since, until: opening });
    return isLeft(older)
      ? older
      : map(await every({ ...range, since: opening }), (rest) => [...older.right, ...rest]);
  }

  const found: Candle[] = [];
  for (let { since } = range; since < range.until && found.length < range.rowLimit.count; ) {
    const until = Math.min(
      range.until,
      since + Math.max(range.rowLimit.count - found.length, PAGE_SIZE) * lengthMs,
    );
    const read = await every({ since, until });
    if (isLeft(read)) return read;
    for (const candle of read.right) found.push(candle);
    const next = read.right.length > 0 ? ok(until) : await skipEmpty({ since: until, until: range.until });
    if (isLeft(next)) return next;
    since = next.right;
  }
  return ok(found);
}
