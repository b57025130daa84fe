import { Decimal, isFinal } from "@perpkit/core";
import { DAY_MS } from "@perpkit/core/adapter";
import type { EngineClosedPnl, EngineLedgerEntry, EngineOrder } from "../../engine/rows.js";
import { closingSide } from "../../engine/state.js";
import { decline } from "../../wire/front.js";
import type { Params } from "../../wire/params.js";
import { type Execution, executions, sideName, statusName, typeName } from "./common.js";
import {
  cursorOf,
  type Endpoints,
  listOf,
  pageQuery,
  requireNarrowed,
  type Scope,
  scopeOf,
  type V5,
  windowOf,
} from "./context.js";
import { bookedId, execType, executionRow, orderRow } from "./rows.js";
import { orderFilter } from "./trading.js";

const LIMIT = [50, 1000] as const;
const FINAL_STATUSES = [
  "Filled",
  "Cancelled",
  "Rejected",
  "Deactivated",
  "PartiallyFilledCanceled",
  "Triggered",
];

/** The order that a request names, as a list of one or none; `undefined` if it names no order. */
function named({ shown }: V5, params: Params, scope: Scope): EngineOrder[] | undefined {
  const [id, clientOrderId] = [params.text("orderId"), params.text("orderLinkId")];
  if (id === undefined && clientOrderId === undefined) return undefined;
  const order = shown.order(id === undefined ? { clientOrderId } : { id });
  return order && scope.covers(order) ? [order] : [];
}

/** A delisting shows as an execution, and never as an order. */
const isOrder = ({ settlement }: EngineOrder): boolean => !settlement;

function orderList(v5: V5, { category }: Scope, orders: readonly EngineOrder[]): object {
  return { category, ...listOf(orders, (order) => orderRow(v5, order)) };
}

/** The real-time list keeps this many closed orders of a category. */
const KEPT_CLOSED = 500;

function isForgotten({ engine, shown }: V5, order: EngineOrder): boolean {
  if (!isFinal(order)) return false;
  const { kind } = engine.market(order.symbol);
  const where = (later: EngineOrder): boolean =>
    isFinal(later) && later.updatedAt >= order.updatedAt && engine.market(later.symbol).kind === kind;
  return shown.orders({ afterId: order.id, where, limit: KEPT_CLOSED }).length === KEPT_CLOSED;
}

function realtime(v5: V5, params: Params): object {
  const scope = scopeOf(v5, params);
  const found = named(v5, params, scope);
  if (found)
    return orderList(
      v5,
      scope,
      cursorOf(params) ? [] : found.filter((order) => isOrder(order) && !isForgotten(v5, order)),
    );
  if (scope.category === "linear") requireNarrowed(scope);
  const passes = orderFilter(params);
  const closed = params.choice("openOnly", { 0: false, 1: true }) ?? false;
  const where = (order: EngineOrder): boolean =>
    isFinal(order) === closed && isOrder(order) && scope.covers(order) && passes(order);
  const query = { ...pageQuery(params, 20, 50), symbol: scope.symbol, where };
  if (!closed) return orderList(v5, scope, v5.shown.openOrders(query));
  return orderList(
    v5,
    scope,
    v5.shown.orders(query).filter((order) => !isForgotten(v5, order)),
  );
}

function orderHistory(v5: V5, params: Params): object {
  const scope = scopeOf(v5, params);
  const status = params.text("orderStatus");
  if (status !== undefined && !FINAL_STATUSES.includes(status))
    decline(181017, "orderStatus must be a final status");
  const passes = orderFilter(params);
  const forgotten = v5.engine.now() - DAY_MS;
  const where = (order: EngineOrder): boolean =>
    isFinal(order) &&
    isOrder(order) &&
    (order.filled.isPositive() || order.updatedAt >= forgotten) &&
    (status === undefined || statusName(order) === status) &&
    scope.covers(order) &&
    passes(order);
  const query = { ...pageQuery(params, 20, 50), ...windowOf(v5, params), symbol: scope.symbol, where };
  const found = named(v5, params, scope)?.filter((order) => where(order) && !query.beforeId);
  return orderList(v5, scope, found ?? v5.shown.orders(query));
}

