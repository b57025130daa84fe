import { DEFAULT_LATENESS } from "../account/timeline.js";
import type { Adapter } from "../contract/adapter.js";
import type { PushStreams } from "../contract/streams.js";
import { crashed } from "../trading/recovery.js";
import { Turns } from "../util/concurrency.js";
import { Links } from "./links.js";
import { getFills, getOpenOrders, getOrderHistory } from "./lists.js";
import { getOrder } from "./lookup.js";
import { type Books, type Changes, overlay } from "./parts.js";
import { watchFills, watchOrders } from "./pushes.js";
import { surveyOpenOrders } from "./survey.js";
import { amendOrder, cancelOrder, cancelOrders, place } from "./writes.js";

/** Makes an adapter with a `triggerBook` look like one whose triggers keep their ids. Any other is given back as it is. */
export function joinBooks<Native>(
  ordinary: Adapter<Native>,
  parts: Pick<Books, "markets" | "lifetime" | "now">,
): Adapter<Native> {
  const triggers = ordinary.triggerBook;
  if (!triggers) return ordinary;
  const books: Books = {
    ...parts,
    ordinary,
    triggers,
    links: new Links(triggers, parts.now),
    turns: new Turns(parts.lifetime),
    lateMs: (ordinary.traits.lateness ?? DEFAULT_LATENESS).ordersMs,
  };
  const offered = <K extends keyof Adapter>(name: K, member: Adapter[K]): Adapter[K] | undefined =>
    ordinary[name] === undefined ? undefined : member;

  const changes: Changes<Adapter<Native>> = {
    async placeOrder(order, call) {
      const [ack] = await place(books, [order], async () => [await ordinary.placeOrder(order, call)]);
      return ack ?? crashed(undefined);
    },
    get placeOrders() {
      return offered("placeOrders", (orders, call) =>
        place(books, orders, async () => (await ordinary.placeOrders?.(orders, call)) ?? []),
      );
    },
    get amendOrder() {
      return offered("amendOrder", (key, wanted, call) => amendOrder(books, key, wanted, call));
    },
    cancelOrder: (key, call) => cancelOrder(books, key, call),
    get cancelOrders() {
      return offered("cancelOrders", (keys, call) => cancelOrders(books, keys, call));
    },
    // The venue's call leaves triggers. Core cancels those by name, which spares stops and any that are placed meanwhile.
    cancelAllOrders: undefined,
    get cancelOrdinaryOrders() {
      return (ordinary.cancelOrdinaryOrders ?? ordinary.cancelAllOrders)?.bind(ordinary);
    },
    getOrder: (key, call) => getOrder(books, key, call),
    getOpenOrders: (market, call) => getOpenOrders(books, market, call),
    surveyOpenOrders: (call, found) => surveyOpenOrders(books, call, found),
    get getOrderHistory() {
      return offered("getOrderHistory", (range, call) => getOrderHistory(books, range, call));
    },
    get getFills() {
      return offered("getFills", (range, call) => getFills(books, range, call));
    },
    get streams() {
      const { streams } = ordinary;
      return (
        streams &&
        overlay<PushStreams>(streams, {
          orders: streams.orders && ((sink) => watchOrders(books, sink)),
          fills: streams.fills && ((sink) => watchFills(books, sink)),
        })
      );
    },
  };
  return overlay(ordinary, changes);
}
