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

export const getConfig: Endpoint<NoParams, ConfigRow> = privateRead(
  "/account/config",
  5,
  firstRow(ConfigRow),
);

export const getBalances: Endpoint<{ readonly ccy?: string | undefined }, BalanceRow[]> = privateRead(
  "/account/balance",
  10,
  firstRow(codec.field("details", codec.list(BalanceRow))),
);

export const getPositions: Endpoint<Filtered, PositionRow[]> = privateRead(
  "/account/positions",
  10,
  derivativeRows(PositionRow),
);

/** `after` and `before` are times. */
export const getPositionHistory: Endpoint<Filtered & Paged, ClosedRow[]> = privateRead(
  "/account/positions-history",
  10,
  derivativeRows(ClosedRow),
);

export const getLeverage: Endpoint<InMarginMode, LeverageRow[]> = privateRead(
  "/account/leverage-info",
  20,
  rows(LeverageRow),
);

export const setLeverage: Endpoint<LeverageParams, LeverageRow[]> = write(
  "/account/set-leverage",
  "idempotent",
  20,
  rows(LeverageRow),
);

export const setPositionMode: Endpoint<Pick<ConfigRow, "posMode">, void> = write(
  "/account/set-position-mode",
  "idempotent",
  5,
  codec.nothing,
);

export const adjustMargin: Endpoint<MarginParams, void> = write(
  "/account/position/margin-balance",
  "write",
  20,
  codec.nothing,
);

export const getFeeRates: Endpoint<OfType, FeeRow> = privateRead("/account/trade-fee", 5, firstRow(FeeRow));

/** Seven days of the trading account. */
export const getBills: Endpoint<BillParams & Filtered & Timed, BillRow[]> = privateRead(
  "/account/bills",
  5,
  rows(BillRow),
  1000,
);

/** Three months of the trading account. */
export const getBillArchive: Endpoint<BillParams & Filtered & Timed, BillRow[]> = privateRead(
  "/account/bills-archive",
  5,
  rows(BillRow),
);

/** A month of the funding account. `after` and `before` are times. */
export const getAssetBills: Endpoint<BillParams, BillRow[]> = privateRead(
  "/asset/bills",
  6,
  rows(BillRow),
  1000,
);

/** The funding account's older bills, asked in the same way. */
export const getAssetBillArchive: Endpoint<BillParams, BillRow[]> = privateRead(
  "/asset/bills-history",
  1,
  rows(BillRow),
  1000,
);
