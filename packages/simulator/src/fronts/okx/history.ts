// Reads of ordinary orders and of fills.

import { isFinal } from "@perpkit/core";
import { DAY_MS } from "@perpkit/core/adapter";
import type { Query } from "../../engine/inputs.js";
import type { EngineOrder } from "../../engine/rows.js";
import { compareIds, select } from "../../engine/timeline.js";
import { decline } from "../../wire/front.js";
import type { Params } from "../../wire/params.js";
import { type Endpoints, type Okx, pageOf, QUARTER_MS, rowId, scopeOf, spanOf, WEEK_MS } from "./context.js";
import {
  fillRow,
  findOrder,
  isOrdinary,
  orderIdOf,
  orderRow,
  placedAt,
  stateName,
  typeName,
} from "./order-rows.js";

/** How long an order that was canceled without a fill can be read. */
const UNFILLED_MS = 2 * 3_600_000;

function rowOf(okx: Okx, order: EngineOrder): object {
  return orderRow(okx, order, order.filled.isZero() ? [] : okx.shown.fills({ orderId: order.id }));
}

function isKept({ engine }: Okx, order: EngineOrder, unfilledMs: number): boolean {
  return !isFinal(order) || !order.filled.isZero() || order.updatedAt > engine.now() - unfilledMs;
}

function filterOf(params: Params, states: readonly string[]): (order: EngineOrder) => boolean {
  const [state, types] = [params.oneOf("state", states), params.text("ordType")?.split(",")];
  return (order) =>
    isOrdinary(order) &&
    (state ?? stateName(order)) === stateName(order) &&
    (types?.includes(typeName(order)) ?? true);
}

/** Runs a query on orders by the ids and times that they have here. */
function pageRows(okx: Okx, orders: readonly EngineOrder[], query: Query<unknown>): object[] {
  const keyed = orders.map((order) => ({ id: orderIdOf(order), symbol: order.symbol, order }));
  keyed.sort((a, b) => compareIds(a.id, b.id));
  return select(keyed, query, ({ order }) => placedAt(order)).map(({ order }) => rowOf(okx, order));
}

function pending(okx: Okx, params: Params): object[] {
  const { symbol, covers } = scopeOf(okx, params);
  const passes = filterOf(params, ["live", "partially_filled"]);
  const orders = okx.shown.openOrders({ symbol, where: (order) => covers(order) && passes(order) });
  return pageRows(okx, orders, pageOf(params));
}

/** `begin` and `end` go by creation, and what is kept by the time at which an order ended. */
function history(okx: Okx, params: Params, keptMs: number, unfilledMs: number): object[] {
  const { symbol, covers } = scopeOf(okx, params, true);
  const passes = filterOf(params, ["canceled", "filled", "mmp_canceled"]);
  const oldest = okx.engine.now() - keptMs;
  const isWanted = (order: EngineOrder): boolean =>
    isFinal(order) &&
    order.updatedAt >= oldest &&
    isKept(okx, order, unfilledMs) &&
    covers(order) &&
    passes(order);
  const query = { ...pageOf(params), ...spanOf(okx, params, Infinity) };
  const plain = okx.shown.orders({ ...query, symbol, where: (order) => !order.trigger && isWanted(order) });
  return pageRows(okx, [...plain, ...okx.shown.triggerOrders({ symbol, where: isWanted })], query);
}

function fills(okx: Okx, params: Params, keptMs: number, needsType: boolean): object[] {
  const { symbol, covers } = scopeOf(okx, params, needsType);
  const id = params.digits("ordId");
  const rows = okx.shown.fills({
    ...pageOf(params, rowId),
    ...spanOf(okx, params, keptMs),
    symbol,
    orderId: id && (okx.engine.order({ id })?.id ?? id),
    where: (fill) => covers(fill) && (id ?? orderIdOf(fill.order)) === orderIdOf(fill.order),
  });
  return rows.map((fill) => fillRow(okx, fill));
}

export const HISTORY: Endpoints = {
  "GET /trade/order": {
    limit: 60,
    per: "instId",
    run(okx, params) {
      const order = findOrder(okx, okx.shown, params);
      const isFound = order && isKept(okx, order, UNFILLED_MS);
      return isFound ? [rowOf(okx, order)] : decline(51603, "there is no such order");
    },
  },
  "GET /trade/orders-pending": { limit: 60, run: pending },
  "GET /trade/orders-history": {
    limit: 40,
    run: (okx, params) => history(okx, params, WEEK_MS, UNFILLED_MS),
  },
  "GET /trade/orders-history-archive": {
    limit: 20,
    run: (okx, params) => history(okx, params, QUARTER_MS, -Infinity),
  },
  "GET /trade/fills": { limit: 60, run: (okx, params) => fills(okx, params, 3 * DAY_MS, false) },
  "GET /trade/fills-history": { limit: 10, run: (okx, params) => fills(okx, params, QUARTER_MS, true) },
};
