// On a brand without a trigger list, one of ours is taken to wait until something shows that it does not.

import { isFinal, type Market, type Order } from "@perpkit/core";
import {
  type AsyncResult,
  type Call,
  DAY_MS,
  failedAs,
  gather,
  isLeft,
  map,
  ok,
} from "@perpkit/core/adapter";
import { distinct } from "../ids.js";
import { LATENESS } from "../lateness.js";
import { toPlacedTrigger } from "../mappers/orders.js";
import type { OwnTrigger } from "../own-triggers.js";
import type { Session } from "../session.js";
import type { Sending } from "../unanswered.js";
import { findByClientId } from "./client-ids.js";
import { mayComeFrom, mayHaveFiredIn } from "./fired.js";
import { type Found, historyPage, restingOrders, tolerant } from "./order-lists.js";

/** From `ctime` to `expireTime` in ChainUP's example. */
const LIFETIME_MS = 14 * DAY_MS;
const HISTORY_PAGE = 100;
/** How long before a read an order can have been made and not be in it, with times in whole seconds. */
const UNSHOWN_MS = LATENESS.ordersMs + 1000;

/** What is known without asking. */
function remembered(session: Session, { order, fired, cancel }: OwnTrigger): Order {
  if (fired) return fired;
  if (cancel === "done") return { ...order, status: "canceled" };
  return session.now() - order.createdAt < LIFETIME_MS ? order : { ...order, status: "unknown" };
}

function absorb(own: OwnTrigger, found: Order): Order {
  const order = { ...found, clientOrderId: own.order.clientOrderId, positionStop: own.order.positionStop };
  if (order.id !== own.order.id || isFinal(order)) own.fired = order;
  return order;
}

/** Where a limit trigger looks like an order all along, only the price tells whether it has fired. */
async function absorbShown(
  session: Session,
  market: Market,
  own: OwnTrigger,
  found: Order,
  call: Call,
): Promise<Order> {
  // A late read still shows a trigger whose cancel was accepted.
  if (own.cancel === "done" && found.status === "untriggered") return remembered(session, own);
  if (found.status !== "untriggered" || found.type === "market") return absorb(own, found);
  const until = session.now();
  const reached = await mayHaveFiredIn(session, market, own.order, { since: own.unfiredAt, until }, call);
  if (isLeft(reached)) return absorb(own, found);
  own.isInBook ||= reached.right;
  own.unfiredAt = Math.max(own.unfiredAt, until - UNSHOWN_MS);
  return absorb(own, own.isInBook ? { ...found, status: "open" } : found);
}

/** Looks for the order that a trigger has become. One that has gone and left none was canceled. */
export async function traceTrigger(
  session: Session,
  market: Market,
  own: OwnTrigger,
  call: Call,
): AsyncResult<Order> {
  const { clientOrderId, createdAt } = own.order;
  const [startedAt, readAt] = [session.clock.monotonic(), session.now()];
  if (clientOrderId === undefined || own.isSuperseded) return ok(remembered(session, own));
  const found = await findByClientId(session, market, clientOrderId, true, call);
  if (failedAs(found, "outcome_unknown")) return ok(remembered(session, own));
  if (isLeft(found)) return found;
  if (found.right && found.right.createdAt >= createdAt)
    return ok(await absorbShown(session, market, own, found.right, call));
  own.unfiredAt = Math.max(own.unfiredAt, readAt - UNSHOWN_MS);
  if (!own.fired && startedAt - (own.goneAt ?? startedAt) >= LATENESS.ordersMs) own.cancel = "done";
  return ok(remembered(session, own));
}

/** Looks for a trigger whose reply was lost. Most brands show it only once it has fired. */
export async function traceLost(session: Session, lost: Sending, call: Call): Found {
  const { market, clientOrderId } = lost.order;
  const found = await findByClientId(session, market, clientOrderId, true, call);
  return map(found, (order) => {
    const placed = order && toPlacedTrigger(lost, order);
    if (!placed || order.createdAt < placed.createdAt) return undefined;
    session.unanswered.delete(lost);
    const own = session.ownTriggers.note(market, placed);
    session.ownTriggers.keep(market, own);
    return absorb(own, session.ownTriggers.complete(market, order));
  });
}

/** The ordinary orders, and each of our triggers as it waits or as what it has become. */
export async function withOwnTriggers(session: Session, market: Market, call: Call): AsyncResult<Order[]> {
  const readAt = session.now();
  const waiting = session.ownTriggers.waiting(market);
  const lost = session.unanswered.lost(market).filter(({ order }) => order.trigger);
  const resting = await restingOrders(session, market, call);
  if (isLeft(resting) || waiting.length + lost.length === 0) return resting;

  // One page of history spares a lookup of each trigger.
  const [reading, unread] = tolerant(call);
  const history = await historyPage(session, market, HISTORY_PAGE, reading);
  const { orders: finished, isFull } = isLeft(history) ? { orders: [], isFull: true } : history.right;
  const wholeSince = unread.length > 0 ? Infinity : isFull ? (finished[0]?.createdAt ?? Infinity) : -Infinity;
  const strangers = [...resting.right, ...finished].filter(
    ({ id, clientOrderId }) => !clientOrderId && !session.ownOrders.has(market, id),
  );
  const mayHaveFired = (trigger: Order, since: number): boolean =>
    since <= wholeSince ||
    [...resting.right, ...finished].some(({ clientOrderId }) => clientOrderId === trigger.clientOrderId) ||
    strangers.some((order) => mayComeFrom(trigger, order));

  const named = await gather(waiting, async (own) => {
    const shown = [...finished, ...resting.right].find(({ id }) => id === own.order.id);
    if (shown) return ok([await absorbShown(session, market, own, shown, call)]);
    if (own.fired) return ok([own.fired]);
    if (own.goneAt !== undefined || mayHaveFired(own.order, own.unfiredAt))
      return map(await traceTrigger(session, market, own, call), (order) => [order]);
    own.unfiredAt = Math.max(own.unfiredAt, readAt - UNSHOWN_MS);
    return ok([remembered(session, own)]);
  });
  if (isLeft(named)) return named;
  const suspects = lost.filter((each) =>
    mayHaveFired(toPlacedTrigger(each, { id: "", raw: undefined }), each.sentAt - UNSHOWN_MS),
  );
  const found = await gather(suspects, async (each) => {
    const order = await traceLost(session, each, call);
    return failedAs(order, "outcome_unknown") ? ok([]) : map(order, (its) => (its ? [its] : []));
  });
  return map(found, (orders) => distinct([...resting.right, ...named.right, ...orders]));
}
