import { type Amount, codec, type Endpoint } from "@perpkit/core/adapter";
import type { WireOrderType, WireSide, WireTriggerSource } from "../../common.js";
import { holding, ifAny, listed, type Paged, paged, result } from "../rows/envelope.js";
import * as rows from "../rows/orders.js";
import { type OnSymbol, type PageParams, privateRead, write } from "./define.js";

export interface OrderTerms extends OnSymbol {
  readonly side: WireSide;
  readonly order_type: WireOrderType;
  /** Whole USD. */
  readonly qty: Amount;
  readonly price?: Amount | undefined;
  readonly time_in_force: "GoodTillCancel" | "ImmediateOrCancel" | "FillOrKill" | "PostOnly";
  readonly close_on_trigger?: boolean | undefined;
  readonly order_link_id?: string | undefined;
}

export interface NewOrderParams extends OrderTerms {
  readonly take_profit?: Amount | undefined;
  readonly stop_loss?: Amount | undefined;
  readonly reduce_only?: boolean | undefined;
}

export interface NewStopOrderParams extends OrderTerms {
  /** The price now. The order waits for a rise if `stop_px` is above it, and otherwise for a fall. */
  readonly base_price: Amount;
  readonly stop_px: Amount;
  readonly trigger_by?: WireTriggerSource | undefined;
}

export interface OrderIdParams extends OnSymbol {
  readonly order_id?: string | undefined;
  readonly order_link_id?: string | undefined;
}

export interface StopOrderIdParams extends OnSymbol {
  readonly stop_order_id?: string | undefined;
  readonly order_link_id?: string | undefined;
}

export interface ReplaceParams extends OnSymbol {
  readonly order_id: string;
  readonly p_r_qty?: Amount | undefined;
  readonly p_r_price?: Amount | undefined;
}

/** Without a symbol, a list is of BTCUSD alone. */
interface ListParams extends PageParams {
  readonly order?: "asc" | "desc" | undefined;
}

export interface OrderListParams extends Partial<OrderIdParams>, ListParams {
  /** One status, or several joined by commas. */
  readonly order_status?: string | undefined;
}

export interface StopOrderListParams extends Partial<StopOrderIdParams>, ListParams {
  readonly stop_order_status?: string | undefined;
}

export interface ExecutionParams extends Partial<OnSymbol>, PageParams {
  readonly order_id?: string | undefined;
  /** Epoch milliseconds. */
  readonly start_time?: number | undefined;
}

type CancelAll = Endpoint<OnSymbol, rows.CanceledRow[]>;

function cancelAll(path: string): CancelAll {
  return { ...write(path, "cancel", "orders", listed(rows.CanceledRow)), cost: () => 10 };
}

const orderAck = result(rows.OrderAck);
const stopOrderAck = result(rows.StopOrderAck);

/** Places an ordinary order, whose `qty` is whole USD. Calls `/v2/private/order/create`. */
export const createOrder: Endpoint<NewOrderParams, rows.OrderAck> = write(
  "/v2/private/order/create",
  "write",
  "orders",
  orderAck,
);

/** Places an ordinary order by the older path. Calls `/open-api/order/create`. */
export const createOrderV1: Endpoint<NewOrderParams, rows.OrderAck> = write(
  "/open-api/order/create",
  "write",
  "orders",
  orderAck,
);

/** Cancels an ordinary order. Calls `/v2/private/order/cancel`. */
export const cancelOrder: Endpoint<OrderIdParams, rows.OrderAck> = write(
  "/v2/private/order/cancel",
  "cancel",
  "orders",
  orderAck,
);

/** Cancels an ordinary order by the older path. Calls `/open-api/order/cancel`. */
export const cancelOrderV1: Endpoint<OrderIdParams, rows.OrderAck> = write(
  "/open-api/order/cancel",
  "cancel",
  "orders",
  orderAck,
);

/** Cancels a symbol's ordinary orders, and costs ten requests. Calls `/v2/private/order/cancelAll`. */
export const cancelAllOrders: CancelAll = cancelAll("/v2/private/order/cancelAll");

/**
 * Changes an ordinary order's price or quantity, and gives its id if the reply has one. Calls
 * `/open-api/order/replace`.
 */
export const replaceOrder: Endpoint<ReplaceParams, string | undefined> = write(
  "/open-api/order/replace",
  "write",
  "orders",
  result(rows.amendedId("order_id")),
);

/** One ordinary order as it is now, or nothing if there is none. Calls `/v2/private/order`. */
export const getOrder: Endpoint<OrderIdParams, rows.OrderRow | undefined> = privateRead(
  "/v2/private/order",
  "orderReads",
  ifAny(rows.OrderRow),
);

/**
 * A page of ordinary orders. Without a symbol, they are those of BTCUSD alone. Calls `/open-api/order/list`.
 */
export const getOrders: Endpoint<OrderListParams, Paged<rows.OrderRow>> = privateRead(
  "/open-api/order/list",
  "orderReads",
  paged(rows.OrderRow),
);

/** Places an order that waits for a trigger price. Calls `/open-api/stop-order/create`. */
export const createStopOrder: Endpoint<NewStopOrderParams, rows.StopOrderAck> = write(
  "/open-api/stop-order/create",
  "write",
  "orders",
  stopOrderAck,
);

/** Cancels an order that waits for its trigger. Calls `/open-api/stop-order/cancel`. */
export const cancelStopOrder: Endpoint<StopOrderIdParams, rows.StopOrderAck> = write(
  "/open-api/stop-order/cancel",
  "cancel",
  "orders",
  stopOrderAck,
);

/**
 * Cancels a symbol's waiting trigger orders, and costs ten requests. Calls
 * `/v2/private/stop-order/cancelAll`.
 */
export const cancelAllStopOrders: CancelAll = cancelAll("/v2/private/stop-order/cancelAll");

/** Changes a trigger order's price, quantity or trigger price. Calls `/open-api/stop-order/replace`. */
export const replaceStopOrder: Endpoint<
  ReplaceParams & { readonly p_r_trigger_price?: Amount | undefined },
  string | undefined
> = write("/open-api/stop-order/replace", "write", "orders", result(rows.amendedId("stop_order_id")));

/**
 * One trigger order. Up to date, but without the trigger price that `getStopOrders` gives. Calls
 * `/v2/private/stop-order`.
 */
export const getStopOrder: Endpoint<StopOrderIdParams, rows.OrderRow | undefined> = privateRead(
  "/v2/private/stop-order",
  "orderReads",
  ifAny(rows.OrderRow),
);

/** A page of trigger orders, with their trigger prices. Calls `/open-api/stop-order/list`. */
export const getStopOrders: Endpoint<StopOrderListParams, Paged<rows.StopOrderRow>> = privateRead(
  "/open-api/stop-order/list",
  "orderReads",
  paged(rows.StopOrderRow),
);

/** The account's executions. Calls `/v2/private/execution/list`. */
export const getExecutions: Endpoint<ExecutionParams, rows.ExecutionRow[]> = privateRead(
  "/v2/private/execution/list",
  "executions",
  holding("trade_list", codec.field("trade_list", codec.list(rows.ExecutionRow))),
);
