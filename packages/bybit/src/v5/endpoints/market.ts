import type { Candle, ExchangeError } from "@perpkit/core";
import { codec, type Endpoint, type NoParams } from "@perpkit/core/adapter";
import type { WireInterval } from "../../common.js";
import { type Listed, listed, result } from "../rows/envelope.js";
import * as rows from "../rows/market.js";
import { type InCategory, type OnSymbol, type Paged, publicRead, type Timed } from "./define.js";

interface MaybeSymbol extends InCategory {
  readonly symbol?: string | undefined;
}

interface Limited extends OnSymbol {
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

/** Epoch milliseconds. */
export const getServerTime: Endpoint<NoParams, number> = publicRead(
  "/v5/market/time",
  result(codec.field("timeNano", millisOfNanos)),
);

/** An unreadable row is given as an error, so that one odd instrument does not hide the rest. */
export const getInstruments: Endpoint<
  InstrumentParams,
  Listed<rows.InstrumentRow | ExchangeError>
> = publicRead("/v5/market/instruments-info", listed(codec.separately("symbol", rows.InstrumentRow)));

export const getTickers: Endpoint<MaybeSymbol, rows.Tickers> = publicRead("/v5/market/tickers", rows.Tickers);

export const getOrderBook: Endpoint<Limited, rows.BookRow> = publicRead(
  "/v5/market/orderbook",
  result(rows.BookRow),
);

export const getRecentTrades: Endpoint<Limited, Listed<rows.TradeRow>> = publicRead(
  "/v5/market/recent-trade",
  listed(rows.TradeRow),
);

export const getKlines: Endpoint<KlineParams, Listed<Candle>> = publicRead(
  "/v5/market/kline",
  listed(rows.KlineRow),
);

export const getMarkPriceKlines: PriceKlines = publicRead(
  "/v5/market/mark-price-kline",
  listed(rows.PriceKlineRow),
);

export const getIndexPriceKlines: PriceKlines = publicRead(
  "/v5/market/index-price-kline",
  listed(rows.PriceKlineRow),
);

export const getFundingHistory: Endpoint<Limited & Timed, Listed<rows.FundingRateRow>> = publicRead(
  "/v5/market/funding/history",
  listed(rows.FundingRateRow),
);

export const getOpenInterest: Endpoint<OpenInterestParams, Listed<rows.OpenInterestRow>> = publicRead(
  "/v5/market/open-interest",
  listed(rows.OpenInterestRow),
);

export const getRiskLimits: Endpoint<
  MaybeSymbol & Pick<Paged, "cursor">,
  Listed<rows.RiskLimitRow>
> = publicRead("/v5/market/risk-limit", listed(rows.RiskLimitRow));

export const getAnnouncements: Endpoint<AnnouncementParams, Listed<rows.AnnouncementRow>> = publicRead(
  "/v5/announcements/index",
  listed(rows.AnnouncementRow),
);

export const getSystemStatus: Endpoint<NoParams, Listed<rows.MaintenanceRow>> = publicRead(
  "/v5/system/status",
  listed(rows.MaintenanceRow),
);
