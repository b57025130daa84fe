// Compares what the client was told with what the engine holds.

import type { EngineOrder } from "perpkit/simulator";
import type { Story } from "./traffic.js";

/** Each of these is a broken promise, and counts orders. */
export interface Errors {
  doubled: number;
  failedButExists: number;
  placedButMissing: number;
  /** The id, side or quantity that the client holds is not the order's. */
  misdescribed: number;
  wrongAmend: number;
  wrongCancel: number;
  /** In the engine under a client id that the client never heard of. */
  stray: number;
}

export const NO_ERRORS: Readonly<Errors> = {
  doubled: 0,
  failedButExists: 0,
  placedButMissing: 0,
  misdescribed: 0,
  wrongAmend: 0,
  wrongCancel: 0,
  stray: 0,
};

function isDescribed({ order, request }: Story, truth: EngineOrder): boolean {
  const isSame = order?.id === truth.id || order?.id === truth.fired?.id;
  return isSame && truth.side === request.side && truth.quantity.eq(request.quantity);
}

/** The price must be the last that was confirmed, or that of a later amendment left in doubt. */
function hasAmendedPrice({ request, amends }: Story, truth: EngineOrder): boolean {
  const confirmed = amends.findLast(({ told }) => told === "done")?.price ?? request.price;
  const doubtful = amends.find(({ told }) => told === "unknown")?.price;
  return amends.length === 0 || [confirmed, doubtful].some((price) => price && truth.price?.eq(price));
}

function matchesCancel({ canceled }: Story, truth: EngineOrder): boolean {
  if (canceled === "done") return truth.status === "canceled";
  return canceled === "unknown" || truth.endReason !== "user";
}

export function audit(stories: readonly Story[], orders: readonly EngineOrder[]) {
  const byClientId = new Map<string | undefined, EngineOrder[]>();
  for (const order of orders)
    byClientId.set(order.clientOrderId, [...(byClientId.get(order.clientOrderId) ?? []), order]);

  const errors = { ...NO_ERRORS, stray: orders.length };
  const counts = { reached: 0, unknownReached: 0, unknownNotReached: 0, amends: 0, cancels: 0 };
  for (const story of stories) {
    const found = story.clientOrderIds.flatMap((id) => byClientId.get(id) ?? []);
    const [truth] = found;
    errors.stray -= found.length;
    counts.amends += story.amends.length;
    if (story.canceled) counts.cancels++;
    if (story.placed === "unknown") counts[truth ? "unknownReached" : "unknownNotReached"]++;
    if (!truth) {
      if (story.placed === "done") errors.placedButMissing++;
      continue;
    }
    counts.reached++;
    if (found.length > 1) errors.doubled++;
    else if (story.placed === "failed") errors.failedButExists++;
    else if (story.placed === "done" && !isDescribed(story, truth)) errors.misdescribed++;
    if (!hasAmendedPrice(story, truth)) errors.wrongAmend++;
    if (!matchesCancel(story, truth)) errors.wrongCancel++;
  }
  return { errors, ...counts };
}
