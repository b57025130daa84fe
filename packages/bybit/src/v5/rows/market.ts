import { type BookLevel, type Candle, Decimal, type Side } from "@perpkit/core";
import { type Codec, codec, isLeft, type Row } from "@perpkit/core/adapter";
import { side } from "../../common.js";

const {
  decimal,
  field,
  id,
  integer,
  list,
  mapped,
  optional,
  positive,
  positiveOrAbsent,
  row,
  size,
  string,
  time,
  tuple,
} = codec;

export interface InstrumentRow extends Row {
  readonly symbol: string;
  readonly contractType: "LinearPerpetual" | "LinearFutures" | "InversePerpetual" | "InverseFutures";
  readonly status: string;
  readonly baseCoin: string;
  readonly quoteCoin: string;
  readonly settleCoin: string;
  readonly deliveryTime: number | undefined;
  /** Set on a pre-market contract. */
  readonly preListingInfo?: (Row & { readonly curAuctionPhase: string | undefined }) | undefined;
  readonly priceFilter: Row & { readonly tickSize: Decimal };
  readonly lotSizeFilter: Row & {
    readonly qtyStep: Decimal;
    readonly minOrderQty: Decimal | undefined;
    readonly maxOrderQty: Decimal | undefined;
    readonly maxMktOrderQty: Decimal | undefined;
    readonly minNotionalValue: Decimal | undefined;
  };
  readonly leverageFilter: (Row & { readonly maxLeverage: Decimal | undefined }) | undefined;
}

export const InstrumentRow: Codec<InstrumentRow> = row({
  symbol: id,
  contractType: codec.oneOf({
    LinearPerpetual: "LinearPerpetual",
    LinearFutures: "LinearFutures",
    InversePerpetual: "InversePerpetual",
    InverseFutures: "InverseFutures",
  }),
  status: string,
  baseCoin: id,
  quoteCoin: id,
  settleCoin: id,
  deliveryTime: optional(time),
  preListingInfo: optional(
    row<NonNullable<InstrumentRow["preListingInfo"]>>({ curAuctionPhase: optional(string) }),
  ),
  priceFilter: row({ tickSize: positive }),
  lotSizeFilter: row({
    qtyStep: positive,
    minOrderQty: positiveOrAbsent,
    maxOrderQty: positiveOrAbsent,
    maxMktOrderQty: positiveOrAbsent,
    minNotionalValue: positiveOrAbsent,
  }),
  leverageFilter: optional(
    row<NonNullable<InstrumentRow["leverageFilter"]>>({ maxLeverage: positiveOrAbsent }),
  ),
});

export interface TickerRow extends Row {
  readonly symbol: string;
  readonly lastPrice: Decimal | undefined;
  readonly bid1Price: Decimal | undefined;
  readonly ask1Price: Decimal | undefined;
  readonly markPrice: Decimal | undefined;
  readonly indexPrice: Decimal | undefined;
  readonly highPrice24h: Decimal | undefined;
  readonly lowPrice24h: Decimal | undefined;
  readonly volume24h: Decimal | undefined;
  readonly openInterest: Decimal | undefined;
  readonly fundingRate: Decimal | undefined;
  readonly nextFundingTime: number | undefined;
  readonly fundingIntervalHour?: Decimal | undefined;
}

export const TickerRow: Codec<TickerRow> = row({
  symbol: id,
  lastPrice: positiveOrAbsent,
  bid1Price: positiveOrAbsent,
  ask1Price: positiveOrAbsent,
  markPrice: positiveOrAbsent,
  indexPrice: positiveOrAbsent,
  highPrice24h: positiveOrAbsent,
  lowPrice24h: positiveOrAbsent,
  volume24h: optional(size),
  openInterest: optional(size),
  fundingRate: optional(decimal),
  nextFundingTime: optional(time),
  fundingIntervalHour: positiveOrAbsent,
});

/** Tickers have no time of their own, so they come with that of their reply. */
export interface Tickers extends Row {
  readonly result: TickerRow[];
  readonly time: number | undefined;
}