function executionList(v5: V5, params: Params): object {
  const scope = scopeOf(v5, params);
  const page = pageQuery(params, 50, 100);
  const type = params.text("execType");
  const where = (row: Execution): boolean =>
    scope.covers(row) && (type === undefined || execType(row) === type);
  const rows =
    named(v5, params, scope)?.flatMap(({ id }) => v5.shown.fills({ ...page, orderId: id })) ??
    executions(v5.shown, { ...page, ...windowOf(v5, params), symbol: scope.symbol, where });
  return { category: scope.category, ...listOf(rows, (row) => executionRow(v5, row)) };
}

function closedPnlRow({ shown, catalog }: V5, row: EngineClosedPnl): object {
  const order = shown.order({ id: row.orderId });
  return {
    symbol: catalog.name(row.symbol),
    orderId: order ? bookedId(order) : row.orderId,
    side: sideName(closingSide(row.side)),
    orderType: order && typeName(order),
    qty: order?.quantity,
    closedSize: row.quantity,
    avgEntryPrice: row.entryPrice,
    avgExitPrice: row.exitPrice,
    cumEntryValue: row.entryValue,
    cumExitValue: row.exitValue,
    closedPnl: row.pnl,
    openFee: row.openFee,
    closeFee: row.closeFee,
    leverage: row.leverage,
    execType: order?.liquidation ? "BustTrade" : order?.settlement ? "Settle" : "Trade",
    createdTime: String(row.time),
    updatedTime: String(row.time),
  };
}

function closedPnl(v5: V5, params: Params): object {
  const { category, symbol, covers } = scopeOf(v5, params);
  const rows = v5.shown.closedPnl({
    ...pageQuery(params, 50, 100),
    ...windowOf(v5, params),
    symbol,
    where: covers,
  });
  return { category, ...listOf(rows, (row) => closedPnlRow(v5, row)) };
}

function logType({ type, fill }: EngineLedgerEntry): string {
  if (fill) return fill.order.liquidation ? "LIQUIDATION" : fill.order.settlement ? "DELIVERY" : "TRADE";
  return type === "funding" ? "SETTLEMENT" : type === "deposit" ? "TRANSFER_IN" : "TRANSFER_OUT";
}

function logRow({ engine, catalog }: V5, entry: EngineLedgerEntry): object {
  const { fill, payment } = entry;
  const source = fill ?? payment;
  return {
    id: entry.id,
    symbol: catalog.name(entry.symbol),
    category: source ? engine.market(source.symbol).kind : "",
    side: source ? sideName(source.side) : "None",
    type: logType(entry),
    transactionTime: String(entry.time),
    currency: entry.currency,
    qty: source?.quantity ?? "0",
    size: fill?.netPosition ?? payment?.quantity.mul(payment.side === "long" ? 1 : -1) ?? "0",
    tradePrice: fill?.price ?? payment?.markPrice ?? "0",
    funding: payment?.amount ?? "",
    fee: fill?.fee ?? "0",
    cashFlow: fill?.pnl ?? (payment ? Decimal.ZERO : entry.amount),
    change: entry.amount,
    cashBalance: entry.balance,
    feeRate: fill?.feeRate ?? payment?.rate ?? "",
    bonusChange: "0",
    tradeId: source?.id ?? "",
    orderId: fill ? bookedId(fill.order) : "",
    orderLinkId: fill?.order.clientOrderId ?? "",
  };
}

function transactionLog(v5: V5, params: Params): object {
  params.oneOf("accountType", ["UNIFIED"]);
  const allows = (name: string, value: string | undefined): boolean => (params.text(name) ?? value) === value;
  const where = (entry: EngineLedgerEntry): boolean => {
    const market = entry.symbol === undefined ? undefined : v5.engine.market(entry.symbol);
    const inMarket = allows("category", market?.kind) && allows("baseCoin", market?.base);
    return inMarket && allows("currency", entry.currency) && allows("type", logType(entry));
  };
  const rows = v5.shown.ledger({ ...pageQuery(params, 20, 50), ...windowOf(v5, params, DAY_MS), where });
  return listOf(rows, (entry) => logRow(v5, entry));
}

export const HISTORY: Endpoints = {
  "GET /v5/order/realtime": { limit: LIMIT, run: realtime },
  "GET /v5/order/history": { limit: LIMIT, run: orderHistory },
  "GET /v5/execution/list": { limit: LIMIT, run: executionList },
  "GET /v5/position/closed-pnl": { limit: LIMIT, run: closedPnl },
  "GET /v5/account/transaction-log": { limit: [25, 1000], run: transactionLog },
};
