// The specification marks `orderId` as required in a lookup. ChainUP's own client gives a client id alone.

import type { Market, Order } from "@perpkit/core";
import { type Call, chain, fail, isLeft, left, ok, type Result, type TimeRange } from "@perpkit/core/adapter";
import { distinct } from "../ids.js";
import { LATENESS } from "../lateness.js";
import { toPlacedTrigger } from "../mappers/orders.js";
import type { Session } from "../session.js";
import { mayBe } from "../unanswered.js";
import { mayComeFrom, mayHaveFiredIn } from "./fired.js";
import { ID_PAGE } from "./id-paging.js";
import { type Found, historyPage, lookUp, restingOrders, tolerant } from "./order-lists.js";

const BAD_CONTRACT = "-1121";

/**
 * Gives `undefined` only if there is no such order. Until the brand has found one by its client id, its denial is
 * checked against the lists wherever the order `mayExist`.
 */
export async function findByClientId(
  session: Session,
  market: Market,
  clientOrderId: string,
  mayExist: boolean,
  call: Call,
): Found {
  const { habits } = session;
  if (habits.clientIdLookup !== "refused") {
    const found = await lookUp(session, market, { clientOrderId }, call);
    if (!isLeft(found) && found.right) habits.clientIdLookup = "works";
    // The order that a trigger fires need not have its client id.
    const mayBeNameless =
      mayExist && !isLeft(found) && !found.right && isTrigger(session, market, clientOrderId);
    if (habits.clientIdLookup === "works" && !mayBeNameless) return found;
    if (isLeft(found)) {
      const { kind, code } = found.left;
      if (kind !== "invalid_request" || code === BAD_CONTRACT || code === "HTTP 404") return found;
      habits.clientIdLookup = "refused";
    } else if (!mayExist) return found;
  }
  const orderId = session.ownOrders.idOf(market, clientOrderId);
  if (orderId !== undefined) return lookUp(session, market, { orderId, clientOrderId }, call);
  return searchLists(session, market, clientOrderId, call);
}

function isTrigger({ ownTriggers }: Session, market: Market, clientOrderId: string): boolean {
  return ownTriggers.find(market, undefined, clientOrderId) !== undefined;
}

/** History has client ids. An order that still rests has none, and is told by its terms or not at all. */
async function searchLists(session: Session, market: Market, clientOrderId: string, given: Call): Found {
  const { ownOrders, ownTriggers, unanswered, habits } = session;
  const isRefused = habits.clientIdLookup === "refused";
  const [call, unread] = tolerant(given);
  const resting = await restingOrders(session, market, call);
  if (isLeft(resting)) return resting;
  const history = await historyPage(session, market, ID_PAGE, call);
  if (isLeft(history)) return history;
  const { orders: finished, isFull } = history.right;
  const lost = unanswered.findLost(market, clientOrderId);
  const named = [...finished, ...resting.right].findLast((order) => order.clientOrderId === clientOrderId);
  if (named) return ok(named);
  if (unread[0]) return left(unread[0]);

  const isNameless = ({ id, clientOrderId }: Order): boolean => !clientOrderId && !ownOrders.has(market, id);
  const nameless = resting.right.filter(isNameless);
  const adopt = (order: Order): Result<Order> => {
    ownOrders.add(market, order.id, clientOrderId, session.now());
    return ok({ ...order, clientOrderId });
  };
  const own = ownTriggers.find(market, undefined, clientOrderId);
  if (own?.cancel === "done") return ok(undefined);
  const trigger = own?.order ?? (lost?.order.trigger && toPlacedTrigger(lost, { id: "", raw: undefined }));
  if (trigger) {
    const candidates = distinct([...nameless, ...finished.filter(isNameless)]);
    const [order, other] = candidates.filter((each) => mayComeFrom(trigger, each));
    if (order && (other || unanswered.claiming(order).length > 0)) return cannotTell(clientOrderId);
    if (order)
      return chain(await mayHaveFiredIn(session, market, trigger, around(order), call), (hasFired) =>
        hasFired ? adopt(order) : cannotTell(clientOrderId),
      );
  } else if (lost) {
    const match = isRefused ? unanswered.soleMatch(lost, nameless) : undefined;
    if (match) return adopt(match);
    if (nameless.some((order) => mayBe(lost, order))) return cannotTell(clientOrderId);
  } else if (isRefused && nameless.length > 0 && !unanswered.wasSent(clientOrderId))
    return cannotTell(clientOrderId);
  const isCutOff = isFull && (finished[0]?.createdAt ?? 0) >= (own?.unfiredAt ?? lost?.sentAt ?? 0);
  return isRefused && isCutOff ? cannotTell(clientOrderId) : ok(undefined);
}

function around({ createdAt }: Order): TimeRange {
  return { since: createdAt - LATENESS.ordersMs, until: createdAt + LATENESS.ordersMs };
}

function cannotTell(clientOrderId: string): Result<never> {
  return fail(
    "outcome_unknown",
    `This brand's lookup does not find ${clientOrderId}, and its lists cannot rule it out. Check the open orders.`,
    { clientOrderId },
  );
}
