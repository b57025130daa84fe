// Whether a resolved move is at its target, and a resolved stop covers the position.

import type { Call } from "../journal.js";
import { isOn, stateAt } from "../truth.js";
import type { Case, Subject, Verdict } from "./case.js";
import { causeOf, excuseFor, lagOf, unknowable } from "./excuses.js";

const STOPS = { stopLoss: "stop_loss", takeProfit: "take_profit" } as const;

/** The position at a call's answer, with what it and the calls answered before it still had on the way. */
function settledNet(evidence: Case, call: Call): number {
  let net = evidence.truth.netAt(call.symbol!, call.ended, call.leg);
  for (const execution of evidence.truth.executions) {
    if (execution.at.tick < call.ended.tick || execution.life.order.symbol !== call.symbol) continue;
    if (!isOn(execution.life.order, call.leg)) continue;
    const cause = causeOf(evidence, execution);
    if (cause && (cause === call || cause.ended.tick < call.began.tick)) net += execution.delta;
  }
  return net;
}

/** Moves and stops read the account anew, so the state's age is no excuse for them. */
function unseenBy(evidence: Case, call: Call) {
  return unknowable(evidence, call, lagOf(evidence.conditions), call.ended);
}

function judgeNet(evidence: Case, call: Call, claimed: number, subject: Subject, breach: string): Verdict {
  const net = settledNet(evidence, call);
  const miss = net - claimed;
  const unseen = unseenBy(evidence, call);
  const sameWay = unseen.filter(({ delta }) => Math.sign(delta) === Math.sign(miss));
  return {
    subject,
    breach: miss === 0 ? undefined : breach,
    detail: `#${call.number} ended with the position at ${net}, not ${claimed}`,
    excuse: excuseFor(Math.abs(miss), sameWay),
    hadLeeway: unseen.length > 0,
  };
}

export function* auditMoves(evidence: Case): Iterable<Verdict> {
  for (const call of evidence.journal.named("moveToPosition"))
    if (call.outcome === "ok") yield judgeNet(evidence, call, call.wanted, "move", "move off target");
}

export function* auditStops(evidence: Case): Iterable<Verdict> {
  for (const call of evidence.journal.named("setStops")) {
    // This failure says that there is no position.
    if (call.outcome === "not_found") yield judgeNet(evidence, call, 0, "stop", "not flat");
    if (call.outcome !== "ok") continue;
    const net = settledNet(evidence, call);
    const isLong = call.leg ? call.leg === "long" : net > 0;
    const waiting = evidence.lives
      .flatMap((life) => stateAt(life, call.ended) ?? [])
      .filter(({ symbol, status }) => symbol === call.symbol && status === "untriggered");
    let uncovered = 0;
    let hasOldStop = false;
    for (const [field, kind] of Object.entries(STOPS)) {
      const price = call.wanted[field];
      if (price === undefined) continue;
      const stops = waiting.filter(
        (order) => order.positionStop === kind && order.side === (isLong ? "sell" : "buy"),
      );
      // An order that fills during the call brings its own stops, which are then the newer ones.
      const brought = evidence.truth.executions
        .filter(({ at }) => call.began.tick < at.tick && at.tick < call.ended.tick)
        .map(({ life }) => life.order[field as keyof typeof STOPS]?.toNumber());
      const wanted = stops.filter(({ trigger }) => [price, ...brought].includes(trigger?.price.toNumber()));
      const covered = Math.max(0, ...wanted.map(({ quantity }) => quantity.toNumber()));
      if (price !== null) uncovered = Math.max(uncovered, Math.abs(net) - covered);
      hasOldStop ||= stops.length > wanted.length;
    }
    const unseen = unseenBy(evidence, call);
    yield {
      subject: "stop",
      breach: hasOldStop ? "old stop left" : uncovered > 0 ? "stop falls short" : undefined,
      detail: `#${call.number} left ${uncovered} of ${net} uncovered`,
      excuse: hasOldStop ? undefined : excuseFor(uncovered, unseen),
      hadLeeway: unseen.length > 0,
    };
  }
}
