// Reading the first or the latest rows of a history without reading all of it.

import { isLeft } from "fp-ts/lib/Either.js";
import type { LimitedRange, TimeRange } from "./contract/adapter.js";
import { byCursor, byWindow, type Page, windowsOf } from "./paging.js";
import { type AsyncResult, concat, map, ok, type Result } from "./result.js";
import { gather } from "./util/concurrency.js";

/** How many times longer each step back is, in the search for the start of a burst of rows. */
const STRIDE = 4;

/** How the rows of a history count towards a limit. */
export interface Counting<A> {
  /** Absent for a row that could not be read. */
  timeOf(row: A): number | undefined;
  /** Tells a row from its repeats. Absent for one that the caller will drop. */
  keyOf(row: A): string | undefined;
}

/** Makes a counter, which takes more rows and says how many distinct ones within the range it has had in all. */
export function tally<A>({ since, until }: TimeRange, counting: Counting<A>): (rows: readonly A[]) => number {
  const keys = new Set<string>();
  return (rows) => {
    for (const row of rows) {
      const [time, key] = [counting.timeOf(row), counting.keyOf(row)];
      if (key !== undefined && time !== undefined && time >= since && time < until) keys.add(key);
    }
    return keys.size;
  };
}

/** Reads a page of a list that is asked by time, and that comes newest first. */
export type TimedList<A> = (window: TimeRange, cursor: string | undefined) => AsyncResult<Page<A>>;

/** A history that is kept in one or more such lists. */
export interface TimedHistory<A> extends Counting<A> {
  /** The lists that together hold the history, such as one for each kind of market. */
  readonly lists: readonly TimedList<A>[];
  /** The longest window that one request may name. */
  readonly spanMs: number;
  /** How many rows a full page has. */
  readonly pageSize: number;
}

/**
 * Reads a history window by window, each list oldest first. With a limit it starts at the wanted end, and stops
 * once it is sure to have those rows. It may give others besides.
 */
export async function byTime<A>(range: LimitedRange, history: TimedHistory<A>): AsyncResult<A[]> {
  const { rowLimit: limit } = range;
  const { lists, spanMs } = history;
  if (!limit) {
    return byWindow(range, spanMs, (window) =>
      gather(lists, async (list) => map(await byCursor((cursor) => list(window, cursor)), reversed)),
    );
  }
  const windows = windowsOf(range, spanMs);
  if (isLeft(windows)) return windows;
  const isFirst = limit.keep === "first";
  const parts: Result<A[]>[] = [];
  let missing = limit.count;
  for (const window of isFirst ? windows.right : reversed(windows.right)) {
    const read = isFirst ? oldestRows : newestRows;
    const part = await gather(lists, (list) => read(list, window, missing, history));
    if (isLeft(part)) return part;
    parts.push(part);
    missing -= tally(window, history)(part.right);
    if (missing <= 0) break;
  }
  return concat(isFirst ? parts : reversed(parts));
}

function reversed<A>(rows: readonly A[]): A[] {
  return rows.toReversed();
}

/** Makes a reader of the times on each page. It gives none once the list has strayed from its window or its order. */
function orderedTimes<A>(window: TimeRange, { timeOf }: Counting<A>): (page: readonly A[]) => number[] {
  let ceiling = window.until - 1;
  return (page) => {
    const times = page.map(timeOf).filter((time) => time !== undefined);
    for (const time of times) ceiling = time <= ceiling && time >= window.since ? time : Number.NaN;
    return Number.isNaN(ceiling) ? [] : times;
  };
}

async function newestRows<A>(
  list: TimedList<A>,
  window: TimeRange,
  count: number,
  history: Counting<A>,
): AsyncResult<A[]> {
  const [counted, timesOf] = [tally(window, history), orderedTimes(window, history)];
  const rows = await byCursor(
    (cursor) => list(window, cursor),
    (page) => timesOf(page).length > 0 && counted(page) >= count,
  );
  return map(rows, reversed);
}

/** The end of a window, of which every row has been read. */
interface Stretch<A> extends TimeRange {
  /** Oldest first. */
  readonly rows: A[];
  /** How far apart the rows were where the reading stopped. Absent if it reached the start of the window. */
  readonly msPerRow?: number;
  /** The time of the newest row, if the reading stopped. */
  readonly newest?: number;
}

/** Reads a window, unless its pace shows that it holds far more than `count` rows. */
async function probe<A>(
  list: TimedList<A>,
  window: TimeRange,
  count: number,
  history: TimedHistory<A>,
): AsyncResult<Stretch<A>> {
  const timesOf = orderedTimes(window, history);
  let newest: number | undefined;
  let stop: { since: number; msPerRow: number; newest: number } | undefined;
  const rows = await byCursor(
    (cursor) => list(window, cursor),
    (page) => {
      const times = timesOf(page);
      const [high, low] = [times[0], times.at(-1)];
      if (high === undefined || low === undefined) return false;
      newest ??= high;
      const msPerRow = (high - low + 1) / page.length;
      if (page.length < history.pageSize || (low - window.since) / msPerRow <= count + history.pageSize)
        return false;
      // More rows of the last one's millisecond may be on the next page.
      stop = { since: low + 1, msPerRow, newest };
      return true;
    },
  );
  const isRead = (row: A): boolean => !stop || (history.timeOf(row) ?? stop.since) >= stop.since;
  return map(rows, (all) => ({ ...window, ...stop, rows: reversed(all.filter(isRead)) }));
}

/**
 * The list has no way to start at its old end, so the window is narrowed instead. The pace of the rows suggests
 * where to cut it. If that finds nothing, they came in a burst, whose start is searched for from its end.
 */
async function oldestRows<A>(
  list: TimedList<A>,
  window: TimeRange,
  count: number,
  history: TimedHistory<A>,
): AsyncResult<A[]> {
  const counted = tally(window, history);
  const taken: Result<A[]>[] = [];
  /** What has been read beyond a gap, nearest last. */
  const ahead: Stretch<A>[] = [];
  let [since, missing, isSearching] = [window.since, count, false];

  function nextCut(): number {
    const next = ahead.at(-1);
    if (!next?.msPerRow) return window.until;
    if ((next.since - since) / next.msPerRow <= missing + history.pageSize) return next.since;
    const burstMs = (ahead[0]?.newest ?? next.until) + 1 - next.since;
    const cut = isSearching
      ? Math.max((since + next.since) / 2, next.since - STRIDE * burstMs)
      : since + (missing + history.pageSize / 2) * next.msPerRow;
    return Math.max(since + 1, Math.min(Math.round(cut), next.since - 1));
  }

  while (missing > 0 && since < window.until) {
    const reached = ahead.at(-1)?.since === since ? ahead.pop() : undefined;
    const read = reached ? ok(reached) : await probe(list, { since, until: nextCut() }, missing, history);
    if (isLeft(read)) return read;
    const stretch = read.right;
    if (stretch.since > since) ahead.push(stretch);
    else {
      taken.push(ok(stretch.rows));
      [since, missing] = [stretch.until, count - counted(stretch.rows)];
      isSearching = stretch.rows.length === 0;
    }
  }
  return concat(taken);
}
