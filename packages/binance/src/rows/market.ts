import type { BookLevel, Candle, Decimal } from "@perpkit/core";
import { type Codec, codec, isRecord, type Row } from "@perpkit/core/adapter";

const { decimal, id, list, mapped, optional, positive, positiveOrAbsent, row, size, time, tuple } = codec;

export interface LotFilter extends Row {
  readonly stepSize: Decimal;
  readonly minQty: Decimal | undefined;
  readonly maxQty: Decimal | undefined;
}

export interface Filters extends Row {
  readonly PRICE_FILTER: Decimal;
  readonly LOT_SIZE: LotFilter;
  /** The largest market order. */
  readonly MARKET_LOT_SIZE: Decimal | undefined;
  readonly MIN_NOTIONAL: Decimal | undefined;
}

export interface SymbolRow extends Row {
  readonly symbol: string;
  readonly pair: string | undefined;
  readonly baseAsset: string;
  readonly quoteAsset: string;
  readonly marginAsset: string;
  readonly contractType: string | undefined;
  readonly deliveryDate: number | undefined;
  readonly status: string | undefined;
  /** COIN-M's name for `status`. */
  readonly contractStatus: string | undefined;
  /** In dollars, on COIN-M. */
  readonly contractSize: Decimal | undefined;
  /** By `filterType`: the tick, the lot, the largest market order and the least value. */
  readonly filters: Filters;
}

function byFilterType(input: unknown): unknown {
  if (!Array.isArray(input)) return undefined;
  return Object.fromEntries(input.filter(isRecord).map((filter) => [filter.filterType, filter]));
}

export const SymbolRow: Codec<SymbolRow> = row({
  symbol: id,
  pair: optional(id),
  baseAsset: id,
  quoteAsset: id,
  marginAsset: id,
  contractType: optional(id),
  deliveryDate: optional(time),
  status: optional(id),
  contractStatus: optional(id),
  contractSize: positiveOrAbsent,
  filters: codec.prepared(
    byFilterType,
    row<Filters>({
      PRICE_FILTER: codec.field("tickSize", positive),
      LOT_SIZE: row<LotFilter>({ stepSize: positive, minQty: positiveOrAbsent, maxQty: positiveOrAbsent }),
      MARKET_LOT_SIZE: optional(codec.field("maxQty", positiveOrAbsent)),
      MIN_NOTIONAL: optional(codec.field("notional", positiveOrAbsent)),
    }),
  ),
});

export interface DayRow extends Row {
  readonly symbol: string;
  readonly lastPrice: Decimal | undefined;
  readonly highPrice: Decimal | undefined;
  readonly lowPrice: Decimal | undefined;
  readonly volume: Decimal | undefined;
  readonly closeTime: number | undefined;
}

export const DayRow: Codec<DayRow> = row({
  symbol: id,
  lastPrice: positiveOrAbsent,
  highPrice: positiveOrAbsent,
  lowPrice: positiveOrAbsent,
  volume: optional(size),
  closeTime: optional(time),
});

export interface QuoteRow extends Row {
  readonly symbol: string;
  readonly bidPrice: Decimal | undefined;
  readonly askPrice: Decimal | undefined;
  readonly time: number | undefined;
}

export const QuoteRow: Codec<QuoteRow> = row({
  symbol: id,
  bidPrice: positiveOrAbsent,
  askPrice: positiveOrAbsent,
  time: optional(time),
});

export interface MarkRow extends Row {
  readonly symbol: string;
  readonly markPrice: Decimal | undefined;
  readonly indexPrice: Decimal | undefined;
  /** The coming rate, despite its name. */
  readonly lastFundingRate: Decimal | undefined;
  readonly nextFundingTime: number | undefined;
  readonly time: number | undefined;
}

export const MarkRow: Codec<MarkRow> = row({
  symbol: id,
  markPrice: positiveOrAbsent,
  indexPrice: positiveOrAbsent,
  lastFundingRate: optional(decimal),
  nextFundingTime: optional(time),
  time: optional(time),
});

export const levels: Codec<BookLevel[]> = list(
  mapped(tuple<[Decimal, Decimal]>(positive, size), ([price, quantity]) => ({ price, quantity })),
);

export interface DepthRow extends Row {
  readonly lastUpdateId: string;
  readonly T: number | undefined;
  readonly bids: BookLevel[];
  readonly asks: BookLevel[];
}

export const updateId: Codec<string> = codec.scalar("an update id", (input) =>
  (typeof input === "string" || Number.isSafeInteger(input)) && /^\d+$/.test(String(input))
    ? String(input)
    : undefined,
);

export const DepthRow: Codec<DepthRow> = row({
  lastUpdateId: updateId,
  T: optional(time),
  bids: levels,
  asks: levels,
});

/** The fills of one taker's order at one price. */
export interface AggTradeRow extends Row {
  readonly a: string;
  readonly p: Decimal;
  readonly q: Decimal;
  readonly T: number;
  /** Whether the taker sold. */
  readonly m: boolean;
}

export const AggTradeRow: Codec<AggTradeRow> = row({
  a: id,
  p: positive,
  q: size,
  T: time,
  m: codec.boolean,
});

export interface TradeRow extends Row {
  readonly id: string;
  readonly price: Decimal;
  readonly qty: Decimal;
  readonly time: number;
  readonly isBuyerMaker: boolean;
}

export const TradeRow: Codec<TradeRow> = row({
  id,
  price: positive,
  qty: size,
  time,
  isBuyerMaker: codec.boolean,
});

export const KlineRow: Codec<Candle> = mapped(
  tuple<[number, Decimal, Decimal, Decimal, Decimal, Decimal]>(time, size, size, size, size, size),
  ([time, open, high, low, close, volume]) => ({ time, open, high, low, close, volume }),
);

export interface FundingRow extends Row {
  readonly fundingRate: Decimal;
  readonly fundingTime: number;
  /** `Special` is a share's dividend. */
  readonly rateType: string | undefined;
}

export const FundingRow: Codec<FundingRow> = row({
  fundingRate: decimal,
  fundingTime: time,
  rateType: optional(id),
});

export interface FundingInfoRow extends Row {
  readonly symbol: string;
  readonly fundingIntervalHours: Decimal | undefined;
}

export const FundingInfoRow: Codec<FundingInfoRow> = row({
  symbol: id,
  fundingIntervalHours: positiveOrAbsent,
});
