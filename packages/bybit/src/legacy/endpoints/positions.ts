import { type Amount, codec, type Endpoint, type NoParams } from "@perpkit/core/adapter";
import * as rows from "../rows/account.js";
import { ifAny, result } from "../rows/envelope.js";
import { type OnSymbol, privateRead, write } from "./define.js";

/** "0" removes a stop. */
export interface TradingStopParams extends OnSymbol {
  readonly take_profit?: Amount | undefined;
  readonly stop_loss?: Amount | undefined;
  readonly trailing_stop?: Amount | undefined;
}

/** One symbol's position. Calls `/v2/private/position/list`. */
export const getPosition: Endpoint<OnSymbol, rows.PositionRow> = privateRead(
  "/v2/private/position/list",
  "positions",
  result(rows.PositionRow),
);

/** Every symbol's position. Calls `/position/list`. */
export const getPositions: Endpoint<NoParams, rows.PositionRow[]> = privateRead(
  "/position/list",
  "positions",
  result(codec.list(rows.PositionRow)),
);

/** The leverage that is set, by symbol. Calls `/user/leverage`. */
export const getLeverage: Endpoint<NoParams, Record<string, rows.LeverageRow>> = privateRead(
  "/user/leverage",
  "positions",
  result(codec.dictionary(rows.LeverageRow)),
);

/**
 * Sets a symbol's leverage. "0" chooses cross margin, and anything else isolated. Calls
 * `/user/leverage/save`.
 */
export const setLeverage: Endpoint<OnSymbol & { readonly leverage: Amount }, void> = write(
  "/user/leverage/save",
  "idempotent",
  "settings",
  codec.nothing,
);

/** Changes an isolated position's margin by an amount of its coin. Calls `/position/change-position-margin`. */
export const changePositionMargin: Endpoint<OnSymbol & { readonly margin: Amount }, void> = write(
  "/position/change-position-margin",
  "write",
  "settings",
  codec.nothing,
);

/**
 * Sets a position's take-profit, stop-loss or trailing stop. "0" removes one. Calls
 * `/open-api/position/trading-stop`.
 */
export const setTradingStop: Endpoint<TradingStopParams, rows.PositionRow | undefined> = write(
  "/open-api/position/trading-stop",
  "idempotent",
  "settings",
  ifAny(rows.PositionRow),
);

/**
 * Moves a position to a tier of `getRiskLimits`. Gives nothing if the limit was already the one asked for.
 * Calls `/open-api/wallet/risk-limit`.
 */
export const setRiskLimit: Endpoint<
  OnSymbol & { readonly risk_id: number },
  rows.RiskLimitChange | undefined
> = write("/open-api/wallet/risk-limit", "idempotent", "settings", ifAny(rows.RiskLimitChange));
