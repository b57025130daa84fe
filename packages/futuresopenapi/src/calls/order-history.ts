import { isFinal, type Market, type Order } from "@perpkit/core";
import { type AsyncResult, type Call, failedAs, gather, isLeft, map, ok } from "@perpkit/core/adapter";
import { getOpenOrders, getOrderHistory } from "../endpoints/orders.js";
import { LATENESS } from "../lateness.js";
import { asOrderRow, toOrder } from "../mappers/orders.js";
import type { OwnOrder } from "../own-orders.js";
import type { Session } from "../session.js";
import { ID_PAGE, notWhole } from "./id-paging.js";
import { byId, findOrder, isOlder } from "./order-reads.js";

/** A poll rarely needs more than the last few rows. */
const SMALL_PAGE = 100;

/**
 * Rows come newest first and `fromId` only bounds them from below, so one page is all there is. A poll, which has
 * seen most of its range before, goes on with that page and our own orders; any other read fails.
 */
export async function orderHistory(
  session: Session,
  market: Market,
  since: number,
  call: Call,
): AsyncResult<Order[]> {
  let page: Order[] = [];
  for (const limit of [SMALL_PAGE, ID_PAGE]) {
    const rows = await session.api.send(getOrderHistory, { contractName: market.id, limit }, call);
    if (isLeft(rows)) return rows;
    page = byId(rows.right.map((row) => toOrder(asOrderRow(row), market, !session.versionHeader)));
    if (call.background) session.ownOrders.noteFinished(market, page.filter(isFinal));
    if (page.length < limit || rows.right.some(({ ctimeMs }) => ctimeMs < since)) return ok(page);
  }
  if (!call.background) return notWhole("orders");

  // Our reading of the venue's clock may be behind, so the range begins early.
  const own = session.ownOrders.since(market, since - LATENESS.ordersMs);
  const oldestId = page[0]?.id ?? "";
  const beyond = own.filter(({ id }) => isOlder(id, oldestId));
  const looked = await lookUp(
    session,
    market,
    beyond.filter(({ finished }) => !finished),
    call,
  );
  return map(looked, () => byId([...beyond.flatMap(({ finished }) => finished ?? []), ...page]));
}

/** Reads and notes what has become of some orders. Those that still rest cost one request between them. */
async function lookUp(
  session: Session,
  market: Market,
  orders: readonly OwnOrder[],
  call: Call,
): AsyncResult<unknown> {
  if (orders.length === 0) return ok(undefined);
  const open = await session.api.send(getOpenOrders, { contractName: market.id }, call);
  if (isLeft(open)) return open;
  const resting = new Set(open.right.map(({ orderId }) => orderId));
  const gone = orders.filter(({ id }) => !resting.has(id));
  return gather(gone, async (own) => {
    const { id, clientOrderId } = own;
    const found = await findOrder(session, { market, id, clientOrderId, hasTrigger: false }, call);
    if (!isLeft(found) && isFinal(found.right)) own.finished = found.right;
    return isLeft(found) && !failedAs(found, "not_found") ? found : ok([]);
  });
}
