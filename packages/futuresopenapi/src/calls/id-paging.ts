import {
  type AsyncResult,
  fail,
  failedAs,
  isLeft,
  type LimitedRange,
  ok,
  type Result,
} from "@perpkit/core/adapter";
import { distinct, isOlder } from "../ids.js";

/** The largest page that every brand allows. */
export const ID_PAGE = 500;
/** The largest that the specification does. */
export const LARGEST_PAGE = 1000;

interface Dated {
  readonly id: string;
  readonly time: number;
}

/** The readable rows of a page, oldest first. */
export interface IdPage<A> {
  readonly rows: A[];
  readonly isFull: boolean;
}

/** What has been seen of how a brand serves one kind of list. */
export interface Paging {
  /** Set if a page without `fromId` has the newest rows. */
  startsAtNewest?: boolean;
  /** Set if a page with `fromId` has them too, so that older ones are out of reach. */
  servesNewestOnly?: boolean;
}

/** A list that is paged by a lower bound on its ids. */
export interface IdList<A> {
  readonly name: string;
  readonly paging: Paging;
  fetch(limit: number, fromId: string | undefined): AsyncResult<IdPage<A>>;
  /** By how many places a row's id can be out of step with its time. */
  readonly disorder: number;
  /** An id known to lie before the range, which saves reading from the very first row. */
  readonly startId: string | undefined;
  /** An id up to which this reader has had every row. */
  readonly readUpTo: string | undefined;
}

export function notWhole(name: string): Result<never> {
  return fail(
    "unsupported",
    `The venue serves only its latest ${ID_PAGE} or ${LARGEST_PAGE} ${name} in a market, and the range has more. Give a later since.`,
  );
}

/** Reads the wanted rows of a range and perhaps more, oldest first, or fails if the venue cannot serve them. */
export async function readFromId<A extends Dated>(list: IdList<A>, range: LimitedRange): AsyncResult<A[]> {
  const { paging, disorder } = list;
  const { since, until, rowLimit: limit } = range;
  const countOf = (rows: readonly A[], from: number, to: number): number =>
    rows.filter(({ time }) => time >= from && time < to).length;
  const hasLimit = (rows: readonly A[], keep: "first" | "last"): boolean =>
    limit?.keep === keep && countOf(rows, since, until) >= limit.count + disorder;
  const reachesBack = (rows: readonly A[]): boolean =>
    countOf(rows, -Infinity, since) > disorder || hasLimit(rows, "last");

  const latest = await list.fetch(ID_PAGE, undefined);
  if (isLeft(latest)) return latest;
  const { rows, isFull } = latest.right;
  if (!isFull) return ok(rows);
  const learned = paging.startsAtNewest === undefined ? await learn(list, rows) : ok(undefined);
  if (isLeft(learned)) return learned;
  if (paging.startsAtNewest && reachesBack(rows)) return ok(rows);

  if (paging.servesNewestOnly) {
    const isEnough = (page: readonly A[]): boolean =>
      reachesBack(page) || (list.readUpTo !== undefined && page.some(({ id }) => id === list.readUpTo));
    if (isEnough(rows)) return ok(rows);
    const larger = await list.fetch(LARGEST_PAGE, undefined);
    if (isLeft(larger)) return failedAs(larger, "invalid_request") ? notWhole(list.name) : larger;
    // A brand may cut the page to its own largest without saying so.
    const isAll = !larger.right.isFull && larger.right.rows.length > ID_PAGE;
    return isAll || isEnough(larger.right.rows) ? ok(larger.right.rows) : notWhole(list.name);
  }

  // Brands differ on whether `fromId` itself is included, so each page starts at the last id, and repeats it.
  let all = paging.startsAtNewest || list.startId !== undefined ? [] : rows;
  let fromId = all.at(-1)?.id ?? list.startId ?? "1";
  while (!hasLimit(all, "first") && countOf(all, until, Infinity) <= disorder) {
    const page = await list.fetch(ID_PAGE, fromId);
    if (isLeft(page)) return page;
    all = distinct([...all, ...page.right.rows]);
    if (!page.right.isFull) break;
    const lastId = page.right.rows.at(-1)?.id ?? fromId;
    if (!isOlder(fromId, lastId))
      return fail("bad_reply", `The venue's pages of ${list.name} do not go beyond ${fromId}.`);
    fromId = lastId;
  }
  return ok(all);
}

/** A full page may be the newest rows or the oldest, and so may a page from an id. One row tells which. */
async function learn<A extends Dated>(
  { fetch, paging }: IdList<A>,
  page: readonly A[],
): AsyncResult<unknown> {
  const probe = await fetch(1, "1");
  const id = isLeft(probe) ? undefined : probe.right.rows[0]?.id;
  const [oldest, newest] = [page[0], page.at(-1)];
  if (isLeft(probe)) return probe;
  if (id === undefined || !oldest || !newest)
    return fail("bad_reply", "A full list came back without a first row.");
  paging.servesNewestOnly = !isOlder(id, newest.id);
  // A page that begins with the very first row may be the oldest of several, or the only one.
  if (paging.servesNewestOnly || isOlder(id, oldest.id)) paging.startsAtNewest = true;
  return probe;
}
