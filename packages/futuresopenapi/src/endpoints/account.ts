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

export const getAccount: Endpoint<NoParams, rows.AccountRow[]> = limited(
  get("account", payload(rows.AccountRows)),
);

/** Known from Koinbay. */
export const getPositions: Endpoint<OnContract, rows.BriefPositionRow[]> = get(
  "positions",
  holding("positions", codec.field("positions", codec.list(rows.BriefPositionRow))),
);

/** Known from FameEX. */
export const getPositionList: Endpoint<Partial<OnContract> & PageParams, rows.PositionPage> = post(
  "positionList",
  "read",
  holding("records", rows.positionPage(rows.NamedPositionRow)),
);

export const getProfitHistory: Endpoint<ProfitParams, rows.ProfitRow[]> = post(
  "profitHistorical",
  "read",
  listed(rows.ProfitRow),
);

export const getTransactions: Endpoint<TransactionParams, rows.TransactionPage> = post(
  "get_user_transaction",
  "read",
  holding("transList", rows.TransactionPage),
);

export const setLeverage: Endpoint<OnContract & { readonly nowLevel: number }, void> = post(
  "edit_lever",
  "idempotent",
  confirmed,
);

/** 1 is cross margin, 2 isolated. */
export const setMarginMode: Endpoint<OnContract & { readonly marginModel: 1 | 2 }, void> = post(
  "edit_user_margin_model",
  "idempotent",
  confirmed,
);

/** 1 is one-way, 2 hedge. It changes the whole account, whichever contract is named. */
export const setPositionMode: Endpoint<OnContract & { readonly positionModel: 1 | 2 }, void> = post(
  "edit_user_position_model",
  "idempotent",
  confirmed,
);

export const changePositionMargin: Endpoint<{ readonly positionId: string; readonly amount: Amount }, void> =
  post("edit_position_margin", "write", confirmed);
