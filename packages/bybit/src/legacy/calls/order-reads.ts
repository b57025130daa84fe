import type { Market, Order } from "@perpkit/core";
import {
  type AsyncResult,
  byShiftingNumber,
  type Call,
  chain,
  concat,
  fail,
  failedAs,
  isLeft,
  map,
  type OrderKey,
  ok,
  type Result,
  readableRows,
} from "@perpkit/core/adapter";
import * as endpoints from "../endpoints/orders.js";
import { toOrder, toStopOrder } from "../mappers/orders.js";
import type { Session } from "../session.js";
import { getOrderRows, getStopOrderRows, PAGE_SIZE, pageOf } from "./pages.js";

/** What the two lists are asked, for the orders that are still open. A pending cancel may yet fail. */
export const WAITING = { stop_order_status: "Untriggered" } as const;
export const OPEN = { order_status: "Created,New,PartiallyFilled,PendingCancel" } as const;

export function orderIds({ market, id, clientOrderId }: OrderKey): endpoints.OrderIdParams {
  return { symbol: market.id, order_id: id, order_link_id: id === undefined ? clientOrderId : undefined };
}

export function stopOrderIds(key: OrderKey): endpoints.StopOrderIdParams {
  const { order_id, ...rest } = orderIds(key);
  return { ...rest, stop_order_id: order_id };
}

function absentIfNotFound<A>(result: Result<A>): Result<A | undefined> {
  return failedAs(result, "not_found") ? ok(undefined) : result;
}

/** Ordinary and conditional orders are kept apart, and a conditional one that has fired is in both places. */
export async function findOrder({ api }: Session, key: OrderKey, call: Call): AsyncResult<Order> {
  const { market } = key;
  const ordinary = absentIfNotFound(await api.send(endpoints.getOrder, orderIds(key), call));
  if (isLeft(ordinary)) return ordinary;
  const active = ordinary.right && toOrder(ordinary.right, market);
  if (active && active.status !== "untriggered" && !key.hasTrigger) return ok(active);

  const listed = absentIfNotFound(await api.send(endpoints.getStopOrders, stopOrderIds(key), call));
  if (isLeft(listed)) return listed;
  const row = listed.right?.data.find((stop) =>
    key.id ? stop.stop_order_id === key.id : stop.order_link_id === key.clientOrderId,
  );
  const stop = row && toStopOrder(row, market);
  if (stop) return ok(active ? { ...active, trigger: stop.trigger, positionStop: stop.positionStop } : stop);
  if (active) return ok(active);

  // The list lags behind a new conditional order.
  const fresh =
    key.hasTrigger === false
      ? ok(undefined)
      : absentIfNotFound(await api.send(endpoints.getStopOrder, stopOrderIds(key), call));
  if (isLeft(fresh)) return fresh;
  return fresh.right
    ? ok(toOrder(fresh.right, market))
    : fail("not_found", `Bybit has no order ${key.id ?? key.clientOrderId} in ${market.symbol}.`, key);
}

export async function waitingStopOrders({ api }: Session, market: Market, call: Call): AsyncResult<Order[]> {
  const rows = await byShiftingNumber(PAGE_SIZE, async (page) => {
    const params = { symbol: market.id, ...WAITING, page, limit: PAGE_SIZE };
    return map(await api.send(getStopOrderRows, params, call), pageOf);
  });
  const readable = chain(rows, (all) => readableRows(all, call));
  return map(readable, (all) => oldestFirst(all.map((row) => toStopOrder(row, market))));
}

export async function openOrders(session: Session, market: Market, call: Call): AsyncResult<Order[]> {
  // Conditional orders are read first, so that one which fires in between is in the second list.
  const stops = await waitingStopOrders(session, market, call);
  if (isLeft(stops)) return stops;
  const rows = await byShiftingNumber(PAGE_SIZE, async (page) => {
    const params = { symbol: market.id, ...OPEN, page, limit: PAGE_SIZE };
    return map(await session.api.send(getOrderRows, params, call), pageOf);
  });
  const readable = chain(rows, (all) => readableRows(all, call));
  return concat([stops, map(readable, (all) => oldestFirst(all.map((row) => toOrder(row, market))))]);
}

/** Pages come newest first. A row that was read twice keeps its first place and its later state. */
function oldestFirst(orders: readonly Order[]): Order[] {
  return [...new Map(orders.map((order) => [order.id, order])).values()].reverse();
}
