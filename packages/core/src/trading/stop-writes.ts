// Bringing one held stop on the venue into line with what is due.

import { isLeft } from "fp-ts/lib/Either.js";
import type { Brackets } from "../account/brackets.js";
import type { HeldStop } from "../account/held-stop.js";
import type { MarketState } from "../account/market-state.js";
import { keyOf, listOpenOrders } from "../account/reads.js";
import type { Call } from "../contract/call.js";
import type { Decimal } from "../decimal.js";
import type { ExchangeError } from "../errors.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Order } from "../model/order.js";
import { type AsyncResult, done, failedAs } from "../result.js";
import { backoffMs } from "../time/backoff.js";
import { checkUnmoved } from "./bracket-orders.js";
import { attempt } from "./recovery.js";
import { tellOfFailure, tellOfStop } from "./stop-news.js";

const CALL: Call = { closes: true };
const MAX_PAUSE_MS = 5000;
/** A brand that cannot find a lost stop would gain one more with each attempt. */
const MAX_DOUBT_PAUSE_MS = 60_000;
const MAX_REMOVALS = 8;

function send(
  { adapter }: Runtime,
  { market }: MarketState,
  held: HeldStop,
  price: Decimal | null,
): AsyncResult<void> {
  const changes = {
    stopLoss: undefined,
    takeProfit: undefined,
    trailingDistance: undefined,
    [held.field]: price,
  };
  return attempt(async () => (await adapter.setStops?.(market, held.leg, changes, CALL)) ?? done);
}

function noteFailure(runtime: Runtime, held: HeldStop, error: ExchangeError): void {
  if (runtime.lifetime.closed) return;
  const maxMs = error.kind === "outcome_unknown" ? MAX_DOUBT_PAUSE_MS : MAX_PAUSE_MS;
  const pauseMs = Math.max(error.retryAfterMs ?? 0, backoffMs(runtime.clock, ++held.failures, maxMs));
  held.retryAt = runtime.account.timeline.now() + pauseMs;
  tellOfFailure(runtime, held, error);
}

export async function putStop(runtime: Runtime, state: MarketState, held: HeldStop): Promise<void> {
  await checkUnmoved(runtime, state, held, CALL);
  const { price } = held;
  const { quantity } = held.leg;
  if (!price || held.isInPlace) return;
  const sent = await send(runtime, state, held, price);
  if (!isLeft(sent)) {
    const { told } = held;
    held.noteSent(price, quantity, runtime.account.timeline.now());
    held.isUnannounced = state.brackets?.isExact === false;
    if (held.isUnannounced) held.told = told;
    else tellOfStop(runtime, held, "set");
    return;
  }
  if (failedAs(sent, "outcome_unknown")) held.noteSent(price, quantity, undefined);
  noteFailure(runtime, held, sent.left);
}

/** Removes a stop whose position has ended. */
export async function removeStop(
  runtime: Runtime,
  state: MarketState,
  brackets: Brackets,
  held: HeldStop,
): Promise<void> {
  const removed = held.sentPrices.length > 0 ? await takeAway(runtime, state, held) : done;
  if (
    isLeft(removed) &&
    (held.failures < MAX_REMOVALS || !failedAs(removed, "rejected", "invalid_request", "unsupported"))
  )
    return noteFailure(runtime, held, removed.left);
  brackets.stops.delete(held);
  if (isLeft(removed)) tellOfStop(runtime, held, "abandoned", removed.left);
  else tellOfStop(runtime, held, "removed");
}

async function cancelEach(
  { adapter }: Runtime,
  { market }: MarketState,
  orders: readonly Order[],
): AsyncResult<void> {
  for (const order of orders) {
    const canceled = await attempt(() => adapter.cancelOrder(keyOf(order, market), CALL));
    if (isLeft(canceled) && !failedAs(canceled, "not_found", "not_open")) return canceled;
  }
  return done;
}

async function takeAway(runtime: Runtime, state: MarketState, held: HeldStop): AsyncResult<void> {
  const isOurs = (price: Decimal | undefined): boolean => held.sentPrices.some((sent) => price?.eq(sent));
  // Where stops belong to the position, removing one by its kind would strip the position on the other side.
  const isGoneWithLeg = held.wasReversed && runtime.adapter.traits.attachesStops;
  if (held.hasSuccessor || isGoneWithLeg) {
    const open = await listOpenOrders(runtime, state.market, CALL);
    if (isLeft(open)) return open;
    // Removing is by kind, and would take along the stop that someone else has given the later position.
    const listed = open.right.filter((order) => held.matches(order));
    const ours = listed.filter(({ trigger }) => isOurs(trigger?.price));
    if (isGoneWithLeg || ours.length < listed.length) return cancelEach(runtime, state, ours);
  }
  const sent = await send(runtime, state, held, null);
  if (!failedAs(sent, "not_found", "not_open", "rejected", "invalid_request")) return sent;
  // Where stops belong to the position, they went with it, and the venue refuses to change them.
  const open = await listOpenOrders(runtime, state.market, CALL);
  if (isLeft(open)) return open;
  return open.right.some((order) => held.matches(order)) ? sent : done;
}
