import type { Decimal, PositionSide, Side } from "@perpkit/core";
import { type Codec, codec, type Row } from "@perpkit/core/adapter";
import { side } from "../../common.js";

const { decimal, id, oneOf, optional, positive, positiveOrAbsent, row, size, time } = codec;

export interface PositionRow extends Row {
  readonly symbol: string;
  /** 0 in one-way mode; 1 for the long and 2 for the short in hedge mode. */
  readonly positionIdx: 0 | 1 | 2;
  /** Absent when flat. */
  readonly side: PositionSide | undefined;
  readonly size: Decimal;
  /** The entry price over REST. */
  readonly avgPrice: Decimal | undefined;
  /** The entry price over the socket. */
  readonly entryPrice: Decimal | undefined;
  readonly markPrice: Decimal | undefined;
  readonly liqPrice: Decimal | undefined;
  readonly unrealisedPnl: Decimal | undefined;
  readonly leverage: Decimal | undefined;
  readonly positionIM: Decimal | undefined;
  readonly takeProfit: Decimal | undefined;
  readonly stopLoss: Decimal | undefined;
  readonly trailingStop: Decimal | undefined;
}

/** The row without the demand that an open position has a side, which the reply to `add-margin` lacks. */
export const LoosePositionRow: Codec<PositionRow> = row({
  symbol: id,
  positionIdx: oneOf({ 0: 0, 1: 1, 2: 2 }),
  side: codec.lookup({ Buy: "long", Sell: "short" }, undefined),
  size,
  avgPrice: positiveOrAbsent,
  entryPrice: positiveOrAbsent,
  markPrice: positiveOrAbsent,
  liqPrice: positiveOrAbsent,
  unrealisedPnl: optional(decimal),
  leverage: positiveOrAbsent,
  positionIM: positiveOrAbsent,
  takeProfit: positiveOrAbsent,
  stopLoss: positiveOrAbsent,
  trailingStop: positiveOrAbsent,
});

export const PositionRow: Codec<PositionRow> = codec.demand(LoosePositionRow, (position) => {
  if (position.size.isZero()) return undefined;
  if (!position.side) return ["side", "Buy or Sell on an open position"];
  return (position.avgPrice ?? position.entryPrice)
    ? undefined
    : ["avgPrice", "an entry price on an open position"];
});

export interface ClosedPnlRow extends Row {
  /** Empty if no order made the close, as may be so after a delivery or a delisting. */
  readonly orderId: string;
  readonly symbol: string;
  /** The side of the closing order. */
  readonly side: Side;
  readonly closedSize: Decimal;
  readonly avgEntryPrice: Decimal;
  readonly avgExitPrice: Decimal | undefined;
  readonly closedPnl: Decimal;
  readonly createdTime: number;
}

export const ClosedPnlRow: Codec<ClosedPnlRow> = row({
  orderId: codec.mapped(optional(id), (orderId) => orderId ?? ""),
  symbol: id,
  side,
  closedSize: size,
  avgEntryPrice: positive,
  avgExitPrice: positiveOrAbsent,
  closedPnl: decimal,
  createdTime: time,
});
