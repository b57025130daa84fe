import type { Market, MarketKind } from "@perpkit/core";
import { type Call, isLeft } from "@perpkit/core/adapter";
import { fundingInfoEndpoint } from "../endpoints/market.js";
import type { Session } from "../session.js";

const HOUR_MS = 3_600_000;
/** Binance lists only the markets whose terms it has changed. */
const USUAL_HOURS = 8;
const FRESH_MS = 60_000;

/** Gives a market's funding period in milliseconds, or nothing if the list could not be read. */
export type PeriodOf = (market: Market) => number | undefined;

/** Reads a family's funding periods, at most once a minute. A rate is worth having without its period. */
export function fundingPeriods({ api, now }: Session): (kind: MarketKind, call: Call) => Promise<PeriodOf> {
  const latest = new Map<MarketKind, { readonly at: number; readonly periodOf: PeriodOf }>();
  return async (kind, call) => {
    const [known, at] = [latest.get(kind), now()];
    if (known && Math.abs(at - known.at) < FRESH_MS) return known.periodOf;
    const rows = await api.send(fundingInfoEndpoint(kind), {}, call);
    if (isLeft(rows)) return () => undefined;
    const hours = new Map(rows.right.map((row) => [row.symbol, row.fundingIntervalHours]));
    const periodOf: PeriodOf = ({ id }) => {
      const count = hours.has(id) ? hours.get(id)?.toNumber() : USUAL_HOURS;
      return count && count * HOUR_MS;
    };
    latest.set(kind, { at, periodOf });
    return periodOf;
  };
}
