import { codec, type Endpoint, type NoParams } from "@perpkit/core/adapter";
import * as rows from "../rows/account.js";
import { ifAny, listed, type Paged, paged, result } from "../rows/envelope.js";
import { type OnSymbol, type PageParams, privateRead } from "./define.js";

export interface RecordParams extends PageParams {
  /** YYYY-MM-DD. */
  readonly start_date?: string | undefined;
  readonly end_date?: string | undefined;
  readonly currency?: string | undefined;
  readonly coin?: string | undefined;
  readonly wallet_fund_type?: string | undefined;
}

/** The account's API keys and their permissions. The key in use is blanked out. Calls `/open-api/api-key`. */
export const getApiKeys: Endpoint<NoParams, rows.ApiKeyRow[]> = {
  ...privateRead("/open-api/api-key", "apiKey", listed(rows.ApiKeyRow)),
  echoesKey: true,
};

/** The wallet's balance and margin, by currency. Calls `/v2/private/wallet/balance`. */
export const getWalletBalance: Endpoint<
  { readonly coin: string },
  Record<string, rows.BalanceRow>
> = privateRead("/v2/private/wallet/balance", undefined, result(codec.dictionary(rows.BalanceRow)));

/** A page of changes to the wallet. Calls `/open-api/wallet/fund/records`. */
export const getFundRecords: Endpoint<RecordParams, Paged<rows.FundRow>> = privateRead(
  "/open-api/wallet/fund/records",
  "records",
  paged(rows.FundRow),
);

/** A page of withdrawals. Calls `/open-api/wallet/withdraw/list`. */
export const getWithdrawals: Endpoint<
  RecordParams & { readonly status?: string | undefined },
  Paged<rows.WithdrawalRow>
> = privateRead("/open-api/wallet/withdraw/list", "records", paged(rows.WithdrawalRow));

/**
 * The account's latest funding payment. Gives nothing if the account paid and received no funding at the last
 * settlement. Calls `/open-api/funding/prev-funding`.
 */
export const getPreviousFunding: Endpoint<OnSymbol, rows.FundingRow | undefined> = privateRead(
  "/open-api/funding/prev-funding",
  "funding",
  ifAny(rows.FundingRow),
);

/**
 * The coming funding rate, and the fee that the position would pay. Calls
 * `/open-api/funding/predicted-funding`.
 */
export const getPredictedFunding: Endpoint<OnSymbol, rows.PredictedFundingRow> = privateRead(
  "/open-api/funding/predicted-funding",
  "funding",
  result(rows.PredictedFundingRow),
);
