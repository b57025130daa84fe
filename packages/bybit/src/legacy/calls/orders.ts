import {
  type Ack,
  type Adapter,
  type AsyncResult,
  type Call,
  codec,
  discard,
  done,
  fail,
  failedAs,
  isLeft,
  left,
  map,
  type NewOrder,
  type OrderKey,
  type Result,
} from "@perpkit/core/adapter";
import { TRIGGER_SOURCES } from "../../common.js";
import * as endpoints from "../endpoints/orders.js";
import { fromNewOrder } from "../mappers/orders.js";
import { listed } from "../rows/envelope.js";
import type { Session } from "../session.js";
import { fetchTicker } from "./market-data.js";
import { findOrder, openOrders, orderIds, stopOrderIds, waitingStopOrders } from "./order-reads.js";
import { overMarkets } from "./pages.js";
import { surveyOpenOrders } from "./survey.js";

const TICKER_FIELDS = { last: "last_price", mark: "mark_price", index: "index_price" } as const;

/** What was canceled is read from the lists afterwards, so an odd row in this reply must not put it in doubt. */
const cancelOrdinary = { ...endpoints.cancelAllOrders, reply: listed(codec.unknown) };

type Orders = Pick<
  Adapter,
  | "placeOrder"
  | "amendOrder"
  | "cancelOrder"
  | "cancelOrdinaryOrders"
  | "cancelAllOrders"
  | "getOrder"
  | "getOpenOrders"
  | "surveyOpenOrders"
>;

export function orderCalls(session: Session): Orders {
  const { api, markets } = session;

  /** The API has no direction, and infers one from the price now. So that must be read, and must agree. */
  async function placeStopOrder(
    order: NewOrder,
    { price, direction, by }: NonNullable<NewOrder["trigger"]>,
    call: Call,
  ): AsyncResult<Ack> {
    const ticker = await fetchTicker(session, order.market, call);
    if (isLeft(ticker)) return ticker;
    const current = ticker.right.row[TICKER_FIELDS[by]];
    if (!current)
      return fail("rejected", `${order.market.symbol} has no ${by} price to set a trigger against.`);
    if (direction === "rising" ? price.lte(current) : price.gte(current)) {
      return fail(
        "invalid_request",
        `A ${direction} trigger at ${price} is already met: the ${by} price is ${current}.`,
      );
    }
    const params = {
      ...fromNewOrder(order),
      base_price: current,
      stop_px: price,
      trigger_by: TRIGGER_SOURCES[by],
      close_on_trigger: order.reduceOnly,
    };
    return map(await api.send(endpoints.createStopOrder, params, call), ({ stop_order_id, raw }) => ({
      id: stop_order_id,
      raw,
    }));
  }

  return {
    async placeOrder(order, call) {
      if (order.trigger) return placeStopOrder(order, order.trigger, call);
      const ack = await api.send(
        endpoints.createOrder,
        {
          ...fromNewOrder(order),
          reduce_only: order.reduceOnly,
          stop_loss: order.stopLoss,
          take_profit: order.takeProfit,
        },
        call,
      );
      return map(ack, ({ order_id, raw }) => ({ id: order_id, raw }));
    },

    async amendOrder(key, { quantity, price, triggerPrice }, call) {
      if (key.id === undefined) return fail("invalid_request", "The legacy API amends by order id only.");
      const params = { symbol: key.market.id, order_id: key.id, p_r_qty: quantity, p_r_price: price };
      const asStop = (): AsyncResult<unknown> =>
        api.send(endpoints.replaceStopOrder, { ...params, p_r_trigger_price: triggerPrice }, call);
      return triggerPrice
        ? discard(await asStop())
        : inEitherPlace(key, () => api.send(endpoints.replaceOrder, params, call), asStop);
    },

    cancelOrder: (key, call) =>
      inEitherPlace(
        key,
        () => api.send(endpoints.cancelOrder, orderIds(key), call),
        () => api.send(endpoints.cancelStopOrder, stopOrderIds(key), call),
      ),

    cancelOrdinaryOrders: async ({ id }, call) =>
      discard(await api.send(cancelOrdinary, { symbol: id }, call)),

    // The call that cancels all conditional orders is not known to spare a position's stops, so it is not used.
    async cancelAllOrders(market, call) {
      const unreadable: Result<never>[] = [];
      const onUnreadable: Call["onUnreadable"] = (error) => unreadable.push(left(error));
      const stops = await waitingStopOrders(session, market, { ...call, onUnreadable });
      const results = [];
      for (const { id } of isLeft(stops) ? [] : stops.right.filter(({ positionStop }) => !positionStop)) {
        results.push(
          await api.send(endpoints.cancelStopOrder, { symbol: market.id, stop_order_id: id }, call),
        );
      }
      // Ordinary orders go last, so that a trigger which has fired meanwhile is among them.
      const ordinary = await api.send(cancelOrdinary, { symbol: market.id }, call);
      const steps = [
        stops,
        ...unreadable,
        ...results.filter((result) => !failedAs(result, "not_found", "not_open")),
        ordinary,
      ];
      // A cancel that may still land matters more than one that certainly failed.
      const failure =
        steps.find((step) => failedAs(step, "outcome_unknown")) ?? steps.find((step) => step._tag === "Left");
      return failure ? discard(failure) : done;
    },

    getOrder: (key, call) => findOrder(session, key, call),

    getOpenOrders: (market, call) => overMarkets(markets, market, (one) => openOrders(session, one, call)),

    surveyOpenOrders: (call, found) => surveyOpenOrders(session, call, found),
  };
}

/** Writes to an order where it is likelier to be, and then, if it is not open there, in the other place. */
async function inEitherPlace(
  { hasTrigger }: OrderKey,
  ordinary: () => AsyncResult<unknown>,
  stop: () => AsyncResult<unknown>,
): AsyncResult<void> {
  const first = await (hasTrigger ? stop : ordinary)();
  if (hasTrigger === false || !failedAs(first, "not_found", "not_open")) return discard(first);
  const second = await (hasTrigger ? ordinary : stop)();
  return discard(failedAs(second, "not_found") ? first : second);
}
