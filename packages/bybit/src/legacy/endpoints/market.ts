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

/** Epoch milliseconds. */
export const getServerTime: Endpoint<NoParams, number> = publicRead(
  "/v2/public/time",
  codec.field("time_now", codec.seconds),
);

export const getAnnouncements: Endpoint<NoParams, rows.AnnouncementRow[]> = publicRead(
  "/v2/public/announcement",
  listed(rows.AnnouncementRow),
);

/** An unreadable row is given as an error, so that one odd symbol does not hide the rest. */
export const getSymbols: Endpoint<NoParams, (rows.SymbolRow | ExchangeError)[]> = publicRead(
  "/v2/public/symbols",
  result(codec.list(codec.separately("name", rows.SymbolRow))),
);

export const getKlines: Endpoint<KlineParams, rows.KlineRow[]> = publicRead(
  "/v2/public/kline/list",
  listed(rows.KlineRow),
);

export const getOrderBook: Endpoint<OnSymbol, rows.Stamped<rows.LevelRow>> = publicRead(
  "/v2/public/orderBook/L2",
  rows.stamped(rows.LevelRow),
);

export const getTickers: Endpoint<Partial<OnSymbol>, rows.Stamped<rows.TickerRow>> = publicRead(
  "/v2/public/tickers",
  rows.stamped(rows.TickerRow),
);

export const getTradingRecords: Endpoint<TradeParams, rows.TradeRow[]> = publicRead(
  "/v2/public/trading-records",
  listed(rows.TradeRow),
);

export const getPreviousFundingRate: Endpoint<OnSymbol, rows.FundingRateRow> = privateRead(
  "/open-api/funding/prev-funding-rate",
  "funding",
  result(rows.FundingRateRow),
);

export const getRiskLimits: Endpoint<NoParams, rows.RiskLimitRow[]> = privateRead(
  "/open-api/wallet/risk-limit/list",
  undefined,
  listed(rows.RiskLimitRow),
);
