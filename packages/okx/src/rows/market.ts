import type { Decimal, MarketKind, Side } from "@perpkit/core";
import { type Codec, codec, type Row } from "@perpkit/core/adapter";
import { type OnInstrument, side } from "./envelope.js";

const { decimal, id, integer, list, oneOf, optional, positive, positiveOrAbsent, row, size, time, tuple } =
  codec;

export type InstType = "SWAP" | "FUTURES";

export interface InstrumentRow extends OnInstrument {
  readonly instType: InstType;
  readonly instFamily: string;
  /** The index, as in `BTC-USDT`. */
  readonly uly: string;
  readonly ctType: MarketKind;
  readonly ctVal: Decimal;
  readonly ctMult: Decimal | undefined;
  readonly settleCcy: string;
  readonly tickSz: Decimal;
  readonly lotSz: Decimal;
  readonly minSz: Decimal | undefined;
  readonly maxLmtSz: Decimal | undefined;
  readonly maxMktSz: Decimal | undefined;
  readonly lever: Decimal | undefined;
  /** On a swap, this is its delisting. */
  readonly expTime: number | undefined;
  readonly state: string;
  readonly ruleType: string | undefined;
  readonly groupId: string | undefined;
}

export const InstrumentRow: Codec<InstrumentRow> = row({
  instId: id,
  instType: oneOf({ SWAP: "SWAP", FUTURES: "FUTURES" }),
  instFamily: id,
  uly: id,
  ctType: oneOf({ linear: "linear", inverse: "inverse" }),
  ctVal: positive,
  ctMult: positiveOrAbsent,
  settleCcy: id,
  tickSz: positive,
  lotSz: positive,
  minSz: positiveOrAbsent,
  maxLmtSz: positiveOrAbsent,
  maxMktSz: positiveOrAbsent,
  lever: positiveOrAbsent,
  expTime: optional(time),
  state: id,
  ruleType: optional(id),
  groupId: optional(id),
});

export interface TickerRow extends OnInstrument {
  readonly last: Decimal | undefined;
  readonly bidPx: Decimal | undefined;
  readonly askPx: Decimal | undefined;
  readonly high24h: Decimal | undefined;
  readonly low24h: Decimal | undefined;
  readonly vol24h: Decimal | undefined;
  readonly ts: number | undefined;
}

export const TickerRow: Codec<TickerRow> = row({
  instId: id,
  last: positiveOrAbsent,
  bidPx: positiveOrAbsent,
  askPx: positiveOrAbsent,
  high24h: positiveOrAbsent,
  low24h: positiveOrAbsent,
  vol24h: optional(size),
  ts: optional(time),
});

export interface MarkPriceRow extends OnInstrument {
  readonly markPx: Decimal | undefined;
}

export const MarkPriceRow: Codec<MarkPriceRow> = row({
  instId: id,
  markPx: positiveOrAbsent,
});

export interface IndexRow extends OnInstrument {
  readonly idxPx: Decimal | undefined;
}

export const IndexRow: Codec<IndexRow> = row({
  instId: id,
  idxPx: positiveOrAbsent,
});

export type LevelRow = [price: Decimal, contracts: Decimal];

const levels = list(tuple<LevelRow>(positive, size));

export interface BookRow extends Row {
  readonly bids: LevelRow[];
  readonly asks: LevelRow[];
  readonly ts: number | undefined;
}

export const BookRow: Codec<BookRow> = row({
  bids: levels,
  asks: levels,
  ts: optional(time),
});

export interface BookPush extends Row {
  readonly bids: LevelRow[];
  readonly asks: LevelRow[];
  readonly ts: number | undefined;
  readonly seqId: string;
  readonly prevSeqId: string;
}

export const BookPush: Codec<BookPush> = row({
  bids: levels,
  asks: levels,
  ts: optional(time),
  seqId: id,
  prevSeqId: id,
});

export interface TradeRow extends Row {
  readonly tradeId: string;
  readonly side: Side;
  readonly px: Decimal;
  readonly sz: Decimal;
  readonly ts: number;
}

export const TradeRow: Codec<TradeRow> = row({
  tradeId: id,
  side: side,
  px: positive,
  sz: size,
  ts: time,
});

export type CandleRow = [
  time: number,
  open: Decimal,
  high: Decimal,
  low: Decimal,
  close: Decimal,
  contracts: Decimal,
  base: Decimal | undefined,
  quote: Decimal | undefined,
  isClosed: boolean,
];

export const CandleRow: Codec<CandleRow> = tuple<CandleRow>(
  time,
  size,
  size,
  size,
  size,
  size,
  optional(size),
  optional(size),
  oneOf({ 0: false, 1: true }),
);

export interface FundingRow extends OnInstrument {
  readonly fundingRate: Decimal;
  /** When `fundingRate` is due. */
  readonly fundingTime: number | undefined;
  /** The settlement after that one. */
  readonly nextFundingTime: number | undefined;
}

export const FundingRow: Codec<FundingRow> = row({
  instId: id,
  fundingRate: decimal,
  fundingTime: optional(time),
  nextFundingTime: optional(time),
});

export interface PastFundingRow extends Row {
  readonly realizedRate: Decimal;
  readonly fundingTime: number;
}

export const PastFundingRow: Codec<PastFundingRow> = row({
  realizedRate: decimal,
  fundingTime: time,
});

export interface TierRow extends Row {
  readonly tier: number;
  readonly maxSz: Decimal;
  readonly mmr: Decimal;
  readonly maxLever: Decimal;
}

export const TierRow: Codec<TierRow> = row({
  tier: integer,
  maxSz: positive,
  mmr: size,
  maxLever: positive,
});
