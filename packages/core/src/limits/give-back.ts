import type { Grant } from "./budget.js";

/**
 * Ends a grant under which nothing was sent. A budget that has no refunds holds the units for a window.
 * Returns whatever the budget does, as a user's may be a promise that rejects.
 */
export function giveBack(grant: Grant): unknown {
  return grant.refund ? grant.refund() : grant.release();
}
