import type { ExchangeError } from "@perpkit/core";
import { codec, type Endpoint, type NoParams } from "@perpkit/core/adapter";
import { listed, payload } from "../rows/envelope.js";
import * as rows from "../rows/market.js";
import { type OnContract, publicRead } from "./define.js";

interface Limited extends OnContract {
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

export const ping: Endpoint<NoParams, void> = publicRead("ping", codec.nothing);

/** Epoch milliseconds. */
export const getServerTime: Endpoint<NoParams, number> = publicRead(
  "time",
  payload(codec.field("serverTime", codec.time)),
);

/** An unreadable row is given as an error, so that one odd contract does not hide the rest. */
export const getContracts: Endpoint<NoParams, (rows.ContractRow | ExchangeError)[]> = publicRead(
  "contracts",
  payload(codec.list(codec.separately("symbol", rows.ContractRow))),
);

export const getDepth: Endpoint<Limited, rows.DepthRow> = publicRead("depth", payload(rows.DepthRow));

export const getTicker: Endpoint<OnContract, rows.TickerRow> = publicRead("ticker", payload(rows.TickerRow));

/** By stream id, such as `e_btcusdt`. */
export const getAllTickers: Endpoint<NoParams, Record<string, rows.TickerRow>> = publicRead(
  "ticker_all",
  payload(codec.dictionary(rows.TickerRow)),
);

export const getIndex: Endpoint<OnContract, rows.IndexRow> = publicRead("index", payload(rows.IndexRow));

export const getKlines: Endpoint<KlineParams, rows.KlineRow[]> = publicRead("klines", listed(rows.KlineRow));
