import { type AsyncResult, byCursor, fail, isLeft, map, ok, type Result } from "@perpkit/core/adapter";
import { byId } from "./order-reads.js";

/** The largest page that every brand allows. */
export const ID_PAGE = 500;

/** A list that is paged by a lower bound on its ids. */
export interface IdList<A> {
  readonly name: string;
  fetch(limit: number, fromId: string | undefined): AsyncResult<A[]>;
  /** Whether a row proves that everything before it is older than the range wanted. */
  isBeforeRange(row: A): boolean;
  /** An id known to lie before the range, which saves reading from the very first row. */
  readonly startId: string | undefined;
}

export function notWhole(name: string): Result<never> {
  return fail(
    "unsupported",
    `The venue serves only its latest ${ID_PAGE} ${name} in a market, and the range has more. Give a later since.`,
  );
}

/** Reads a list whole, oldest first, or fails if the venue cannot serve it whole. */
export async function readFromId<A extends { readonly id: string }>(list: IdList<A>): AsyncResult<A[]> {
  const latest = map(await list.fetch(ID_PAGE, undefined), byId);
  if (isLeft(latest) || latest.right.length < ID_PAGE) return latest;

  // A full page may be the newest rows or the oldest, and so may a page from an id. One row tells which.
  const startId = list.startId ?? "1";
  const probe = await list.fetch(1, startId);
  if (isLeft(probe)) return probe;
  const newestId = BigInt(latest.right.at(-1)?.id ?? 0);
  const [probed] = probe.right;
  const isNewestFirst =
    probed !== undefined && BigInt(probed.id) >= newestId && newestId > BigInt(startId) + 1n;
  if (isNewestFirst) return latest.right.some(list.isBeforeRange) ? latest : notWhole(list.name);

  // Brands differ on whether `fromId` itself is included, so each page starts at the last id, and repeats it.
  const rows = await byCursor(async (fromId = startId) =>
    map(await list.fetch(ID_PAGE, fromId), (page) => ({
      rows: page,
      cursor: page.length < ID_PAGE ? undefined : byId(page).at(-1)?.id,
    })),
  );
  return isLeft(rows) ? rows : ok(byId(rows.right));
}
