import type { ExchangeError } from "@perpkit/core";
import { codec, type Endpoint, type NoParams } from "@perpkit/core/adapter";
import type { WireInterval } from "../../common.js";
import { listed, result } from "../rows/envelope.js";
import * as rows from "../rows/market.js";
import { type OnSymbol, privateRead, publicRead } from "./define.js";

export interface KlineParams extends OnSymbol {
  readonly interval: WireInterval | "Y";
  /** Epoch seconds. */
  readonly from: number;
  readonly limit?: number | undefined;
}

export interface TradeParams extends OnSymbol {
  /** The id of the first trade wanted. */
  readonly from?: string | undefined;
  readonly limit?: number | undefined;
}

/** The venue's time in epoch milliseconds. Calls `/v2/public/time`. */
export const getServerTime: Endpoint<NoParams, number> = publicRead(
  "/v2/public/time",
  codec.field("time_now", codec.seconds),
);

/** The venue's recent announcements. Calls `/v2/public/announcement`. */
export const getAnnouncements: Endpoint<NoParams, rows.AnnouncementRow[]> = publicRead(
  "/v2/public/announcement",
  listed(rows.AnnouncementRow),
);

/**
 * Every contract, with its grid and limits. An unreadable row is given as an error, so that one odd symbol
 * does not hide the rest. Calls `/v2/public/symbols`.
 */
export const getSymbols: Endpoint<NoParams, (rows.SymbolRow | ExchangeError)[]> = publicRead(
  "/v2/public/symbols",
  result(codec.list(codec.separately("name", rows.SymbolRow))),
);

/** Candles of traded prices. Calls `/v2/public/kline/list`. */
export const getKlines: Endpoint<KlineParams, rows.KlineRow[]> = publicRead(
  "/v2/public/kline/list",
  listed(rows.KlineRow),
);

/** A snapshot of the book, as one list of both sides' levels. Calls `/v2/public/orderBook/L2`. */
export const getOrderBook: Endpoint<OnSymbol, rows.Stamped<rows.LevelRow>> = publicRead(
  "/v2/public/orderBook/L2",
  rows.stamped(rows.LevelRow),
);

/** Prices and 24-hour figures, for one symbol or all. Calls `/v2/public/tickers`. */
export const getTickers: Endpoint<Partial<OnSymbol>, rows.Stamped<rows.TickerRow>> = publicRead(
  "/v2/public/tickers",
  rows.stamped(rows.TickerRow),
);

/** Recent public trades. Calls `/v2/public/trading-records`. */
export const getTradingRecords: Endpoint<TradeParams, rows.TradeRow[]> = publicRead(
  "/v2/public/trading-records",
  listed(rows.TradeRow),
);

/** The funding rate that was settled last. It needs a key. Calls `/open-api/funding/prev-funding-rate`. */
export const getPreviousFundingRate: Endpoint<OnSymbol, rows.FundingRateRow> = privateRead(
  "/open-api/funding/prev-funding-rate",
  "funding",
  result(rows.FundingRateRow),
);

/**
 * The tiers of position value, with the ids that `setRiskLimit` takes. Calls
 * `/open-api/wallet/risk-limit/list`.
 */
export const getRiskLimits: Endpoint<NoParams, rows.RiskLimitRow[]> = privateRead(
  "/open-api/wallet/risk-limit/list",
  undefined,
  listed(rows.RiskLimitRow),
);
