// What a run leaves behind, from which its report is worked out.

import type { Decimal, Fill, FundingPayment, Market, Position } from "@perpkit/core";

/** A fill, with what it did to the account. */
export interface BacktestFill extends Fill {
  /** The profit that it realized, before fees, in the settle currency. */
  readonly pnl: Decimal;
  /** How much of its quantity closed a position. */
  readonly closed: Decimal;
}

/** A value at a moment in epoch milliseconds. */
export interface Point {
  /** Epoch milliseconds. */
  readonly time: number;
  /** The equity or the price at that moment. */
  readonly value: Decimal;
}

export interface MarketRun {
  readonly market: Market;
  /** The last price: its first and last value, and the highest and lowest of each of a few thousand spans. */
  readonly prices: readonly Point[];
  /** What one unit of the settle currency was worth in the run's currency, at the end. */
  readonly settleValue: Decimal;
}

/** The largest fall of equity from an earlier peak, judged at every close, trade and book. */
export interface Drawdown {
  /** The largest fall in the run's currency. */
  readonly amount: Decimal;
  /** The largest fall as a fraction of its peak. */
  readonly fraction: Decimal;
  /** The longest time spent below a peak, in milliseconds. */
  readonly longestMs: number;
}

/** A run so far. */
export interface Run {
  /** Epoch milliseconds. */
  readonly since: number;
  readonly until: number;
  /** Whether the history has been played to its end. */
  readonly isComplete: boolean;
  /** How many rows have been played. */
  readonly rows: number;
  /** The markets' settle currency or, if they have several, the first market's quote currency. */
  readonly currency: string;
  readonly startEquity: Decimal;
  /** `startEquity` plus the profit in each settle currency at its `settleValue`. Open positions count at the last price. */
  readonly endEquity: Decimal;
  /** Equity, thinned out as `prices` is. */
  readonly equity: readonly Point[];
  /** Equity at each midnight UTC within the run. */
  readonly dailyEquity: readonly Point[];
  readonly drawdown: Drawdown;
  readonly markets: readonly MarketRun[];
  readonly fills: readonly BacktestFill[];
  readonly payments: readonly FundingPayment[];
  /** What is still open. */
  readonly positions: readonly Position[];
  /** What was taken for granted about the data and the fills, a sentence each. */
  readonly assumptions: readonly string[];
  /** What may make the result wrong, such as gaps in the data or a wait on a real timer. */
  readonly warnings: readonly string[];
}
