import { isLeft } from "fp-ts/lib/Either.js";
import type { TimeRange } from "./contract/adapter.js";
import { type AsyncResult, chain, concat, fail, map, ok, type Result } from "./result.js";
import { gather } from "./util/concurrency.js";

/** Ends a list that a faulty venue would never end. */
const MAX_PAGES = 20_000;

/** One page of a list, and the cursor of the next. */
export interface Page<A> {
  /** This page's rows. */
  readonly rows: readonly A[];
  /** What to ask with for the next page. Absent on the last. */
  readonly cursor: string | undefined;
}

function endless(): AsyncResult<never> {
  return Promise.resolve(
    fail("bad_reply", "The venue keeps sending pages without coming to the end of the list."),
  );
}

/** Follows cursors until `isEnough` says so of a page, or one is empty, or its cursor is absent or not new. */
export async function byCursor<A>(
  fetch: (cursor: string | undefined) => AsyncResult<Page<A>>,
  isEnough: (rows: readonly A[]) => boolean = () => false,
): AsyncResult<A[]> {
  const rows: A[] = [];
  const seen = new Set<string>();
  let cursor: string | undefined;
  while (seen.size < MAX_PAGES) {
    const page = await fetch(cursor);
    if (isLeft(page)) return page;
    // A venue with nothing more to give may answer the last cursor with the last page again.
    if (cursor && page.right.cursor === cursor && endsWith(rows, page.right.rows)) return ok(rows);
    for (const row of page.right.rows) rows.push(row);
    cursor = page.right.cursor;
    if (page.right.rows.length === 0 || !cursor || seen.has(cursor)) return ok(rows);
    if (isEnough(page.right.rows)) return ok(rows);
    seen.add(cursor);
  }
  return endless();
}

function endsWith(rows: readonly unknown[], tail: readonly unknown[]): boolean {
  return JSON.stringify(rows.slice(rows.length - tail.length)) === JSON.stringify(tail);
}

/** One numbered page. `total` counts the rows of the whole list, where the venue says. */
export interface NumberedPage<A> {
  /** This page's rows. */
  readonly rows: readonly A[];
  /** How many rows the whole list has, where the venue says. */
  readonly total?: number | undefined;
}

/**
 * Reads numbered pages, from 1, until `isEnough` says so of one, or one is short. A short page does not end
 * a list whose total is larger, as a venue may serve smaller pages than it was asked for.
 */
export async function byNumber<A>(
  pageSize: number,
  fetch: (page: number) => AsyncResult<NumberedPage<A>>,
  isEnough: (rows: readonly A[]) => boolean = () => false,
): AsyncResult<A[]> {
  const rows: A[] = [];
  let previous: string | undefined;
  for (let number = 1; number <= MAX_PAGES; number++) {
    const page = await fetch(number);
    if (isLeft(page)) return page;
    const { rows: more, total = 0 } = page.right;
    for (const row of more) rows.push(row);
    const isLast = more.length === 0 || (more.length < pageSize && rows.length >= total);
    if (isLast || isEnough(more)) return ok(rows);
    const content = JSON.stringify(more);
    if (content === previous) break;
    previous = content;
  }
  return endless();
}

/**
 * Reads numbered pages of a list that rows can leave, such as open orders. A row that leaves pulls another
 * onto a page already read, so a list of several pages is read again backwards. Rows then repeat.
 */
export async function byShiftingNumber<A>(
  pageSize: number,
  fetch: (page: number) => AsyncResult<NumberedPage<A>>,
): AsyncResult<A[]> {
  let lastPage = 0;
  const forwards = await byNumber(pageSize, (page) => {
    lastPage = page;
    return fetch(page);
  });
  if (isLeft(forwards)) return forwards;
  const passes: Result<readonly A[]>[] = [forwards];
  for (let page = lastPage - 1; page >= 1; page--) passes.push(map(await fetch(page), ({ rows }) => rows));
  return concat(passes);
}

/** Cuts a range into windows of at most `spanMs`, oldest first. */
export function windowsOf(range: TimeRange, spanMs: number): Result<TimeRange[]> {
  const count = Math.ceil((range.until - range.since) / spanMs);
  if (count > MAX_PAGES)
    return fail("invalid_request", `That range needs ${count} requests. Ask for a shorter one.`);
  const starts = Array.from({ length: count }, (_, index) => range.since + index * spanMs);
  return ok(starts.map((since) => ({ since, until: Math.min(since + spanMs, range.until) })));
}

/** Fetches each window of a range, and joins them oldest first. */
export async function byWindow<A>(
  range: TimeRange,
  spanMs: number,
  fetch: (window: TimeRange) => AsyncResult<A[]>,
): AsyncResult<A[]> {
  return chain(windowsOf(range, spanMs), (windows) => gather(windows, fetch));
}
