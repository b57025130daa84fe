// Ranks the perpetuals that two venues share by the gap between their funding rates. It names no venue.

import type { Decimal, Exchange } from "perpkit";

const DAY_MS = 24 * 3_600_000;
const YEAR_MS = 365 * DAY_MS;

export interface Scanned {
  readonly name: string;
  readonly exchange: Exchange;
  /** The period to assume where the venue gives none, in milliseconds. A wrong one can reverse a pair. */
  readonly intervalMs?: number | undefined;
}

/** A short where the rate is higher and a long where it is lower, which together carry no price risk. */
export interface Carry {
  readonly symbol: string;
  readonly shortOn: string;
  readonly longOn: string;
  /** What the pair would earn in a year at today's rates and before fees, as a fraction of one leg's value. */
  readonly yearly: Decimal;
  /** Why the figure may be wrong, or the pair impossible to trade. */
  readonly doubts: readonly string[];
}

export interface Ranking {
  /** The widest gap comes first, and pairs with doubts come after all the others. */
  readonly carries: Carry[];
  /** Symbols that cannot be compared, as the period of a rate is not known. */
  readonly unranked: string[];
}

interface Leg {
  readonly yearly: Decimal | undefined;
  readonly doubts: readonly string[];
}

/** 0.01% an hour is eight times 0.01% in eight hours, so rates are compared by the year. */
async function legsOf({ name, exchange, intervalMs: assumedMs }: Scanned): Promise<Map<string, Leg>> {
  const [rates, tickers] = await Promise.all([exchange.getFundingRates(), exchange.getTickers()]);
  // Some venues go on listing a contract, with a rate, long after its last trade.
  const dayAgo = exchange.now() - DAY_MS;
  const traded = new Set(
    tickers
      .filter(({ volume, time = dayAgo }) => volume?.isPositive() && time >= dayAgo)
      .map(({ symbol }) => symbol),
  );
  return new Map(
    rates.map(({ symbol, rate, intervalMs }) => {
      const periodMs = intervalMs ?? assumedMs;
      const doubts = [
        ...(intervalMs === undefined ? [`the period on ${name} is assumed`] : []),
        ...(traded.has(symbol) ? [] : [`${name} shows no trade in a day`]),
      ];
      return [
        symbol,
        { yearly: periodMs === undefined ? undefined : rate.mul(YEAR_MS).div(periodMs), doubts },
      ];
    }),
  );
}

export async function rankFunding(first: Scanned, second: Scanned): Promise<Ranking> {
  const [firstLegs, secondLegs] = await Promise.all([legsOf(first), legsOf(second)]);
  const { carries, unranked }: Ranking = { carries: [], unranked: [] };
  for (const [symbol, leg] of firstLegs) {
    const other = secondLegs.get(symbol);
    if (!other) continue;
    if (leg.yearly && other.yearly) {
      const [higher, lower] = leg.yearly.gte(other.yearly) ? [first, second] : [second, first];
      const [yearly, doubts] = [leg.yearly.sub(other.yearly).abs(), [...leg.doubts, ...other.doubts]];
      carries.push({ symbol, shortOn: higher.name, longOn: lower.name, yearly, doubts });
    } else unranked.push(symbol);
  }
  const rank = ({ doubts }: Carry): number => Math.sign(doubts.length);
  return { carries: carries.sort((a, b) => rank(a) - rank(b) || b.yearly.cmp(a.yearly)), unranked };
}
