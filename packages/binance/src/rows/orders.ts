import type { Decimal, OrderStatus, OrderType, Side, TimeInForce, TriggerSource } from "@perpkit/core";
import { type Codec, codec, type Row } from "@perpkit/core/adapter";
import * as words from "./words.js";

const { boolean, decimal, id, optional, positive, positiveOrAbsent, row, size, time } = codec;

export interface OrderRow extends Row {
  readonly orderId: string;
  readonly clientOrderId: string | undefined;
  readonly symbol: string;
  readonly side: Side;
  readonly positionSide: words.Leg;
  readonly type: OrderType;
  readonly status: OrderStatus;
  readonly timeInForce: TimeInForce | undefined;
  readonly price: Decimal | undefined;
  readonly origQty: Decimal;
  readonly executedQty: Decimal;
  readonly avgPrice: Decimal | undefined;
  readonly reduceOnly: boolean;
  readonly closePosition: boolean | undefined;
  /** Only reads have it. */
  readonly time: number | undefined;
  readonly updateTime: number;
}

export const OrderRow: Codec<OrderRow> = row({
  orderId: id,
  clientOrderId: optional(id),
  symbol: id,
  side: words.side,
  positionSide: words.leg,
  type: words.orderType,
  status: words.orderStatus,
  timeInForce: words.timeInForce,
  price: positiveOrAbsent,
  origQty: size,
  executedQty: size,
  avgPrice: positiveOrAbsent,
  reduceOnly: boolean,
  closePosition: optional(boolean),
  time: optional(time),
  updateTime: time,
});

/** As little of a write's reply as must be readable for the write to count. */
export interface OrderAck extends Row {
  readonly orderId: string;
  readonly clientOrderId: string | undefined;
}

export const OrderAck: Codec<OrderAck> = row({ orderId: id, clientOrderId: optional(id) });

export interface AlgoAck extends Row {
  readonly algoId: string;
  readonly clientAlgoId: string | undefined;
}

export const AlgoAck: Codec<AlgoAck> = row({ algoId: id, clientAlgoId: optional(id) });

/** A conditional order. */
export interface AlgoRow extends AlgoAck {
  readonly symbol: string;
  readonly side: Side;
  readonly positionSide: words.Leg;
  readonly orderType: words.AlgoType;
  readonly algoStatus: words.AlgoStatus;
  readonly timeInForce: TimeInForce | undefined;
  /** Absent if it closes the whole position. */
  readonly quantity: Decimal | undefined;
  readonly price: Decimal | undefined;
  readonly triggerPrice: Decimal | undefined;
  readonly activatePrice: Decimal | undefined;
  readonly workingType: TriggerSource | undefined;
  readonly reduceOnly: boolean;
  readonly closePosition: boolean;
  /** The order that it became. */
  readonly actualOrderId: string | undefined;
  readonly actualQty: Decimal | undefined;
  readonly actualPrice: Decimal | undefined;
  readonly createTime: number;
  readonly updateTime: number | undefined;
}

export const AlgoRow: Codec<AlgoRow> = row({
  algoId: id,
  clientAlgoId: optional(id),
  symbol: id,
  side: words.side,
  positionSide: words.leg,
  orderType: words.algoType,
  algoStatus: words.algoStatus,
  timeInForce: words.timeInForce,
  quantity: positiveOrAbsent,
  price: positiveOrAbsent,
  triggerPrice: positiveOrAbsent,
  activatePrice: positiveOrAbsent,
  workingType: words.workingType,
  reduceOnly: boolean,
  closePosition: boolean,
  actualOrderId: words.idOrAbsent,
  actualQty: positiveOrAbsent,
  actualPrice: positiveOrAbsent,
  createTime: time,
  updateTime: optional(time),
});

export interface FillRow extends Row {
  readonly id: string;
  readonly orderId: string;
  readonly symbol: string;
  readonly side: Side;
  readonly price: Decimal;
  readonly qty: Decimal;
  /** Positive when paid. */
  readonly commission: Decimal;
  readonly commissionAsset: string | undefined;
  readonly maker: boolean;
  readonly time: number;
}

export const FillRow: Codec<FillRow> = row({
  id,
  orderId: id,
  symbol: id,
  side: words.side,
  price: positive,
  qty: positive,
  commission: decimal,
  commissionAsset: optional(id),
  maker: boolean,
  time,
});
