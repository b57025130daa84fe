// Telling the program what has become of the stops that perpkit holds.

import type { Brackets, Entry } from "../account/brackets.js";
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
  const { leg, field, price, clientOrderId } = held;
  const { symbol, side } = leg;
  const quantity = price && leg.quantity;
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

/** Tells of every stop in a market, and of those that its entries would bring. */
export function tellOfAll(runtime: Runtime, brackets: Brackets, step: Step, cause: Cause): void {
  const stops = [...brackets.stops];
  for (const held of stops) {
    held.told = cause.kind;
    tellOfStop(runtime, held, step, cause);
  }
  for (const entry of brackets.entries) {
    const isTold = stops.some(
      ({ clientOrderId, price }) => price && clientOrderId === entry.request.clientOrderId,
    );
    const isSpent = entry.unmatchedAt !== undefined && brackets.hasEnded(entry);
    if (!isTold && !isSpent) tellOfEntry(runtime, entry, step, cause);
  }
}
