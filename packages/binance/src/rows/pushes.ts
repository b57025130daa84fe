// Pushes say what replies do, under shorter names. Each is renamed, and then read by the reply's codec.

import type { Candle, Decimal } from "@perpkit/core";
import { type Codec, codec, isRecord, type Row } from "@perpkit/core/adapter";
import { PositionRow } from "./account.js";
import { DayRow, type DepthRow, levels, MarkRow, QuoteRow, updateId } from "./market.js";
import { AlgoRow, FillRow, OrderRow } from "./orders.js";

const { decimal, field, id, list, optional, row, size, time } = codec;

/** `names` gives the pushed name of each field. The pushed row stays under `raw`. */
function renamed<A extends Row>(reply: Codec<A>, names: { readonly [K in keyof A]?: string }): Codec<A> {
  const pairs = Object.entries(names) as [string, string][];
  const rename = (input: unknown): unknown => {
    if (!isRecord(input)) return input;
    const output: Record<string, unknown> = { pushed: input };
    for (const [name, short] of pairs) output[name] = input[short];
    return output;
  };
  return codec.mapped(codec.prepared(rename, reply), (read) => ({
    ...read,
    raw: (read.raw as { pushed: unknown }).pushed,
  }));
}

export const PushedDay: Codec<DayRow> = renamed(DayRow, {
  symbol: "s",
  lastPrice: "c",
  highPrice: "h",
  lowPrice: "l",
  volume: "v",
  closeTime: "C",
});

export const PushedQuote: Codec<QuoteRow> = renamed(QuoteRow, {
  symbol: "s",
  bidPrice: "b",
  askPrice: "a",
  time: "T",
});

export const PushedMark: Codec<MarkRow> = renamed(MarkRow, {
  symbol: "s",
  markPrice: "p",
  indexPrice: "i",
  lastFundingRate: "r",
  nextFundingTime: "T",
  time: "E",
});

/** The changes from update `U` to `u`. `pu` is the `u` of the frame before. */
export interface DepthChange extends Row {
  readonly U: string;
  readonly u: string;
  readonly pu: string;
  readonly T: number | undefined;
  readonly b: DepthRow["bids"];
  readonly a: DepthRow["asks"];
}

export const DepthChange: Codec<DepthChange> = row({
  U: updateId,
  u: updateId,
  pu: updateId,
  T: optional(time),
  b: levels,
  a: levels,
});

type KlineFields = Row & Record<"o" | "h" | "l" | "c" | "v", Decimal> & { t: number; x: boolean };

export const PushedKline: Codec<Candle> = codec.mapped(
  field("k", row<KlineFields>({ t: time, o: size, h: size, l: size, c: size, v: size, x: codec.boolean })),
  ({ t, o, h, l, c, v, x }) => ({ time: t, open: o, high: h, low: l, close: c, volume: v, closed: x }),
);

export const PushedOrder: Codec<OrderRow> = field(
  "o",
  renamed(OrderRow, {
    orderId: "i",
    clientOrderId: "c",
    symbol: "s",
    side: "S",
    positionSide: "ps",
    type: "o",
    status: "X",
    timeInForce: "f",
    price: "p",
    origQty: "q",
    executedQty: "z",
    avgPrice: "ap",
    reduceOnly: "R",
    closePosition: "cp",
    updateTime: "T",
  }),
);

/** The fill in an order's push, whose fee is left out when there is none. */
export const PushedFill: Codec<FillRow> = field(
  "o",
  codec.prepared(
    (order) => (isRecord(order) && order.n === undefined ? { ...order, n: "0" } : order),
    renamed(FillRow, {
      id: "t",
      orderId: "i",
      symbol: "s",
      side: "S",
      price: "L",
      qty: "l",
      commission: "n",
      commissionAsset: "N",
      maker: "m",
      time: "T",
    }),
  ),
);

/** Gives a row the time of the frame around it, as `T`. */
function timed(frame: unknown, inner: unknown): unknown {
  return isRecord(frame) && isRecord(inner) ? { ...inner, T: frame.T } : inner;
}

export const PushedAlgo: Codec<AlgoRow> = codec.prepared(
  (frame) => timed(frame, isRecord(frame) ? frame.o : undefined),
  renamed(AlgoRow, {
    algoId: "aid",
    clientAlgoId: "caid",
    symbol: "s",
    side: "S",
    positionSide: "ps",
    orderType: "o",
    algoStatus: "X",
    timeInForce: "f",
    quantity: "q",
    price: "p",
    triggerPrice: "tp",
    workingType: "wt",
    reduceOnly: "R",
    closePosition: "cp",
    actualOrderId: "ai",
    actualQty: "aq",
    actualPrice: "ap",
    createTime: "T",
    updateTime: "T",
  }),
);

export const PushedPositions: Codec<PositionRow[]> = codec.prepared(
  (frame) => {
    const rows = isRecord(frame) && isRecord(frame.a) ? (frame.a.P ?? []) : undefined;
    return Array.isArray(rows) ? rows.map((each) => timed(frame, each)) : rows;
  },
  list(
    renamed(PositionRow, {
      symbol: "s",
      positionSide: "ps",
      positionAmt: "pa",
      entryPrice: "ep",
      unRealizedProfit: "up",
      isolatedWallet: "iw",
      marginType: "mt",
      updateTime: "T",
    }),
  ),
);

export interface PushedBalance extends Row {
  readonly a: string;
  readonly wb: Decimal;
}

export const PushedBalances: Codec<PushedBalance[]> = field(
  "a",
  field("B", codec.listOrNone(row<PushedBalance>({ a: id, wb: decimal }))),
);

export interface PushedLeverage extends Row {
  readonly s: string;
  readonly l: Decimal;
}

export const PushedLeverage: Codec<PushedLeverage> = field(
  "ac",
  row<PushedLeverage>({ s: id, l: codec.positive }),
);
