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

export const createOrder: Endpoint<NewOrderParams, ItemRow> = orderEntry("/trade/order", item);

export const createOrders: Endpoint<Batch<NewOrderParams>, ItemRow[]> = orderEntry(
  "/trade/batch-orders",
  items,
);

export const amendOrder: Endpoint<AmendParams, ItemRow> = orderEntry("/trade/amend-order", item);

export const cancelOrder: Endpoint<OrderIdParams, ItemRow> = write(
  "/trade/cancel-order",
  "cancel",
  "per instrument",
  item,
);

export const cancelOrders: Endpoint<Batch<OrderIdParams>, ItemRow[]> = write(
  "/trade/cancel-batch-orders",
  "cancel",
  "per instrument",
  items,
);

/** `timeOut` is 10 to 120 seconds, or 0 to stop the countdown. Gives the time at which it ends. */
export const cancelAllAfter: Endpoint<
  { readonly timeOut: string; readonly tag?: string | undefined },
  number
> = write("/trade/cancel-all-after", "write", 1, firstRow(codec.field("triggerTime", codec.seconds)), 1000);

export const getOrder: Endpoint<OrderIdParams, OrderRow[]> = privateRead(
  "/trade/order",
  "per instrument",
  rows(OrderRow),
);

export const getOpenOrders: Endpoint<Filtered & Paged, OrderRow[]> = privateRead(
  "/trade/orders-pending",
  60,
  derivativeRows(OrderRow),
);

/** Seven days, and two hours of orders that were canceled without a fill. */
export const getOrderHistory: Endpoint<HistoryParams, OrderRow[]> = privateRead(
  "/trade/orders-history",
  40,
  derivativeRows(OrderRow),
);

/** Three months, without the orders that were canceled without a fill. */
export const getOrderArchive: Endpoint<HistoryParams, OrderRow[]> = privateRead(
  "/trade/orders-history-archive",
  20,
  derivativeRows(OrderRow),
);

/** Three days. */
export const getFills: Endpoint<Filtered & Timed & Paged, FillRow[]> = privateRead(
  "/trade/fills",
  60,
  derivativeRows(FillRow),
);

/** Three months. */
export const getFillArchive: Endpoint<HistoryParams, FillRow[]> = privateRead(
  "/trade/fills-history",
  10,
  derivativeRows(FillRow),
);
