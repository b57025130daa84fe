import {
  type Ack,
  type Adapter,
  type AsyncResult,
  type Call,
  discard,
  done,
  fail,
  isLeft,
  left,
  map,
  type NewOrder,
  type OrderKey,
  ok,
  type Result,
} from "@perpkit/core/adapter";
import * as endpoints from "../endpoints/orders.js";
import { isWrongPositionMode, refusalOf } from "../errors.js";
import { fromNewOrder, toOrder } from "../mappers/orders.js";
import type { BatchItem } from "../rows/orders.js";
import type { Session } from "../session.js";
import { allPages, overAccount, withMarkets } from "./lists.js";

/** Without these filters, cancel-all also removes the position's take-profit and stop-loss. */
const CANCEL_FILTERS = [
  { orderFilter: "Order" },
  { orderFilter: "StopOrder", stopOrderType: "Stop" },
] as const;
const CANCELS_PER_CALL = 500;

type Orders = Pick<
  Adapter,
  | "placeOrder"
  | "placeOrders"
  | "amendOrder"
  | "cancelOrder"
  | "cancelAllOrders"
  | "getOrder"
  | "getOpenOrders"
>;

export function orderCalls(session: Session): Orders {
  const { api, hedged, orderCarrier } = session;

  /** No call tells the position mode beforehand, so it is learnt from the one order that is refused for it. */
  function learnsMode({ market }: NewOrder, wasHedged: boolean, result: Result<Ack> | undefined): boolean {
    if (!result || !isLeft(result) || !isWrongPositionMode(result.left)) return false;
    if (wasHedged) hedged.delete(market.id);
    else hedged.add(market.id);
    return true;
  }

  async function sendOne(order: NewOrder, isHedged: boolean, call: Call): AsyncResult<Ack> {
    const params = { category: order.market.kind, ...fromNewOrder(order, isHedged) };
    return map(await api.send(endpoints.createOrder, params, call, orderCarrier), ({ orderId, raw }) => ({
      id: orderId,
      raw,
    }));
  }

  async function sendBatch(orders: readonly NewOrder[], call: Call): Promise<Result<Ack>[]> {
    const request = orders.map((order) => fromNewOrder(order, hedged.has(order.market.id)));
    const items = await api.send(
      endpoints.createOrders,
      { category: orders[0]?.market.kind ?? "linear", request },
      call,
      orderCarrier,
    );
    return orders.map((order, index) =>
      isLeft(items)
        ? items
        : ackOf(order, items.right.length === orders.length ? items.right[index] : undefined),
    );
  }

  function ackOf({ clientOrderId }: NewOrder, item: BatchItem | undefined): Result<Ack> {
    const isOurs = item && (item.orderLinkId ?? clientOrderId) === clientOrderId;
    const refusal = isOurs ? refusalOf(item.code, item.msg) : undefined;
    if (refusal) return left(api.itemError(refusal));
    if (isOurs && item.orderId) return ok({ id: item.orderId, raw: item.raw });
    return fail("outcome_unknown", "The batch reply does not say what became of this order.");
  }

  return {
    async placeOrder(order, call) {
      const isHedged = hedged.has(order.market.id);
      const result = await sendOne(order, isHedged, call);
      return learnsMode(order, isHedged, result) ? sendOne(order, !isHedged, call) : result;
    },

    async placeOrders(orders, call) {
      const modes = orders.map(({ market }) => hedged.has(market.id));
      const results = await sendBatch(orders, call);
      const refused = orders.filter((order, index) =>
        learnsMode(order, modes[index] === true, results[index]),
      );
      const second = refused.length > 0 ? await sendBatch(refused, call) : [];
      return results.map((result, index) => second[refused.indexOf(orders[index] as NewOrder)] ?? result);
    },

    amendOrder: async (key, { quantity, price, triggerPrice }, call) =>
      discard(
        await api.send(
          endpoints.amendOrder,
          { ...idsOf(key), qty: quantity, price, triggerPrice },
          call,
          orderCarrier,
        ),
      ),

    cancelOrder: async (key, call) =>
      discard(await api.send(endpoints.cancelOrder, idsOf(key), call, orderCarrier)),

    async cancelAllOrders({ kind, id }, call) {
      for (const filter of CANCEL_FILTERS) {
        for (let count = CANCELS_PER_CALL; count >= CANCELS_PER_CALL; ) {
          const reply = await api.send(
            endpoints.cancelAllOrders,
            { category: kind, symbol: id, ...filter },
            call,
          );
          if (isLeft(reply)) return reply;
          if (reply.right.success === "0")
            return fail("outcome_unknown", "Bybit reports that cancel-all did not succeed.");
          count = reply.right.list.length;
        }
      }
      return done;
    },

    // The live list forgets finished orders after a while, and history lags, so both are asked.
    async getOrder(key, call) {
      for (const endpoint of [endpoints.getOpenOrders, endpoints.getOrderHistory]) {
        const page = await api.send(endpoint, idsOf(key), call);
        if (isLeft(page)) return page;
        const row = page.right.list.find(({ orderId, orderLinkId }) =>
          key.id ? orderId === key.id : orderLinkId === key.clientOrderId,
        );
        if (row?.symbol === key.market.id) return ok(toOrder(row, key.market));
      }
      return fail(
        "not_found",
        `Bybit has no order ${key.id ?? key.clientOrderId} in ${key.market.symbol}.`,
        key,
      );
    },

    async getOpenOrders(market, call) {
      const rows = overAccount(session, market, (filter) =>
        allPages(session, endpoints.getOpenOrders, { ...filter, limit: 50 }, call),
      );
      return map(await withMarkets(session, rows, toOrder, call), (orders) => orders.reverse());
    },
  };
}

function idsOf({
  market,
  id,
  clientOrderId,
}: OrderKey): endpoints.OrderIdParams & { category: "linear" | "inverse" } {
  return {
    category: market.kind,
    symbol: market.id,
    orderId: id,
    orderLinkId: id === undefined ? clientOrderId : undefined,
  };
}
