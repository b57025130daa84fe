import type { Decimal, OrderStatus, Side, TriggerSource } from "@perpkit/core";
import { type Codec, codec, type Row } from "@perpkit/core/adapter";
import { flag, type OnInstrument, type PosSide, posSide, side } from "./envelope.js";

const { decimal, id, listOrNone, lookup, oneOf, optional, positive, positiveOrAbsent, row, size, time } =
  codec;

export type AlgoType = "trigger" | "conditional" | "oco" | "move_order_stop";

const source = lookup({ last: "last", mark: "mark", index: "index" }, undefined);

/** The answer to one order, amendment or cancel. `sCode` is the verdict. */
export interface ItemRow extends Row {
  readonly sCode: string;
  readonly sMsg: string | undefined;
  readonly ordId: string | undefined;
  readonly clOrdId: string | undefined;
  readonly algoId: string | undefined;
  readonly algoClOrdId: string | undefined;
}

export const ItemRow: Codec<ItemRow> = row({
  sCode: id,
  sMsg: optional(id),
  ordId: optional(id),
  clOrdId: optional(id),
  algoId: optional(id),
  algoClOrdId: optional(id),
});

export interface OrderRow extends OnInstrument {
  readonly ordId: string;
  readonly clOrdId: string | undefined;
  readonly side: Side;
  readonly posSide: PosSide;
  readonly ordType: string;
  readonly px: Decimal | undefined;
  readonly sz: Decimal;
  readonly accFillSz: Decimal;
  readonly avgPx: Decimal | undefined;
  readonly reduceOnly: boolean | undefined;
  readonly state: OrderStatus;
  /** The trigger that made this order. */
  readonly algoId: string | undefined;
  readonly algoClOrdId: string | undefined;
  readonly cTime: number;
  readonly uTime: number | undefined;
}

export const OrderRow: Codec<OrderRow> = row({
  instId: id,
  ordId: id,
  clOrdId: optional(id),
  side: side,
  posSide: posSide,
  ordType: id,
  px: positiveOrAbsent,
  sz: size,
  accFillSz: size,
  avgPx: positiveOrAbsent,
  reduceOnly: flag,
  state: lookup(
    {
      live: "open",
      partially_filled: "partially_filled",
      filled: "filled",
      canceled: "canceled",
      mmp_canceled: "canceled",
    },
    "unknown",
  ),
  algoId: optional(id),
  algoClOrdId: optional(id),
  cTime: time,
  uTime: optional(time),
});

export interface FillRow extends OnInstrument {
  readonly billId: string;
  /** Negative for a liquidation or a deleveraging. */
  readonly tradeId: string | undefined;
  readonly ordId: string | undefined;
  readonly side: Side;
  readonly fillPx: Decimal;
  readonly fillSz: Decimal;
  /** Negative when paid. */
  readonly fee: Decimal;
  readonly feeCcy: string | undefined;
  readonly execType: string | undefined;
  readonly subType: string | undefined;
  readonly fillTime: number | undefined;
  /** When it was booked. */
  readonly ts: number;
}

export const FillRow: Codec<FillRow> = row({
  instId: id,
  billId: id,
  tradeId: optional(id),
  ordId: optional(id),
  side: side,
  fillPx: positive,
  fillSz: size,
  fee: decimal,
  feeCcy: optional(id),
  execType: optional(id),
  subType: optional(id),
  fillTime: optional(time),
  ts: time,
});

/** The fill that a row of the `orders` channel reports. */
export interface PushedFillRow extends OnInstrument {
  readonly tradeId: string;
  readonly ordId: string;
  readonly side: Side;
  readonly fillPx: Decimal;
  readonly fillSz: Decimal;
  readonly fillFee: Decimal;
  readonly fillFeeCcy: string | undefined;
  readonly execType: string | undefined;
  readonly category: string | undefined;
  readonly fillTime: number;
}

export const PushedFillRow: Codec<PushedFillRow> = row({
  instId: id,
  tradeId: id,
  ordId: id,
  side: side,
  fillPx: positive,
  fillSz: size,
  fillFee: decimal,
  fillFeeCcy: optional(id),
  execType: optional(id),
  category: optional(id),
  fillTime: time,
});

/** A trigger, or one or both of a position's stops. */
export interface AlgoRow extends OnInstrument {
  readonly algoId: string;
  readonly algoClOrdId: string | undefined;
  readonly ordType: AlgoType;
  readonly side: Side;
  readonly posSide: PosSide;
  /** It can be blank where `closeFraction` is set. */
  readonly sz: Decimal | undefined;
  readonly closeFraction: Decimal | undefined;
  readonly reduceOnly: boolean | undefined;
  /** `effective` means fired, not filled. */
  readonly state: string;
  /** The last price when it was placed. */
  readonly last: Decimal | undefined;
  readonly triggerPx: Decimal | undefined;
  readonly triggerPxType: TriggerSource | undefined;
  /** Absent, like the other order prices, for a market order. */
  readonly ordPx: Decimal | undefined;
  readonly advanceOrdType: string | undefined;
  readonly tpTriggerPx: Decimal | undefined;
  readonly tpTriggerPxType: TriggerSource | undefined;
  readonly tpOrdPx: Decimal | undefined;
  readonly slTriggerPx: Decimal | undefined;
  readonly slTriggerPxType: TriggerSource | undefined;
  readonly slOrdPx: Decimal | undefined;
  readonly moveTriggerPx: Decimal | undefined;
  readonly activePx: Decimal | undefined;
  /** `tp` or `sl`: which of two stops has fired. */
  readonly actualSide: string | undefined;
  readonly actualSz: Decimal | undefined;
  readonly ordId: string | undefined;
  readonly ordIdList: (string | undefined)[];
  readonly cTime: number;
  readonly uTime: number | undefined;
}

export const AlgoRow: Codec<AlgoRow> = row({
  instId: id,
  algoId: id,
  algoClOrdId: optional(id),
  ordType: oneOf({
    trigger: "trigger",
    conditional: "conditional",
    oco: "oco",
    move_order_stop: "move_order_stop",
  }),
  side: side,
  posSide: posSide,
  sz: positiveOrAbsent,
  closeFraction: positiveOrAbsent,
  reduceOnly: flag,
  state: id,
  last: positiveOrAbsent,
  triggerPx: positiveOrAbsent,
  triggerPxType: source,
  ordPx: positiveOrAbsent,
  advanceOrdType: optional(id),
  tpTriggerPx: positiveOrAbsent,
  tpTriggerPxType: source,
  tpOrdPx: positiveOrAbsent,
  slTriggerPx: positiveOrAbsent,
  slTriggerPxType: source,
  slOrdPx: positiveOrAbsent,
  moveTriggerPx: positiveOrAbsent,
  activePx: positiveOrAbsent,
  actualSide: optional(id),
  actualSz: positiveOrAbsent,
  ordId: optional(id),
  ordIdList: listOrNone(optional(id)),
  cTime: time,
  uTime: optional(time),
});
