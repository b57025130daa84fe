// Which position a stop belongs to, and whose price it is to have.

import type { Source } from "./held-stop.js";
import type { Moment, Stamp, Timeline } from "./timeline.js";
import type { Continuity, Replay } from "./trade-log.js";

/** Where a fill stands against whatever else has given a stop its price. */
export type Turn = "later" | "earlier" | "unknown";

export function continuityOf({ askedAt, orderIds }: Source, replay: Replay): Continuity {
  return askedAt ? replay.sinceMoment(askedAt) : replay.since(orderIds);
}

/**
 * Whether an entry's last fill came after the program's last `setStops`, and after the fill of a rival entry. Reads
 * are late by different amounts, so the order in which they were seen does not tell.
 */
export function turnOf(
  orderIds: readonly string[],
  askedAt: Moment | undefined,
  rival: Source | undefined,
  replay: Replay,
  timeline: Timeline,
): Turn {
  const fill = replay.lastOf(orderIds);
  if (!fill) return "later";
  const mayPrecede = (at: Stamp | undefined): boolean =>
    at !== undefined &&
    (fill.sentAt ?? at) <= at &&
    (fill.isInOrder || timeline.now() < at + 2 * timeline.ordersMs);
  const [mayPrecedeCall, mayPrecedeRival] = [mayPrecede(askedAt?.stamp), mayPrecede(rival?.at)];
  if (!mayPrecedeCall && !mayPrecedeRival) return "later";
  if (!fill.isInOrder) return "unknown";
  const precedesCall = mayPrecedeCall && askedAt && fill.time + timeline.resolutionMs <= askedAt.time;
  const precedesRival = mayPrecedeRival && rival && replay.placeOf(orderIds) < replay.placeOf(rival.orderIds);
  return precedesCall || precedesRival ? "earlier" : "later";
}
