// The reads of the account. Each says what the venue says, and tells the account state on the way.

import { isLeft, left } from "fp-ts/lib/Either.js";
import type { OrderKey, Survey } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import { amendError, type ExchangeError } from "../errors.js";
import { fetchHistory, orderSource } from "../exchange/history.js";
import { oldestFirst, openLegs } from "../exchange/lists.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Market } from "../model/market.js";
import { isFinal, type Order } from "../model/order.js";
import type { Position } from "../model/position.js";
import { type AsyncResult, fail, failedAs, map, ok, type Result } from "../result.js";
import { watchingForSkips } from "../rows.js";
import { gapIfFailed } from "../survey.js";
import { mapAll } from "../util/concurrency.js";
import { everyOrderMs, hasEndedUnfilled, spanInWords } from "./retention.js";

const ELSEWHERE = "any order that was placed elsewhere";

/** An adapter that throws has failed to read, which must not stop a way out or a poll. */
export function thrown(error: unknown): Result<never> {
  return fail(
    "bad_reply",
    `The adapter failed with ${error instanceof Error ? error.name : "an exception"}.`,
  );
}

/** The key of an order that the venue has reported. */
export function keyOf({ id, clientOrderId, trigger }: Order, market: Market): OrderKey {
  return { market, id, clientOrderId, hasTrigger: trigger !== undefined };
}

export async function findOrder(runtime: Runtime, key: OrderKey, call: Call): AsyncResult<Order> {
  const { adapter, account, lifetime } = runtime;
  const killed = account.killed.find(key);
  if (killed) return map(lifetime.check(call.signal), () => killed);
  const at = account.timeline.now();
  const reply = await adapter.getOrder(key, call).catch(thrown);
  const found =
    isLeft(reply) && reply.left.kind === "not_found" ? unlessForgotten(runtime, key, reply.left) : reply;
  if (failedAs(found, "not_found")) account.observeMissing(key, at);
  return map(found, (order) => {
    // A row that was found by its client id need not repeat it.
    const clientOrderId = order.clientOrderId ?? (key.id === undefined ? key.clientOrderId : undefined);
    const named = clientOrderId === order.clientOrderId ? order : { ...order, clientOrderId };
    const [known = order] = account.observeOrders([named], { at, by: "lookup" });
    if (key.id !== undefined && key.id !== order.id) account.observeFired(key);
    return known;
  });
}

/** On a venue that forgets, `not_found` can mean that an order was canceled, and never proves that there was none. */
function unlessForgotten(runtime: Runtime, key: OrderKey, error: ExchangeError): Result<Order> {
  const { retention } = runtime.adapter.traits;
  const keptMs = everyOrderMs(retention);
  if (keptMs === undefined) return left(error);
  const known = runtime.account.find(key)?.order;
  // A trigger may have traded as another order.
  if (known && !known.trigger && hasEndedUnfilled(retention, known, runtime.now()))
    return ok({ ...known, status: "canceled" });
  const caveat = `An order that has ended may be forgotten after ${spanInWords(keptMs)}; see capabilities.retention.`;
  return left(amendError(error, { message: `${error.message} ${caveat}` }));
}

export async function listOpenOrders(
  { adapter, account }: Runtime,
  market: Market | undefined,
  call: Call,
): AsyncResult<Order[]> {
  const sentAt = account.timeline.now();
  const reading = watchingForSkips(call);
  const observe = (orders: Order[]): Order[] =>
    reading.skips.length > 0
      ? account.observeOrders(orders, { at: sentAt, by: "list" })
      : account.observeOpenOrders(market, orders, sentAt);
  return map(await adapter.getOpenOrders(market, reading.call).catch(thrown), (orders) =>
    oldestFirst(
      observe(orders).filter((order) => !isFinal(order)),
      (order) => (market ? order.id : order.symbol + order.id),
      (order) => order.createdAt,
    ),
  );
}

/** The orders created since a time that have finished, on a venue that can list them. */
export async function listFinishedOrders(
  runtime: Runtime,
  market: Market | undefined,
  since: number,
  call: Call,
): AsyncResult<Order[]> {
  if (!runtime.capabilities.orderHistory) return ok([]);
  const at = runtime.account.timeline.now();
  const history = await fetchHistory(runtime, orderSource(runtime), market, { since }, call).catch(thrown);
  return map(history, (orders) => runtime.account.observeOrders(orders, { at, by: "lookup" }));
}

/** Reads as much of the account's open orders as can be read, and gives the parts that could not be. */
export async function surveyOpenOrders(
  runtime: Runtime,
  call: Call,
  onFound: () => void,
): Promise<Survey["gaps"]> {
  const { adapter, account, markets } = runtime;
  if (adapter.surveyOpenOrders) {
    const at = account.timeline.now();
    const found = (orders: readonly Order[]): void => {
      account.observeOrders(orders, { at, by: "list" });
      if (orders.length > 0) onFound();
    };
    const { orders, gaps } = await adapter
      .surveyOpenOrders(call, found)
      .catch((error) => gapIfFailed(ELSEWHERE, thrown(error)));
    found(orders);
    return gaps;
  }
  const scopes = adapter.traits.listsByMarket ? markets.all : [undefined];
  const gaps = await mapAll<Market | undefined, Survey["gaps"]>(scopes, async (market) => {
    const listed = await listOpenOrders(runtime, market, call);
    onFound();
    const what = market ? `any order in ${market.symbol}` : ELSEWHERE;
    return gapIfFailed(what, listed).gaps;
  });
  return gaps.flat();
}

export async function listPositions(
  { adapter, account }: Runtime,
  market: Market | undefined,
  call: Call,
): AsyncResult<Position[]> {
  const sentAt = account.timeline.now();
  return map(
    await adapter.getPositions(market, { ...call, onUnreadable: undefined }).catch(thrown),
    (rows) => {
      account.observePositions(market, rows, sentAt);
      return openLegs(rows);
    },
  );
}
