// The result of a backtest, as plain data. docs/report.md defines each figure.

import type { Decimal, MarketKind, PositionSide } from "@perpkit/core";
import type { BacktestFill, Point } from "./run.js";

/** A fill. `pnl` is in the market's settle currency, which `feeCurrency` names. */
export interface ReportFill extends Omit<BacktestFill, "raw"> {
  /** The client id of the order that traded, by which a strategy can label its fills. */
  readonly clientOrderId?: string | undefined;
}

/** One leg of one market, from flat to flat. Its amounts are in the market's settle currency. */
export interface RoundTrip {
  /** The market, as in `BTC/USDT:USDT`. */
  readonly symbol: string;
  /** Whether it was a long or a short. */
  readonly side: PositionSide;
  /** The time of its first fill, in epoch milliseconds. */
  readonly openedAt: number;
  /** The time of the fill that left it flat, in epoch milliseconds. */
  readonly closedAt: number;
  /** All that was opened, and so closed, in the market's quantity unit. */
  readonly quantity: Decimal;
  /** The average price of the fills that opened it. */
  readonly entryPrice: Decimal;
  /** The average price of the fills that closed it. */
  readonly exitPrice: Decimal;
  /** The market's settle currency, which its amounts are in. */
  readonly currency: string;
  /** Before fees and funding. */
  readonly realizedPnl: Decimal;
  /** What its fills paid. Negative for a rebate. */
  readonly fees: Decimal;
  /** Funding while it was open, positive when received. */
  readonly funding: Decimal;
  /** After fees and funding. */
  readonly netPnl: Decimal;
  /** Whether a liquidation closed any of it. */
  readonly liquidated: boolean;
}

/** A position that is still open. */
export interface OpenPosition {
  /** The market, as in `BTC/USDT:USDT`. */
  readonly symbol: string;
  /** Whether it is a long or a short. */
  readonly side: PositionSide;
  /** Always positive, in the market's quantity unit. */
  readonly quantity: Decimal;
  /** The average price at which it was opened. */
  readonly entryPrice: Decimal;
  /** In `currency`, the market's settle currency. */
  readonly unrealizedPnl: Decimal;
  /** The market's settle currency. */
  readonly currency: string;
}

/** Where a result came from, in the report's currency. */
export interface Totals {
  /** `realizedPnl + unrealizedPnl - fees + funding`. For the whole run, the end equity less the start equity. */
  readonly netPnl: Decimal;
  /** Before fees and funding. */
  readonly realizedPnl: Decimal;
  /** The profit of the positions that are still open, at the last price. */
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
  /** The market, as in `BTC/USDT:USDT`. */
  readonly symbol: string;
  /** Linear or inverse. */
  readonly kind: MarketKind;
  /** The currency that the market settles in, which need not be the report's. */
  readonly settle: string;
  /** What one unit of the settle currency was worth in the report's currency, at the end. */
  readonly settleValue: Decimal;
  /** How many fills the market had. */
  readonly fillCount: number;
  /** How many round trips ended in it. */
  readonly roundTripCount: number;
  /** The last price, thinned out to the highs and lows of a few thousand spans. */
  readonly prices: readonly Point[];
}

/** What the finished round trips add up to, after fees and funding, in the report's currency. */
export interface TripStatistics {
  /** How many round trips ended with a profit. */
  readonly wins: number;
  /** How many round trips ended with a loss. */
  readonly losses: number;
  /** The fraction of round trips that won. */
  readonly winRate?: number | undefined;
  /** The average result of a round trip. */
  readonly expectancy?: Decimal | undefined;
  /** What the wins made over what the losses cost. Absent without a loss. */
  readonly profitFactor?: number | undefined;
  /** The highest result of one round trip. Absent if none has ended. */
  readonly bestRoundTrip?: Decimal | undefined;
  /** The lowest result of one round trip. Absent if none has ended. */
  readonly worstRoundTrip?: Decimal | undefined;
  /** The average time from opening to flat, in milliseconds. Absent if no round trip has ended. */
  readonly averageHoldingMs?: number | undefined;
}

/** Returns are fractions: 0.05 is 5%. A figure that the run gives no meaning is absent. */
export interface ReturnStatistics {
  /** `netPnl` over `startEquity`: 0.05 is 5%. Absent without start equity. */
  readonly totalReturn?: number | undefined;
  /** Compounded to 365 days. Absent for a run shorter than a day. */
  readonly annualReturn?: number | undefined;
  /**
   * The Sharpe ratio of daily returns, scaled to a year, with no risk-free rate. Absent for a run shorter
   * than two days.
   */
  readonly sharpe?: number | undefined;
  /** As `sharpe`, but counting only losing days as risk. Absent under two days, or without a losing day. */
  readonly sortino?: number | undefined;
  /** `annualReturn` over `maxDrawdownFraction`. */
  readonly calmar?: number | undefined;
}

/** The start equity, shared equally among the markets and held long from the first price, at no cost. */
export interface BuyAndHold {
  /** What the holding would be worth at the end, in the report's currency. */
  readonly endEquity: Decimal;
  /** `endEquity` less the start equity. */
  readonly netPnl: Decimal;
  /** `netPnl` over the start equity: 0.05 is 5%. */
  readonly totalReturn: number;
}

/** A backtest so far. Amounts are exact and in `currency`, and times are in epoch milliseconds. */
export interface BacktestReport extends Totals, TripStatistics, ReturnStatistics {
  /** When the run starts in history, in epoch milliseconds. */
  readonly since: number;
  /** The moment of history that the report reaches, in epoch milliseconds. */
  readonly until: number;
  /** Whether the history has been played to its end. */
  readonly isComplete: boolean;
  /** How many rows of history have been played. */
  readonly rows: number;
  /** The markets' settle currency or, if they have several, the first market's quote currency. */
  readonly currency: string;
  /** What the account was worth at the start. */
  readonly startEquity: Decimal;
  /** What it is worth at `until`, with open positions at the last price. */
  readonly endEquity: Decimal;
  /** The largest fall of equity from an earlier peak. */
  readonly maxDrawdown: Decimal;
  /** The largest fall as a fraction of its peak, which need not be the same fall. */
  readonly maxDrawdownFraction: Decimal;
  /** The longest time spent below a peak. */
  readonly longestDrawdownMs: number;
  /** The fraction of the run in which any position was open. */
  readonly timeInMarket?: number | undefined;
  /** What holding the same markets long would have made, for comparison. */
  readonly buyAndHold?: BuyAndHold | undefined;
  /** What may make the result wrong, a sentence each. */
  readonly warnings: readonly string[];
  /** What was taken for granted about the data and the fills, a sentence each. */
  readonly assumptions: readonly string[];
  /** Each market's share of the result. */
  readonly markets: readonly MarketReport[];
  /** The positions that are still open. */
  readonly positions: readonly OpenPosition[];
  /** The finished ones, in the order in which they ended. */
  readonly roundTrips: readonly RoundTrip[];
  /** Every fill, oldest first. */
  readonly fills: readonly ReportFill[];
  /** Equity, thinned out to the highs and lows of a few thousand spans. */
  readonly equity: readonly Point[];
}
