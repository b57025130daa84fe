// What no client could know. An excuse reaches only as far as the quantity of the events that it rests on.

import type { Conditions } from "../conditions.js";
import type { Call, Moment } from "../journal.js";
import type { Execution, Life } from "../truth.js";
import type { Case } from "./case.js";

/** The oldest that the account state may be when a risk check goes by it. */
const STATE_AGE_MS = 5000;
/** The same where the loss of a push can go unnoticed until the next comparison with REST. */
const LOST_FRAME_AGE_MS = 30_000;

export const OTHERS_TRADE = "someone else traded within the lag";
export const WAITING_FILL = "a resting order or a trigger filled within the lag";
export const CONCURRENT_CALL = "another call of ours traded meanwhile";
export const UNLISTED_TRIGGER = "the brand lists no triggers, and it was someone else's";

/** Something that may account for a part of a breach. */
export interface Leeway {
  readonly rule: string;
  readonly quantity: number;
}

/** The episode's own lag, and not the most that the venue's adapter allows for. */
export function lagOf({ lag }: Conditions): number {
  return Math.max(lag.ordersMs, lag.positionsMs, lag.pushesMs ?? 0);
}

export function stateAgeOf({ losesFrames }: Conditions): number {
  return losesFrames ? LOST_FRAME_AGE_MS : STATE_AGE_MS;
}

/** Whether an order was someone else's trigger, on a brand that lists none, and had not fired before a time. */
export function wasUnlisted(
  { conditions }: Case,
  { isOthers, order, versions, ended }: Life,
  ms: number,
): boolean {
  const waitedUntil = versions.find((each) => each.order.fired)?.at ?? ended;
  return conditions.bare !== undefined && isOthers && order.trigger !== undefined && waitedUntil.ms >= ms;
}

/** The rule that accounts for the most of an excess, if all of them together account for the whole. */
export function excuseFor(excess: number, leeways: readonly Leeway[]): string | undefined {
  if (excess <= 0 || leeways.reduce((sum, { quantity }) => sum + quantity, 0) < excess) return undefined;
  return leeways.reduce((most, each) => (each.quantity > most.quantity ? each : most)).rule;
}

/** The call of ours that made an order trade on arrival, by placing or amending it. */
export function causeOf(evidence: Case, { life, at, wasWaiting }: Execution): Call | undefined {
  if (wasWaiting) return undefined;
  const hadRested = life.versions.some(
    (each) => each.at.tick < at.tick && each.order.price?.eq(life.order.price!) === false,
  );
  const amendment = hadRested && evidence.amendmentsOf(life).findLast(({ began }) => began.tick < at.tick);
  return amendment || evidence.callerOf(life);
}

/**
 * The trades in a call's market that it could not know of by a moment: those of others and of waiting orders from
 * `blindMs` before it began, and those of our other calls that had not been answered when it began.
 */
export function unknowable(evidence: Case, call: Call, blindMs: number, until: Moment) {
  const ruleFor = (execution: Execution): string | undefined => {
    const { life, at, wasWaiting } = execution;
    if (life.order.symbol !== call.symbol || at.tick > until.tick) return undefined;
    if (life.isOthers || wasWaiting) {
      if (at.ms < call.began.ms - blindMs) return undefined;
      return life.isOthers ? OTHERS_TRADE : WAITING_FILL;
    }
    const cause = causeOf(evidence, execution);
    return cause && cause !== call && cause.ended.tick > call.began.tick ? CONCURRENT_CALL : undefined;
  };
  return evidence.truth.executions.flatMap((execution) => {
    const rule = ruleFor(execution);
    return rule ? [{ ...execution, rule, quantity: Math.abs(execution.delta) }] : [];
  });
}
