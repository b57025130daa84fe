// The specification marks `orderId` as required in a lookup. ChainUP's own client gives a client id alone.

import type { Market, Order } from "@perpkit/core";
import { type Call, fail, isLeft, left, ok, type Result } from "@perpkit/core/adapter";
import { distinct } from "../ids.js";
import { UNSHOWN_MS } from "../lateness.js";
import { toPlacedTrigger } from "../mappers/orders.js";
import type { Session } from "../session.js";
import { mayBe } from "../unanswered.js";
import { beforeItWent, offspring } from "./fired.js";
import { ID_PAGE } from "./id-paging.js";
import { type Found, historyPage, lookUp, restingOrders, tolerant } from "./order-lists.js";

const BAD_CONTRACT = "-1121";

/**
 * Gives `undefined` only if there is no such order. Until the brand has found one by its client id, its denial is
 * checked against the lists. `mayBeFired` is set for a trigger of ours, whose order need not have its client id.
 */
export async function findByClientId(
  session: Session,
  market: Market,
  clientOrderId: string,
  mayBeFired: boolean,
  call: Call,
): Found {
  const { habits } = session;
  if (habits.clientIdLookup !== "refused") {
    const found = await lookUp(session, market, { clientOrderId }, call);
    if (!isLeft(found) && found.right) habits.clientIdLookup = "works";
    const mayBeNameless = mayBeFired && !isLeft(found) && !found.right;
    if (habits.clientIdLookup === "works" && !mayBeNameless) return found;
    if (isLeft(found)) {
      const { kind, code } = found.left;
      if (kind !== "invalid_request" || code === BAD_CONTRACT || code === "HTTP 404") return found;
      habits.clientIdLookup = "refused";
    }
  }
  const orderId = session.ownOrders.idOf(market, clientOrderId);
  if (orderId !== undefined) return lookUp(session, market, { orderId, clientOrderId }, call);
  return searchLists(session, market, clientOrderId, call);
}

/** Whether the lookup finds orders by client id. If that is not known, it is tried on one that the lists show. */
async function lookupWorks(
  session: Session,
  market: Market,
  shown: readonly Order[],
  call: Call,
): Promise<boolean | undefined> {
  const { habits } = session;
  if (habits.clientIdLookup) return habits.clientIdLookup === "works";
  const clientOrderId = shown.findLast((order) => order.clientOrderId)?.clientOrderId;
  if (clientOrderId === undefined) return undefined;
  const found = await lookUp(session, market, { clientOrderId }, call);
  if (isLeft(found)) return undefined;
  if (found.right) habits.clientIdLookup = "works";
  return found.right !== undefined;
}

/** History has client ids. An order that still rests has none, and is told by its terms or not at all. */
async function searchLists(session: Session, market: Market, clientOrderId: string, given: Call): Found {
  const { ownOrders, ownTriggers, unanswered } = session;
  const own = ownTriggers.find(market, undefined, clientOrderId);
  const lost = unanswered.findLost(market, clientOrderId);
  // One that this Exchange is still sending, or that was refused, is in no list.
  if (own ? own.cancel === "done" : !lost && unanswered.wasSent(clientOrderId)) return ok(undefined);
  const since = own?.unfiredAt ?? lost?.sentAt ?? 0;
  const [call, unread] = tolerant(given);
  const resting = await restingOrders(session, market, call);
  if (isLeft(resting)) return resting;
  const history = await historyPage(session, market, ID_PAGE, call, since - UNSHOWN_MS);
  if (isLeft(history)) return history;
  const { orders: finished, isFull } = history.right;
  const named = [...finished, ...resting.right].findLast((order) => order.clientOrderId === clientOrderId);
  if (named) return ok(named);
  const works = await lookupWorks(session, market, finished, call);
  if (works && !own && !lost) return ok(undefined);
  if (unread[0]) return left(unread[0]);

  const isNameless = ({ id, clientOrderId }: Order): boolean => !clientOrderId && !ownOrders.has(market, id);
  const nameless = resting.right.filter(isNameless);
  const adopt = (order: Order): Result<Order> => {
    ownOrders.add(market, order.id, clientOrderId, session.now());
    return ok({ ...order, clientOrderId });
  };
  const trigger = own?.order ?? (lost?.order.trigger && toPlacedTrigger(lost, { id: "", raw: undefined }));
  if (trigger) {
    const strangers = beforeItWent(session, own, distinct([...nameless, ...finished.filter(isNameless)]));
    const found = await offspring(
      session,
      market,
      { order: trigger, beganClear: (own ?? lost)?.beganClear === true },
      strangers,
      call,
    );
    if (isLeft(found)) return found;
    const [first, other] = found.right;
    if (first) {
      const { order, reach } = first;
      // A smaller close may be another's, for as long as the trigger's own order can still be on its way.
      const fits = order.quantity.eq(trigger.quantity) || order.createdAt < session.now() - 2 * UNSHOWN_MS;
      const isSole = !other && unanswered.claiming(order).length === 0;
      return reach === "yes" && fits && isSole ? adopt(order) : cannotTell(clientOrderId);
    }
  } else if (lost) {
    const match = works === false ? unanswered.soleMatch(lost, nameless) : undefined;
    if (match) return adopt(match);
    if (nameless.some((order) => mayBe(lost, order))) return cannotTell(clientOrderId);
  } else if (nameless.length > 0) return cannotTell(clientOrderId);
  const isCutOff = isFull && (finished[0]?.createdAt ?? 0) >= since;
  return !works && isCutOff ? cannotTell(clientOrderId) : ok(undefined);
}

function cannotTell(clientOrderId: string): Result<never> {
  return fail(
    "outcome_unknown",
    `This brand's lookup does not find ${clientOrderId}, and its lists cannot rule it out. Check the open orders.`,
    { clientOrderId },
  );
}
