import type { NumberedPage } from "@perpkit/core/adapter";
import type { Paged } from "../rows/envelope.js";

/** The most rows on a page of any private list. */
export const PAGE_SIZE = 50;

export function pageOf<A>({ data, total }: Paged<A>): NumberedPage<A> {
  return { rows: data, total };
}
