import { type Amount, codec, type Endpoint, type NoParams } from "@perpkit/core/adapter";
import * as rows from "../rows/account.js";
import { confirmed, holding, listed, payload } from "../rows/envelope.js";
import { type FromId, get, limited, type OnContract, type PageParams, post } from "./define.js";

export interface ProfitParams extends FromId {
  /** Give both times or neither. */
  readonly startTime?: number | undefined;
  readonly endTime?: number | undefined;
}

export interface TransactionParams extends PageParams {
  /** The margin coin. */
  readonly symbol: string;
  readonly beginTime: number;
  readonly endTime: number;
  readonly type?: string | undefined;
  readonly assetType?: 0 | 1 | 2 | undefined;
}

/** The balance of each margin coin, with its positions. Calls `account`. */
export const getAccount: Endpoint<NoParams, rows.AccountRow[]> = limited(
  get("account", payload(rows.AccountRows)),
);

/**
 * One contract's positions, in brief. It is known from Koinbay, and other brands may lack it. Calls
 * `positions`.
 */
export const getPositions: Endpoint<OnContract, rows.BriefPositionRow[]> = get(
  "positions",
  holding("positions", codec.field("positions", codec.list(rows.BriefPositionRow))),
);

/** A page of positions. It is known from FameEX, and other brands may lack it. Calls `positionList`. */
export const getPositionList: Endpoint<Partial<OnContract> & PageParams, rows.PositionPage> = post(
  "positionList",
  "read",
  holding("records", rows.positionPage(rows.NamedPositionRow)),
);

/** The profit of closed positions. Calls `profitHistorical`. */
export const getProfitHistory: Endpoint<ProfitParams, rows.ProfitRow[]> = post(
  "profitHistorical",
  "read",
  listed(rows.ProfitRow),
);

/** A page of changes to the account's balances. Calls `get_user_transaction`. */
export const getTransactions: Endpoint<TransactionParams, rows.TransactionPage> = post(
  "get_user_transaction",
  "read",
  holding("transList", rows.TransactionPage),
);

/** Sets a contract's leverage to `nowLevel`. Calls `edit_lever`. */
export const setLeverage: Endpoint<OnContract & { readonly nowLevel: number }, void> = post(
  "edit_lever",
  "idempotent",
  confirmed,
);

/** Sets a contract's margin mode: 1 is cross, and 2 isolated. Calls `edit_user_margin_model`. */
export const setMarginMode: Endpoint<OnContract & { readonly marginModel: 1 | 2 }, void> = post(
  "edit_user_margin_model",
  "idempotent",
  confirmed,
);

/**
 * Sets the position mode. 1 is one-way, 2 hedge. It changes the whole account, whichever contract is named.
 * Calls `edit_user_position_model`.
 */
export const setPositionMode: Endpoint<OnContract & { readonly positionModel: 1 | 2 }, void> = post(
  "edit_user_position_model",
  "idempotent",
  confirmed,
);

/** Changes the margin of an isolated position, which is named by its id. Calls `edit_position_margin`. */
export const changePositionMargin: Endpoint<{ readonly positionId: string; readonly amount: Amount }, void> =
  post("edit_position_margin", "write", confirmed);
