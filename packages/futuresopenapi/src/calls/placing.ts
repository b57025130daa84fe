// What orders, triggers and stops share on their way to the venue.

import type { MarginMode } from "@perpkit/core";
import {
  type AsyncResult,
  type Call,
  failedAs,
  isLeft,
  type NewOrder,
  type Result,
} from "@perpkit/core/adapter";
import { briefly } from "../briefly.js";
import { NOT_CLOSABLE } from "../errors.js";
import { LATENESS } from "../lateness.js";
import type { Session } from "../session.js";
import type { Sending } from "../unanswered.js";
import { livePositions } from "./position-rows.js";

const CLOSE_PATIENCE_MS = 1000;

/** A read that an order would like to have. A close does not wait long for it. */
export function readFor<A>(
  { clock }: Session,
  { reduceOnly }: NewOrder,
  call: Call,
  read: (call: Call) => AsyncResult<A>,
): AsyncResult<A> {
  return reduceOnly ? briefly(clock, CLOSE_PATIENCE_MS, call, read) : read(call);
}

/** A close must state its position's mode, which is read first if this Exchange has neither seen nor opened it. */
export async function marginModeFor(session: Session, order: NewOrder, call: Call): Promise<MarginMode> {
  const { marginModes } = session;
  const { market, reduceOnly } = order;
  if (reduceOnly && !marginModes.has(market.id))
    await readFor(session, order, call, (bounded) => livePositions(session, market, bounded));
  const mode = marginModes.get(market.id) ?? session.defaultMarginMode;
  if (!reduceOnly) marginModes.set(market.id, mode);
  return mode;
}

/** The account is late and the mode may be a guess, so a close that finds nothing in one is tried in the other. */
export async function inEitherMode<A>(
  { marginModes }: Session,
  { market, reduceOnly }: NewOrder,
  mode: MarginMode,
  send: (mode: MarginMode) => AsyncResult<A>,
): AsyncResult<A> {
  const first = await send(mode);
  if (!reduceOnly || !isLeft(first) || !NOT_CLOSABLE.includes(first.left.code ?? "")) return first;
  const other = mode === "cross" ? "isolated" : "cross";
  const second = await send(other);
  if (!isLeft(second)) marginModes.set(market.id, other);
  return firstIfRefused(first, second);
}

/** The outcome of an order that was refused, and then sent in another form. The first refusal is the telling one. */
export function firstIfRefused<A>(first: Result<A>, second: Result<A>): Result<A> {
  return failedAs(second, "rejected", "invalid_request") ? first : second;
}

/** Sends an order, which counts as unanswered meanwhile, and for good if the reply is lost. */
export async function sendOnce<A>(
  session: Session,
  terms: Pick<Sending, "order" | "price" | "positionStop" | "beganClear">,
  send: (sending: Sending) => AsyncResult<A>,
): AsyncResult<A> {
  const sending: Sending = { ...terms, sentAt: session.now(), shownBy: undefined };
  session.unanswered.add(sending);
  const result = await send(sending);
  if (failedAs(result, "outcome_unknown"))
    sending.shownBy = session.now() + session.recvWindowMs + LATENESS.ordersMs;
  else session.unanswered.delete(sending);
  return result;
}
