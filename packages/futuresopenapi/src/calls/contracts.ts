import type { Market } from "@perpkit/core";
import { type AsyncResult, failedAs, ok } from "@perpkit/core/adapter";
import type { Session } from "../session.js";

/**
 * Fetches a list for one contract or for each. Brands go on listing contracts that have closed, and one
 * that the venue then refuses to talk about must not hide the rest of the account.
 */
export function eachContract<A>(
  { markets }: Session,
  market: Market | undefined,
  fetch: (market: Market) => AsyncResult<A[]>,
): AsyncResult<A[]> {
  return markets.each(market, async (one) => {
    const rows = await fetch(one);
    return !one.active && failedAs(rows, "invalid_request", "rejected") ? ok([]) : rows;
  });
}
