// The evidence of one episode, with each of the engine's orders traced to the call that made it.

import type { Capabilities } from "perpkit";
import type { Conditions } from "../conditions.js";
import type { Call, Journal, Moment, Story } from "../journal.js";
import type { Scene } from "../scene.js";
import { isImmediate, type Life, type Truth } from "../truth.js";

export type Subject =
  "call" | "order" | "amend" | "cancel" | "wait" | "limit" | "clearing" | "move" | "stop" | "bracket";

export interface Verdict {
  readonly subject: Subject;
  /** The promise that does not hold, if any. */
  readonly breach: string | undefined;
  readonly detail: string;
  /** The rule by which the breach is not the client's fault. */
  readonly excuse?: string | undefined;
  /** Whether something had happened that could have excused a breach. */
  readonly hadLeeway?: boolean;
}

/** The default `recvWindowMs`: the venue refuses a request that is older. */
const EXPIRY_MS = 5000;
/** OKX lets a client shorten its window only for placing and amending ordinary orders. */
export const OKX_WINDOW_MS = 30_000;

export function isRunning({ began, ended }: Call, { tick }: Moment): boolean {
  return began.tick < tick && tick < ended.tick;
}

/** Whether a request of a call could be acted on at a moment. Only one that was left in doubt can outlast it. */
export function mayAct(call: Call, at: Moment, expiryMs = EXPIRY_MS): boolean {
  const mayOutlast = call.outcome === "outcome_unknown" || call.outcome === "aborted";
  return (
    isRunning(call, at) || (mayOutlast && call.began.tick < at.tick && at.ms <= call.ended.ms + expiryMs)
  );
}

export class Case {
  readonly conditions: Conditions;
  readonly journal: Journal;
  readonly truth: Truth;
  readonly capabilities: Capabilities;
  readonly lives: readonly Life[];
  readonly #byClientId = new Map<string | undefined, Life[]>();
  readonly #callers = new Map<Life, Call>();

  constructor({ conditions, journal, truth }: Scene, capabilities: Capabilities) {
    this.conditions = conditions;
    this.journal = journal;
    this.truth = truth;
    this.capabilities = capabilities;
    this.lives = [...truth.lives.values()];
    for (const life of this.lives) {
      const { clientOrderId } = life.order;
      this.#byClientId.set(clientOrderId, [...this.withClientId(clientOrderId), life]);
    }
    for (const story of journal.stories)
      for (const life of this.livesOf(story)) this.#callers.set(life, story.call!);
    this.#traceMoves();
  }

  withClientId(clientOrderId: string | undefined): Life[] {
    return this.#byClientId.get(clientOrderId) ?? [];
  }

  livesOf({ clientOrderIds }: Story): Life[] {
    return [...clientOrderIds].flatMap((id) => this.withClientId(id));
  }

  /** Whether the venue killed an order before a call ended, and kept no record of it. */
  wasKilled({ clientOrderIds }: Story, { ended }: Call): boolean {
    return [...clientOrderIds].some((id) => (this.truth.kills.get(id) ?? ended).tick < ended.tick);
  }

  /** The call of ours that placed an order. */
  callerOf(life: Life): Call | undefined {
    return this.#callers.get(life);
  }

  /** The amendments that name an order. */
  amendmentsOf(life: Life): Call[] {
    return this.journal.named("amendOrder").filter(({ story }) => this.livesOf(story!).includes(life));
  }

  /** A move that resolves returns its orders. One that fails does not, so it is known by when it ran. */
  #traceMoves(): void {
    const moves = this.journal.named("moveToPosition");
    for (const move of moves.filter(({ outcome }) => outcome === "ok")) {
      for (const { id } of move.value)
        if (this.truth.lives.has(id)) this.#callers.set(this.truth.lives.get(id)!, move);
    }
    for (const life of this.lives) {
      if (this.#callers.has(life) || life.isOthers || !isImmediate(life.order)) continue;
      const failed = moves.filter(({ outcome, symbol }) => outcome !== "ok" && symbol === life.order.symbol);
      const move =
        failed.find((each) => isRunning(each, life.began)) ?? failed.find((each) => mayAct(each, life.began));
      if (move) this.#callers.set(life, move);
    }
  }
}
