import type { Decimal } from "../decimal.js";
import type { PositionSide } from "./position.js";

/** What the account holds in one currency. Every amount is in that currency. */
export interface Balance {
  /** The currency's code, such as `USDT`. */
  readonly currency: string;
  /** The wallet balance: margin in use counts, unrealized profit does not. */
  readonly total: Decimal;
  /** What is free for new orders. */
  readonly available: Decimal | undefined;
  /** `total` plus `unrealizedPnl`. */
  readonly equity: Decimal | undefined;
  /** The open positions' profit at the mark price, negative for a loss. Absent where the venue does not say. */
  readonly unrealizedPnl: Decimal | undefined;
  /** The venue's own row. */
  readonly raw: unknown;
}

/** What the account holds, as `getAccount` and `watchAccount` give it. */
export interface Account {
  /** In currency order. Currencies in which the account holds nothing are left out. */
  readonly balances: readonly Balance[];
}

/** One funding settlement on a position. */
export interface FundingPayment {
  /** Tells this payment from the others. */
  readonly id: string;
  /** The position's market. */
  readonly symbol: string;
  /** Positive when received, negative when paid. */
  readonly amount: Decimal;
  /** The currency of `amount`. */
  readonly currency: string;
  /** A fraction: 0.0001 is 0.01%. */
  readonly rate: Decimal | undefined;
  /** Epoch milliseconds. */
  readonly time: number;
  /** The venue's own row. */
  readonly raw: unknown;
}

/** Profit realized by closing. A venue reports a row for each closing order or for each whole position. */
export interface ClosedPnl {
  /** Tells this row from the others. */
  readonly id: string;
  /** The position's market. */
  readonly symbol: string;
  /** The leg that was closed. */
  readonly side: PositionSide;
  /** How much was closed, in the market's quantity unit. */
  readonly quantity: Decimal;
  /** The average price at which that was opened. */
  readonly entryPrice: Decimal;
  /** The average price at which it was closed. Absent where the venue does not say. */
  readonly exitPrice: Decimal | undefined;
  /** After trading fees and funding. */
  readonly pnl: Decimal;
  /** The currency of `pnl`. */
  readonly currency: string;
  /** Epoch milliseconds. */
  readonly time: number;
  /** The venue's own row. */
  readonly raw: unknown;
}

/** `trade` covers trading fees and realized profit, which some venues book as one entry. */
export type LedgerType = "trade" | "funding" | "deposit" | "withdrawal" | "transfer" | "other";

/** The wallet that is traded from, or a separate one that deposits arrive in and withdrawals leave from. */
export type Wallet = "trading" | "funding";

/** One change to a balance. */
export interface LedgerEntry {
  /** Tells this entry from the others. */
  readonly id: string;
  /** What caused the change. */
  readonly type: LedgerType;
  /** Only `trading` entries change the balances of `getAccount`. */
  readonly wallet: Wallet;
  /** Positive when the balance grew. */
  readonly amount: Decimal;
  /** The currency of `amount`. */
  readonly currency: string;
  /** The market that it came from. Absent if there is none, as on a deposit, or the venue does not say. */
  readonly symbol: string | undefined;
  /** Epoch milliseconds. */
  readonly time: number;
  /** The venue's own row. */
  readonly raw: unknown;
}
