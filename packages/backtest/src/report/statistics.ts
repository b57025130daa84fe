// The usual statistics. Ratios are floats; amounts stay exact.

import { Decimal } from "@perpkit/core";
import { DAY_MS } from "@perpkit/core/adapter";
import type { ReturnStatistics, RoundTrip, TripStatistics } from "./report.js";
import type { Trip } from "./round-trips.js";
import type { Run } from "./run.js";

const DAYS_A_YEAR = 365;

/** Daily returns that differ by less than this differ only by the rounding of floats. */
const NOISE = 1e-14;

/** A quotient, unless it has no meaning. */
function ratio(above: number, below: number): number | undefined {
  const value = above / below;
  // Adding zero turns -0 into 0, as JSON would.
  return Number.isFinite(value) ? value + 0 : undefined;
}

/** `resultOf` gives a round trip's net result in the report's currency. */
export function tripStatistics(
  trips: readonly RoundTrip[],
  resultOf: (trip: RoundTrip) => Decimal,
): TripStatistics {
  let [wins, losses, heldMs] = [0, 0, 0];
  let [won, lost] = [Decimal.ZERO, Decimal.ZERO];
  let best: Decimal | undefined;
  let worst: Decimal | undefined;
  for (const trip of trips) {
    const result = resultOf(trip);
    if (result.isPositive()) {
      wins++;
      won = won.add(result);
    } else if (result.isNegative()) {
      losses++;
      lost = lost.add(result);
    }
    if (!best || result.gt(best)) best = result;
    if (!worst || result.lt(worst)) worst = result;
    heldMs += trip.closedAt - trip.openedAt;
  }
  return {
    wins,
    losses,
    winRate: ratio(wins, trips.length),
    expectancy: trips.length > 0 ? won.add(lost).div(trips.length) : undefined,
    profitFactor: ratio(won.toNumber(), -lost.toNumber()),
    bestRoundTrip: best,
    worstRoundTrip: worst,
    averageHoldingMs: ratio(heldMs, trips.length),
  };
}

export function returnStatistics(run: Run): ReturnStatistics {
  if (!run.startEquity.isPositive()) return {};
  const days = (run.until - run.since) / DAY_MS;
  const totalReturn = run.endEquity.sub(run.startEquity).toNumber() / run.startEquity.toNumber();
  const compounded = Math.max(1 + totalReturn, 0) ** (DAYS_A_YEAR / days) - 1;
  const annualReturn = days >= 1 && Number.isFinite(compounded) ? compounded : undefined;
  const calmar =
    annualReturn === undefined ? undefined : ratio(annualReturn, run.drawdown.fraction.toNumber());
  return { totalReturn, annualReturn, ...riskAdjusted(days >= 2 ? dailyReturns(run) : []), calmar };
}

/** A part of a day at either end counts as a day, so that no loss is left out. Ruin ends the series. */
function dailyReturns({ since, until, startEquity, endEquity, dailyEquity }: Run): number[] {
  const midnights = dailyEquity.filter(({ time }) => time > since && time < until).map(({ value }) => value);
  const returns: number[] = [];
  let before = startEquity.toNumber();
  for (const equity of [...midnights, endEquity]) {
    const after = Math.max(equity.toNumber(), 0);
    returns.push(after / before - 1);
    if (after === 0) break;
    before = after;
  }
  return returns;
}

function riskAdjusted(returns: readonly number[]): Pick<ReturnStatistics, "sharpe" | "sortino"> {
  const count = returns.length;
  if (count < 2) return {};
  const total = (term: (value: number) => number): number => returns.reduce((sum, r) => sum + term(r), 0);
  const mean = total((r) => r) / count;
  const over = (risk: number): number | undefined =>
    risk > NOISE ? ratio(mean * Math.sqrt(DAYS_A_YEAR), risk) : undefined;
  return {
    sharpe: over(Math.sqrt(total((r) => (r - mean) ** 2) / (count - 1))),
    sortino: over(Math.sqrt(total((r) => Math.min(r, 0) ** 2) / count)),
  };
}

/** The fraction of the run that some round trip covers. */
export function timeInMarket(trips: readonly Trip[], { since, until }: Run): number | undefined {
  let [covered, reached] = [0, since];
  for (const { openedAt, closedAt = until } of trips.toSorted((a, b) => a.openedAt - b.openedAt)) {
    covered += Math.max(closedAt - Math.max(openedAt, reached), 0);
    reached = Math.max(reached, closedAt);
  }
  return ratio(covered, until - since);
}
