import type { Market, Order } from "@perpkit/core";
import {
  type AsyncResult,
  byShiftingNumber,
  type Call,
  chain,
  type Endpoint,
  failedAs,
  isLeft,
  map,
  ok,
  readableRows,
} from "@perpkit/core/adapter";
import { getTriggerRows } from "../endpoints/by-row.js";
import type { OnContract, PageParams } from "../endpoints/define.js";
import { distinct } from "../ids.js";
import { toTriggerOrder } from "../mappers/orders.js";
import { numbered } from "../rows/envelope.js";
import type { TriggerPage } from "../rows/orders.js";
import type { Session } from "../session.js";
import { mayBe } from "../unanswered.js";

const TRIGGER_PAGE = 100;

/** Every page of a contract's trigger list, or `undefined` if the brand has no such list. */
export async function triggerPages<A>(
  { extras, habits, ownTriggers }: Session,
  endpoint: Endpoint<OnContract & PageParams, TriggerPage<A>>,
  contractName: string,
  call: Call,
  onPage?: (rows: readonly A[]) => void,
): AsyncResult<A[] | undefined> {
  const rows = await byShiftingNumber(TRIGGER_PAGE, async (page) =>
    chain(
      await extras.send(endpoint, { contractName, page, limit: TRIGGER_PAGE }, call),
      ({ trigOrderList, count }) => {
        onPage?.(trigOrderList);
        return numbered(page, trigOrderList, count);
      },
    ),
  );
  if (failedAs(rows, "unsupported") && !habits.listsTriggers) return ok(undefined);
  if (!isLeft(rows)) {
    habits.listsTriggers = true;
    ownTriggers.forgetWaiting();
  }
  return rows;
}

/** The triggers that wait, oldest first, or `undefined` if the brand does not list them. */
export async function listedTriggers(
  session: Session,
  market: Market,
  call: Call,
): AsyncResult<Order[] | undefined> {
  const { unanswered, ownTriggers } = session;
  const readAt = session.now();
  const all = await triggerPages(session, getTriggerRows, market.id, call);
  if (isLeft(all)) return all;
  if (!all.right) return ok(undefined);
  const count = all.right.length;
  return map(readableRows(all.right, call), (rows) => {
    const orders = distinct(rows.map((row) => toTriggerOrder(row, market)));
    unanswered.noteListed(orders);
    for (const lost of unanswered.lost(market).filter(({ order }) => order.trigger)) {
      const nameless = orders.filter(({ id }) => !ownTriggers.find(market, id)?.order.clientOrderId);
      const match = unanswered.soleMatch(lost, nameless);
      if (match) {
        const own = { ...match, clientOrderId: lost.order.clientOrderId, positionStop: lost.positionStop };
        ownTriggers.forget(market, match.id);
        ownTriggers.note(market, own);
      }
      const isAbsent = rows.length === count && !nameless.some((order) => mayBe(lost, order));
      if (match || (isAbsent && readAt > (lost.shownBy ?? readAt))) unanswered.delete(lost);
    }
    return orders.map((order) => recognize(session, market, order));
  });
}

/** A closing trigger of ours has a stop's type, and is not to be taken for a stop while its reply is awaited. */
export function recognize({ ownTriggers, unanswered }: Session, market: Market, order: Order): Order {
  if (ownTriggers.find(market, order.id)) return ownTriggers.complete(market, order);
  const claims = order.positionStop ? unanswered.claiming(order) : [];
  return claims.length > 0 && !claims.some(({ positionStop }) => positionStop)
    ? { ...order, positionStop: undefined }
    : order;
}
