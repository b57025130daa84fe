// Whether each order exists once, or not at all, as the client was told.

import type { Order } from "perpkit";
import type { EngineOrder, WireVenue } from "perpkit/simulator";
import { type Call, describeTerms, type Story } from "../journal.js";
import { type Life, signOf } from "../truth.js";
import type { Case, Verdict } from "./case.js";

export const FORGOTTEN_TRIGGER = "the venue keeps no trace of a trigger that ended unfired";

export function isForgotten({ capabilities }: Case, { order, ended }: Life, call: Call): boolean {
  const hasEnded = ended.tick < call.ended.tick;
  return !capabilities.finishedTriggers && order.trigger !== undefined && !order.fired && hasEnded;
}

/** Whether the order was at some time as a report has it. */
function isDescribed(report: Order, { order, versions }: Life): boolean {
  const isSame = (report.id === order.id || report.id === order.fired?.id) && report.side === order.side;
  // A reduce-only order is trimmed to the position.
  const hadQuantity = order.reduceOnly || versions.some((each) => each.order.quantity.eq(report.quantity));
  return isSame && hadQuantity && report.filled.lte(order.filled);
}

/** futuresopenapi gives a trigger no time in force, so one at market may be a limit order up to 1% beyond it. */
function standsForMarket({ side, price, trigger }: EngineOrder, venue: WireVenue): boolean {
  if (venue !== "futuresopenapi" || !price || !trigger) return false;
  const room = price.sub(trigger.price).mul(signOf(side));
  return room.isPositive() && room.lte(trigger.price.mul("0.01"));
}

function isAsRequested({ request }: Story, { versions: [first] }: Life, venue: WireVenue): boolean {
  const { side, quantity, price, timeInForce, reduceOnly, trigger } = first!.order;
  return (
    side === request.side &&
    reduceOnly === request.reduceOnly &&
    (reduceOnly ? quantity.lte(request.quantity) : quantity.eq(request.quantity)) &&
    // A market order may travel as an immediate one with a price.
    (request.type === "market"
      ? timeInForce === "ioc" || standsForMarket(first!.order, venue)
      : price?.eq(request.price) === true) &&
    String(trigger?.price) === String(request.trigger?.price)
  );
}

/** An order that the venue killed unrecorded is rightly reported as canceled without a fill, and as nothing else. */
function isKillTold(evidence: Case, story: Story, call: Call, report: Order | undefined): boolean {
  return evidence.wasKilled(story, call) && report?.status === "canceled" && report.filled.isZero();
}

function breachOf(evidence: Case, story: Story): string | undefined {
  const [life, copy] = evidence.livesOf(story);
  const { venue } = evidence.conditions;
  if (!life) {
    const isMissing = story.outcome === "ok" && !isKillTold(evidence, story, story.call!, story.order);
    return isMissing ? "placed but missing" : undefined;
  }
  if (copy) return "doubled";
  if (story.outcome !== "ok" && story.outcome !== "outcome_unknown") return "failed but exists";
  return isAsRequested(story, life, venue) && (!story.order || isDescribed(story.order, life))
    ? undefined
    : "misdescribed";
}

export function* auditOrders(evidence: Case): Iterable<Verdict> {
  for (const story of evidence.journal.stories) {
    const detail = `#${story.call?.number} ${describeTerms(story.request)}`;
    yield {
      subject: "order",
      breach: breachOf(evidence, story),
      detail,
    };
  }
  for (const life of evidence.lives) {
    const { id, clientOrderId, positionStop } = life.order;
    const caller = evidence.callerOf(life);
    if (life.isOthers || positionStop || caller?.name.startsWith("place")) continue;
    const breach = evidence.withClientId(clientOrderId).length > 1 ? "doubled" : caller ? undefined : "stray";
    yield { subject: "order", breach, detail: id };
  }
}

export function shownStatus({ status, trigger }: EngineOrder, { capabilities }: Case): string {
  return status === "rejected" && !trigger && capabilities.refusalsAsCanceled ? "canceled" : status;
}

export function* auditWaits(evidence: Case): Iterable<Verdict> {
  for (const call of evidence.journal.named("waitForOrder")) {
    const [life] = evidence.livesOf(call.story!);
    const about = { subject: "wait", detail: `#${call.number}` } as const;
    if (call.outcome === "ok") {
      const report: Order = call.value;
      const isTrue =
        life &&
        life.ended.tick < call.ended.tick &&
        isDescribed(report, life) &&
        report.status === shownStatus(life.order, evidence) &&
        report.filled.eq(life.order.filled);
      yield {
        ...about,
        breach:
          isTrue || (!life && isKillTold(evidence, call.story!, call, report)) ? undefined : "wrong wait",
      };
    } else if (call.outcome === "not_found") {
      const excuse = life && isForgotten(evidence, life, call) ? FORGOTTEN_TRIGGER : undefined;
      yield { ...about, breach: life && "wrong wait", excuse };
    }
  }
}
