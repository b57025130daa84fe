// Amendments and cancels, both ways: each answer against the engine, and each change in the engine against a call.

import type { EngineOrder } from "perpkit/simulator";
import type { Call } from "../journal.js";
import { type Life, stateAt } from "../truth.js";
import { type Case, isRunning, mayAct, OKX_WINDOW_MS, type Verdict } from "./case.js";
import { FORGOTTEN_TRIGGER, isForgotten, shownStatus } from "./orders.js";

const FIELDS = ["quantity", "price", "triggerPrice"] as const;

function termsOf({ quantity, price, trigger }: EngineOrder) {
  return { quantity: quantity.toNumber(), price: price?.toNumber(), triggerPrice: trigger?.price.toNumber() };
}

function mayHaveHappened({ outcome }: Call): boolean {
  return outcome === "ok" || outcome === "outcome_unknown";
}

/** `not_open` says that the order has finished, and `not_found` that there is none. */
function judgeRefusal(evidence: Case, call: Call, life: Life | undefined, breach: string) {
  if (call.outcome === "not_open") {
    const hasEnded = life ? life.ended.tick < call.ended.tick : evidence.wasKilled(call.story!, call);
    return { breach: hasEnded ? undefined : breach };
  }
  if (call.outcome !== "not_found" || !life) return { breach: undefined };
  return { breach, excuse: isForgotten(evidence, life, call) ? FORGOTTEN_TRIGGER : undefined };
}

/** Whether an amendment to no more than had filled has ended the order at that size, on a venue that does so. */
function wasCutShort({ capabilities }: Case, { wanted }: Call, order: EngineOrder | undefined): boolean {
  const isDone = order?.status === "filled" && wanted.quantity !== undefined;
  return capabilities.amendMayCancel && isDone && order.filled.gt(wanted.quantity);
}

function wasAmended(evidence: Case, call: Call, life: Life): boolean {
  const during = life.versions.filter(({ at }) => isRunning(call, at)).map(({ order }) => order);
  const wasOpen = stateAt(life, call.began)?.status !== "filled";
  if (wasOpen && during.some((order) => wasCutShort(evidence, call, order))) return true;
  return [stateAt(life, call.began), ...during].some((order) =>
    FIELDS.every((field) => {
      const [wanted, actual] = [call.wanted[field], order && termsOf(order)[field]];
      const isTrimmed = field === "quantity" && order?.reduceOnly && actual! < wanted;
      return wanted === undefined || actual === wanted || isTrimmed;
    }),
  );
}

export function* auditAmendments(evidence: Case): Iterable<Verdict> {
  for (const call of evidence.journal.named("amendOrder")) {
    if (call.outcome === "outcome_unknown") continue;
    const [life] = evidence.livesOf(call.story!);
    const about = { subject: "amend", detail: `#${call.number}` } as const;
    if (call.outcome !== "ok") yield { ...about, ...judgeRefusal(evidence, call, life, "wrong amend") };
    else yield { ...about, breach: life && wasAmended(evidence, call, life) ? undefined : "wrong amend" };
  }
  for (const life of evidence.lives.filter(({ order }) => !order.positionStop)) {
    for (const [index, { at, order }] of life.versions.slice(1).entries()) {
      const [before, after] = [termsOf(life.versions[index]!.order), termsOf(order)];
      const changed = FIELDS.filter((field) => before[field] !== after[field]);
      // Such a venue takes a price at which a post-only order would trade, and answers that it has ended.
      const endedIt = ({ outcome }: Call): boolean =>
        evidence.capabilities.amendMayCancel && outcome === "not_open" && order.endReason === "post_only";
      const isAskedFor = (field: (typeof FIELDS)[number]): boolean =>
        (field === "quantity" && order.reduceOnly) ||
        evidence
          .amendmentsOf(life)
          .filter((call) => (mayHaveHappened(call) || endedIt(call)) && mayAct(call, at))
          .some(
            (call) =>
              call.wanted[field] === after[field] ||
              (field === "quantity" && wasCutShort(evidence, call, order)),
          );
      if (!changed.every(isAskedFor))
        yield {
          subject: "amend",
          breach: "wrong amend",
          detail: `${order.id} changed unasked at ${at.ms} ms`,
        };
    }
  }
}

/** Whether a call may have canceled an order. */
function mayCancel(evidence: Case, call: Call, life: Life): boolean {
  const { symbol, reduceOnly, positionStop } = life.order;
  const expiryMs =
    evidence.conditions.venue === "okx" && call.name !== "amendOrder" ? OKX_WINDOW_MS : undefined;
  if (!mayAct(call, life.ended, expiryMs) || (call.symbol ?? symbol) !== symbol) return false;
  if (positionStop) return call.name === "setStops";
  if (call.name === "amendOrder" && evidence.capabilities.amendMayCancel) {
    const { quantity } = call.wanted;
    const isTold = call.outcome === "not_open" || call.outcome === "outcome_unknown";
    const hadFilled = quantity !== undefined && life.order.filled.gte(quantity);
    return isTold && hadFilled && evidence.livesOf(call.story!).includes(life);
  }
  if (call.name === "cancelOrder")
    return mayHaveHappened(call) && evidence.livesOf(call.story!).includes(life);
  // Not every venue says whether someone else's order is reduce-only.
  return call.name === "cancelAllOrders" || (call.name === "halt" && (!reduceOnly || life.isOthers));
}

function isHeldByClient({ journal }: Case, { order, ended }: Life): boolean {
  return journal.stopNews.some(
    ({ at, event }) =>
      at.tick > ended.tick &&
      event.symbol === order.symbol &&
      event.stop === order.positionStop &&
      (event.side === "long") === (order.side === "sell"),
  );
}

export function* auditCancels(evidence: Case): Iterable<Verdict> {
  const { journal, lives } = evidence;
  for (const call of journal.named("cancelOrder")) {
    if (call.outcome === "outcome_unknown") continue;
    const [life] = evidence.livesOf(call.story!);
    const about = { subject: "cancel", detail: `#${call.number}` } as const;
    const isCanceled =
      !life || (shownStatus(life.order, evidence) === "canceled" && life.ended.tick < call.ended.tick);
    if (call.outcome !== "ok") yield { ...about, ...judgeRefusal(evidence, call, life, "wrong cancel") };
    else yield { ...about, breach: isCanceled ? undefined : "wrong cancel" };
  }
  for (const life of lives) {
    if (life.order.endReason !== "user" || life.wasCanceledByOthers) continue;
    // The audit of the brackets judges what a client does with the stops that it holds.
    if (life.order.positionStop && isHeldByClient(evidence, life)) continue;
    if (!journal.calls.some((call) => mayCancel(evidence, call, life)))
      yield { subject: "cancel", breach: "wrong cancel", detail: `${life.order.id} was canceled unasked` };
  }
}
