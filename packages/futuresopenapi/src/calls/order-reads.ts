import type { Market, Order } from "@perpkit/core";
import {
  type AsyncResult,
  type Call,
  fail,
  isLeft,
  left,
  map,
  type OrderKey,
  ok,
  type Result,
} from "@perpkit/core/adapter";
import { distinct, isWireId } from "../ids.js";
import { LATENESS } from "../lateness.js";
import type { OwnTrigger } from "../own-triggers.js";
import type { Session } from "../session.js";
import { mayBe } from "../unanswered.js";
import { findByClientId } from "./client-ids.js";
import { beforeItWent, offspring } from "./fired.js";
import { ID_PAGE } from "./id-paging.js";
import { listedTriggers } from "./listed-triggers.js";
import { type Found, historyPage, lookUp, restingOrders, tolerant } from "./order-lists.js";
import { remembered, traceLost, traceTrigger, withOwnTriggers } from "./unlisted-triggers.js";

export async function openOrders(session: Session, market: Market, call: Call): AsyncResult<Order[]> {
  const shownUpTo = session.clock.monotonic() - LATENESS.ordersMs;
  // Triggers are read first, so that one which fires in between is in the second list.
  const listed = await listedTriggers(session, market, call);
  if (isLeft(listed)) return listed;
  const triggers = listed.right;
  if (!triggers) return withOwnTriggers(session, market, call);
  // One that may have fired before its cancel stays until the order that it would have become is listed.
  const canceling = session.ownTriggers
    .acceptedAfter(market, shownUpTo)
    .map((own) => remembered(session, own));
  return map(await restingOrders(session, market, call), (orders) => [
    ...distinct([...triggers, ...canceling]),
    ...orders,
  ]);
}

/**
 * Trigger orders have ids of their own and are listed only while they wait. One that has fired goes on as an
 * ordinary order under a new id, and only its client id leads there.
 */
