import { ExchangeError } from "@perpkit/core";
import type { WireVenue } from "../fronts/index.js";
import { type Random, seeded } from "../random.js";
import type { Timing } from "../time/timing.js";
import type { WireRequest } from "./front.js";

/** A request, or a moment on a socket, with the venue that it is for. */
export interface SimulatedRequest extends WireRequest {
  /** The front that it came to. */
  readonly venue: WireVenue;
  /** Why the front refused it, in plain words. The reply says only what the venue would. */
  readonly refusal?: string;
}

/**
 * What can befall a request, over HTTP or the trade socket. `before` and `after` say whether the venue has
 * acted on it. A `reset` cuts the connection and a `hang` never answers. A `late` request fails at once for
 * the client, and reaches the venue after `delayMs`.
 */
export type RequestFault =
  | "delay"
  | "reset_before"
  | "hang_before"
  | "reset_after"
  | "hang_after"
  | "late_reset"
  | "late_hang"
  | "error_before"
  | "error_after"
  | "garbled"
  | "stalled"
  | "no_id"
  | "throttle"
  | "ban";

/** What can befall a socket. The first four strike a data frame. */
export type SocketFault =
  | "drop_connection"
  | "lose_frame"
  | "repeat_frame"
  | "silence_topic"
  | "ignore_subscribe"
  | "refuse_login"
  | "delay_login"
  | "refuse_connections";

/** Any fault that the simulator can inject, into a request or a socket. */
export type FaultKind = RequestFault | SocketFault;

/** What a fault strikes, and for how long. */
export interface FaultOptions {
  /** Narrows the fault. Text must occur in `METHOD path topic`, as `POST /v5/order/create` or `orderbook` do. */
  readonly match?: string | ((request: SimulatedRequest) => boolean) | undefined;
  /** The length of a delay, a late arrival, a ban or a refusal of connections. Defaults to 100. */
  readonly delayMs?: number | undefined;
}

/** A standing rule that strikes a share of the traffic at random. */
export interface FaultRule extends FaultOptions {
  /** The share, from 0 to 1, of matching requests, frames, subscriptions, logins or connections to strike. */
  readonly rate: number;
  /** Drawn evenly. Defaults to every request fault but `ban`. */
  readonly kinds?: readonly FaultKind[] | undefined;
}

/** Makes the wire misbehave. The same seed and the same traffic give the same faults. */
export interface Faults {
  /** Replaces the rules for random faults. */
  set(...rules: readonly FaultRule[]): void;
  /** Strikes the next match, or the next `times` matches. */
  next(
    kind: FaultKind,
    options?: FaultOptions & {
      /** How many matches to strike. Defaults to 1. */
      readonly times?: number | undefined;
    },
  ): void;
  /** Sets the venue's clock ahead by some milliseconds, or behind if negative. 0 puts it right. */
  skewClock(ms: number): void;
  /** Cuts every socket now, and refuses new ones for some milliseconds or until `clear`. */
  dropConnections(refuseMs?: number): void;
  /** Ends all rules, scripted faults, bans, refusals and skew. */
  clear(): void;
}

export const REQUEST_FAULTS: readonly RequestFault[] = [
  "delay",
  "reset_before",
  "hang_before",
  "reset_after",
  "hang_after",
  "late_reset",
  "late_hang",
  "error_before",
  "error_after",
  "garbled",
  "stalled",
  "no_id",
  "throttle",
  "ban",
];

export const FRAME_FAULTS: readonly SocketFault[] = [
  "drop_connection",
  "lose_frame",
  "repeat_frame",
  "silence_topic",
];

const ALL_KINDS: readonly FaultKind[] = [
  ...REQUEST_FAULTS,
  ...FRAME_FAULTS,
  "ignore_subscribe",
  "refuse_login",
  "delay_login",
  "refuse_connections",
];

const USUAL_KINDS = REQUEST_FAULTS.filter((kind) => kind !== "ban");

export interface Fault<Kind extends FaultKind> {
  readonly kind: Kind;
  readonly delayMs: number;
}

