import { isFinal, type Market, type Order } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  fail,
  failedAs,
  isLeft,
  type OrderKey,
  type Result,
} from "@perpkit/core/adapter";
import { likelierFirst } from "../brands.js";
import { cancelOlderTrigger } from "../endpoints/older.js";
import * as endpoints from "../endpoints/orders.js";
import { isWireId } from "../ids.js";
import type { Session } from "../session.js";
import { findOrder } from "./order-reads.js";

const ARRIVAL_POLL_MS = 500;

type Cancels = Pick<Adapter, "cancelOrder" | "cancelOrdinaryOrdersEverywhere">;

export function cancelCalls(session: Session): Cancels {
  const { api, extras, brand, ownTriggers, unanswered } = session;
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

  /** Cancels a trigger whose id is not known, which only ChainUP's own path can do. */
  async function cancelNameless({ market, clientOrderId }: OrderKey, call: Call): AsyncResult<void> {
    const params = { contractName: market.id, clientId: clientOrderId };
    const result = await extras.send(endpoints.cancelTriggerOrder, params, call);
    if (!isLeft(result)) unanswered.delete(unanswered.findLost(market, clientOrderId));
    return failedAs(result, "unsupported", "invalid_request")
      ? fail(
          "unsupported",
          `${clientOrderId} may be open, and this brand can neither find nor cancel it by its client id. Look for it on the website.`,
        )
      : result;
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
        const nameless = await cancelNameless(key, call);
        return failedAs(found, "not_found") && failedAs(nameless, "unsupported", "not_found")
          ? found
          : nameless;
      }
      if (!isWireId(id) || failedAs(found, "aborted")) return found;
      // A list that is late or fails must not keep an order alive.
      const blind = await cancelUnseen(key, id, call);
      return failedAs(blind, "not_found") ? found : blind;
    }
    const order = found.right;
    if (isFinal(order)) return fail("not_open", `The order is already ${order.status}.`);
    return order.trigger && (order.status === "untriggered" || order.status === "unknown")
      ? cancelTrigger(session, market, order, call)
      : cancelOrdinary(market, order.id, call);
  }

  if (!brand.cancelsInBulk) return { cancelOrder };
  return {
    cancelOrder,
    cancelOrdinaryOrdersEverywhere: (call) => extras.send(endpoints.cancelAllOrders, {}, call),
  };
}

/** Gives `undefined` if the brand has no path of its own for canceling a trigger. */
async function byTriggerPath(
  { extras, brand }: Session,
  { id: contractName }: Market,
  orderId: string,
  call: Call,
): Promise<Result<void> | undefined> {
  const paths = likelierFirst(brand, endpoints.cancelTriggerOrder, cancelOlderTrigger);
  const result = await extras.sendEither(paths, { contractName, orderId }, call);
  return failedAs(result, "unsupported") ? undefined : result;
}

/** Cancels a waiting trigger order, and remembers what the reply shows of it. */
export async function cancelTrigger(
  session: Session,
  market: Market,
  order: Order,
  call: Call,
): AsyncResult<void> {
  const { api, clock, habits, ownTriggers } = session;
  const sentAt = clock.monotonic();
  const byPath = await byTriggerPath(session, market, order.id, call);
  const result =
    byPath ?? (await api.send(endpoints.cancelOrder, { contractName: market.id, orderId: order.id }, call));
  if (!isLeft(result)) {
    if (!byPath) habits.cancelsTriggers = true;
    ownTriggers.note(market, order).cancel = "done";
    return result;
  }
  const { kind } = result.left;
  if (kind === "outcome_unknown" && !ownTriggers.isCanceled(market, order.id))
    ownTriggers.note(market, order).cancel = "lost";

  // Without a list, a refusal is the only sign that a trigger has gone.
  const own = habits.listsTriggers ? undefined : ownTriggers.find(market, order.id);
  if (!own || !failedAs(result, "not_found", "not_open")) return result;
  if (kind === "not_found" && sentAt < own.knownBy && own.cancel !== "done") {
    const waited = await session.sleep(ARRIVAL_POLL_MS, call);
    if (isLeft(waited)) return waited;
    return cancelTrigger(session, market, order, call);
  }
  // The ordinary cancel may deny every trigger, so its denial counts only once it has taken one.
  if (kind === "not_open" || byPath || habits.cancelsTriggers) own.goneAt ??= clock.monotonic();
  return result;
}
