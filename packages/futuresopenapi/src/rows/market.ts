import { Decimal } from "@perpkit/core";
import { type Codec, codec, type Row } from "@perpkit/core/adapter";

const { decimal, id, integer, list, mapped, optional, positive, positiveOrAbsent, row, size, time, tuple } =
  codec;

const MAX_PRICE_PRECISION = 30;
/** No time in milliseconds is this small, and none in seconds this large. */
const SECONDS_BELOW = 1e11;

/** A fee that cannot be read is not known, which is no reason to lose the contract. */
const fee: Codec<Decimal | undefined> = mapped(codec.unknown, (input) =>
  typeof input === "string" ? Decimal.parse(input) : undefined,
);

export interface ContractRow extends Row {
  /** `<type>-<BASE>-<QUOTE>`. */
  readonly symbol: string;
  /** 1 on the wire is linear, and 0 inverse. */
  readonly side: "linear" | "inverse" | undefined;
  readonly status: number;
  /** One contract is this much of `multiplierCoin`. */
  readonly multiplier: Decimal;
  readonly multiplierCoin: string;
  readonly marginCoin: string | undefined;
  readonly pricePrecision: number;
  readonly minOrderVolume: Decimal | undefined;
  readonly maxLimitVolume: Decimal | undefined;
  readonly maxMarketVolume: Decimal | undefined;
  readonly minOrderMoney: Decimal | undefined;
  readonly maxLimitMoney?: Decimal | undefined;
  readonly maxMarketMoney?: Decimal | undefined;
  readonly maxLever: Decimal | undefined;
  /** Fractions, which only some brands give. */
  readonly openMakerFee?: Decimal | undefined;
  readonly openTakerFee?: Decimal | undefined;
  readonly closeMakerFee?: Decimal | undefined;
  readonly closeTakerFee?: Decimal | undefined;
}

export const ContractRow: Codec<ContractRow> = codec.demand(
  row<ContractRow>({
    symbol: id,
    side: optional(codec.oneOf({ 1: "linear", 0: "inverse" })),
    status: integer,
    multiplier: positive,
    multiplierCoin: id,
    marginCoin: optional(id),
    pricePrecision: integer,
    minOrderVolume: positiveOrAbsent,
    maxLimitVolume: positiveOrAbsent,
    maxMarketVolume: positiveOrAbsent,
    minOrderMoney: positiveOrAbsent,
    maxLimitMoney: positiveOrAbsent,
    maxMarketMoney: positiveOrAbsent,
    maxLever: positiveOrAbsent,
    openMakerFee: fee,
    openTakerFee: fee,
    closeMakerFee: fee,
    closeTakerFee: fee,
  }),
  ({ pricePrecision }) =>
    Math.abs(pricePrecision) > MAX_PRICE_PRECISION
      ? ["pricePrecision", `at most ${MAX_PRICE_PRECISION} places`]
      : undefined,
);

/** A price and a number of contracts. */
export type Level = [price: Decimal, contracts: Decimal];

export const Levels: Codec<Level[]> = list(tuple(positive, size));

export interface DepthRow extends Row {
  readonly bids: Level[];
  readonly asks: Level[];
  readonly time: number | undefined;
}

export const DepthRow: Codec<DepthRow> = row({ bids: Levels, asks: Levels, time: optional(time) });

export interface TickerRow extends Row {
  readonly last: Decimal | undefined;
  /** The best bid. */
  readonly buy: Decimal | undefined;
  /** The best ask. */
  readonly sell: Decimal | undefined;
  readonly high: Decimal | undefined;
  readonly low: Decimal | undefined;
  /** Contracts. */
  readonly vol: Decimal;
  readonly time: number | undefined;
}

export const TickerRow: Codec<TickerRow> = row({
  last: positiveOrAbsent,
  buy: positiveOrAbsent,
  sell: positiveOrAbsent,
  high: positiveOrAbsent,
  low: positiveOrAbsent,
  vol: size,
  time: optional(time),
});

/** Recorded replies have `tagPrice` and the two rates; the documents have `markPrice` and `lastFundingRate`. */
export interface IndexRow extends Row {
  readonly indexPrice: Decimal | undefined;
  /** The mark price. */
  readonly tagPrice: Decimal | undefined;
  readonly markPrice: Decimal | undefined;
  readonly currentFundRate: Decimal | undefined;
  readonly nextFundRate: Decimal | undefined;
  readonly lastFundingRate: Decimal | undefined;
}

export const IndexRow: Codec<IndexRow> = row({
  indexPrice: positiveOrAbsent,
  tagPrice: positiveOrAbsent,
  markPrice: positiveOrAbsent,
  currentFundRate: optional(decimal),
  nextFundRate: optional(decimal),
  lastFundingRate: optional(decimal),
});

/** Epoch milliseconds, from a field that some brands give in seconds. */
export const candleTime: Codec<number> = mapped(time, (value) =>
  value < SECONDS_BELOW ? value * 1000 : value,
);

export interface KlineRow extends Row {
  /** When the candle opens, in epoch milliseconds. */
  readonly idx: number;
  readonly open: Decimal;
  readonly high: Decimal;
  readonly low: Decimal;
  readonly close: Decimal;
  /** Contracts. */
  readonly vol: Decimal;
}

export const KlineRow: Codec<KlineRow> = row({
  idx: candleTime,
  open: size,
  high: size,
  low: size,
  close: size,
  vol: size,
});
