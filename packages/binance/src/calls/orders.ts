import type { Market, Order } from "@perpkit/core";
import {
  type Adapter,
  type Amendment,
  type AsyncResult,
  type Call,
  discard,
  fail,
  failedAs,
  isLeft,
  map,
  type OrderKey,
  ok,
  type Result,
  textAt,
} from "@perpkit/core/adapter";
import { ENDPOINTS } from "../endpoints/index.js";
import { evenIfUnchanged, hasCode } from "../errors.js";
import type { Terms } from "../known-orders.js";
import { toOrder } from "../mappers/orders.js";
import { fromOrderKey, SIDES } from "../mappers/requests.js";
import { OrderRow } from "../rows/orders.js";
import { LATENESS, type Session } from "../session.js";
import { toCount } from "../units.js";
import { outcomesOf } from "./batches.js";
import { overAccount, rowByRow, withMarkets } from "./lists.js";

const NO_SUCH_SYMBOL = "-1121";
const PAUSE_MS = 500;

type Orders = Pick<
  Adapter,
  "getOrder" | "getOpenOrders" | "amendOrder" | "cancelOrder" | "cancelOrders" | "cancelOrdinaryOrders"
>;

/** Binance refuses an id that is no number as malformed, where a caller expects to hear that there is no such order. */
export function unknownId({ id }: Pick<OrderKey, "id">): Result<never> | undefined {
  return id === undefined || /^\d{1,19}$/.test(id)
    ? undefined
    : fail("not_found", `Binance has no order ${JSON.stringify(id)}.`);
}

/** Maps a row that was read, and keeps its time of creation for the pushes that follow. */
export function readOrder({ orders }: Session, row: OrderRow, market: Market): Order {
  const order = toOrder(row, market);
  if (order.status === "open" || order.status === "partially_filled")
    orders.createdAt(order, order.createdAt);
  return order;
}

export function orderCalls(session: Session): Orders {
  const { api, orders, clock, sleep } = session;

  async function getOrder(key: OrderKey, call: Call): AsyncResult<Order> {
    const row =
      unknownId(key) ?? (await api.send(ENDPOINTS[key.market.kind].getOrder, fromOrderKey(key), call));
    if (!key.market.active && hasCode(row, NO_SUCH_SYMBOL))
      return fail("not_found", `Binance no longer answers for the orders of ${key.market.id}.`);
    return map(row, (read) => readOrder(session, read, key.market));
  }

  /** Binance wants the side, the price and the quantity each time. A late read must not undo the last amendment. */
  async function termsOf(key: OrderKey, changes: Amendment, call: Call): AsyncResult<Terms & { id: string }> {
    const { id, market } = key;
    const repeated = (["price", "quantity"] as const).filter((field) => !changes[field]);
    for (;;) {
      const at = clock.monotonic();
      const isUnshown = (sentAt: number, landingMs = 0): boolean =>
        at <= sentAt + landingMs + LATENESS.ordersMs;
      const known = id === undefined ? undefined : orders.lastSent({ symbol: market.symbol, id });
      if (id !== undefined && known && (repeated.length === 0 || (known.isSure && isUnshown(known.at))))
        return ok({ ...known.terms, id });

      const read = await getOrder(key, call);
      const last = isLeft(read) ? undefined : orders.lastSent(read.right);
      if (isLeft(read) || !last) return read;
      if (last.isSure) return isUnshown(last.at) ? ok({ ...last.terms, id: read.right.id }) : read;
      // An amendment in doubt is waited for, until a read shows it or no longer can.
      const agrees = repeated.every((field) => String(read.right[field]) === String(last.terms[field]));
      if (agrees || !isUnshown(last.at, session.recvWindowMs)) return read;
      const waited = await sleep(PAUSE_MS, call);
      if (isLeft(waited)) return waited;
    }
  }

  async function cancelOrder(key: OrderKey, call: Call): AsyncResult<void> {
    return (
      unknownId(key) ??
      discard(await api.send(ENDPOINTS[key.market.kind].cancelOrder, fromOrderKey(key), call))
    );
  }

  /** The keys are of one market, and all have an id or none does. */
  async function cancelBatch(keys: readonly OrderKey[], call: Call): Promise<Result<void>[]> {
    const [first] = keys;
    if (!first || keys.length === 1) return Promise.all(keys.map((key) => cancelOrder(key, call)));
    const { cancelOrders } = ENDPOINTS[first.market.kind];
    const names = keys.map(({ id, clientOrderId }) => id ?? clientOrderId ?? "");
    const list = first.id === undefined ? { origClientOrderIdList: names } : { orderIdList: names };
    const reply = await api.send(cancelOrders, { symbol: first.market.id, ...list }, call);
    return outcomesOf(api, cancelOrders, reply, names, (ack, name) =>
      [ack.orderId, ack.clientOrderId].includes(name),
    ).map(discard);
  }

  return {
    getOrder,
    cancelOrder,

    getOpenOrders(market, call) {
      const rows = overAccount(market, (kind, filter) =>
        api.send(rowByRow(ENDPOINTS[kind].getOpenOrders, "orderId", OrderRow), filter, call),
      );
      return withMarkets(session, rows, (row, its) => readOrder(session, row, its), call);
    },

    async amendOrder(key, changes, call) {
      const { market } = key;
      if (changes.triggerPrice) return fail("unsupported", "Binance cannot amend a trigger price.");
      const current = await termsOf(key, changes, call);
      if (isLeft(current)) return current;
      const { id, side, reduceOnly } = current.right;
      const [quantity, price] = [
        changes.quantity ?? current.right.quantity,
        changes.price ?? current.right.price,
      ];
      if (!price) return fail("not_open", "Binance amends only limit orders that rest in the book.");
      const params = {
        symbol: market.id,
        orderId: id,
        side: SIDES[side],
        quantity: toCount(quantity, market),
        price: price.toString(),
        // This spares a small close the least order value.
        reduceOnly: (reduceOnly && market.kind === "linear" && !session.isHedged) || undefined,
      };
      const reply = await api.send(ENDPOINTS[market.kind].modifyOrder, params, call);
      const result = evenIfUnchanged(reply);
      if (!isLeft(result) || failedAs(result, "outcome_unknown"))
        orders.accept({ symbol: market.symbol, id }, { side, quantity, price, reduceOnly }, !isLeft(result));
      if (isLeft(reply) || !["CANCELED", "EXPIRED"].includes(textAt(reply.right.raw, "status") ?? ""))
        return result;
      const causes = "it had filled that much already, or was post-only and would have traded";
      return fail("not_open", `Binance canceled order ${id} in place of amending it: ${causes}.`);
    },

    async cancelOrders(keys, call) {
      const groups = new Map<unknown, OrderKey[]>();
      for (const key of keys) {
        const name = unknownId(key) ? key : `${key.market.id} ${key.id === undefined}`;
        groups.set(name, [...(groups.get(name) ?? []), key]);
      }
      const results = new Map<OrderKey, Result<void>>();
      await Promise.all(
        [...groups.values()].map(async (group) => {
          for (const [index, result] of (await cancelBatch(group, call)).entries())
            results.set(group[index] as OrderKey, result);
        }),
      );
      return keys.map((key) => results.get(key) as Result<void>);
    },

    cancelOrdinaryOrders: ({ kind, id }, call) =>
      api.send(ENDPOINTS[kind].cancelAllOrders, { symbol: id }, call),
  };
}
