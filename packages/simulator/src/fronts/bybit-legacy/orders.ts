import type { Decimal } from "@perpkit/core";
import type { EngineOrderRequest } from "../../engine/inputs.js";
import type { EngineOrder } from "../../engine/rows.js";
import { decline, present, reject } from "../../wire/front.js";
import { bare, invert, type Params, pageOf } from "../../wire/params.js";
import {
  executions,
  MAX_ACTIVE_ORDERS,
  MAX_CONDITIONAL_ORDERS,
  ORDER_TYPES,
  preferOneWay,
  readLinkId,
  SIDES,
  SOURCES,
} from "../bybit/common.js";
import { type Endpoint, type Endpoints, type Legacy, marketOf } from "./context.js";
import { ACTIVE, CONDITIONAL, type Family } from "./families.js";
import { canceledRow, executionRow, orderRow, realtimeRow, stopRow, TIME_IN_FORCE } from "./rows.js";

const TIME_IN_FORCE_MEANINGS = invert(TIME_IN_FORCE);

function checkPrice({ engine }: Legacy, symbol: string, price: Decimal | undefined): Decimal | undefined {
  if (price?.gt(1_000_000)) decline(30005, "price must be at most 1000000");
  if (price?.mul(10).lte(engine.price(symbol)))
    decline(30007, "price must be above a tenth of the last price");
  return price;
}

function readOrder(legacy: Legacy, params: Params): EngineOrderRequest {
  const { symbol, active } = marketOf(legacy, params);
  if (!active) params.refuse("symbol", "invalid");
  const type = params.needChoice("order_type", ORDER_TYPES);
  preferOneWay(legacy.engine, symbol);
  if (legacy.engine.settings(symbol).positionMode === "hedge")
    decline(30013, "the symbol is in use in hedge mode");
  return {
    symbol,
    type,
    side: params.needChoice("side", SIDES),
    quantity: params.integer("qty") ?? params.missing("qty"),
    price: type === "limit" ? checkPrice(legacy, symbol, params.needDecimal("price")) : undefined,
    timeInForce: params.needChoice("time_in_force", TIME_IN_FORCE_MEANINGS),
    reduceOnly: params.flag("close_on_trigger"),
    clientOrderId: readLinkId(params, "order_link_id"),
  };
}

/** Caps do not hide that an order is a duplicate. */
function isCapped({ engine, orderCaps }: Legacy, { clientOrderId }: EngineOrderRequest): boolean {
  return orderCaps && (clientOrderId === undefined || !engine.order({ clientOrderId }));
}

/** The acknowledgement shows the order as queued, whatever has become of it. */
function create(row: Family["row"]): Endpoint {
  return {
    group: "orders",
    run(legacy, params) {
      const request = readOrder(legacy, params);
      const full = legacy.engine.usage(request.symbol).resting >= MAX_ACTIVE_ORDERS;
      if (full && request.type === "limit" && isCapped(legacy, request))
        decline(-1, "too many active orders");
      const order = legacy.entry.place({
        ...request,
        reduceOnly: request.reduceOnly || params.flag("reduce_only"),
        takeProfit: params.removable("take_profit") ?? undefined,
        stopLoss: params.removable("stop_loss") ?? undefined,
      });
      const unfilled = {
        cum_exec_qty: 0,
        cum_exec_value: 0,
        cum_exec_fee: 0,
        last_exec_time: 0,
        last_exec_price: 0,
      };
      const queued = { order_status: "Created", leaves_qty: bare(order.quantity), reject_reason: "" };
      return { ...row(legacy, order), ...unfilled, ...queued, cancel_type: undefined };
    },
  };
}

function createConditional(legacy: Legacy, params: Params): object {
  const request = readOrder(legacy, params);
  const [price, basePrice] = [params.needDecimal("stop_px"), params.needDecimal("base_price")];
  const full = legacy.engine.usage(request.symbol).waiting >= MAX_CONDITIONAL_ORDERS;
  if (full && isCapped(legacy, request)) decline(30033, "the number of stop orders exceeds the maximum");
  const direction = price.gt(basePrice) ? "rising" : "falling";
  const order = legacy.entry.place({
    ...request,
    trigger: { price, direction, by: params.choice("trigger_by", SOURCES) },
  });
  legacy.basePrices.set(order.id, basePrice);
  return stopRow(legacy, order);
}

function find(
  legacy: Legacy,
  source: "entry" | "shown",
  params: Params,
  family: Family,
  idField = family.idField,
): EngineOrder {
  const { symbol } = marketOf(legacy, params);
  const id = params.text(idField);
  const ref = id ? { id } : { clientOrderId: params.text("order_link_id") ?? params.missing(idField) };
  const order = legacy[source].order({ symbol, ...ref });
  return order && family.has(order) ? order : decline(family.notFound, "there is no such order");
}

