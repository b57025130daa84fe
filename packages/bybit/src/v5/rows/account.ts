import type { Decimal } from "@perpkit/core";
import { type Codec, codec, type Row } from "@perpkit/core/adapter";
import type { Separate } from "../../common.js";

const { boolean, decimal, dictionary, id, integer, list, listOrNone, optional, row, size, string, time } =
  codec;

/** One currency of the wallet, in that currency. */
export interface CoinRow extends Row {
  readonly coin: string;
  /** Includes `spotBorrow`. */
  readonly walletBalance: Decimal;
  readonly spotBorrow?: Decimal | undefined;
  readonly equity: Decimal | undefined;
  /** `equity` in USD. */
  readonly usdValue: Decimal | undefined;
  readonly unrealisedPnl: Decimal | undefined;
  readonly totalOrderIM: Decimal | undefined;
  readonly totalPositionIM: Decimal | undefined;
  readonly locked: Decimal | undefined;
  readonly bonus: Decimal | undefined;
}

/** The wallet. Its totals are in USD, and do not apply under isolated margin. */
export interface WalletRow extends Row {
  readonly totalEquity: Decimal | undefined;
  readonly totalMarginBalance: Decimal | undefined;
  readonly totalAvailableBalance: Decimal | undefined;
  readonly coin: CoinRow[];
}

const CoinRow: Codec<CoinRow> = row({
  coin: id,
  walletBalance: decimal,
  spotBorrow: optional(decimal),
  equity: optional(decimal),
  usdValue: optional(decimal),
  unrealisedPnl: optional(decimal),
  totalOrderIM: optional(decimal),
  totalPositionIM: optional(decimal),
  locked: optional(decimal),
  bonus: optional(decimal),
});

const TOTALS = {
  totalEquity: optional(decimal),
  totalMarginBalance: optional(decimal),
  totalAvailableBalance: optional(decimal),
};

export const WalletRow: Codec<WalletRow> = row({ ...TOTALS, coin: list(CoinRow) });

/** A wallet that was pushed, in which a coin can be unreadable by itself. */
export interface PushedWallet extends Omit<WalletRow, "coin"> {
  readonly coin: Separate<CoinRow>[];
}

export const PushedWallet: Codec<PushedWallet> = row({
  ...TOTALS,
  coin: list(codec.separately("coin", CoinRow)),
});

export interface AccountInfoRow extends Row {
  readonly marginMode: string;
  /** 1 is a classic account, 3 and 4 are unified 1.0, and 5 and 6 unified 2.0. */
  readonly unifiedMarginStatus: number | undefined;
}

export const AccountInfoRow: Codec<AccountInfoRow> = row({
  marginMode: string,
  unifiedMarginStatus: optional(integer),
});

export interface FeeRateRow extends Row {
  readonly symbol: string;
  readonly makerFeeRate: Decimal;
  readonly takerFeeRate: Decimal;
}

export const FeeRateRow: Codec<FeeRateRow> = row({
  symbol: id,
  makerFeeRate: decimal,
  takerFeeRate: decimal,
});

export interface TransactionRow extends Row {
  /** Not unique: the rows of one order can share it. */
  readonly id: string;
  readonly tradeId: string | undefined;
  readonly type: string;
  readonly category: string | undefined;
  readonly symbol: string | undefined;
  readonly currency: string;
  readonly change: Decimal;
  /** Positive when received. */
  readonly funding: Decimal | undefined;
  /** Positive when paid. */
  readonly fee: Decimal | undefined;
  readonly cashBalance: Decimal | undefined;
  readonly transactionTime: number;
}

export const TransactionRow: Codec<TransactionRow> = row({
  id,
  tradeId: optional(id),
  type: string,
  category: optional(string),
  symbol: optional(string),
  currency: id,
  change: decimal,
  funding: optional(decimal),
  fee: optional(decimal),
  cashBalance: optional(decimal),
  transactionTime: time,
});

export interface DepositRow extends Row {
  readonly id: string;
  readonly coin: string;
  readonly amount: Decimal;
  readonly status: number;
  readonly txID: string | undefined;
  readonly successAt: number | undefined;
}

export const DepositRow: Codec<DepositRow> = row({
  id,
  coin: id,
  amount: size,
  status: integer,
  txID: optional(string),
  successAt: optional(time),
});

export interface WithdrawalRow extends Row {
  readonly withdrawId: string;
  readonly coin: string;
  readonly amount: Decimal;
  readonly withdrawFee: Decimal | undefined;
  readonly status: string;
  readonly txID: string | undefined;
  readonly createTime: number;
}

export const WithdrawalRow: Codec<WithdrawalRow> = row({
  withdrawId: id,
  coin: id,
  amount: size,
  withdrawFee: optional(size),
  status: string,
  txID: optional(string),
  createTime: time,
});

export interface ApiKeyRow extends Row {
  readonly note: string | undefined;
  readonly readOnly: boolean;
  readonly permissions: Record<string, string[]>;
  readonly ips: string[];
  /** Days until the key lapses; negative on a key that is bound to addresses, which never does. */
  readonly deadlineDay: number | undefined;
  readonly isMaster: boolean | undefined;
}

export const ApiKeyRow: Codec<ApiKeyRow> = row({
  note: optional(string),
  readOnly: codec.oneOf({ 0: false, 1: true }),
  permissions: dictionary(listOrNone(string)),
  ips: listOrNone(string),
  deadlineDay: optional(integer),
  isMaster: optional(boolean),
});

export interface DisconnectCancelRow extends Row {
  readonly product: string;
  readonly dcpStatus: string;
  /** Seconds. */
  readonly timeWindow: number;
}

export const DisconnectCancelRow: Codec<DisconnectCancelRow> = row({
  product: string,
  dcpStatus: string,
  timeWindow: integer,
});
