// Ranks the perpetuals that two venues share by the gap between their funding rates. It names no venue.

import type { Decimal, Exchange } from "perpkit";

const YEAR_MS = 365 * 24 * 3_600_000;

export interface Scanned {
  readonly name: string;
  readonly exchange: Exchange;
  /** The period of those rates for which the venue gives none, in milliseconds. */
  readonly intervalMs?: number | undefined;
}

/** A short where the rate is higher and a long where it is lower, which together carry no price risk. */
export interface Carry {
  readonly symbol: string;
  readonly shortOn: string;
  readonly longOn: string;
  /** What the pair would earn in a year at today's rates and before fees, as a fraction of one leg's value. */
  readonly yearly: Decimal;
}

export interface Ranking {
  /** The widest gap comes first. */
  readonly carries: Carry[];
  /** Symbols that cannot be compared, as the period of a rate is not known. */
  readonly unranked: string[];
}

/** 0.01% an hour is eight times 0.01% in eight hours, so rates are compared by the year. */
async function yearlyRates({ exchange, intervalMs }: Scanned): Promise<Map<string, Decimal | undefined>> {
  const rates = await exchange.getFundingRates();
  return new Map(
    rates.map(({ symbol, rate, intervalMs: periodMs = intervalMs }) => [
      symbol,
      periodMs === undefined ? undefined : rate.mul(YEAR_MS).div(periodMs),
    ]),
  );
}

export async function rankFunding(first: Scanned, second: Scanned): Promise<Ranking> {
  const [firstRates, secondRates] = await Promise.all([yearlyRates(first), yearlyRates(second)]);
  const { carries, unranked }: Ranking = { carries: [], unranked: [] };
  for (const [symbol, rate] of firstRates) {
    if (!secondRates.has(symbol)) continue;
    const other = secondRates.get(symbol);
    if (rate && other) {
      const [higher, lower] = rate.gte(other) ? [first, second] : [second, first];
      carries.push({ symbol, shortOn: higher.name, longOn: lower.name, yearly: rate.sub(other).abs() });
    } else unranked.push(symbol);
  }
  return { carries: carries.sort((a, b) => b.yearly.cmp(a.yearly)), unranked };
}
