// Whether anything that a resolved `halt` or `cancelAllOrders` covers is live afterwards, or becomes so.

import type { Call } from "../journal.js";
import { isImmediate, type Life, legOf, signOf } from "../truth.js";
import type { Case, Verdict } from "./case.js";
import { lagOf, UNLISTED_TRIGGER, wasUnlisted } from "./excuses.js";

const TAKEN_FOR_PROTECTION =
  "the venue does not say if another's order is reduce-only, and a position covered it";

function covers(evidence: Case, call: Call, life: Life): boolean {
  const { symbol, reduceOnly, positionStop } = life.order;
  if (positionStop || (call.symbol ?? symbol) !== symbol) return false;
  if (reduceOnly && (call.name === "halt" || isImmediate(life.order))) return false;
  if (life.isOthers) return life.began.ms < call.began.ms - evidence.conditions.lag.ordersMs;
  if (call.name === "halt") return true;
  // A move decides on each of its orders as it goes, so each is as new as its arrival.
  const caller = evidence.callerOf(life);
  return (caller?.name.startsWith("place") ? caller : life).began.tick < call.began.tick;
}

/** Whether the position, at some time from the lag before a halt until its answer, was one that the order closes. */
function mayProtect(evidence: Case, call: Call, { isOthers, order }: Life): boolean {
  const { truth, conditions } = evidence;
  if (call.name !== "halt" || !isOthers || conditions.venue === "bybit") return false;
  const trades = truth.executions.filter(
    ({ at }) => at.ms >= call.began.ms - lagOf(conditions) && at.tick < call.ended.tick,
  );
  const moments = [call.ended, ...trades.map(({ at }) => ({ ...at, tick: at.tick - 1 }))];
  const least = order.quantity.sub(order.filled).toNumber();
  const leg = conditions.isHedged ? legOf(order) : undefined;
  return moments.some((at) => -signOf(order.side) * truth.netAt(order.symbol, at, leg) >= least);
}

export function* auditClearings(evidence: Case): Iterable<Verdict> {
  for (const call of evidence.journal.named("halt", "cancelAllOrders")) {
    if (call.outcome !== "ok") continue;
    const live = evidence.lives.filter(
      (life) => life.ended.tick > call.ended.tick && covers(evidence, call, life),
    );
    const shownFrom = call.began.ms - evidence.conditions.lag.ordersMs;
    const listed = live.filter((life) => !wasUnlisted(evidence, life, shownFrom));
    const isExcused = live.length > 0 && listed.every((life) => mayProtect(evidence, call, life));
    const rule = listed.length > 0 ? TAKEN_FOR_PROTECTION : UNLISTED_TRIGGER;
    yield {
      subject: "clearing",
      breach: live.length > 0 ? `live after ${call.name}` : undefined,
      detail: `#${call.number} left ${live.map(({ order }) => order.id).join(", ")}`,
      excuse: isExcused ? rule : undefined,
    };
  }
}