interface Scripted extends FaultOptions {
  readonly kind: FaultKind;
  times: number;
}

function check(condition: boolean, message: string): void {
  if (!condition) throw new ExchangeError("invalid_request", message);
}

function checkFault(kinds: readonly FaultKind[], { delayMs = 0 }: FaultOptions): void {
  for (const kind of kinds)
    check(ALL_KINDS.includes(kind), `${kind} is not a fault. Use ${ALL_KINDS.join(", ")}.`);
  check(delayMs >= 0 && delayMs < 2 ** 31, `delayMs must be from 0 to ${2 ** 31 - 1}, not ${delayMs}.`);
}

function matches({ match }: FaultOptions, request: SimulatedRequest): boolean {
  if (typeof match !== "string") return match?.(request) ?? true;
  return `${request.method} ${request.path} ${request.topic ?? ""}`.includes(match);
}

interface Hooks {
  onFault(): void;
  onClear(): void;
}

export class FaultPlan implements Faults {
  /** How to cut each open socket. */
  readonly sockets: Set<() => void> = new Set();
  skewMs = 0;
  readonly #random: Random;
  readonly #timing: Timing;
  readonly #hooks: Hooks;
  #rules: readonly FaultRule[] = [];
  #scripted: Scripted[] = [];
  #refusingUntil = 0;

  constructor(seed: number, timing: Timing, hooks: Hooks) {
    this.#timing = timing;
    this.#random = seeded(~seed);
    this.#hooks = hooks;
  }

  set(...rules: readonly FaultRule[]): void {
    for (const rule of rules) {
      check(rule.rate >= 0 && rule.rate <= 1, `rate must be from 0 to 1, not ${rule.rate}.`);
      checkFault(rule.kinds ?? [], rule);
    }
    this.#rules = rules;
  }

  next(kind: FaultKind, options: FaultOptions & { readonly times?: number | undefined } = {}): void {
    const { times = 1 } = options;
    checkFault([kind], options);
    check(times >= 1, `times must be 1 or more, not ${times}.`);
    this.#scripted.push({ ...options, kind, times });
  }

  skewClock(ms: number): void {
    check(Number.isInteger(ms), `skewClock takes whole milliseconds, not ${ms}.`);
    this.skewMs = ms;
  }

  dropConnections(refuseMs = 0): void {
    this.#refusingUntil = this.#timing.monotonic() + refuseMs;
    for (const cut of this.sockets) cut();
  }

  clear(): void {
    this.#rules = [];
    this.#scripted = [];
    this.#refusingUntil = 0;
    this.skewMs = 0;
    this.#hooks.onClear();
  }

  refusesConnection(request: SimulatedRequest): boolean {
    if (this.#timing.monotonic() < this.#refusingUntil) return true;
    const fault = this.draw(request, ["refuse_connections"]);
    if (fault) this.#refusingUntil = this.#timing.monotonic() + fault.delayMs;
    return fault !== undefined;
  }

  /** The fault, if any, that strikes now, out of those that can. */
  draw<Kind extends FaultKind>(
    request: SimulatedRequest,
    possible: readonly Kind[],
  ): Fault<Kind> | undefined {
    const isPossible = (kind: FaultKind): kind is Kind => possible.includes(kind as Kind);
    const scripted = this.#scripted.find((fault) => isPossible(fault.kind) && matches(fault, request));
    if (scripted) {
      if (--scripted.times < 1) this.#scripted = this.#scripted.filter((fault) => fault !== scripted);
      return this.#strike(scripted.kind as Kind, scripted);
    }
    for (const rule of this.#rules) {
      const kinds = (rule.kinds ?? USUAL_KINDS).filter(isPossible);
      if (kinds.length === 0 || !matches(rule, request) || this.#random() >= rule.rate) continue;
      return this.#strike(kinds[Math.floor(this.#random() * kinds.length)] as Kind, rule);
    }
    return undefined;
  }

  #strike<Kind extends FaultKind>(kind: Kind, { delayMs = 100 }: FaultOptions): Fault<Kind> {
    this.#hooks.onFault();
    return { kind, delayMs };
  }
}
