import type { Decimal, Market } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  chain,
  fail,
  isLeft,
  map,
  type NewOrder,
  ok,
} from "@perpkit/core/adapter";
import { getDepth, getIndex, getTicker } from "../endpoints/market.js";
import { createOrder } from "../endpoints/orders.js";
import { fromNewOrder, slippageBound } from "../mappers/orders.js";
import type { Session } from "../session.js";
import { eachContract } from "./contracts.js";
import { findOrder, openOrders } from "./order-reads.js";
import { inEitherMode, marginModeFor, readFor, sendOnce } from "./placing.js";
import { surveyOpenOrders } from "./survey.js";
import { placeTrigger } from "./triggers.js";

type Orders = Pick<Adapter, "placeOrder" | "getOrder" | "getOpenOrders" | "surveyOpenOrders" | "mayBeHidden">;

export function orderCalls(session: Session): Orders {
  const { api, brand, maxSlippage, versionHeader, unanswered } = session;

  /** A market order's volume can be read as money. An IOC limit order through the book has an exact size. */
  async function priceFor(order: NewOrder, call: Call): AsyncResult<Decimal | undefined> {
    const { market, side, price } = order;
    if (price || versionHeader) return ok(price);
    const params = { contractName: market.id };
    const depth = await readFor(session, order, call, (its) =>
      api.send(getDepth, { ...params, limit: 1 }, its),
    );
    const [best] = (!isLeft(depth) && (side === "buy" ? depth.right.asks : depth.right.bids)[0]) || [];
    if (best) return ok(slippageBound(market, side, best, maxSlippage));
    const noBook = chain(depth, () =>
      fail("rejected", `The book of ${market.symbol} has nothing to ${side} against.`),
    );
    if (!order.reduceOnly) return noBook;
    // A close counts contracts even at market, so it needs no book. Where it counts money, any price will do.
    if (!brand.closesByValue) return ok(undefined);
    const ticker = await readFor(session, order, call, (its) => api.send(getTicker, params, its));
    const reference = (!isLeft(ticker) && ticker.right.last) || (await markOf(market, call));
    return reference ? ok(slippageBound(market, side, reference, maxSlippage)) : noBook;
  }

  async function markOf({ id }: Market, call: Call): Promise<Decimal | undefined> {
    const index = await api.send(getIndex, { contractName: id }, call);
    return isLeft(index) ? undefined : (index.right.tagPrice ?? index.right.markPrice);
  }

  return {
    async placeOrder(order, call) {
      const { market, clientOrderId } = order;
      session.ownTriggers.reuse(market, clientOrderId);
      if (order.trigger) return placeTrigger(session, order, order.trigger, undefined, call);
      const [price, mode] = await Promise.all([priceFor(order, call), marginModeFor(session, order, call)]);
      if (isLeft(price)) return price;
      return sendOnce(session, { order, price: price.right, positionStop: undefined }, async () =>
        map(
          await inEitherMode(session, order, mode, (its) =>
            api.send(createOrder, fromNewOrder(order, price.right, its), call),
          ),
          ({ orderId: id, raw }) => {
            session.ownOrders.add(market, id, clientOrderId, session.now());
            return { id, raw };
          },
        ),
      );
    },

    getOrder: (key, call) => findOrder(session, key, call),

    getOpenOrders: (market, call) => eachContract(session, market, (one) => openOrders(session, one, call)),

    surveyOpenOrders: (call, found) => surveyOpenOrders(session, call, found),

    mayBeHidden: ({ market, clientOrderId }) =>
      unanswered.findLost(market, clientOrderId)?.order.trigger !== undefined,
  };
}
