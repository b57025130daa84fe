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

export const getTime: Endpoint<NoParams, number> = publicRead(
  "/public/time",
  10,
  firstRow(codec.field("ts", codec.time)),
);

export const getInstruments: Endpoint<OfType, Separate<InstrumentRow>[]> = publicRead(
  "/public/instruments",
  20,
  rows(codec.separately("instId", InstrumentRow)),
);

export const getTicker: Endpoint<OnInstId, TickerRow[]> = publicRead("/market/ticker", 20, rows(TickerRow));

export const getTickers: Endpoint<Omit<OfType, "instId">, TickerRow[]> = publicRead(
  "/market/tickers",
  20,
  rows(TickerRow),
);

export const getMarkPrices: Endpoint<OfType, MarkPriceRow[]> = publicRead(
  "/public/mark-price",
  "per instrument",
  rows(MarkPriceRow),
);

export const getIndexTickers: Endpoint<OnInstId | { readonly quoteCcy: string }, IndexRow[]> = publicRead(
  "/market/index-tickers",
  20,
  rows(IndexRow),
);

export const getOrderBook: Endpoint<OnInstId & { readonly sz?: number | undefined }, BookRow> = publicRead(
  "/market/books",
  40,
  firstRow(BookRow),
);

export const getTrades: Endpoint<OnInstId & Pick<Paged, "limit">, TradeRow[]> = publicRead(
  "/market/trades",
  100,
  rows(TradeRow),
);

export const getCandles: Endpoint<CandleParams, CandleRow[]> = publicRead(
  "/market/candles",
  40,
  rows(CandleRow),
);

export const getHistoryCandles: Endpoint<CandleParams, CandleRow[]> = publicRead(
  "/market/history-candles",
  20,
  rows(CandleRow),
);

export const getFundingRates: Endpoint<OnInstId, FundingRow[]> = publicRead(
  "/public/funding-rate",
  "per instrument",
  rows(FundingRow),
);

export const getFundingHistory: Endpoint<OnInstId & Paged, PastFundingRow[]> = publicRead(
  "/public/funding-rate-history",
  "per instrument",
  rows(PastFundingRow),
);

export const getPositionTiers: Endpoint<OfType & { readonly tdMode: MarginMode }, TierRow[]> = publicRead(
  "/public/position-tiers",
  10,
  rows(TierRow),
);
