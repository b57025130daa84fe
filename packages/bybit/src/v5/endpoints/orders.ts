import { type Amount, codec, type Effect, type Endpoint } from "@perpkit/core/adapter";
import type { WireOrderType, WireSide, WireTriggerSource } from "../../common.js";
import { type Listed, listed, result } from "../rows/envelope.js";
import * as rows from "../rows/orders.js";
import { type Filtered, type InCategory, type Paged, privateRead, type Timed, write } from "./define.js";

/** Take-profit and stop-loss settings. "0" removes one. */
export interface ExitParams {
  readonly takeProfit?: Amount | undefined;
  readonly stopLoss?: Amount | undefined;
  readonly tpTriggerBy?: WireTriggerSource | undefined;
  readonly slTriggerBy?: WireTriggerSource | undefined;
  readonly tpslMode?: "Full" | "Partial" | undefined;
  readonly tpOrderType?: WireOrderType | undefined;
  readonly slOrderType?: WireOrderType | undefined;
  readonly tpLimitPrice?: Amount | undefined;
  readonly slLimitPrice?: Amount | undefined;
}

export interface NewOrderParams extends ExitParams {
  readonly symbol: string;
  readonly side: WireSide;
  readonly orderType: WireOrderType;
  readonly qty: Amount;
  readonly price?: Amount | undefined;
  readonly timeInForce?: "GTC" | "IOC" | "FOK" | "PostOnly" | "RPI" | undefined;
  readonly orderLinkId?: string | undefined;
  readonly positionIdx?: 0 | 1 | 2 | undefined;
  readonly reduceOnly?: boolean | undefined;
  readonly closeOnTrigger?: boolean | undefined;
  readonly triggerPrice?: Amount | undefined;
  /** 1 waits for a rise, 2 for a fall. */
  readonly triggerDirection?: 1 | 2 | undefined;
  readonly triggerBy?: WireTriggerSource | undefined;
  readonly slippageToleranceType?: "TickSize" | "Percent" | undefined;
  readonly slippageTolerance?: Amount | undefined;
  readonly smpType?: "None" | "CancelMaker" | "CancelTaker" | "CancelBoth" | undefined;
}

export interface ByIds {
  readonly orderId?: string | undefined;
  readonly orderLinkId?: string | undefined;
}

export interface OrderIdParams extends ByIds {
  readonly symbol: string;
}

export interface AmendParams extends OrderIdParams, ExitParams {
  /** The new total. */
  readonly qty?: Amount | undefined;
  readonly price?: Amount | undefined;
  readonly triggerPrice?: Amount | undefined;
  readonly triggerBy?: WireTriggerSource | undefined;
}

/** With no `orderFilter`, positions' own stops are canceled too. */
export interface CancelAllParams extends Filtered {
  readonly orderFilter?: "Order" | "StopOrder" | "OpenOrder" | undefined;
  readonly stopOrderType?: "Stop" | undefined;
}

export interface OrderListParams extends Filtered, ByIds, Paged {
  readonly orderFilter?: "Order" | "StopOrder" | undefined;
}

export interface BatchParams<Item> extends InCategory {
  readonly request: readonly Item[];
}

type Batch<Item> = Endpoint<BatchParams<Item>, rows.BatchItem[]>;

/** A batch has its own allowance, of which each order takes one unit. */
function batch<Item>(path: string, effect: Effect): Batch<Item> {
  return { ...write(path, effect, 10, rows.BatchItems), cost: ({ request }) => request?.length || 1 };
}

/** Places an order. The reply only acknowledges it. Calls `/v5/order/create`. */
export const createOrder: Endpoint<InCategory & NewOrderParams, rows.OrderAck> = write(
  "/v5/order/create",
  "write",
  10,
  result(rows.OrderAck),
);

/** Changes an open order. The reply only acknowledges the request. Calls `/v5/order/amend`. */
export const amendOrder: Endpoint<InCategory & AmendParams, rows.OrderIds> = write(
  "/v5/order/amend",
  "write",
  10,
  result(rows.OrderIds),
);

/** Cancels an order, by `orderId` or `orderLinkId`. Calls `/v5/order/cancel`. */
export const cancelOrder: Endpoint<InCategory & OrderIdParams, rows.OrderIds> = write(
  "/v5/order/cancel",
  "cancel",
  10,
  result(rows.OrderIds),
);

/**
 * Cancels many orders at once. With no `orderFilter`, positions' own stops are canceled too. Calls
 * `/v5/order/cancel-all`.
 */
export const cancelAllOrders: Endpoint<CancelAllParams, rows.CancelAllRow> = write(
  "/v5/order/cancel-all",
  "cancel",
  10,
  result(rows.CancelAllRow),
);

/** Places several orders of one category, with a result for each. Calls `/v5/order/create-batch`. */
export const createOrders: Batch<NewOrderParams> = batch("/v5/order/create-batch", "write");

/** Changes several orders of one category, with a result for each. Calls `/v5/order/amend-batch`. */
export const amendOrders: Batch<AmendParams> = batch("/v5/order/amend-batch", "write");

/** Cancels several orders of one category, with a result for each. Calls `/v5/order/cancel-batch`. */
export const cancelOrders: Batch<OrderIdParams> = batch("/v5/order/cancel-batch", "cancel");

/**
 * Sets how long after a lost connection the venue cancels orders. `timeWindow` is in seconds. `product`
 * defaults to options, so send `DERIVATIVES`. Calls `/v5/order/disconnected-cancel-all`.
 */
export const setDisconnectCancel: Endpoint<
  { readonly product: "DERIVATIVES" | "OPTIONS" | "SPOT"; readonly timeWindow: number },
  void
> = write("/v5/order/disconnected-cancel-all", "idempotent", 5, codec.nothing);

/** A page of open orders or, with `openOnly: 1`, of those that ended lately. Calls `/v5/order/realtime`. */
export const getOpenOrders: Endpoint<
  OrderListParams & { readonly openOnly?: 0 | 1 | undefined },
  Listed<rows.OrderRow>
> = privateRead("/v5/order/realtime", 50, listed(rows.OrderRow));

/** A page of past orders, which can lag behind the open ones. Calls `/v5/order/history`. */
export const getOrderHistory: Endpoint<
  OrderListParams & Timed & { readonly orderStatus?: string | undefined },
  Listed<rows.OrderRow>
> = privateRead("/v5/order/history", 50, listed(rows.OrderRow));

/**
 * A page of the account's executions. `execType` tells trades from funding and liquidations. Calls
 * `/v5/execution/list`.
 */
export const getExecutions: Endpoint<
  Filtered & ByIds & Timed & Paged & { readonly execType?: string | undefined },
  Listed<rows.ExecutionRow>
> = privateRead("/v5/execution/list", 50, listed(rows.ExecutionRow));
