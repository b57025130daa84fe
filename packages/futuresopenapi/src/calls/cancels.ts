import { isFinal, type Market } from "@perpkit/core";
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
import { isWireId } from "../ids.js";
import type { Session } from "../session.js";
import { findOrder } from "./order-reads.js";
import { byTriggerPath, cancelNameless, cancelTrigger } from "./trigger-cancels.js";

type Cancels = Pick<Adapter, "cancelOrder" | "cancelOrdinaryOrdersEverywhere">;

export function cancelCalls(session: Session): Cancels {
  const { api, extras, brand, ownTriggers } = session;
  const cancelOrdinary = ({ id }: Market, orderId: string, call: Call): AsyncResult<void> =>
    api.send(endpoints.cancelOrder, { contractName: id, orderId }, call);

  /** Cancels an order that no read shows, as whichever kind it may be. */
  async function cancelUnseen({ market, hasTrigger }: OrderKey, id: string, call: Call): AsyncResult<void> {
    const own = ownTriggers.find(market, id);
    if (own) return cancelTrigger(session, market, own.order, call);
    const ordinary = hasTrigger ? undefined : await cancelOrdinary(market, id, call);
    if (ordinary && !failedAs(ordinary, "not_found")) return ordinary;
    return (await byTriggerPath(session, market, id, call)) ?? ordinary ?? cancelOrdinary(market, id, call);
  }

  async function cancelOrder(key: OrderKey, call: Call): AsyncResult<void> {
    const { market } = key;
    if (key.id !== undefined && key.hasTrigger === false) return cancelOrdinary(market, key.id, call);
    // The venue cancels by order id only, and keeps trigger orders apart, so the order is looked up first.
    const found = await findOrder(session, key, call);
    if (isLeft(found)) {
      const id = key.id ?? ownTriggers.find(market, undefined, key.clientOrderId)?.order.id;
      const mayBeTrigger = id === undefined && key.hasTrigger !== false;
      if (mayBeTrigger && failedAs(found, "outcome_unknown", "not_found")) {
        const nameless = await cancelNameless(session, market, key.clientOrderId, call);
        return failedAs(found, "not_found") && failedAs(nameless, "unsupported", "not_found")
          ? found
          : nameless;
      }
      if (!isWireId(id) || failedAs(found, "aborted")) return found;
      // A list that is late or fails must not keep an order alive.
      const blind = await cancelUnseen(key, id, call);
      return failedAs(blind, "not_found") && !failedAs(found, "outcome_unknown") ? found : blind;
    }
    const order = found.right;
    if (isFinal(order)) return fail("not_open", `The order is already ${order.status}.`);
    const mayWait =
      ["untriggered", "unknown"].includes(order.status) || ownTriggers.isDismissed(market, order.id);
    return order.trigger && mayWait
      ? cancelTrigger(session, market, order, call)
      : cancelOrdinary(market, order.id, call);
  }

  if (!brand.cancelsInBulk) return { cancelOrder };
  return {
    cancelOrder,
    cancelOrdinaryOrdersEverywhere: (call) => extras.send(endpoints.cancelAllOrders, {}, call),
  };
}
