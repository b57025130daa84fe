import type { MarginMode, Side, TriggerSource } from "@perpkit/core";
import { type Amount, codec, type Endpoint } from "@perpkit/core/adapter";
import { derivativeRows, firstRow, type PosSide, rows } from "../rows/envelope.js";
import type { InstType } from "../rows/market.js";
import { FillRow, ItemRow, OrderRow } from "../rows/orders.js";
import {
  type Batch,
  type Filtered,
  type OnInstId,
  orderEntry,
  type Paged,
  privateRead,
  type Timed,
  write,
} from "./define.js";

/** An order price of `-1` means at market. */
export interface ExitParams {
  readonly tpTriggerPx?: Amount | undefined;
  readonly tpOrdPx?: Amount | undefined;
  readonly tpTriggerPxType?: TriggerSource | undefined;
  readonly slTriggerPx?: Amount | undefined;
  readonly slOrdPx?: Amount | undefined;
  readonly slTriggerPxType?: TriggerSource | undefined;
}

export interface SideParams extends OnInstId {
  readonly tdMode: MarginMode;
  readonly side: Side;
  readonly posSide?: PosSide | undefined;
  readonly reduceOnly?: boolean | undefined;
  readonly tag?: string | undefined;
}

export interface NewOrderParams extends SideParams {
  readonly ordType: "market" | "limit" | "post_only" | "ioc" | "fok";
  /** In contracts. */
  readonly sz: Amount;
  readonly px?: Amount | undefined;
  readonly clOrdId?: string | undefined;
  readonly stpMode?: "cancel_maker" | "cancel_taker" | "cancel_both" | undefined;
  readonly attachAlgoOrds?:
    | readonly (ExitParams & { readonly attachAlgoClOrdId?: string | undefined })[]
    | undefined;
}

export interface OrderIdParams extends OnInstId {
  readonly ordId?: string | undefined;
  readonly clOrdId?: string | undefined;
}

export interface AmendParams extends OrderIdParams {
  /** The new total, in contracts. */
  readonly newSz?: Amount | undefined;
  readonly newPx?: Amount | undefined;
  readonly reqId?: string | undefined;
  readonly cxlOnFail?: boolean | undefined;
}

export interface HistoryParams extends Filtered, Timed, Paged {
  readonly instType: InstType;
}

const [item, items] = [firstRow(ItemRow), rows(ItemRow)];

/** Places an order, whose `sz` is in contracts. The reply only acknowledges it. Calls `/api/v5/trade/order`. */
export const createOrder: Endpoint<NewOrderParams, ItemRow> = orderEntry("/trade/order", item);

/** Places several orders, with a result for each. Calls `/api/v5/trade/batch-orders`. */
export const createOrders: Endpoint<Batch<NewOrderParams>, ItemRow[]> = orderEntry(
  "/trade/batch-orders",
  items,
);

/**
 * Asks for a change to an open order, which can still fail after this reply. Calls
 * `/api/v5/trade/amend-order`.
 */
export const amendOrder: Endpoint<AmendParams, ItemRow> = orderEntry("/trade/amend-order", item);

/** Cancels an ordinary order, by `ordId` or `clOrdId`. Calls `/api/v5/trade/cancel-order`. */
export const cancelOrder: Endpoint<OrderIdParams, ItemRow> = write(
  "/trade/cancel-order",
  "cancel",
  "per instrument",
  item,
);

/** Cancels several ordinary orders, with a result for each. Calls `/api/v5/trade/cancel-batch-orders`. */
export const cancelOrders: Endpoint<Batch<OrderIdParams>, ItemRow[]> = write(
  "/trade/cancel-batch-orders",
  "cancel",
  "per instrument",
  items,
);

/**
 * Starts a countdown that cancels open orders. `timeOut` is 10 to 120 seconds, or 0 to stop the countdown.
 * Gives the time at which it ends. Calls `/api/v5/trade/cancel-all-after`.
 */
export const cancelAllAfter: Endpoint<
  { readonly timeOut: string; readonly tag?: string | undefined },
  number
> = write("/trade/cancel-all-after", "write", 1, firstRow(codec.field("triggerTime", codec.seconds)), 1000);

/** One ordinary order, as a list of one. Calls `/api/v5/trade/order`. */
export const getOrder: Endpoint<OrderIdParams, OrderRow[]> = privateRead(
  "/trade/order",
  "per instrument",
  rows(OrderRow),
);

/**
 * A page of open ordinary orders. Triggers and stops are in `getOpenAlgos`. Calls
 * `/api/v5/trade/orders-pending`.
 */
export const getOpenOrders: Endpoint<Filtered & Paged, OrderRow[]> = privateRead(
  "/trade/orders-pending",
  60,
  derivativeRows(OrderRow),
);

/**
 * A page of ended orders, from the last seven days. Those canceled without a fill stay for two hours. Calls
 * `/api/v5/trade/orders-history`.
 */
export const getOrderHistory: Endpoint<HistoryParams, OrderRow[]> = privateRead(
  "/trade/orders-history",
  40,
  derivativeRows(OrderRow),
);

/**
 * A page of ended orders, from the last three months, without those canceled without a fill. Calls
 * `/api/v5/trade/orders-history-archive`.
 */
export const getOrderArchive: Endpoint<HistoryParams, OrderRow[]> = privateRead(
  "/trade/orders-history-archive",
  20,
  derivativeRows(OrderRow),
);

/** A page of the account's executions, from the last three days. Calls `/api/v5/trade/fills`. */
export const getFills: Endpoint<Filtered & Timed & Paged, FillRow[]> = privateRead(
  "/trade/fills",
  60,
  derivativeRows(FillRow),
);

/** A page of the account's executions, from the last three months. Calls `/api/v5/trade/fills-history`. */
export const getFillArchive: Endpoint<HistoryParams, FillRow[]> = privateRead(
  "/trade/fills-history",
  10,
  derivativeRows(FillRow),
);
