// Which position a stop belongs to, and whose price it is to have.

import type { Position } from "../model/position.js";
import type { Claim, HeldStop, Source } from "./held-stop.js";
import type { Moment, Stamp, Timeline } from "./timeline.js";
import type { Continuity, Replay } from "./trade-log.js";

const MAX_PASSED_OVER = 16;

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

/** Gives a stop an entry's price if its turn is later. The loser is remembered, as the fills may overturn that. */
export function contest(stop: HeldStop, claim: Claim, turn: Turn, leg: Position, replay: Replay): void {
  const held = stop.price && { price: stop.price, source: stop.source };
  if (held && !held.source.askedAt && !(isListed(held, replay) && isListed(claim, replay)))
    stop.passedOver = [...stop.passedOver, turn === "later" ? held : claim].slice(-MAX_PASSED_OVER);
  if (turn === "later") stop.aim(claim.price, leg, claim.source);
}

/** Gives a stop the price of an entry that the fills now show to have traded after its source. */
export function reconsider(stop: HeldStop, leg: Position, replay: Replay): void {
  if (stop.passedOver.length === 0 || !isListed(stop, replay)) return;
  const placeOf = ({ source }: Pick<Claim, "source">): number => replay.placeOf(source.orderIds);
  const told = stop.passedOver.filter((claim) => isListed(claim, replay));
  stop.passedOver = stop.passedOver.filter((claim) => !told.includes(claim));
  for (const claim of told) if (placeOf(claim) > placeOf(stop)) stop.aim(claim.price, leg, claim.source);
}

function isListed({ source }: Pick<Claim, "source">, replay: Replay): boolean {
  return replay.lastOf(source.orderIds)?.isListed === true;
}
