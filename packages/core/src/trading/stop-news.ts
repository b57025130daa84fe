// Telling the program what has become of the stops that perpkit holds.

import { type Entry, hasEnded } from "../account/bracket-entry.js";
import type { Brackets } from "../account/brackets.js";
import { type HeldStop, STOP_FIELDS, STOP_KINDS } from "../account/held-stop.js";
import type { ErrorKind } from "../errors.js";
import type { ClientStopEvent } from "../events.js";
import type { Runtime } from "../exchange/runtime.js";

type Step = ClientStopEvent["step"];

type Subject = Pick<ClientStopEvent, "symbol" | "side" | "stop" | "price" | "quantity" | "clientOrderId">;

export interface Cause {
  readonly kind: ErrorKind;
  readonly message: string;
}

const NEWS: Record<Step, string> = {
  set: "is set",
  removed: "is removed",
  failed: "may not be as it should be, and perpkit keeps trying",
  abandoned: "is no longer looked after",
};

const WAITS = {
  hold: { kind: "timeout", message: "It is not known whether its position has ended." },
  turn: { kind: "timeout", message: "Other changes of stops are holding it up." },
  entry: {
    kind: "timeout",
    message: "Its entry has traded, but it is not known into which position, or when.",
  },
} as const satisfies Record<string, Cause>;

function tell(
  { emit, config, venue }: Runtime,
  subject: Subject,
  step: Step,
  cause: Cause | undefined,
): void {
  const { symbol, side, stop, price } = subject;
  const name = `The ${stop.replace("_", "-")}${price ? ` at ${price}` : ""} of the ${side} in ${symbol}`;
  const message = `${name} ${NEWS[step]}.${cause ? ` ${cause.message}` : ""}`;
  emit({ type: "client_stop", step, ...subject, error: cause?.kind, message });
  // A position without its stop must not depend on a listener to be noticed.
  if (cause && !config.onEvent) process.emitWarning(`${venue}: ${message}`, { code: "PERPKIT_CLIENT_STOP" });
}

export function tellOfStop(runtime: Runtime, held: HeldStop, step: Step, cause?: Cause): void {
  const { leg, field, price } = held;
  const { clientOrderId } = held.source;
  const { symbol, side } = leg;
  const quantity = price && leg.quantity;
  held.lastStep = step;
  tell(runtime, { symbol, side, stop: STOP_KINDS[field], price, quantity, clientOrderId }, step, cause);
}

export function tellOfEntry(runtime: Runtime, { request, side }: Entry, step: Step, cause: Cause): void {
  const { market, clientOrderId } = request;
  for (const field of STOP_FIELDS) {
    const terms = { stop: STOP_KINDS[field], price: request[field], quantity: undefined };
    if (terms.price) tell(runtime, { symbol: market.symbol, side, ...terms, clientOrderId }, step, cause);
  }
}

/** Tells of a failure, unless the last news of this stop was the same. */
export function tellOfFailure(runtime: Runtime, held: HeldStop, cause: Cause): void {
  if (held.told === cause.kind) return;
  held.told = cause.kind;
  tellOfStop(runtime, held, "failed", cause);
}

/** Bad news of its entry may be older than the news that the stop is set, and then does not count. */
function isReported({ told, lastStep }: HeldStop): boolean {
  return told !== undefined && !(told === "entry" && lastStep === "set");
}

/** The entries that may yet bring stops of which no news has been given. */
function pendingEntries(brackets: Brackets): Entry[] {
  const sources = [...brackets.stops].filter(({ price }) => price).map(({ source }) => source.clientOrderId);
  return [...brackets.entries].filter(
    (entry) =>
      !sources.includes(entry.request.clientOrderId) && !(entry.unmatchedAt !== undefined && hasEnded(entry)),
  );
}

/** Tells, once, of the stops that cannot be seen to. Entries with no known fill count only if orders are `unseen`. */
export function tellOfDelay(runtime: Runtime, brackets: Brackets, cause: Cause, unseen: boolean): void {
  for (const held of brackets.stops) if (!isReported(held)) tellOfFailure(runtime, held, cause);
  for (const entry of pendingEntries(brackets)) {
    const hasTraded = brackets.hasNewFill(entry);
    if (entry.isTold || !(unseen || hasTraded)) continue;
    entry.isTold = true;
    const doubt = hasTraded ? "" : " It is due only if its entry has filled, which is not known.";
    tellOfEntry(runtime, entry, "failed", { kind: cause.kind, message: cause.message + doubt });
  }
}

/**
 * Tells, once, of each stop that has been due for too long, whatever holds it up. The stops of a market are written
 * one by one, so one that only waits for its turn gets the time in which each of the others may be confirmed.
 */
export function tellOfWaiting(runtime: Runtime, brackets: Brackets, patienceMs: number): void {
  const { timeline } = runtime.account;
  const now = timeline.now();
  const isOverdue = (subject: Entry | HeldStop, isWaiting: boolean, extraMs: number): boolean => {
    subject.unsettledAt = isWaiting ? (subject.unsettledAt ?? now) : undefined;
    return now - (subject.unsettledAt ?? now) > patienceMs + extraMs;
  };
  const queueMs = (brackets.stops.size - 1) * timeline.ordersMs;
  for (const held of brackets.stops) {
    const { isOnHold, isInPlace } = held;
    if (isOverdue(held, isOnHold || !isInPlace, isOnHold ? 0 : queueMs) && !isReported(held))
      tellOfFailure(runtime, held, isOnHold ? WAITS.hold : WAITS.turn);
  }
  for (const entry of brackets.entries) {
    if (!isOverdue(entry, brackets.hasNewFill(entry) && !entry.isSpent, 0) || entry.isTold) continue;
    entry.isTold = true;
    tellOfEntry(runtime, entry, "failed", WAITS.entry);
  }
}

/** Tells of the stops that are known to be right, after a failure or a doubt. */
export function tellOfRecovery(runtime: Runtime, brackets: Brackets): void {
  const waiting = [...brackets.entries].filter((entry) => brackets.hasNewFill(entry) && !entry.isSpent);
  for (const entry of brackets.entries) entry.isTold &&= waiting.includes(entry);
  for (const held of brackets.stops) {
    if (!held.isInPlace || held.isOnHold || !(held.told || held.isUnannounced)) continue;
    if (waiting.some(({ isTold, side, request }) => isTold && side === held.leg.side && request[held.field]))
      continue;
    [held.told, held.isUnannounced] = [undefined, false];
    tellOfStop(runtime, held, "set");
  }
}

export function tellOfClosing(runtime: Runtime, brackets: Brackets): void {
  const closed = (state: string): Cause => ({
    kind: "aborted",
    message: `The exchange was closed. ${state}`,
  });
  for (const held of brackets.stops) tellOfStop(runtime, held, "abandoned", closed(stateOf(held, brackets)));
  for (const entry of pendingEntries(brackets)) {
    const state = brackets.hasNewFill(entry)
      ? "Its entry has traded, and it has not been set."
      : "If its entry fills, it will not be set.";
    tellOfEntry(runtime, entry, "abandoned", closed(state));
  }
}

function stateOf({ price, isInPlace, isOnHold }: HeldStop, { isExact }: Brackets): string {
  if (!price || isOnHold) return "It may be left over on the venue.";
  return isInPlace && isExact ? "It stays on the venue." : "It may be missing, or of the wrong size.";
}
