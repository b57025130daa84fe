import { isFinal, type Market, type Order } from "@perpkit/core";
import {
  type AsyncResult,
  type Call,
  failedAs,
  gather,
  isLeft,
  type LimitedRange,
  map,
  ok,
} from "@perpkit/core/adapter";
import { byId, isOlder } from "../ids.js";
import { LATENESS } from "../lateness.js";
import type { OwnOrder } from "../own-orders.js";
import type { Session } from "../session.js";
import { ID_PAGE, LARGEST_PAGE, notWhole } from "./id-paging.js";
import { historyPage, lookUp, restingOrders } from "./order-lists.js";

/** A poll rarely needs more than the last few rows. */
const SMALL_PAGE = 100;

/**
 * Rows come newest first and `fromId` only bounds them from below, so one page is all there is. A poll, which has
 * seen most of its range before, goes on with that page and our own orders; any other read fails.
 */
export async function orderHistory(
  session: Session,
  market: Market,
  { since, until, rowLimit: limit }: LimitedRange,
  call: Call,
): AsyncResult<Order[]> {
  const wanted = limit?.keep === "last" ? limit.count : Infinity;
  let page: Order[] = [];
  for (const size of call.background ? [SMALL_PAGE, ID_PAGE] : [SMALL_PAGE, ID_PAGE, LARGEST_PAGE]) {
    const read = await historyPage(session, market, size, call);
    // A brand whose largest page is smaller refuses this one, or cuts it without saying so.
    const isCut = isLeft(read) ? failedAs(read, "invalid_request") : read.right.orders.length <= ID_PAGE;
    if (size === LARGEST_PAGE && isCut) break;
    if (isLeft(read)) return read;
    page = read.right.orders;
    const finished = page.filter(isFinal);
    if (call.background) session.ownOrders.noteFinished(market, finished);
    if (!read.right.isFull || page.some(({ createdAt }) => createdAt < since)) return ok(page);
    if (finished.filter(({ createdAt }) => createdAt < until).length >= wanted) return ok(page);
  }
  if (!call.background) return notWhole("orders");

  // Our reading of the venue's clock may be behind, so the range begins early.
  const own = session.ownOrders.since(market, since - LATENESS.ordersMs);
  const oldestId = page[0]?.id ?? "";
  const beyond = own.filter(({ id }) => isOlder(id, oldestId));
  const traced = await trace(
    session,
    market,
    beyond.filter(({ finished }) => !finished),
    call,
  );
  return map(traced, () => byId([...beyond.flatMap(({ finished }) => finished ?? []), ...page]));
}

/** Reads and notes what has become of some orders. Those that still rest cost one request between them. */
async function trace(
  session: Session,
  market: Market,
  orders: readonly OwnOrder[],
  call: Call,
): AsyncResult<unknown> {
  if (orders.length === 0) return ok(undefined);
  const open = await restingOrders(session, market, call);
  if (isLeft(open)) return open;
  const resting = new Set(open.right.map(({ id }) => id));
  const gone = orders.filter(({ id }) => !resting.has(id));
  return gather(gone, async (own) =>
    map(
      await lookUp(session, market, { orderId: own.id, clientOrderId: own.clientOrderId }, call),
      (found) => {
        if (found && isFinal(found)) own.finished = found;
        return [];
      },
    ),
  );
}