export async function findOrder(session: Session, key: OrderKey, call: Call): AsyncResult<Order> {
  const { market, id, clientOrderId } = key;
  const { clock, ownTriggers, unanswered } = session;
  const lost = id === undefined ? unanswered.findLost(market, clientOrderId) : undefined;
  const own = key.hasTrigger === false ? undefined : ownTriggers.find(market, id, clientOrderId);
  const hasTrigger = lost ? lost.order.trigger !== undefined : key.hasTrigger;
  const clientId = clientOrderId ?? own?.order.clientOrderId;
  const startedAt = clock.monotonic();
  /** Why it cannot be ruled out, if nothing finds it. */
  let doubt: Result<never> | undefined;
  let hasAskedByClientId = false;

  const byOrderId = async (): Found =>
    isWireId(id) ? lookUp(session, market, { orderId: id, clientOrderId: clientId }, call) : ok(undefined);
  const byClientId = async (): Found => {
    if (clientId === undefined || own?.isSuperseded || hasAskedByClientId) return ok(undefined);
    hasAskedByClientId = true;
    const found = await findByClientId(session, market, clientId, own?.cancel === "accepted", call);
    if (isLeft(found) && found.left.kind === "outcome_unknown") {
      doubt = found;
      return ok(undefined);
    }
    // Client ids may repeat, and an order that is older than our trigger is not what became of it.
    const since = own?.order.createdAt ?? 0;
    return map(found, (order) => {
      if (!order || order.createdAt < since) return undefined;
      if (lost && order.createdAt > lost.sentAt - LATENESS.ordersMs) {
        unanswered.delete(lost);
        session.ownOrders.add(market, order.id, clientId, session.now());
      }
      return order;
    });
  };
  const unlisted = async (): Found => {
    if (own || lost) hasAskedByClientId = true;
    if (own) return traceTrigger(session, market, own, call);
    const isEarlier =
      id === undefined ? !wentOut(session, key) : hasTrigger && !session.ownOrders.has(market, id);
    if (lost || isEarlier)
      doubt ??= unsure(key, "This brand does not list triggers, so it shows only if it fires.");
    return lost ? traceLost(session, lost, call) : ok(undefined);
  };
  const waiting = async (): Found => {
    const [reading, unread] = tolerant(call);
    const listed = await listedTriggers(session, market, reading);
    if (isLeft(listed)) return listed;
    if (!listed.right) return unlisted();
    const wantedId = id ?? own?.order.id;
    // A late list still shows a trigger whose cancel was accepted.
    const orders = listed.right.filter((order) => !ownTriggers.isDismissed(market, order.id));
    const found = orders.find((order) =>
      wantedId === undefined ? order.clientOrderId === clientOrderId : order.id === wantedId,
    );
    if (unread[0]) doubt = left(unread[0]);
    else if (own?.cancel === "lost") own.goneAt = found ? undefined : (own.goneAt ?? clock.monotonic());
    if (lost && orders.some((order) => mayBe(lost, order)))
      doubt = unsure(key, "A listed trigger has its terms, but so has another.");
    else if (!lost && wantedId === undefined && orders.some((order) => !order.clientOrderId))
      doubt ??=
        key.hasTrigger !== undefined || wentOut(session, key)
          ? undefined
          : unsure(key, "Triggers are listed without their client ids.");
    return ok(found && { ...found, clientOrderId: found.clientOrderId ?? clientId });
  };
  // A trigger that is not in the list may have fired, or not be listed yet. Only when the reads have had time to
  // show either does the lack of both mean that it was canceled.
  const canceled = async (): Found => {
    if (!own) return ok(undefined);
    const isTraceable = clientId !== undefined && !own.isSuperseded && !doubt;
    if (own.goneAt !== undefined && startedAt - own.goneAt >= LATENESS.ordersMs) {
      if (isTraceable) own.cancel = "done";
      else if (own.cancel === "accepted") {
        const isAlone = await leftNoOrder(session, market, own, call);
        if (isLeft(isAlone)) return isAlone;
        own.cancel = isAlone.right ? "done" : "abandoned";
      }
    }
    return ok(ownTriggers.isDismissed(market, own.order.id) ? remembered(session, own) : undefined);
  };

  const direct = id === undefined ? byClientId : byOrderId;
  const places =
    hasTrigger === false
      ? [direct]
      : hasTrigger || own
        ? [waiting, byClientId, ...(own ? [canceled] : [byOrderId])]
        : [direct, waiting, byClientId];
  for (const look of places) {
    const found = await look();
    if (isLeft(found)) return found;
    if (found.right) return ok(found.right);
  }
  const forgets =
    hasTrigger === false ? "" : " A trigger order that has fired or been canceled is not kept under its id.";
  return (
    doubt ??
    fail("not_found", `The venue has no order ${id ?? clientOrderId} in ${market.symbol}.${forgets}`, key)
  );
}

/** Whether no order can be what a trigger has become, where no client id would lead to it. */
async function leftNoOrder(
  session: Session,
  market: Market,
  own: OwnTrigger,
  call: Call,
): AsyncResult<boolean> {
  const resting = await restingOrders(session, market, call);
  if (isLeft(resting)) return resting;
  const history = await historyPage(session, market, ID_PAGE, call, own.order.createdAt);
  if (isLeft(history)) return history;
  const others = [...resting.right, ...history.right.orders].filter(
    ({ id }) => !session.ownOrders.has(market, id),
  );
  const found = await offspring(session, market, own, beforeItWent(session, own, others), call);
  return map(found, ({ length }) => length === 0);
}

/** Whether the order went, or is going, through this Exchange, which would then know it as a trigger. */
function wentOut({ ownOrders, unanswered }: Session, { market, clientOrderId = "" }: OrderKey): boolean {
  return ownOrders.idOf(market, clientOrderId) !== undefined || unanswered.wasSent(clientOrderId);
}

function unsure({ market, id, clientOrderId }: OrderKey, why: string): Result<never> {
  return fail(
    "outcome_unknown",
    `${clientOrderId ?? id} may be a trigger that waits in ${market.symbol}. ${why}`,
    {
      clientOrderId,
    },
  );
}
