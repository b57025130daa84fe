// Whether each order of ours was within the risk limits when the venue accepted or enlarged it.

import { type Growth, signOf } from "../truth.js";
import { type Case, mayAct, type Verdict } from "./case.js";
import {
  excuseFor,
  type Leeway,
  lagOf,
  stateAgeOf,
  UNLISTED_TRIGGER,
  unknowable,
  wasUnlisted,
} from "./excuses.js";

const OTHERS_ORDER = "someone else placed an order within the lag and the state's age";
const CLOSING_FILL =
  "a reduce-only order filled, within the lag and the state's age or from a concurrent call";

const OVERTAKEN = "a concurrent order of ours took the position that a large one was to shrink";

/**
 * What can have raised the order's side unseen. A plain order's fill does not: it counted in full before. `room` is
 * how far other orders of ours may rightly take the side beyond this one's limit, after it has been checked.
 */
function leewaysOf(evidence: Case, { life, at, isAmendment, quantity }: Growth, room: number): Leeway[] {
  const { symbol, side } = life.order;
  const call = isAmendment
    ? evidence.amendmentsOf(life).find((each) => each.wanted.quantity === quantity && mayAct(each, at))
    : evidence.callerOf(life);
  if (!call) return [];
  const blindMs = lagOf(evidence.conditions) + stateAgeOf(evidence.conditions);
  const others = evidence.lives.filter(
    ({ isOthers, order, began }) =>
      isOthers && order.symbol === symbol && order.side === side && !order.reduceOnly && began.tick < at.tick,
  );
  const shownFrom = call.began.ms - blindMs;
  const placed = others.filter(({ began }) => began.ms >= shownFrom);
  const unlisted = others.filter((each) => !placed.includes(each) && wasUnlisted(evidence, each, shownFrom));
  const closed = unknowable(evidence, call, blindMs, at).filter(
    (each) => each.life.order.reduceOnly && Math.sign(each.delta) === signOf(side),
  );
  const overtaking = evidence.truth.growths.filter(
    (each) =>
      !each.life.isOthers &&
      each.life.order.symbol === symbol &&
      each.life.order.side === side &&
      (each.isAmendment || evidence.callerOf(each.life) !== call) &&
      each.at.tick > call.began.tick &&
      each.at.tick < at.tick,
  );
  const taken = Math.min(
    room,
    overtaking.reduce((sum, each) => sum + each.quantity, 0),
  );
  return [
    ...(taken > 0 ? [{ rule: OVERTAKEN, quantity: taken }] : []),
    ...placed.map(({ order }) => ({ rule: OTHERS_ORDER, quantity: order.quantity.toNumber() })),
    ...unlisted.map(({ order }) => ({ rule: UNLISTED_TRIGGER, quantity: order.quantity.toNumber() })),
    ...closed.map((each) => ({ rule: CLOSING_FILL, quantity: each.quantity })),
  ];
}

export function* auditLimits(evidence: Case): Iterable<Verdict> {
  const { risk } = evidence.conditions;
  if (!risk) return;
  for (const growth of evidence.truth.growths.filter(({ life }) => !life.isOthers)) {
    // An order above `maxOrderValue` may pass only if its side can do no more than shrink the position.
    const limit = growth.quantity > (risk.maxOrderValue ?? Infinity) ? 0 : risk.maxPositionValue;
    const excess = growth.reach - limit;
    const leeways = leewaysOf(evidence, growth, risk.maxPositionValue - limit);
    yield {
      subject: "limit",
      breach: excess > 0 ? "past a limit" : undefined,
      detail: `${growth.life.order.id} took its side to ${growth.reach}, past ${limit}, at ${growth.at.ms} ms`,
      excuse: excuseFor(excess, leeways),
      hadLeeway: leeways.length > 0,
    };
  }
}
