import type {
  Decimal,
  OrderStatus,
  OrderType,
  PositionStop,
  Side,
  TimeInForce,
  TriggerDirection,
  TriggerSource,
} from "@perpkit/core";
import { type Codec, codec, isRecord, type Row, type RowFields } from "@perpkit/core/adapter";
import { isFill, orderType, positionStop, side, triggerSource } from "../../common.js";

const {
  boolean,
  decimal,
  id,
  integer,
  isoTime,
  lookup,
  optional,
  positiveOrAbsent,
  row,
  seconds,
  size,
  string,
  time,
} = codec;

/** What ordinary and conditional orders have in common. Enums are in their unified spelling. */
interface Terms extends Row {
  readonly order_link_id: string | undefined;
  readonly symbol: string;
  readonly side: Side;
  readonly order_type: OrderType;
  readonly price: Decimal | undefined;
  readonly qty: Decimal;
  readonly time_in_force: TimeInForce | undefined;
  /** Neither flag is in the documented replies; later servers sent them. */
  readonly reduce_only: boolean | undefined;
  readonly close_on_trigger: boolean | undefined;
  readonly created_at: number;
  readonly updated_at: number | undefined;
}

const TERMS: RowFields<Terms> = {
  order_link_id: optional(id),
  symbol: id,
  side,
  order_type: orderType,
  price: positiveOrAbsent,
  qty: size,
  time_in_force: lookup(
    { GoodTillCancel: "gtc", ImmediateOrCancel: "ioc", FillOrKill: "fok", PostOnly: "post_only" },
    undefined,
  ),
  reduce_only: optional(boolean),
  close_on_trigger: optional(boolean),
  created_at: isoTime,
  updated_at: optional(isoTime),
};

const CANCELED_OR_REJECTED = {
  Cancelled: "canceled",
  Deactivated: "canceled",
  Rejected: "rejected",
} as const;

export interface OrderRow extends Terms {
  readonly order_id: string;
  readonly order_status: OrderStatus;
  /** Absent on a conditional order that has not fired. */
  readonly cum_exec_qty: Decimal | undefined;
  readonly cum_exec_value: Decimal | undefined;
  readonly last_exec_price: Decimal | undefined;
}

export const OrderRow: Codec<OrderRow> = codec.demand(
  row<OrderRow>({
    ...TERMS,
    order_id: id,
    order_status: lookup(
      {
        ...CANCELED_OR_REJECTED,
        Created: "pending",
        Untriggered: "untriggered",
        Triggered: "open",
        Active: "open",
        New: "open",
        PartiallyFilled: "partially_filled",
        Filled: "filled",
        PendingCancel: "canceling",
      },
      "unknown",
    ),
    cum_exec_qty: optional(size),
    cum_exec_value: positiveOrAbsent,
    last_exec_price: positiveOrAbsent,
  }),
  ({ cum_exec_qty, order_status }) =>
    !cum_exec_qty && (order_status === "filled" || order_status === "partially_filled")
      ? ["cum_exec_qty", "the filled quantity"]
      : undefined,
);

export interface StopOrderRow extends Terms {
  readonly stop_order_id: string;
  /** `fired` means that it has gone on as an ordinary order with the same id. */
  readonly stop_order_status: OrderStatus | "fired";
  readonly stop_order_type: PositionStop | undefined;
  readonly stop_px: Decimal | undefined;
  readonly base_price: Decimal | undefined;
  readonly expected_direction: TriggerDirection | undefined;
  readonly trigger_by: TriggerSource | undefined;
}

export const StopOrderRow: Codec<StopOrderRow> = row({
  ...TERMS,
  stop_order_id: id,
  stop_order_status: lookup(
    { ...CANCELED_OR_REJECTED, Untriggered: "untriggered", Triggered: "fired", Active: "fired" },
    "unknown",
  ),
  stop_order_type: positionStop,
  stop_px: positiveOrAbsent,
  base_price: positiveOrAbsent,
  expected_direction: lookup({ Rising: "rising", Falling: "falling" }, undefined),
  trigger_by: triggerSource,
});

/** An acknowledgement repeats the whole order, but only its id is needed: the rest is in `raw`. */
export interface OrderAck extends Row {
  readonly order_id: string;
}

export const OrderAck: Codec<OrderAck> = row({ order_id: id });

export interface StopOrderAck extends Row {
  readonly stop_order_id: string;
}

export const StopOrderAck: Codec<StopOrderAck> = row({ stop_order_id: id });

/** The id of an amended order. One revision answers with just "ok", and so with none. */
export function amendedId(key: string): Codec<string | undefined> {
  return codec.byShape<string | undefined>((input) =>
    isRecord(input) ? codec.field(key, optional(id)) : codec.mapped(codec.nothing, () => undefined),
  );
}

export interface CanceledRow extends Row {
  /** The order's id, despite its name. */
  readonly clOrdID: string;
  readonly cross_status: string | undefined;
}

export const CanceledRow: Codec<CanceledRow> = row({ clOrdID: id, cross_status: optional(string) });

export interface ExecutionRow extends Row {
  readonly exec_id: string;
  /** Only a `Funding` row may lack it. */
  readonly order_id: string | undefined;
  readonly symbol: string;
  readonly side: Side;
  readonly exec_type: string;
  readonly exec_price: Decimal;
  readonly exec_qty: Decimal;
  /** Positive when paid. On a `Funding` row this is the funding. */
  readonly exec_fee: Decimal;
  readonly fee_rate: Decimal | undefined;
  readonly last_liquidity_ind: "maker" | "taker";
  /** Epoch milliseconds here; whole seconds on the wire. */
  readonly exec_time: number;
  readonly trade_time_ms: number | undefined;
  readonly cross_seq: number | undefined;
}

export const ExecutionRow: Codec<ExecutionRow> = codec.demand(
  row<ExecutionRow>({
    exec_id: id,
    order_id: optional(id),
    symbol: id,
    side,
    exec_type: string,
    exec_price: size,
    exec_qty: size,
    exec_fee: decimal,
    fee_rate: optional(decimal),
    last_liquidity_ind: lookup({ AddedLiquidity: "maker" }, "taker"),
    exec_time: seconds,
    trade_time_ms: optional(time),
    cross_seq: optional(integer),
  }),
  ({ order_id, exec_type }) => (order_id || !isFill(exec_type) ? undefined : ["order_id", "an id"]),
);
