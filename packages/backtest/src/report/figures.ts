// The statistics as labelled text, which the page and the terminal both show.

import type { Decimal } from "@perpkit/core";
import { ABSENT, amount, digits, duration, moment, percent, ratio, signed } from "./format.js";
import type { BacktestReport } from "./report.js";

export type Figure = readonly [label: string, value: string];

export interface FigureGroup {
  readonly title: string;
  readonly figures: readonly Figure[];
}

export function period({ since, until, rows }: BacktestReport): string {
  return `${moment(since)} to ${moment(until)} UTC, ${duration(until - since)}, ${digits(rows)} rows`;
}

/** The run's warnings, after those that follow from its figures. */
export function cautions({ isComplete, liquidations, warnings }: BacktestReport): string[] {
  const times = liquidations === 1 ? "once" : `${digits(liquidations)} times`;
  return [
    ...(isComplete ? [] : ["The run stopped before the end of its history."]),
    ...(liquidations > 0 ? [`A position was liquidated ${times}.`] : []),
    ...warnings,
  ];
}

export function figureGroups(report: BacktestReport): FigureGroup[] {
  const { currency, fees, funding, buyAndHold } = report;
  const money = (value: Decimal | undefined): string =>
    value === undefined ? ABSENT : `${amount(value, currency)} ${currency}`;
  const gain = (value: Decimal | undefined): string => signed(money(value));

  const result: Figure[] = [
    ["Start equity", money(report.startEquity)],
    ["Realized profit", gain(report.realizedPnl)],
    ["Unrealized profit", gain(report.unrealizedPnl)],
    // The label carries the direction, as fees and funding count in opposite ones.
    [fees.isNegative() ? "Fees rebated" : "Fees paid", money(fees.abs())],
    [funding.isPositive() ? "Funding received" : "Funding paid", money(funding.abs())],
    ["Net profit", gain(report.netPnl)],
    ["End equity", money(report.endEquity)],
    ["Turnover", money(report.turnover)],
    ["Buy and hold", gain(buyAndHold?.netPnl)],
  ];
  const risk: Figure[] = [
    ["Return", signed(percent(report.totalReturn))],
    ["Annual return", signed(percent(report.annualReturn))],
    ["Buy-and-hold return", signed(percent(buyAndHold?.totalReturn))],
    ["Max drawdown", money(report.maxDrawdown)],
    ["Max drawdown of peak", percent(report.maxDrawdownFraction.toNumber())],
    ["Longest drawdown", duration(report.longestDrawdownMs)],
    ["Sharpe", ratio(report.sharpe)],
    ["Sortino", ratio(report.sortino)],
    ["Calmar", ratio(report.calmar)],
  ];
  const trading: Figure[] = [
    ["Fills", digits(report.fills.length)],
    ["Round trips", digits(report.roundTrips.length)],
    ["Win rate", percent(report.winRate)],
    ["Expectancy", gain(report.expectancy)],
    ["Profit factor", ratio(report.profitFactor)],
    ["Best round trip", gain(report.bestRoundTrip)],
    ["Worst round trip", gain(report.worstRoundTrip)],
    ["Average holding time", duration(report.averageHoldingMs)],
    ["Time in the market", percent(report.timeInMarket)],
  ];
  return [
    { title: "Result", figures: result },
    { title: "Return and risk", figures: risk },
    { title: "Trading", figures: trading },
  ];
}
