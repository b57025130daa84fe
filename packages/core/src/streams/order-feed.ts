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

/** Delivers the orders that are open, and then each step forwards of any order. */
export function orderFeed(
  runtime: Runtime,
  channel: Channel<Order>,
  market: Market | undefined,
): Feed<Order[]> {
  const sweep = new Sweep(runtime, market, runtime.now());
  const tracker = new OrderTracker();
  /** Orders pushed since the current fetch began, of which its list may have an older reading. */
  const pushedIds = new Set<string>();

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
    const hasOpened = deliver(open.right.filter(({ id }) => !pushedIds.has(id)));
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
    if (failedAs(found, "not_found")) return ok([giveUpOn(order)]);
    return map(found, (reading) => {
      // On some venues a trigger order that has fired goes on under a new id.
      if (reading.id !== order.id) tracker.drop(order, runtime.now());
      return [deliver([reading])];
    });
  }

  /** Reports an order as `unknown`, once its absence cannot be a lag in the venue's lists. */
  function giveUpOn(order: Order): boolean {
    const isForgettable = order.trigger !== undefined && !runtime.capabilities.finishedTriggers;
    const missingMs = tracker.noteMissing(order, runtime.now());
    if (!isForgettable && missingMs < runtime.config.streams.overlapMs) return false;
    const isNew = deliver([{ ...order, status: "unknown" }]);
    tracker.forget(order);
    return isNew;
  }

  return {
    backfill: "always",
    subscribe: (sink) => runtime.adapter.streams?.orders?.(sink),
    onPush(orders) {
      for (const { id } of orders) pushedIds.add(id);
      deliver(orders.map((order) => runtime.memory.complete(order)));
    },
    async fetch(call) {
      pushedIds.clear();
      const found = await sweep.round((scope, since) => visit(scope, since, call));
      tracker.forgetFinishedBefore(sweep.horizon());
      return found;
    },
  };
}
