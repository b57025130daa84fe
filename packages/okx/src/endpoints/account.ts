import type { MarginMode } from "@perpkit/core";
import { type Amount, codec, type Endpoint, type NoParams } from "@perpkit/core/adapter";
import {
  BalanceRow,
  BillRow,
  ClosedRow,
  ConfigRow,
  FeeRow,
  LeverageRow,
  PositionRow,
} from "../rows/account.js";
import { derivativeRows, firstRow, type PosSide, rows } from "../rows/envelope.js";
import { type Filtered, type OnInstId, type Paged, privateRead, type Timed, write } from "./define.js";
import type { OfType } from "./market.js";

export interface InMarginMode extends OnInstId {
  readonly mgnMode: MarginMode;
}

export interface LeverageParams extends InMarginMode {
  readonly lever: Amount;
  /** Needed for isolated margin on a hedge account. */
  readonly posSide?: PosSide | undefined;
}

export interface MarginParams extends OnInstId {
  readonly posSide: PosSide;
  readonly type: "add" | "reduce";
  readonly amt: Amount;
}

export interface BillParams extends Paged {
  readonly ccy?: string | undefined;
  readonly type?: string | undefined;
}

/** The account's level and position mode, and the key's permissions. Calls `/api/v5/account/config`. */
export const getConfig: Endpoint<NoParams, ConfigRow> = privateRead(
  "/account/config",
  5,
  firstRow(ConfigRow),
);

/** The trading account's balances, with a row for each currency. Calls `/api/v5/account/balance`. */
export const getBalances: Endpoint<{ readonly ccy?: string | undefined }, BalanceRow[]> = privateRead(
  "/account/balance",
  10,
  firstRow(codec.field("details", codec.list(BalanceRow))),
);

/** Positions in swaps and futures, sized in contracts. Calls `/api/v5/account/positions`. */
export const getPositions: Endpoint<Filtered, PositionRow[]> = privateRead(
  "/account/positions",
  10,
  derivativeRows(PositionRow),
);

/**
 * A page of positions that are closed, wholly or in part. A partly closed row is rewritten later. `after` and
 * `before` are times. Calls `/api/v5/account/positions-history`.
 */
export const getPositionHistory: Endpoint<Filtered & Paged, ClosedRow[]> = privateRead(
  "/account/positions-history",
  10,
  derivativeRows(ClosedRow),
);

/** An instrument's leverage under one margin mode. Calls `/api/v5/account/leverage-info`. */
export const getLeverage: Endpoint<InMarginMode, LeverageRow[]> = privateRead(
  "/account/leverage-info",
  20,
  rows(LeverageRow),
);

/** Sets an instrument's leverage under one margin mode. Calls `/api/v5/account/set-leverage`. */
export const setLeverage: Endpoint<LeverageParams, LeverageRow[]> = write(
  "/account/set-leverage",
  "idempotent",
  20,
  rows(LeverageRow),
);

/** Chooses net or long-and-short mode for the whole account. Calls `/api/v5/account/set-position-mode`. */
export const setPositionMode: Endpoint<Pick<ConfigRow, "posMode">, void> = write(
  "/account/set-position-mode",
  "idempotent",
  5,
  codec.nothing,
);

/** Adds margin to an isolated position, or takes it away. Calls `/api/v5/account/position/margin-balance`. */
export const adjustMargin: Endpoint<MarginParams, void> = write(
  "/account/position/margin-balance",
  "write",
  20,
  codec.nothing,
);

/**
 * The account's fee rates. On OKX a negative rate is a fee, and a positive one a rebate. Calls
 * `/api/v5/account/trade-fee`.
 */
export const getFeeRates: Endpoint<OfType, FeeRow> = privateRead("/account/trade-fee", 5, firstRow(FeeRow));

/**
 * A page of changes to the trading account's balances, from the last seven days. Calls
 * `/api/v5/account/bills`.
 */
export const getBills: Endpoint<BillParams & Filtered & Timed, BillRow[]> = privateRead(
  "/account/bills",
  5,
  rows(BillRow),
  1000,
);

/**
 * A page of changes to the trading account's balances, from the last three months. Calls
 * `/api/v5/account/bills-archive`.
 */
export const getBillArchive: Endpoint<BillParams & Filtered & Timed, BillRow[]> = privateRead(
  "/account/bills-archive",
  5,
  rows(BillRow),
);

/**
 * A page of changes to the funding account, from the last month. `after` and `before` are times. Calls
 * `/api/v5/asset/bills`.
 */
export const getAssetBills: Endpoint<BillParams, BillRow[]> = privateRead(
  "/asset/bills",
  6,
  rows(BillRow),
  1000,
);

/**
 * A page of the funding account's older changes. `after` and `before` are times. Calls
 * `/api/v5/asset/bills-history`.
 */
export const getAssetBillArchive: Endpoint<BillParams, BillRow[]> = privateRead(
  "/asset/bills-history",
  1,
  rows(BillRow),
  1000,
);
