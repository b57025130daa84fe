import type { Decimal } from "../decimal.js";
import type { PositionSide } from "./position.js";

/** What the account holds in one currency. Every amount is in that currency. */
export interface Balance {
  readonly currency: string;
  /** The wallet balance: margin in use counts, unrealized profit does not. */
  readonly total: Decimal;
  /** What is free for new orders. */
  readonly available: Decimal | undefined;
  /** `total` plus `unrealizedPnl`. */
  readonly equity: Decimal | undefined;
  readonly unrealizedPnl: Decimal | undefined;
  readonly raw: unknown;
}

export interface Account {
  /** In currency order. Currencies in which the account holds nothing are left out. */
  readonly balances: readonly Balance[];
}

/** One funding settlement on a position. */
export interface FundingPayment {
  readonly id: string;
  readonly symbol: string;
  /** Positive when received, negative when paid. */
  readonly amount: Decimal;
  readonly currency: string;
  /** A fraction: 0.0001 is 0.01%. */
  readonly rate: Decimal | undefined;
  /** Epoch milliseconds. */
  readonly time: number;
  readonly raw: unknown;
}

/** Profit realized by closing. A venue reports a row for each closing order or for each whole position. */
export interface ClosedPnl {
  readonly id: string;
  readonly symbol: string;
  /** The leg that was closed. */
  readonly side: PositionSide;
  readonly quantity: Decimal;
  readonly entryPrice: Decimal;
  readonly exitPrice: Decimal | undefined;
  /** After trading fees and funding. */
  readonly pnl: Decimal;
  readonly currency: string;
  /** Epoch milliseconds. */
  readonly time: number;
  readonly raw: unknown;
}

/** `trade` covers trading fees and realized profit, which some venues book as one entry. */
export type LedgerType = "trade" | "funding" | "deposit" | "withdrawal" | "transfer" | "other";

/** The wallet that is traded from, or a separate one that deposits arrive in and withdrawals leave from. */
export type Wallet = "trading" | "funding";

/** One change to a balance. */
export interface LedgerEntry {
  readonly id: string;
  readonly type: LedgerType;
  /** Only `trading` entries change the balances of `getAccount`. */
  readonly wallet: Wallet;
  /** Positive when the balance grew. */
  readonly amount: Decimal;
  readonly currency: string;
  readonly symbol: string | undefined;
  /** Epoch milliseconds. */
  readonly time: number;
  readonly raw: unknown;
}
