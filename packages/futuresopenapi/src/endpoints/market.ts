import type { ExchangeError } from "@perpkit/core";
import { codec, type Endpoint, type NoParams } from "@perpkit/core/adapter";
import { listed, payload } from "../rows/envelope.js";
import * as rows from "../rows/market.js";
import { type OnContract, publicRead } from "./define.js";

export interface Limited extends OnContract {
  readonly limit?: number | undefined;
}

export interface KlineParams extends Limited {
  readonly interval:
    | "1min"
    | "5min"
    | "15min"
    | "30min"
    | "60min"
    | "1h"
    | "4h"
    | "1day"
    | "1week"
    | "1month";
  readonly startTime?: number | undefined;
  readonly endTime?: number | undefined;
}

/** Resolves if the venue answers. Calls `ping`. */
export const ping: Endpoint<NoParams, void> = publicRead("ping", codec.nothing);

/** The venue's time in epoch milliseconds. Calls `time`. */
export const getServerTime: Endpoint<NoParams, number> = publicRead(
  "time",
  payload(codec.field("serverTime", codec.time)),
);

/**
 * Every contract, with its size and limits. An unreadable row is given as an error, so that one odd contract
 * does not hide the rest. Calls `contracts`.
 */
export const getContracts: Endpoint<NoParams, (rows.ContractRow | ExchangeError)[]> = publicRead(
  "contracts",
  payload(codec.list(codec.separately("symbol", rows.ContractRow))),
);

/** A snapshot of the book, sized in contracts. Calls `depth`. */
export const getDepth: Endpoint<Limited, rows.DepthRow> = publicRead("depth", payload(rows.DepthRow));

/** One contract's prices and 24-hour figures. Calls `ticker`. */
export const getTicker: Endpoint<OnContract, rows.TickerRow> = publicRead("ticker", payload(rows.TickerRow));

/** Every contract's ticker, by stream id, such as `e_btcusdt`. Calls `ticker_all`. */
export const getAllTickers: Endpoint<NoParams, Record<string, rows.TickerRow>> = publicRead(
  "ticker_all",
  payload(codec.dictionary(rows.TickerRow)),
);

/** A contract's index price, mark price and funding rate. Calls `index`. */
export const getIndex: Endpoint<OnContract, rows.IndexRow> = publicRead("index", payload(rows.IndexRow));

/** Candles of traded prices. Calls `klines`. */
export const getKlines: Endpoint<KlineParams, rows.KlineRow[]> = publicRead("klines", listed(rows.KlineRow));
