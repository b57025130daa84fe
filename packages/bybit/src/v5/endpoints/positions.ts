import { type Amount, codec, type Endpoint } from "@perpkit/core/adapter";
import { type Listed, listed, result } from "../rows/envelope.js";
import * as rows from "../rows/positions.js";
import {
  type Filtered,
  type InCategory,
  type OnSymbol,
  type Paged,
  privateRead,
  type Timed,
  write,
} from "./define.js";
import type { ExitParams } from "./orders.js";

export interface OnLeg extends OnSymbol {
  readonly positionIdx?: 0 | 1 | 2 | undefined;
}

export interface LeverageParams extends OnSymbol {
  readonly buyLeverage: Amount;
  readonly sellLeverage: Amount;
}

export interface PositionModeParams extends InCategory {
  readonly symbol?: string | undefined;
  readonly coin?: string | undefined;
  /** 0 is one-way, 3 is hedge. */
  readonly mode: 0 | 3;
}

export interface TradingStopParams extends OnSymbol, ExitParams {
  readonly positionIdx: 0 | 1 | 2;
  readonly tpslMode: "Full" | "Partial";
  readonly trailingStop?: Amount | undefined;
  readonly activePrice?: Amount | undefined;
  readonly tpSize?: Amount | undefined;
  readonly slSize?: Amount | undefined;
}

/** A page of positions, with a row for each leg. Calls `/v5/position/list`. */
export const getPositions: Endpoint<Filtered & Paged, Listed<rows.PositionRow>> = privateRead(
  "/v5/position/list",
  50,
  listed(rows.PositionRow),
);

/** Sets a contract's leverage for each side. Calls `/v5/position/set-leverage`. */
export const setLeverage: Endpoint<LeverageParams, void> = write(
  "/v5/position/set-leverage",
  "idempotent",
  10,
  codec.nothing,
);

/** Chooses one-way or hedge mode, for a symbol or a settle coin. Calls `/v5/position/switch-mode`. */
export const switchPositionMode: Endpoint<PositionModeParams, void> = write(
  "/v5/position/switch-mode",
  "idempotent",
  10,
  codec.nothing,
);

/**
 * Sets a position's take-profit, stop-loss or trailing stop. Never resent, because in `Partial` mode each
 * call adds another stop. Calls `/v5/position/trading-stop`.
 */
export const setTradingStop: Endpoint<TradingStopParams, void> = write(
  "/v5/position/trading-stop",
  "write",
  10,
  codec.nothing,
);

/** Adds margin to an isolated position, or takes it away if negative. Calls `/v5/position/add-margin`. */
export const addMargin: Endpoint<OnLeg & { readonly margin: Amount }, rows.PositionRow> = write(
  "/v5/position/add-margin",
  "write",
  10,
  result(rows.LoosePositionRow),
);

/**
 * With 1, has the venue top up an isolated position from the balance. Calls
 * `/v5/position/set-auto-add-margin`.
 */
export const setAutoAddMargin: Endpoint<OnLeg & { readonly autoAddMargin: 0 | 1 }, void> = write(
  "/v5/position/set-auto-add-margin",
  "idempotent",
  10,
  codec.nothing,
);

/** A page of the profit that closing orders realized. Calls `/v5/position/closed-pnl`. */
export const getClosedPnl: Endpoint<
  Pick<Filtered, "category" | "symbol"> & Timed & Paged,
  Listed<rows.ClosedPnlRow>
> = privateRead("/v5/position/closed-pnl", 50, listed(rows.ClosedPnlRow));
