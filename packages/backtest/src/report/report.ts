// The result of a backtest, as plain data. docs/report.md defines each figure.

import type { Decimal, MarketKind, PositionSide } from "@perpkit/core";
import type { BacktestFill, Point } from "./run.js";

/** A fill. `pnl` is in the market's settle currency, which `feeCurrency` names. */
export interface ReportFill extends Omit<BacktestFill, "raw"> {
  readonly clientOrderId?: string | undefined;
}

/** One leg of one market, from flat to flat. Its amounts are in the market's settle currency. */
export interface RoundTrip {
  readonly symbol: string;
  readonly side: PositionSide;
  /** Epoch milliseconds. */
  readonly openedAt: number;
  readonly closedAt: number;
  /** All that was opened, and so closed, in the market's quantity unit. */
  readonly quantity: Decimal;
  /** The average price of the fills that opened it. */
  readonly entryPrice: Decimal;
  readonly exitPrice: Decimal;
  readonly currency: string;
  /** Before fees and funding. */
  readonly realizedPnl: Decimal;
  readonly fees: Decimal;
  readonly funding: Decimal;
  /** After fees and funding. */
  readonly netPnl: Decimal;
  /** Whether a liquidation closed any of it. */
  readonly liquidated: boolean;
}

/** A position that is still open. */
export interface OpenPosition {
  readonly symbol: string;
  readonly side: PositionSide;
  readonly quantity: Decimal;
  readonly entryPrice: Decimal;
  /** In `currency`, the market's settle currency. */
  readonly unrealizedPnl: Decimal;
  readonly currency: string;
}

/** Where a result came from, in the report's currency. */
export interface Totals {
  /** `realizedPnl + unrealizedPnl - fees + funding`. For the whole run, the end equity less the start equity. */
  readonly netPnl: Decimal;
  /** Before fees and funding. */
  readonly realizedPnl: Decimal;
  readonly unrealizedPnl: Decimal;
  /** Positive when paid. */
  readonly fees: Decimal;
  /** Positive when received. */
  readonly funding: Decimal;
  /** The value of all fills. */
  readonly turnover: Decimal;
  /** How many fills were liquidations. */
  readonly liquidations: number;
}

/** One market's share of the result. */
export interface MarketReport extends Totals {
  readonly symbol: string;
  readonly kind: MarketKind;
  readonly settle: string;
  /** What one unit of the settle currency was worth in the report's currency, at the end. */
  readonly settleValue: Decimal;
  readonly fillCount: number;
  readonly roundTripCount: number;
  /** The last price, thinned out to the highs and lows of a few thousand spans. */
  readonly prices: readonly Point[];
}

/** What the finished round trips add up to, after fees and funding, in the report's currency. */
export interface TripStatistics {
  readonly wins: number;
  readonly losses: number;
  /** The fraction of round trips that won. */
  readonly winRate?: number | undefined;
  /** The average result of a round trip. */
  readonly expectancy?: Decimal | undefined;
  /** What the wins made over what the losses cost. Absent without a loss. */
  readonly profitFactor?: number | undefined;
  readonly bestRoundTrip?: Decimal | undefined;
  readonly worstRoundTrip?: Decimal | undefined;
  readonly averageHoldingMs?: number | undefined;
}

/** Returns are fractions: 0.05 is 5%. A figure that the run gives no meaning is absent. */
export interface ReturnStatistics {
  readonly totalReturn?: number | undefined;
  /** Compounded to 365 days. Absent for a run shorter than a day. */
  readonly annualReturn?: number | undefined;
  /** Of daily returns, scaled to a year, with no risk-free rate. Absent for a run shorter than two days. */
  readonly sharpe?: number | undefined;
  readonly sortino?: number | undefined;
  /** `annualReturn` over `maxDrawdownFraction`. */
  readonly calmar?: number | undefined;
}

/** The start equity, shared equally among the markets and held long from the first price, at no cost. */
export interface BuyAndHold {
  readonly endEquity: Decimal;
  readonly netPnl: Decimal;
  readonly totalReturn: number;
}

/** A backtest so far. Amounts are exact and in `currency`, and times are in epoch milliseconds. */
export interface BacktestReport extends Totals, TripStatistics, ReturnStatistics {
  readonly since: number;
  readonly until: number;
  /** Whether the history has been played to its end. */
  readonly isComplete: boolean;
  /** How many rows of history have been played. */
  readonly rows: number;
  readonly currency: string;
  readonly startEquity: Decimal;
  readonly endEquity: Decimal;
  /** The largest fall of equity from an earlier peak. */
  readonly maxDrawdown: Decimal;
  /** The largest fall as a fraction of its peak, which need not be the same fall. */
  readonly maxDrawdownFraction: Decimal;
  /** The longest time spent below a peak. */
  readonly longestDrawdownMs: number;
  /** The fraction of the run in which any position was open. */
  readonly timeInMarket?: number | undefined;
  readonly buyAndHold?: BuyAndHold | undefined;
  /** What may make the result wrong, a sentence each. */
  readonly warnings: readonly string[];
  /** What was taken for granted about the data and the fills, a sentence each. */
  readonly assumptions: readonly string[];
  readonly markets: readonly MarketReport[];
  readonly positions: readonly OpenPosition[];
  /** The finished ones, in the order in which they ended. */
  readonly roundTrips: readonly RoundTrip[];
  readonly fills: readonly ReportFill[];
  /** Equity, thinned out to the highs and lows of a few thousand spans. */
  readonly equity: readonly Point[];
}
