import { codec, type Endpoint, type NoParams } from "@perpkit/core/adapter";
import * as rows from "../rows/account.js";
import { type AssetPage, assetPage, type Listed, listed, result } from "../rows/envelope.js";
import { type Category, type Filtered, type Paged, privateRead, type Timed, write } from "./define.js";

const MINUTE_MS = 60_000;

export interface TransactionParams extends Timed, Paged {
  readonly accountType?: "UNIFIED" | undefined;
  readonly category?: Category | undefined;
  readonly currency?: string | undefined;
  readonly baseCoin?: string | undefined;
  readonly type?: string | undefined;
}

export interface AssetParams extends Timed, Paged {
  readonly coin?: string | undefined;
  readonly txID?: string | undefined;
}

export interface WithdrawalParams extends AssetParams {
  readonly withdrawID?: string | undefined;
  /** 0 is on-chain, 1 internal, and 2 both. */
  readonly withdrawType?: 0 | 1 | 2 | undefined;
}

/** The account's equity and margin, with a row for each coin. Calls `/v5/account/wallet-balance`. */
export const getWalletBalance: Endpoint<
  { readonly accountType: "UNIFIED" | "CONTRACT"; readonly coin?: string | undefined },
  Listed<rows.WalletRow>
> = privateRead("/v5/account/wallet-balance", 50, listed(rows.WalletRow));

/** The account's type and margin mode. Calls `/v5/account/info`. */
export const getAccountInfo: Endpoint<NoParams, rows.AccountInfoRow> = privateRead(
  "/v5/account/info",
  50,
  result(rows.AccountInfoRow),
);

/**
 * Sets the margin mode of the whole account. `REGULAR_MARGIN` is cross. Calls `/v5/account/set-margin-mode`.
 */
export const setMarginMode: Endpoint<
  { readonly setMarginMode: "ISOLATED_MARGIN" | "REGULAR_MARGIN" | "PORTFOLIO_MARGIN" },
  void
> = write("/v5/account/set-margin-mode", "idempotent", 5, codec.nothing);

/** The account's maker and taker rates, as fractions. Calls `/v5/account/fee-rate`. */
export const getFeeRates: Endpoint<
  Pick<Filtered, "category" | "symbol">,
  Listed<rows.FeeRateRow>
> = privateRead("/v5/account/fee-rate", 5, listed(rows.FeeRateRow));

/**
 * A page of changes to the unified account's balances: trades, funding and transfers. Calls
 * `/v5/account/transaction-log`.
 */
export const getTransactionLog: Endpoint<TransactionParams, Listed<rows.TransactionRow>> = privateRead(
  "/v5/account/transaction-log",
  25,
  listed(rows.TransactionRow),
);

/**
 * For which products, and after how many seconds, a lost connection cancels orders. Calls
 * `/v5/account/query-dcp-info`.
 */
export const getDisconnectCancel: Endpoint<NoParams, rows.DisconnectCancelRow[]> = privateRead(
  "/v5/account/query-dcp-info",
  5,
  result(codec.field("dcpInfos", codec.listOrNone(rows.DisconnectCancelRow))),
);

/** A page of on-chain deposits. Calls `/v5/asset/deposit/query-record`. */
export const getDeposits: Endpoint<
  AssetParams & { readonly id?: string | undefined },
  AssetPage<rows.DepositRow>
> = privateRead("/v5/asset/deposit/query-record", 100, assetPage(rows.DepositRow), MINUTE_MS);

/** A page of withdrawals. It needs a key of the master account. Calls `/v5/asset/withdraw/query-record`. */
export const getWithdrawals: Endpoint<WithdrawalParams, AssetPage<rows.WithdrawalRow>> = privateRead(
  "/v5/asset/withdraw/query-record",
  300,
  assetPage(rows.WithdrawalRow),
  MINUTE_MS,
);

/**
 * The permissions and other terms of the key in use. The key itself is blanked out. Calls
 * `/v5/user/query-api`.
 */
export const getApiKey: Endpoint<NoParams, rows.ApiKeyRow> = {
  ...privateRead("/v5/user/query-api", 10, result(rows.ApiKeyRow)),
  echoesKey: true,
};
