import type { Candle, ExchangeError } from "@perpkit/core";
import { codec, type Endpoint, type NoParams } from "@perpkit/core/adapter";
import type { WireInterval } from "../../common.js";
import { type Listed, listed, result } from "../rows/envelope.js";
import * as rows from "../rows/market.js";
import { type InCategory, type OnSymbol, type Paged, publicRead, type Timed } from "./define.js";

export interface MaybeSymbol extends InCategory {
  readonly symbol?: string | undefined;
}

export interface Limited extends OnSymbol {
  readonly limit?: number | undefined;
}

export interface InstrumentParams extends MaybeSymbol, Paged {
  readonly baseCoin?: string | undefined;
  readonly status?: "PreLaunch" | "Trading" | "Delivering" | "Closed" | undefined;
}

export interface KlineParams extends Limited {
  readonly interval: WireInterval;
  readonly start?: number | undefined;
  readonly end?: number | undefined;
}

export interface OpenInterestParams extends OnSymbol, Timed, Paged {
  readonly intervalTime: "5min" | "15min" | "30min" | "1h" | "4h" | "1d";
}

export interface AnnouncementParams {
  readonly locale: string;
  readonly type?: string | undefined;
  readonly tag?: string | undefined;
  readonly page?: number | undefined;
  readonly limit?: number | undefined;
}

type PriceKlines = Endpoint<KlineParams, Listed<Omit<Candle, "volume">>>;

const millisOfNanos = codec.scalar("epoch nanoseconds", (input) =>
  typeof input === "string" && /^\d{19}$/.test(input) ? Number(input.slice(0, -6)) : undefined,
);

/** The venue's time in epoch milliseconds. Calls `/v5/market/time`. */
export const getServerTime: Endpoint<NoParams, number> = publicRead(
  "/v5/market/time",
  result(codec.field("timeNano", millisOfNanos)),
);

/**
 * A page of contracts, with their grids and limits. An unreadable row is given as an error, so that one odd
 * instrument does not hide the rest. Calls `/v5/market/instruments-info`.
 */
export const getInstruments: Endpoint<
  InstrumentParams,
  Listed<rows.InstrumentRow | ExchangeError>
> = publicRead("/v5/market/instruments-info", listed(codec.separately("symbol", rows.InstrumentRow)));

/**
 * Prices, 24-hour figures and funding rates, for one symbol or a whole category. Calls `/v5/market/tickers`.
 */
export const getTickers: Endpoint<MaybeSymbol, rows.Tickers> = publicRead("/v5/market/tickers", rows.Tickers);

/** A snapshot of the book, to `limit` levels a side. Calls `/v5/market/orderbook`. */
export const getOrderBook: Endpoint<Limited, rows.BookRow> = publicRead(
  "/v5/market/orderbook",
  result(rows.BookRow),
);

/** The latest public trades. Calls `/v5/market/recent-trade`. */
export const getRecentTrades: Endpoint<Limited, Listed<rows.TradeRow>> = publicRead(
  "/v5/market/recent-trade",
  listed(rows.TradeRow),
);

/** Candles of traded prices. Calls `/v5/market/kline`. */
export const getKlines: Endpoint<KlineParams, Listed<Candle>> = publicRead(
  "/v5/market/kline",
  listed(rows.KlineRow),
);

/** Candles of the mark price, which have no volume. Calls `/v5/market/mark-price-kline`. */
export const getMarkPriceKlines: PriceKlines = publicRead(
  "/v5/market/mark-price-kline",
  listed(rows.PriceKlineRow),
);

/** Candles of the index price, which have no volume. Calls `/v5/market/index-price-kline`. */
export const getIndexPriceKlines: PriceKlines = publicRead(
  "/v5/market/index-price-kline",
  listed(rows.PriceKlineRow),
);

/** A perpetual's settled funding rates. Calls `/v5/market/funding/history`. */
export const getFundingHistory: Endpoint<Limited & Timed, Listed<rows.FundingRateRow>> = publicRead(
  "/v5/market/funding/history",
  listed(rows.FundingRateRow),
);

/** A page of the size of all open positions in a contract, over time. Calls `/v5/market/open-interest`. */
export const getOpenInterest: Endpoint<OpenInterestParams, Listed<rows.OpenInterestRow>> = publicRead(
  "/v5/market/open-interest",
  listed(rows.OpenInterestRow),
);

/** The tiers of position value, each with its leverage and margin rates. Calls `/v5/market/risk-limit`. */
export const getRiskLimits: Endpoint<
  MaybeSymbol & Pick<Paged, "cursor">,
  Listed<rows.RiskLimitRow>
> = publicRead("/v5/market/risk-limit", listed(rows.RiskLimitRow));

/** A page of the venue's announcements in one locale. Calls `/v5/announcements/index`. */
export const getAnnouncements: Endpoint<AnnouncementParams, Listed<rows.AnnouncementRow>> = publicRead(
  "/v5/announcements/index",
  listed(rows.AnnouncementRow),
);

/** Planned and running maintenance. Calls `/v5/system/status`. */
export const getSystemStatus: Endpoint<NoParams, Listed<rows.MaintenanceRow>> = publicRead(
  "/v5/system/status",
  listed(rows.MaintenanceRow),
);
