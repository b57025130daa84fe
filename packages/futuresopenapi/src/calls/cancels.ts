import { isFinal, type Market, type Order } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  fail,
  failedAs,
  isLeft,
  type OrderKey,
} from "@perpkit/core/adapter";
import * as endpoints from "../endpoints/orders.js";
import type { Session } from "../session.js";
import { findOrder, isWireId } from "./order-reads.js";

type Cancels = Pick<Adapter, "cancelOrder" | "cancelOrdinaryOrdersEverywhere">;

export function cancelCalls(session: Session): Cancels {
  const { api, brand, ownTriggers } = session;
  const cancelOrdinary = ({ id }: Market, orderId: string, call: Call): AsyncResult<void> =>
    api.send(endpoints.cancelOrder, { contractName: id, orderId }, call);

  /** Cancels an order that no read shows, as whichever kind it may be. */
  async function cancelUnseen({ market, hasTrigger }: OrderKey, id: string, call: Call): AsyncResult<void> {
    const own = ownTriggers.find(market, id);
    if (own) return cancelTrigger(session, market, own.order, call);
    const ordinary = hasTrigger ? undefined : await cancelOrdinary(market, id, call);
    if (ordinary && !failedAs(ordinary, "not_found")) return ordinary;
    return api.send(endpoints.cancelTriggerOrder, { contractName: market.id, orderId: id }, call);
  }

  async function cancelOrder(key: OrderKey, call: Call): AsyncResult<void> {
    const { market } = key;
    if (key.id !== undefined && key.hasTrigger === false) return cancelOrdinary(market, key.id, call);
    // The venue cancels by order id only, and keeps trigger orders apart, so the order is looked up first.
    const found = await findOrder(session, key, call);
    if (isLeft(found)) {
      const id = key.id ?? ownTriggers.find(market, undefined, key.clientOrderId)?.order.id;
      if (!isWireId(id) || failedAs(found, "aborted")) return found;
      // A list that is late or fails must not keep an order alive.
      const blind = await cancelUnseen(key, id, call);
      return failedAs(blind, "not_found") ? found : blind;
    }
    if (isFinal(found.right)) return fail("not_open", `The order is already ${found.right.status}.`);
    return found.right.status === "untriggered"
      ? cancelTrigger(session, market, found.right, call)
      : cancelOrdinary(market, found.right.id, call);
  }

  if (!brand.cancelsInBulk) return { cancelOrder };
  return {
    cancelOrder,
    cancelOrdinaryOrdersEverywhere: (call) => api.send(endpoints.cancelAllOrders, {}, call),
  };
}

/** Cancels a waiting trigger order, and remembers a cancel that was accepted or whose reply was lost. */
export async function cancelTrigger(
  { api, ownTriggers }: Session,
  market: Market,
  order: Order,
  call: Call,
): AsyncResult<void> {
  const params = { contractName: market.id, orderId: order.id };
  const result = await api.send(endpoints.cancelTriggerOrder, params, call);
  if (!isLeft(result)) ownTriggers.note(market, order).cancel = "done";
  else if (result.left.kind === "outcome_unknown" && !ownTriggers.isCanceled(market, order.id))
    ownTriggers.note(market, order).cancel = "lost";
  return result;
}
