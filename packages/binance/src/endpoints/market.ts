import type { Candle, Interval, MarketKind } from "@perpkit/core";
import { type Bucket, codec, type NoParams } from "@perpkit/core/adapter";
import {
  AggTradeRow,
  DayRow,
  DepthRow,
  FundingInfoRow,
  FundingRow,
  KlineRow,
  MarkRow,
  QuoteRow,
  SymbolRow,
  TradeRow,
} from "../rows/market.js";
import { oneOrMany, type Separate } from "../rows/words.js";
import { type AnyPair, bySymbol, definer, type OnSymbol, type Priced, type Timed } from "./define.js";

const { field, list } = codec;

const FUNDING_CALLS: Bucket = { name: "fundingRate", limit: 500, windowMs: 300_000, scope: "address" };

export interface KlineParams extends OnSymbol, Timed {
  readonly interval: Interval;
}

export interface Limited extends OnSymbol {
  readonly limit?: number | undefined;
}

export interface MarketEndpoints {
  /** The venue's time in epoch milliseconds. Calls `time`. */
  readonly getTime: Priced<NoParams, number>;
  /**
   * Every contract, with its filters. One that cannot be read has an error in its place. Calls
   * `exchangeInfo`.
   */
  readonly getExchangeInfo: Priced<NoParams, Separate<SymbolRow>[]>;
  /** The last price and 24-hour figures, for one symbol or all. Calls `ticker/24hr`. */
  readonly getTickers: Priced<AnyPair, DayRow[]>;
  /** The best bid and ask, for one symbol or all. Calls `ticker/bookTicker`. */
  readonly getBookTickers: Priced<AnyPair, QuoteRow[]>;
  /** The mark price, index price and funding rate, for one symbol or all. Calls `premiumIndex`. */
  readonly getPremiumIndex: Priced<AnyPair, MarkRow[]>;
  /** A snapshot of the book. A larger `limit` weighs more against the rate limit. Calls `depth`. */
  readonly getDepth: Priced<Limited, DepthRow>;
  /** The latest public trades. Calls `trades`. */
  readonly getTrades: Priced<Limited, TradeRow[]>;
  /** Public trades, with those of one taker at one price joined. Calls `aggTrades`. */
  readonly getAggTrades: Priced<OnSymbol & Timed, AggTradeRow[]>;
  /** Candles of traded prices. Calls `klines`. */
  readonly getKlines: Priced<KlineParams, Candle[]>;
  /** A perpetual's settled funding rates. Calls `fundingRate`. */
  readonly getFundingRates: Priced<OnSymbol & Timed, FundingRow[]>;
}

function depthWeight({ limit = 500 }: Limited): number {
  return limit <= 50 ? 2 : limit <= 100 ? 5 : limit <= 500 ? 10 : 20;
}

function klineWeight({ limit = 500 }: KlineParams): number {
  return limit < 100 ? 1 : limit < 500 ? 2 : limit <= 1000 ? 5 : 10;
}

export function marketEndpoints(kind: MarketKind): MarketEndpoints {
  const { publicRead } = definer(kind);
  const isLinear = kind === "linear";
  return {
    getTime: publicRead("time", 1, field("serverTime", codec.time)),
    getExchangeInfo: publicRead(
      "exchangeInfo",
      1,
      field("symbols", list(codec.separately("symbol", SymbolRow))),
    ),
    getTickers: publicRead("ticker/24hr", bySymbol(1, 40), oneOrMany(DayRow)),
    getBookTickers: publicRead("ticker/bookTicker", bySymbol(2, 5), oneOrMany(QuoteRow)),
    getPremiumIndex: publicRead("premiumIndex", bySymbol(isLinear ? 1 : 10, 10), oneOrMany(MarkRow)),
    getDepth: publicRead("depth", depthWeight, DepthRow),
    getTrades: publicRead("trades", 5, list(TradeRow)),
    getAggTrades: publicRead("aggTrades", 20, list(AggTradeRow)),
    getKlines: publicRead("klines", klineWeight, list(KlineRow)),
    getFundingRates: {
      ...publicRead("fundingRate", 1, list(FundingRow)),
      bucket: isLinear ? FUNDING_CALLS : undefined,
    },
  };
}

export function fundingInfoEndpoint(kind: MarketKind): Priced<NoParams, FundingInfoRow[]> {
  return {
    ...definer(kind).publicRead("fundingInfo", 1, list(FundingInfoRow)),
    bucket: kind === "linear" ? FUNDING_CALLS : undefined,
  };
}
