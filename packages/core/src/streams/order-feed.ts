import { isLeft } from "fp-ts/lib/Either.js";
import { findOrder, keyOf, listFinishedOrders, listOpenOrders } from "../account/reads.js";
import type { OrderListener } from "../account/state.js";
import type { Call } from "../contract/call.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Market } from "../model/market.js";
import { isFinal, type Order } from "../model/order.js";
import { type AsyncResult, failedAs, map, ok } from "../result.js";
import { gather } from "../util/concurrency.js";
import type { Channel } from "./channel.js";
import type { Feed } from "./feed.js";
import { Sweep } from "./sweep.js";

/** An order that the reader has been told is open. */
interface Shown {
  readonly order: Order;
  /** When a lookup first failed to find it, if it has not been read since. */
  missingSince?: number | undefined;
}

/** Delivers the orders that are open, and then each step forwards that the account state sees any order take. */
export function orderFeed(
  runtime: Runtime,
  channel: Channel<Order>,
  market: Market | undefined,
): Feed<Order[]> {
  const { account, markets } = runtime;
  const { timeline } = account;
  const startedAt = timeline.now();
  const sweep = new Sweep(runtime, market);
  sweep.looksBehindGaps = true;
  const shown = new Map<string, Shown>();
  /** Counts the deliveries that no push brought. */
  let fetched = 0;

  function show(order: Order): void {
    if (isFinal(order)) shown.delete(idOf(order));
    else shown.set(idOf(order), { order });
    channel.push(order);
  }

  const listener: OrderListener = (order, { by }, record) => {
    if (market && order.symbol !== market.symbol) return;
    // On some venues a trigger order that has fired goes on under a new id.
    const wasShown =
      (record?.ids ?? [order.id]).filter((id) => shown.delete(idOf({ ...order, id }))).length > 0;
    const isRecent =
      (order.updatedAt ?? order.createdAt) >= sweep.start ||
      (record?.request && record.createdAt > startedAt);
    // A lookup can find an order that finished long before the stream began.
    if (isFinal(order) && !wasShown && !isRecent && by !== "push") return;
    if (by !== "push") fetched++;
    show(order);
  };
  const entry = { symbol: market?.symbol };
  account.orderStreams.add(entry);
  account.orderListeners.add(listener);
  channel.onClose(() => {
    account.orderStreams.delete(entry);
    account.orderListeners.delete(listener);
  });

  /** Shows an open order that the state knew of before the stream did. */
  function catchUp(reading: Order): void {
    const known = shown.get(idOf(reading));
    if (known) known.missingSince = undefined;
    const its = known ? undefined : markets.find(reading.symbol);
    const latest = its && !isLeft(its) ? account.find(keyOf(reading, its.right))?.order : undefined;
    if (latest && !shown.has(idOf(latest))) show(latest);
  }

  /** Open orders show what rests, history what came and went between polls, and lookups what became of the rest. */
  async function visit(scope: Market | undefined, since: number, call: Call): AsyncResult<boolean> {
    const [fetchedBefore, shownBefore] = [fetched, shown.size];
    const believedOpen = [...shown.values()].filter(({ order }) => !scope || order.symbol === scope.symbol);
    const open = await listOpenOrders(runtime, scope, call);
    if (isLeft(open)) return open;
    for (const order of open.right) catchUp(order);
    const hasOpened = scope !== undefined && !market && shown.size > shownBefore;
    const history = await listFinishedOrders(runtime, scope, since, call);
    if (isLeft(history)) return history;

    const listed = new Set(open.right.map(idOf));
    const vanished = believedOpen.filter(({ order }) => !listed.has(idOf(order)) && shown.has(idOf(order)));
    const traced = await gather(vanished, ({ order }) => trace(order, call));
    return map(traced, () => hasOpened || fetched > fetchedBefore);
  }

  async function trace(order: Order, call: Call): AsyncResult<never[]> {
    const its = markets.find(order.symbol);
    // A contract that has left the list has taken its orders along, and nothing can be asked about them.
    const found = isLeft(its) ? undefined : await findOrder(runtime, keyOf(order, its.right), call);
    const known = shown.get(idOf(order));
    if (!known) return ok([]);
    if (!found || failedAs(found, "not_found")) {
      giveUpOn(known);
      return ok([]);
    }
    if (isLeft(found) && found.left.kind === "bad_reply" && call.onUnreadable) {
      call.onUnreadable(found.left);
      giveUpOn(known);
      return ok([]);
    }
    return map(found, (reading) => {
      known.missingSince = undefined;
      if (reading.id !== order.id) shown.delete(idOf(order));
      return [];
    });
  }

  /** Reports an order as `unknown`, once its absence cannot be a lag in the venue's lists. */
  function giveUpOn(known: Shown): void {
    const { order } = known;
    const isForgettable = order.trigger !== undefined && !runtime.capabilities.finishedTriggers;
    known.missingSince ??= runtime.now();
    if (
      runtime.now() - known.missingSince <
      (isForgettable ? timeline.ordersMs : runtime.config.streams.overlapMs)
    )
      return;
    shown.delete(idOf(order));
    channel.push({ ...order, status: "unknown" });
  }

  return {
    backfill: "always",
    subscribe: (sink) => runtime.adapter.streams?.orders?.(sink),
    onPush(orders) {
      const wanted = market ? orders.filter(({ symbol }) => symbol === market.symbol) : orders;
      for (const order of account.observeOrders(wanted, { at: timeline.now(), by: "push" })) catchUp(order);
    },
    fetch: (call) => sweep.round((scope, since) => visit(scope, since, call), call),
  };
}

function idOf({ symbol, id }: Pick<Order, "symbol" | "id">): string {
  return `${symbol} ${id}`;
}
