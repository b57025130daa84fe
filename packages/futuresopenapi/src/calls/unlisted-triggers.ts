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
import { LATENESS, UNSHOWN_MS } from "../lateness.js";
import { toPlacedTrigger } from "../mappers/orders.js";
import type { OwnTrigger } from "../own-triggers.js";
import type { Session } from "../session.js";
import type { Sending } from "../unanswered.js";
import { findByClientId } from "./client-ids.js";
import { mayComeFrom, minutesSince, reachIn } from "./fired.js";
import { type Found, historyPage, restingOrders, tolerant } from "./order-lists.js";

/** From `ctime` to `expireTime` in ChainUP's example. */
const LIFETIME_MS = 14 * DAY_MS;
const HISTORY_PAGE = 100;

/** What is known without asking. */
export function remembered(session: Session, { order, fired, cancel, doubtedAt }: OwnTrigger): Order {
  if (fired) return fired;
  if (cancel === "done") return { ...order, status: "canceled" };
  if (cancel === "accepted") return { ...order, status: "canceling" };
  const isInDoubt = cancel === "abandoned" || doubtedAt !== undefined;
  return isInDoubt || session.now() - order.createdAt >= LIFETIME_MS
    ? { ...order, status: "unknown" }
    : order;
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
  // One that a read shows is in no doubt.
  own.doubtedAt = undefined;
  if (found.status !== "untriggered" || found.type === "market") return absorb(own, found);
  const until = session.now();
  const minutes = await minutesSince(session, market, own.unfiredAt, call);
  if (isLeft(minutes)) return absorb(own, found);
  own.isInBook ||= reachIn(minutes.right, own, { since: own.unfiredAt, until }) === "yes";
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
  const isLongGone = startedAt - (own.goneAt ?? startedAt) >= LATENESS.ordersMs;
  const isTraceable = clientOrderId !== undefined && !own.isSuperseded;
  const found = isTraceable ? await findByClientId(session, market, clientOrderId, true, call) : undefined;
  if (!found || isLeft(found)) {
    // It waits no longer, and an order that it has left in the book is listed by now.
    if (isLongGone && own.cancel !== "done") own.cancel = "abandoned";
    if (found && !failedAs(found, "outcome_unknown")) return found;
    const known = remembered(session, own);
    return ok(found && known.status === "untriggered" ? { ...known, status: "unknown" } : known);
  }
  if (found.right && found.right.createdAt >= createdAt)
    return ok(await absorbShown(session, market, own, found.right, call));
  own.unfiredAt = Math.max(own.unfiredAt, readAt - UNSHOWN_MS);
  if (!own.fired && isLongGone) own.cancel = "done";
  return ok(remembered(session, own));
}

/** Looks for a trigger whose reply was lost. Most brands show it only once it has fired. */
export async function traceLost(session: Session, lost: Sending, call: Call): Found {
  const { market, clientOrderId } = lost.order;
  const found = await findByClientId(session, market, clientOrderId, false, call);
  return map(found, (order) => {
    const placed = order && toPlacedTrigger(lost, order);
    if (!placed || order.createdAt < placed.createdAt) return undefined;
    session.unanswered.delete(lost);
    const own = session.ownTriggers.note(market, placed);
    session.ownTriggers.keep(market, own);
    return absorb(own, session.ownTriggers.complete(market, order));
  });
}

/** The ordinary orders, and each of our triggers as it waits, as what it has become, or as `unknown`. */
export async function withOwnTriggers(session: Session, market: Market, call: Call): AsyncResult<Order[]> {
  const readAt = session.now();
  const waiting = session.ownTriggers.waiting(market);
  const lost = session.unanswered.lost(market).filter(({ order }) => order.trigger);
  const resting = await restingOrders(session, market, call);
  if (isLeft(resting) || waiting.length + lost.length === 0) return resting;

  // One page of history spares a lookup of each trigger.
  const [reading, unread] = tolerant(call);
  const since = Math.min(...waiting.map(({ unfiredAt }) => unfiredAt), ...lost.map(({ sentAt }) => sentAt));
  const history = await historyPage(session, market, HISTORY_PAGE, reading, since - UNSHOWN_MS);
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
    if (own.goneAt !== undefined || mayHaveFired(own.order, own.unfiredAt)) {
      const traced = await traceTrigger(session, market, own, call);
      if (!isLeft(traced) || failedAs(traced, "aborted")) return map(traced, (order) => [order]);
      return ok<Order[]>([{ ...own.order, status: "unknown" }]);
    }
    own.unfiredAt = Math.max(own.unfiredAt, readAt - UNSHOWN_MS);
    return ok([remembered(session, own)]);
  });
  if (isLeft(named)) return named;
  const suspects = lost.filter((each) =>
    mayHaveFired(toPlacedTrigger(each, { id: "", raw: undefined }), each.sentAt - UNSHOWN_MS),
  );
  const found = await gather(suspects, async (each) => {
    const order = await traceLost(session, each, call);
    return isLeft(order) && !failedAs(order, "aborted") ? ok([]) : map(order, (its) => (its ? [its] : []));
  });
  return map(found, (orders) => distinct([...resting.right, ...named.right, ...orders]));
}
