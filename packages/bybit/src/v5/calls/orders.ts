import {
  type Ack,
  type Adapter,
  type AsyncResult,
  type Call,
  discard,
  fail,
  isLeft,
  left,
  map,
  type NewOrder,
  type OrderKey,
  ok,
  type Result,
} from "@perpkit/core/adapter";
import type { InCategory } from "../endpoints/define.js";
import * as endpoints from "../endpoints/orders.js";
import { isWrongPositionMode, refusalOf } from "../errors.js";
import { fromNewOrder, fromOrderKey, toOrder } from "../mappers/orders.js";
import { type BatchItem, OrderRow } from "../rows/orders.js";
import type { Session } from "../session.js";
import { allPages, overAccount, rowByRow, withReadableMarkets } from "./lists.js";
import { surveyOpenOrders } from "./survey.js";

const getOpenRows = rowByRow(endpoints.getOpenOrders, "orderId", OrderRow);

type Orders = Pick<
  Adapter,
  "placeOrder" | "placeOrders" | "amendOrder" | "getOrder" | "getOpenOrders" | "surveyOpenOrders"
>;

export function orderCalls(session: Session): Orders {
  const { api, hedged, sendOrder } = session;

  /** No call tells the position mode beforehand, so it is learnt from the one order that is refused for it. */
  function learnsMode({ market }: NewOrder, wasHedged: boolean, result: Result<Ack> | undefined): boolean {
    if (!result || !isLeft(result) || !isWrongPositionMode(result.left)) return false;
    if (wasHedged) hedged.delete(market.id);
    else hedged.add(market.id);
    return true;
  }

  async function sendOne(order: NewOrder, isHedged: boolean, call: Call): AsyncResult<Ack> {
    const params = { category: order.market.kind, ...fromNewOrder(order, isHedged) };
    return map(await sendOrder(endpoints.createOrder, params, call), ({ orderId, raw }) => ({
      id: orderId,
      raw,
    }));
  }

  async function sendBatch(orders: readonly NewOrder[], call: Call): Promise<Result<Ack>[]> {
    const request = orders.map((order) => fromNewOrder(order, hedged.has(order.market.id)));
    const items = await sendOrder(
      endpoints.createOrders,
      { category: orders[0]?.market.kind ?? "linear", request },
      call,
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

  async function placeOrder(order: NewOrder, call: Call): AsyncResult<Ack> {
    const isHedged = hedged.has(order.market.id);
    const result = await sendOne(order, isHedged, call);
    return learnsMode(order, isHedged, result) ? sendOne(order, !isHedged, call) : result;
  }

  return {
    placeOrder,

    async placeOrders(orders, call) {
      if (orders.some(({ market }) => !session.takesBatches(market))) {
        const singly: Result<Ack>[] = [];
        for (const order of orders) singly.push(await placeOrder(order, call));
        return singly;
      }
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
        await sendOrder(endpoints.amendOrder, { ...idsOf(key), qty: quantity, price, triggerPrice }, call),
      ),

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
        allPages(session, getOpenRows, { ...filter, limit: 50 }, call),
      );
      return map(await withReadableMarkets(session, rows, toOrder, call), (orders) => orders.reverse());
    },

    surveyOpenOrders: (call, found) => surveyOpenOrders(session, call, found),
  };
}

function idsOf(key: OrderKey): endpoints.OrderIdParams & InCategory {
  return { category: key.market.kind, ...fromOrderKey(key) };
}