export const Tickers: Codec<Tickers> = row({ result: field("list", list(TickerRow)), time: optional(time) });

/** A book or a change to one: bids in `b`, asks in `a`, and the update's number in `u`. */
export interface BookRow extends Row {
  readonly b: BookLevel[];
  readonly a: BookLevel[];
  readonly u: number;
  readonly ts: number | undefined;
}

const soundLevel = codec.scalar("a level", (input): BookLevel | undefined => {
  if (!Array.isArray(input) || typeof input[0] !== "string" || typeof input[1] !== "string") return undefined;
  const price = Decimal.parse(input[0]);
  const quantity = Decimal.parse(input[1]);
  return price?.isPositive() && quantity && !quantity.isNegative() ? { price, quantity } : undefined;
});
const anyLevel = mapped(tuple(positive, size), ([price, quantity]) => ({ price, quantity }));

/** A busy book brings thousands of levels a second, so the tuple is asked only to say what is wrong with one. */
const level: Codec<BookLevel> = {
  ...anyLevel,
  validate(input, path) {
    const read = soundLevel.validate(input, path);
    return isLeft(read) ? anyLevel.validate(input, path) : read;
  },
};

const levels = list(level);

export const BookRow: Codec<BookRow> = row({ b: levels, a: levels, u: integer, ts: optional(time) });

export interface TradeRow extends Row {
  readonly execId: string;
  readonly side: Side;
  readonly price: Decimal;
  readonly size: Decimal;
  readonly time: number;
}

export const TradeRow: Codec<TradeRow> = row({ execId: id, side, price: positive, size, time });

export const KlineRow: Codec<Candle> = mapped(
  tuple(time, size, size, size, size, size),
  ([start, open, high, low, close, volume]) => ({ time: start, open, high, low, close, volume }),
);

/** A candle of the mark or the index price, which has no volume. */
export const PriceKlineRow: Codec<Omit<Candle, "volume">> = mapped(
  tuple(time, size, size, size, size),
  ([start, open, high, low, close]) => ({ time: start, open, high, low, close }),
);

export interface FundingRateRow extends Row {
  readonly symbol: string;
  readonly fundingRate: Decimal;
  readonly fundingRateTimestamp: number;
}

export const FundingRateRow: Codec<FundingRateRow> = row({
  symbol: id,
  fundingRate: decimal,
  fundingRateTimestamp: time,
});

export interface OpenInterestRow extends Row {
  /** Both sides, summed. */
  readonly openInterest: Decimal;
  readonly timestamp: number;
}

export const OpenInterestRow: Codec<OpenInterestRow> = row({ openInterest: size, timestamp: time });

export interface RiskLimitRow extends Row {
  readonly id: string;
  readonly symbol: string;
  readonly riskLimitValue: Decimal;
  /** A percentage in old replies and a fraction in recent ones. Check it against 1 ÷ `maxLeverage`. */
  readonly initialMargin: Decimal;
  readonly maintenanceMargin: Decimal;
  readonly maxLeverage: Decimal;
}

export const RiskLimitRow: Codec<RiskLimitRow> = row({
  id,
  symbol: id,
  riskLimitValue: size,
  initialMargin: size,
  maintenanceMargin: size,
  maxLeverage: size,
});

export interface AnnouncementRow extends Row {
  readonly title: string;
  readonly description: string | undefined;
  readonly url: string;
  readonly dateTimestamp: number;
}

export const AnnouncementRow: Codec<AnnouncementRow> = row({
  title: string,
  description: optional(string),
  url: string,
  dateTimestamp: time,
});

export interface MaintenanceRow extends Row {
  readonly id: string;
  readonly title: string;
  readonly state: string;
  readonly begin: number;
  readonly end: number | undefined;
}

export const MaintenanceRow: Codec<MaintenanceRow> = row({
  id,
  title: string,
  state: string,
  begin: time,
  end: optional(time),
});
