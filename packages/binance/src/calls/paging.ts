// Binance's histories have no cursor, and it does not say which end of an overfull window it keeps.

import {
  type AsyncResult,
  byTime,
  type Counting,
  concat,
  fail,
  isLeft,
  type LimitedRange,
  map,
  ok,
  type Result,
  type TimeRange,
  tally,
} from "@perpkit/core/adapter";
import type { Timed } from "../endpoints/define.js";
import { isReadable, type Separate } from "../rows/words.js";

/** A list that is asked by time, and whose pages hold rows that follow one another in time. */
export interface TimedSource<Row> {
  readonly pageSize: number;
  /** How coarse its times are, in milliseconds. Defaults to 1. */
  readonly grainMs?: number;
  timeOf(row: Row): number;
  fetch(query: Timed): AsyncResult<Separate<Row>[]>;
  /** Pages through one instant that holds more than a page, on a list that can be asked from an id up. */
  readonly byId?:
    | { idOf(row: Row): string; fetch(fromId: string, query: Timed): AsyncResult<Separate<Row>[]> }
    | undefined;
}

/** A shorter stretch is read whole, so that a burst of rows is not hunted down to its millisecond. */
const LEAST_HALVED_MS = 10 * 60_000;

function queryOf({ since, until }: TimeRange, limit: number): Timed {
  return { startTime: since, endTime: until - 1, limit };
}

/** Every row of a window, some of them twice. A full page is whole between its ends, so what lies beyond is asked for. */
export async function readWindow<Row>(
  source: TimedSource<Row>,
  window: TimeRange,
  firstPage?: Result<Separate<Row>[]>,
): AsyncResult<Separate<Row>[]> {
  const { pageSize, grainMs = 1 } = source;
  const { since, until } = window;
  if (since >= until) return ok([]);
  const page = firstPage ?? (await source.fetch(queryOf(window, pageSize)));
  if (isLeft(page) || page.right.length < pageSize) return page;
  if (until - since <= grainMs) return readInstant(source, window);

  const times = page.right.filter(isReadable).map(source.timeOf);
  const [first, last] = [Math.min(...times), Math.max(...times)];
  const read = (from: number, to: number): AsyncResult<Separate<Row>[]> =>
    readWindow(source, { since: Math.max(since, from), until: Math.min(until, to) });
  const inTurn = async (...steps: (() => AsyncResult<Separate<Row>[]>)[]): AsyncResult<Separate<Row>[]> => {
    const parts: Result<Separate<Row>[]>[] = [];
    for (const step of steps) if (!parts.some(isLeft)) parts.push(await step());
    return concat(parts);
  };
  // Times that stray from the window say nothing of where the page was cut.
  if (!(first > since - grainMs && first <= last && last < until)) {
    const middle = since + Math.ceil((until - since) / 2);
    return inTurn(
      () => read(since, middle),
      () => read(middle, until),
    );
  }
  if (first === last)
    return inTurn(
      () => read(since, first),
      () => read(first, first + grainMs),
      () => read(first + grainMs, until),
    );
  return inTurn(
    () => read(since, first + grainMs),
    async () => page,
    () => read(last, until),
  );
}

async function readInstant<Row>(source: TimedSource<Row>, instant: TimeRange): AsyncResult<Separate<Row>[]> {
  const { byId, pageSize } = source;
  const rows: Separate<Row>[] = [];
  for (let from = 1n; byId; ) {
    const page = await byId.fetch(String(from), queryOf(instant, pageSize));
    if (isLeft(page)) return page;
    rows.push(...page.right);
    const readable = page.right.filter(isReadable);
    if (page.right.length < pageSize || readable.some((row) => source.timeOf(row) >= instant.until))
      return ok(rows);
    const ids = readable.map(byId.idOf).filter((id) => /^\d+$/.test(id));
    const next = ids.reduce((most, id) => (BigInt(id) < most ? most : BigInt(id) + 1n), from);
    if (next === from) break;
    from = next;
  }
  const when = new Date(instant.since).toISOString();
  return fail(
    "bad_reply",
    `Binance has ${pageSize} rows or more at ${when}, and gives no way to read past them.`,
  );
}

/** Reads a window from one end, halving it while it is overfull, until `isEnough` says so of the rows that it is shown. */
async function readEnd<Row>(
  source: TimedSource<Row>,
  window: TimeRange,
  keep: "first" | "last",
  isEnough: (rows: readonly Separate<Row>[]) => boolean,
): AsyncResult<Separate<Row>[]> {
  const { pageSize, grainMs = 1 } = source;
  const parts: Result<Separate<Row>[]>[] = [];
  const unread = [window];
  for (let next = unread.pop(); next; next = unread.pop()) {
    const { since, until } = next;
    const page = await source.fetch(queryOf(next, pageSize));
    const middle = Math.floor((since + until) / 2 / grainMs) * grainMs;
    if (!isLeft(page) && page.right.length >= pageSize && until - since > LEAST_HALVED_MS) {
      const halves = [
        { since, until: middle },
        { since: middle, until },
      ];
      unread.push(...(keep === "last" ? halves : halves.reverse()));
      continue;
    }
    const rows = await readWindow(source, next, page);
    parts.push(rows);
    if (isLeft(rows) || isEnough(rows.right)) break;
  }
  return concat(keep === "last" ? parts.reverse() : parts);
}

/** Reads lists over a range in windows of `spanMs`. With a limit on the rows, it stops once it has them. */
export function readRange<Row>(
  range: LimitedRange,
  spanMs: number,
  sources: readonly TimedSource<Row>[],
  { timeOf, keyOf }: Counting<Row>,
): AsyncResult<Separate<Row>[]> {
  const counting: Counting<Separate<Row>> = {
    timeOf: (row) => (isReadable(row) ? timeOf(row) : undefined),
    keyOf: (row) => (isReadable(row) ? keyOf(row) : undefined),
  };
  const read = (source: TimedSource<Row>, window: TimeRange): AsyncResult<Separate<Row>[]> => {
    const { rowLimit } = range;
    if (!rowLimit) return readWindow(source, window);
    const counted = tally(window, counting);
    return readEnd(source, window, rowLimit.keep, (rows) => counted(rows) >= rowLimit.count);
  };
  return byTime<Separate<Row>>(range, {
    ...counting,
    spanMs,
    // Each window is read at one go, and so is one page.
    pageSize: Number.POSITIVE_INFINITY,
    lists: sources.map(
      (source) => async (window) =>
        map(await read(source, window), (rows) => ({ rows: rows.reverse(), cursor: undefined })),
    ),
  });
}
