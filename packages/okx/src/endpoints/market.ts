import type { Interval, MarginMode } from "@perpkit/core";
import { codec, type Endpoint, type NoParams } from "@perpkit/core/adapter";
import { firstRow, rows, type Separate } from "../rows/envelope.js";
import {
  BookRow,
  CandleRow,
  FundingRow,
  IndexRow,
  InstrumentRow,
  type InstType,
  MarkPriceRow,
  PastFundingRow,
  TickerRow,
  TierRow,
  TradeRow,
} from "../rows/market.js";
import { type OnInstId, type Paged, publicRead } from "./define.js";

/** Without `utc`, the long bars open on Hong Kong time. */
export const BARS: Readonly<Record<Interval, string>> = {
  "1m": "1m",
  "3m": "3m",
  "5m": "5m",
  "15m": "15m",
  "30m": "30m",
  "1h": "1H",
  "2h": "2H",
  "4h": "4H",
  "6h": "6Hutc",
  "12h": "12Hutc",
  "1d": "1Dutc",
  "1w": "1Wutc",
  "1M": "1Mutc",
};

export interface OfType {
  readonly instType: InstType;
  readonly instFamily?: string | undefined;
  readonly instId?: string | undefined;
}

/** `after` and `before` are times. */
export interface CandleParams extends OnInstId, Paged {
  readonly bar?: string | undefined;
}

/** The venue's time in epoch milliseconds. Calls `/api/v5/public/time`. */
export const getTime: Endpoint<NoParams, number> = publicRead(
  "/public/time",
  10,
  firstRow(codec.field("ts", codec.time)),
);

/**
 * The contracts of one type. A row that cannot be read, such as the blank one of a contract that has not
 * opened, is an error in the list. Calls `/api/v5/public/instruments`.
 */
export const getInstruments: Endpoint<OfType, Separate<InstrumentRow>[]> = publicRead(
  "/public/instruments",
  20,
  rows(codec.separately("instId", InstrumentRow)),
);

/** One instrument's prices and 24-hour figures. Calls `/api/v5/market/ticker`. */
export const getTicker: Endpoint<OnInstId, TickerRow[]> = publicRead("/market/ticker", 20, rows(TickerRow));

/** Prices and 24-hour figures for every instrument of one type. Calls `/api/v5/market/tickers`. */
export const getTickers: Endpoint<Omit<OfType, "instId">, TickerRow[]> = publicRead(
  "/market/tickers",
  20,
  rows(TickerRow),
);

/** Mark prices, for one instrument or all of a type. Calls `/api/v5/public/mark-price`. */
export const getMarkPrices: Endpoint<OfType, MarkPriceRow[]> = publicRead(
  "/public/mark-price",
  "per instrument",
  rows(MarkPriceRow),
);

/** Index prices. `instId` is an index, as in `BTC-USDT`. Calls `/api/v5/market/index-tickers`. */
export const getIndexTickers: Endpoint<OnInstId | { readonly quoteCcy: string }, IndexRow[]> = publicRead(
  "/market/index-tickers",
  20,
  rows(IndexRow),
);

/** A snapshot of the book, to `sz` levels a side, sized in contracts. Calls `/api/v5/market/books`. */
export const getOrderBook: Endpoint<OnInstId & { readonly sz?: number | undefined }, BookRow> = publicRead(
  "/market/books",
  40,
  firstRow(BookRow),
);

/** The latest public trades, sized in contracts. Calls `/api/v5/market/trades`. */
export const getTrades: Endpoint<OnInstId & Pick<Paged, "limit">, TradeRow[]> = publicRead(
  "/market/trades",
  100,
  rows(TradeRow),
);

/** A page of the latest 1,440 candles. Calls `/api/v5/market/candles`. */
export const getCandles: Endpoint<CandleParams, CandleRow[]> = publicRead(
  "/market/candles",
  40,
  rows(CandleRow),
);

/** A page of candles, reaching further back than `getCandles`. Calls `/api/v5/market/history-candles`. */
export const getHistoryCandles: Endpoint<CandleParams, CandleRow[]> = publicRead(
  "/market/history-candles",
  20,
  rows(CandleRow),
);

/** A swap's coming funding rate. With `ANY` as `instId`, every swap's. Calls `/api/v5/public/funding-rate`. */
export const getFundingRates: Endpoint<OnInstId, FundingRow[]> = publicRead(
  "/public/funding-rate",
  "per instrument",
  rows(FundingRow),
);

/** A page of a swap's settled funding rates. Calls `/api/v5/public/funding-rate-history`. */
export const getFundingHistory: Endpoint<OnInstId & Paged, PastFundingRow[]> = publicRead(
  "/public/funding-rate-history",
  "per instrument",
  rows(PastFundingRow),
);

/**
 * The tiers of position size, in contracts, each with its leverage and margin rates. Calls
 * `/api/v5/public/position-tiers`.
 */
export const getPositionTiers: Endpoint<OfType & { readonly tdMode: MarginMode }, TierRow[]> = publicRead(
  "/public/position-tiers",
  10,
  rows(TierRow),
);
