import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import { fetchHistory, orderSource } from "../exchange/history.js";
import { findOrder, keyOf, listOpenOrders } from "../exchange/order-reads.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Market } from "../model/market.js";
import type { Order } from "../model/order.js";
import { type AsyncResult, chain, failedAs, map, ok } from "../result.js";
import { gather } from "../util/concurrency.js";
import type { Channel } from "./channel.js";
import type { Feed } from "./feed.js";
import { OrderTracker } from "./order-tracker.js";
import { Sweep } from "./sweep.js";

/** How long a finished order is remembered after REST has stopped returning it, in case a socket repeats it. */
const REMEMBERED_MS = 10 * 60_000;

export function orderFeed(
  runtime: Runtime,
  channel: Channel<Order>,
  market: Market | undefined,
): Feed<Order[]> {
  const sweep = new Sweep(runtime, market, runtime.now());
  const tracker = new OrderTracker();
  let isFirstRound = true;

  const entry = { symbol: market?.symbol };
  runtime.orderStreams.add(entry);
  channel.onClose(() => runtime.orderStreams.delete(entry));

  function deliver(readings: readonly Order[]): boolean {
    let isNew = false;
    for (const reading of readings) {
      const update = (!market || reading.symbol === market.symbol) && tracker.accept(reading, runtime.now());
      if (!update) continue;
      isNew = true;
      for (const listener of runtime.orderListeners) listener(update);
      channel.push(update);
    }
    return isNew;
  }

  /** Open orders show what rests, history what came and went between polls, and lookups what became of the rest. */
  async function visit(scope: Market | undefined, since: number, call: Call): AsyncResult<boolean> {
    const believedOpen = tracker.openOrders().filter(({ symbol }) => !scope || symbol === scope.symbol);
    const open = await listOpenOrders(runtime, scope, call);
    if (isLeft(open)) return open;
    const hasOpened = deliver(open.right);
    const history = runtime.capabilities.orderHistory
      ? await fetchHistory(runtime, orderSource(runtime), scope, { since }, call)
      : ok([]);
    if (isLeft(history)) return history;
    const hasFinished = deliver(history.right);

    const listed = new Set(open.right.map(({ id }) => id));
    const vanished = believedOpen.filter((order) => !listed.has(order.id) && tracker.isOpen(order));
    const traced = await gather(vanished, (order) => trace(order, call));
    return map(traced, (changes) => hasOpened || hasFinished || changes.includes(true));
  }

  async function trace(order: Order, call: Call): AsyncResult<boolean[]> {
    const found = await chain(runtime.markets.find(order.symbol), (its) =>
      findOrder(runtime, keyOf(order, its), call),
    );
    const isGone = failedAs(found, "not_found");
    if (isLeft(found) && !isGone) return found;
    // Some venues forget a trigger order once it has fired or been canceled, or go on under a new id.
    const reading: Order = isLeft(found) ? { ...order, status: "unknown" } : found.right;
    const isNew = deliver([reading]);
    if (order.trigger && (isGone || reading.id !== order.id)) tracker.drop(order, runtime.now());
    return ok([isNew]);
  }

  return {
    backfill: "always",
    subscribe: (sink) => runtime.adapter.streams?.orders?.(sink),
    onPush: (orders) => deliver(orders.map((order) => runtime.memory.complete(order))),
    async fetch(call) {
      const found = await sweep.round(isFirstRound, (scope, since) => visit(scope, since, call));
      isFirstRound &&= isLeft(found);
      tracker.forgetFinishedBefore(sweep.floor() - REMEMBERED_MS);
      return found;
    },
  };
}
