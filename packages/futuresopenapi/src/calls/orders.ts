import type { Decimal, MarginMode, Market } from "@perpkit/core";
import {
  type Ack,
  type Adapter,
  type AsyncResult,
  type Call,
  fail,
  isLeft,
  map,
  type NewOrder,
  ok,
} from "@perpkit/core/adapter";
import { getDepth, getTicker } from "../endpoints/market.js";
import * as endpoints from "../endpoints/orders.js";
import { fromNewOrder, slippageBound, toPlacedTrigger } from "../mappers/orders.js";
import type { Session } from "../session.js";
import { eachContract } from "./contracts.js";
import { findOrder, openOrders } from "./order-reads.js";
import { surveyOpenOrders } from "./survey.js";

type Orders = Pick<Adapter, "placeOrder" | "getOrder" | "getOpenOrders" | "surveyOpenOrders">;

export function orderCalls(session: Session): Orders {
  const { api, brand, maxSlippage, versionHeader } = session;
  const marginModeOf = ({ id }: Market): MarginMode =>
    session.marginModes.get(id) ?? session.defaultMarginMode;

  /** A market order's volume can be read as money. An IOC limit order through the book has an exact size. */
  async function priceFor({ market, side, price }: NewOrder, call: Call): AsyncResult<Decimal | undefined> {
    if (price || versionHeader) return ok(price);
    const depth = await api.send(getDepth, { contractName: market.id, limit: 1 }, call);
    if (isLeft(depth)) return depth;
    const [best] = (side === "buy" ? depth.right.asks : depth.right.bids)[0] ?? [];
    return best
      ? ok(slippageBound(market, side, best, maxSlippage))
      : fail("rejected", `The book of ${market.symbol} has nothing to ${side} against.`);
  }

  async function placeTrigger(
    order: NewOrder,
    { price: triggerPrice, direction }: NonNullable<NewOrder["trigger"]>,
    call: Call,
  ): AsyncResult<Ack> {
    const { market } = order;
    if (order.type === "limit" && order.timeInForce !== "gtc")
      return fail("unsupported", "A trigger order on futuresopenapi has no time in force but gtc.");
    // What the venue does with a trigger that is already met is not documented; other venues refuse it.
    const ticker = await api.send(getTicker, { contractName: market.id }, call);
    if (isLeft(ticker)) return ticker;
    const { last } = ticker.right;
    if (last && (direction === "rising" ? triggerPrice.lte(last) : triggerPrice.gte(last))) {
      return fail(
        "invalid_request",
        `A ${direction} trigger at ${triggerPrice} is already met: the last price is ${last}.`,
      );
    }
    // A protective stop stays a true market order where its size is safe, as a gap could jump past any limit.
    const isExactAtMarket = versionHeader || (order.reduceOnly && !brand.closesByValue);
    const price =
      order.price ??
      (isExactAtMarket ? undefined : slippageBound(market, order.side, triggerPrice, maxSlippage));
    const params = {
      ...fromNewOrder(order, price, marginModeOf(market)),
      triggerType: direction === "rising" ? 3 : 4,
      triggerPrice,
    } as const;
    const sentAt = session.now();
    return map(
      await api.send(endpoints.createConditionOrder, params, call),
      ({ triggerIds: [id = ""], raw }) => {
        session.ownTriggers.note(market, toPlacedTrigger(order, price, { id, raw }, sentAt));
        return { id, raw };
      },
    );
  }

  return {
    async placeOrder(order, call) {
      session.ownTriggers.reuse(order.market, order.clientOrderId);
      if (order.trigger) return placeTrigger(order, order.trigger, call);
      const price = await priceFor(order, call);
      if (isLeft(price)) return price;
      const ack = await api.send(
        endpoints.createOrder,
        fromNewOrder(order, price.right, marginModeOf(order.market)),
        call,
      );
      return map(ack, ({ orderId: id, raw }) => {
        const { market, clientOrderId } = order;
        session.ownOrders.add({
          market,
          id,
          clientOrderId,
          acknowledgedAt: session.now(),
          finished: undefined,
        });
        return { id, raw };
      });
    },

    getOrder: (key, call) => findOrder(session, key, call),

    getOpenOrders: (market, call) => eachContract(session, market, (one) => openOrders(session, one, call)),

    surveyOpenOrders: (call, found) => surveyOpenOrders(session, call, found),
  };
}
