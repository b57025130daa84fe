import type { Market, Order } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  chain,
  discard,
  fail,
  map,
  ok,
} from "@perpkit/core/adapter";
import * as endpoints from "../endpoints/orders.js";
import { toContracts } from "../mappers/markets.js";
import { fromOrderKey, toOrder } from "../mappers/orders.js";
import { OrderRow } from "../rows/orders.js";
import type { Session } from "../session.js";
import { verdicts } from "./items.js";
import { allPages, derivativesIn, withMarkets } from "./lists.js";

type Orders = Pick<Adapter, "amendOrder" | "cancelOrder" | "cancelOrders" | "getOrder" | "getOpenOrders">;

export async function readOpenOrders(
  session: Session,
  market: Market | undefined,
  call: Call,
): AsyncResult<Order[]> {
  const rows = await allPages(session, endpoints.getOpenOrders, { instId: market?.id }, "ordId", call);
  return withMarkets(
    session,
    map(rows, (all) => derivativesIn(all.reverse(), "ordId", OrderRow)),
    toOrder,
    call,
  );
}

/** OKX refuses an id of any other form as a bad parameter, where core expects to hear that there is no such order. */
export function isForeignId(id: string | undefined): boolean {
  return id !== undefined && !/^\d+$/.test(id);
}

export function orderCalls(session: Session): Orders {
  const { api } = session;
  const missing = (id: string | undefined, { symbol }: Market): AsyncResult<never> =>
    Promise.resolve(fail("not_found", `OKX has no order ${id} in ${symbol}.`));

  return {
    async amendOrder(key, { quantity, price, triggerPrice }, call) {
      if (isForeignId(key.id)) return missing(key.id, key.market);
      if (triggerPrice)
        return fail("invalid_request", "The order waits for no trigger, so it takes no triggerPrice.");
      const params = {
        ...fromOrderKey(key),
        newSz: quantity && toContracts(quantity, key.market),
        newPx: price,
      };
      return discard(await api.send(endpoints.amendOrder, params, call));
    },

    cancelOrder: async (key, call) =>
      isForeignId(key.id)
        ? missing(key.id, key.market)
        : discard(await api.send(endpoints.cancelOrder, fromOrderKey(key), call)),

    async cancelOrders(keys, call) {
      const orders = keys.map(fromOrderKey);
      return verdicts(api, orders, await api.send(endpoints.cancelOrders, { orders }, call)).map(discard);
    },

    async getOrder(key, call) {
      const { id, clientOrderId, market } = key;
      if (isForeignId(id)) return missing(id, market);
      return chain(await api.send(endpoints.getOrder, fromOrderKey(key), call), async ([row]) =>
        row?.instId === market.id && (id ? row.ordId === id : row.clOrdId === clientOrderId)
          ? ok(toOrder(row, market))
          : fail("bad_reply", `The reply is not about the order ${id ?? clientOrderId}.`),
      );
    },

    getOpenOrders: (market, call) => readOpenOrders(session, market, call),
  };
}
