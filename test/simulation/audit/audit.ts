import type { Capabilities } from "perpkit";
import type { Call } from "../journal.js";
import type { Scene } from "../scene.js";
import { auditBrackets } from "./brackets.js";
import { Case, type Verdict } from "./case.js";
import { auditAmendments, auditCancels } from "./changes.js";
import { auditClearings } from "./clearing.js";
import { auditLimits } from "./limits.js";
import { auditOrders, auditWaits } from "./orders.js";
import { auditMoves, auditStops } from "./positions.js";

const AUDITS = [
  auditOrders,
  auditWaits,
  auditAmendments,
  auditCancels,
  auditLimits,
  auditClearings,
  auditMoves,
  auditStops,
  auditBrackets,
];

/** Holds every answer of an episode against the engine. `stuck` are the calls that only `close` could end. */
export function audit(scene: Scene, capabilities: Capabilities, stuck: readonly Call[]): Verdict[] {
  const evidence = new Case(scene, capabilities);
  const endings = scene.journal.calls.map(
    (call): Verdict => ({
      subject: "call",
      breach: stuck.includes(call) ? "stuck" : call.outcome === "crashed" ? "crashed" : undefined,
      detail: `#${call.number} ${call.name}`,
    }),
  );
  return [...endings, ...AUDITS.flatMap((each) => [...each(evidence)])];
}
