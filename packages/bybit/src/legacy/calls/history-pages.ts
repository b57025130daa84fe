// Reading a range from a history that has numbered pages, and no way to ask for the rows before a time.

import { ExchangeError } from "@perpkit/core";
import {
  type AsyncResult,
  byNumber,
  type Counting,
  fail,
  isLeft,
  type LimitedRange,
  map,
  type NumberedPage,
  ok,
  tally,
} from "@perpkit/core/adapter";
import type { Separate } from "../../common.js";
import { PAGE_SIZE } from "./pages.js";

const MAX_PAGE = 2 ** 20;

export interface PagedHistory<Row> extends Counting<Separate<Row>> {
  fetch(page: number): AsyncResult<NumberedPage<Separate<Row>>>;
  readonly direction: Direction;
  /** Sorts oldest first. It is given where `direction` is only presumed, and the rows then tell the true one. */
  compare?(a: Row, b: Row): number;
}

type Direction = "oldest first" | "newest first";

/** The rows of a range, oldest first, and perhaps others. With a limit, pages that cannot matter are passed over. */
export async function readHistory<Row>(
  range: LimitedRange,
  history: PagedHistory<Row>,
): AsyncResult<Separate<Row>[]> {
  const first = await history.fetch(1);
  if (isLeft(first)) return first;
  const direction = directionOf(first.right.rows, history);
  const fetch = async (page: number): AsyncResult<NumberedPage<Separate<Row>>> =>
    page === 1 ? first : history.fetch(page);
  const rows = direction
    ? await readInOrder(range, history, direction, first.right)
    : await byNumber(PAGE_SIZE, fetch);
  return map(rows, (all) =>
    (direction ?? directionOf(all, history) ?? history.direction) === "oldest first" ? all : all.reverse(),
  );
}

/** Absent unless the rows all run one way. */
function directionOf<Row>(
  rows: readonly Separate<Row>[],
  { compare, direction }: PagedHistory<Row>,
): Direction | undefined {
  if (!compare) return direction;
  const readable = rows.filter((row): row is Row => !(row instanceof ExchangeError));
  const steps = readable.slice(1).map((row, index) => compare(readable[index] as Row, row));
  const [rises, falls] = [steps.some((step) => step < 0), steps.some((step) => step > 0)];
  if (rises === falls) return undefined;
  return rises ? "oldest first" : "newest first";
}

async function readInOrder<Row>(
  range: LimitedRange,
  history: PagedHistory<Row>,
  direction: Direction,
  first: NumberedPage<Separate<Row>>,
): AsyncResult<Separate<Row>[]> {
  type Rows = readonly Separate<Row>[];
  const { since, until, rowLimit: limit } = range;
  const isRising = direction === "oldest first";
  const hasTime = (rows: Rows, test: (time: number) => boolean): boolean =>
    rows.some((row) => test(history.timeOf(row) ?? Number.NaN));
  const entersRange = (rows: Rows): boolean =>
    hasTime(rows, (time) => (isRising ? time >= since : time < until));
  const leavesRange = (rows: Rows): boolean =>
    hasTime(rows, (time) => (isRising ? time >= until : time < since));
  // A server may serve smaller pages than it was asked for.
  const size = (first.total ?? 0) > first.rows.length ? first.rows.length : PAGE_SIZE;

  /** New rows push old ones onto later pages, so pages are always read in rising order. */
  function readFrom(start: number, isEnough: (rows: Rows) => boolean): AsyncResult<Separate<Row>[]> {
    const fetch = async (offset: number): AsyncResult<NumberedPage<Separate<Row>>> => {
      const page = start + offset - 1;
      const read = page === 1 ? ok(first) : await history.fetch(page);
      return start === 1 ? read : map(read, ({ rows }) => ({ rows }));
    };
    return byNumber(start === 1 ? PAGE_SIZE : size, fetch, (rows) => isEnough(rows) || leavesRange(rows));
  }

  /** The first page of which something is true, or else the last, by doubling and then halving. */
  async function seek(isFound: (rows: Rows) => boolean): AsyncResult<number> {
    const stops = (rows: Rows): boolean => rows.length < Math.max(size, 1) || isFound(rows);
    let [before, found] = [1, stops(first.rows) ? 1 : Number.POSITIVE_INFINITY];
    while (found - before > 1) {
      const page = Number.isFinite(found) ? Math.floor((before + found) / 2) : 2 * before;
      if (page > MAX_PAGE) return fail("bad_reply", "The venue's list has no last page.");
      const read = await history.fetch(page);
      if (isLeft(read)) return read;
      if (stops(read.right.rows)) found = page;
      else before = page;
    }
    return ok(found);
  }

  if (!limit) return readFrom(1, () => false);
  if ((limit.keep === "first") === isRising) {
    const start = await seek(entersRange);
    const counted = tally(range, history);
    return isLeft(start) ? start : readFrom(start.right, (rows) => counted(rows) >= limit.count);
  }
  const end = await seek(leavesRange);
  if (isLeft(end)) return end;
  for (let pages = Math.ceil(limit.count / size); ; pages *= 2) {
    const start = Math.max(1, end.right - pages);
    const rows = await readFrom(start, () => false);
    if (isLeft(rows) || start === 1 || tally(range, history)(rows.right) >= limit.count) return rows;
    // Earlier pages hold nothing of the range once one starts outside it.
    const head = rows.right.filter((row) => history.timeOf(row) !== undefined).slice(0, 1);
    if (head.length > 0 && !entersRange(head)) return rows;
  }
}