function findOpen(legacy: Legacy, params: Params, family: Family, idField?: string): EngineOrder {
  const order = find(legacy, "entry", params, family, idField);
  if (family.canChange(order)) return order;
  if (order.status === "canceled") reject(30037, "order already cancelled");
  return decline(30032, "order has been filled, canceled or triggered");
}

/** The reply shows the order as it was before. */
function cancel(family: Family): Endpoint {
  return {
    group: "orders",
    run(legacy, params) {
      const order = findOpen(legacy, params, family);
      legacy.engine.cancelOrder(order);
      return family.row(present(legacy), order);
    },
  };
}

/** The conditional call removes a position's stops too, as they are conditional orders. */
function cancelAll(family: Family): Endpoint {
  return {
    group: "orders",
    cost: 10,
    run(legacy, params) {
      const orders = legacy.entry.openOrders({
        symbol: marketOf(legacy, params).symbol,
        where: family.canChange,
      });
      return legacy.engine.cancelOrders(orders).map((order) => canceledRow(legacy, order));
    },
  };
}

/** Both families name the order by `order_id` here, and by nothing else. */
function replace(family: Family): Endpoint {
  return {
    group: "orders",
    run(legacy, params) {
      params.need("order_id");
      const order = findOpen(legacy, params, family, "order_id");
      legacy.engine.amendOrder(order, {
        quantity: params.integer("p_r_qty"),
        price: checkPrice(legacy, order.symbol, params.decimal("p_r_price")),
        triggerPrice: family === CONDITIONAL ? params.decimal("p_r_trigger_price") : undefined,
      });
      return "ok";
    },
  };
}

/** Newest first whatever `order` says, as the venue's notes admit. */
function list(family: Family): Endpoint {
  return {
    group: "lists",
    run(legacy, params) {
      const { symbol } = marketOf(legacy, params, "BTCUSD");
      const statuses = params.text(family.statusField)?.split(",");
      const [page, limit] = [params.page(), params.limit(20, 50)];
      let count = 0;
      // The reply names its last page, so every match is counted, though only this page's are copied.
      const where = (order: EngineOrder): boolean =>
        family.has(order) &&
        (statuses?.includes(family.status(order)) ?? true) &&
        Math.floor(count++ / limit) === page - 1;
      const query = { symbol, where, newestFirst: true };
      const [id, clientOrderId] = [params.text(family.idField), params.text("order_link_id")];
      const named = legacy.shown.order(id ? { symbol, id } : { symbol, clientOrderId });
      const onlyOpen = statuses?.every((status) => family.openStatuses.includes(status));
      const search = (): EngineOrder[] =>
        onlyOpen ? legacy.shown.openOrders(query) : family.history(legacy, query);
      const orders = (id ?? clientOrderId) ? (named && where(named) ? [named] : []) : search();
      const data = orders.map((order) => family.row(legacy, order));
      return { data, current_page: page, last_page: Math.max(1, Math.ceil(count / limit)) };
    },
  };
}

function executionList(legacy: Legacy, params: Params): object {
  const orderId = params.text("order_id");
  const [page, limit] = [params.page(), params.limit(20, 50)];
  const query = { since: params.integer("start_time"), limit: page * limit };
  const rows = orderId
    ? legacy.shown.fills({ ...query, orderId, where: ({ symbol }) => legacy.catalog.name(symbol) !== "" })
    : executions(legacy.shown, { ...query, symbol: marketOf(legacy, params).symbol });
  const trades = pageOf(rows, page, limit).map((row) => executionRow(legacy, row));
  return { order_id: orderId ?? "", trade_list: trades.length > 0 ? trades : null };
}

function realtime(family: Family): Endpoint {
  return {
    group: "lists",
    run: (legacy, params) => realtimeRow(legacy, find(legacy, "shown", params, family)),
  };
}

export const ORDERS: Endpoints = {
  "POST /open-api/order/create": create(realtimeRow),
  "POST /v2/private/order/create": create(orderRow),
  "GET /open-api/order/list": list(ACTIVE),
  "POST /open-api/order/cancel": cancel(ACTIVE),
  "POST /v2/private/order/cancel": cancel(ACTIVE),
  "POST /v2/private/order/cancelAll": cancelAll(ACTIVE),
  "POST /open-api/order/replace": replace(ACTIVE),
  "GET /v2/private/order": realtime(ACTIVE),
  "POST /open-api/stop-order/create": { group: "orders", run: createConditional },
  "GET /open-api/stop-order/list": list(CONDITIONAL),
  "POST /open-api/stop-order/cancel": cancel(CONDITIONAL),
  "POST /v2/private/stop-order/cancelAll": cancelAll(CONDITIONAL),
  "POST /open-api/stop-order/replace": replace(CONDITIONAL),
  "GET /v2/private/stop-order": realtime(CONDITIONAL),
  "GET /v2/private/execution/list": { group: "executions", run: executionList },
};
