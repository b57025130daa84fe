import { Decimal, type Market, type PastFundingRate } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  chain,
  DAY_MS,
  fail,
  isLeft,
  map,
  ok,
  readableRows,
  type TimeRange,
} from "@perpkit/core/adapter";
import { ENDPOINTS } from "../endpoints/index.js";
import { FundingRow } from "../rows/market.js";
import type { Session } from "../session.js";
import { rowByRow } from "./lists.js";
import { rowOf } from "./market-data.js";
import { readWindow } from "./paging.js";

const FUNDING_PAGE = 1000;
/** The usual period. It only sizes the first window of a search. */
const FUNDING_MS = DAY_MS / 3;
const WIDENING = 4;
const LATE_MS = 1000;

/** Binance dates a settlement some milliseconds after the hour at which it was due. */
function dueTime(time: number): number {
  const lateMs = time % 3_600_000;
  return lateMs < LATE_MS ? time - lateMs : time;
}

/** A share's dividend is a second rate at a settlement, and a position pays both. A row may come twice. */
function byDueTime(rows: readonly FundingRow[]): Map<number, Decimal> {
  const rates = new Map<number, Decimal>();
  for (const row of new Map(rows.map((each) => [`${each.fundingTime} ${each.rateType}`, each])).values()) {
    const time = dueTime(row.fundingTime);
    rates.set(time, row.fundingRate.add(rates.get(time) ?? Decimal.ZERO));
  }
  return rates;
}

export function costCalls(
  session: Session,
): Pick<Adapter, "getFundingHistory" | "getFeeRates" | "getLeverageTiers"> {
  const { api } = session;

  async function ratesIn(
    { kind, id, symbol }: Market,
    window: TimeRange,
    call: Call,
  ): AsyncResult<PastFundingRate[]> {
    const endpoint = rowByRow(ENDPOINTS[kind].getFundingRates, "fundingTime", FundingRow);
    // Binance takes a start of zero for none, and then gives the latest rows.
    const rows = await readWindow<FundingRow>(
      {
        pageSize: FUNDING_PAGE,
        timeOf: (row) => row.fundingTime,
        fetch: (query) => api.send(endpoint, { symbol: id, ...query }, call),
      },
      { since: Math.max(1, window.since), until: window.until + LATE_MS },
    );
    return map(
      chain(rows, (all) => readableRows(all, call)),
      (all) =>
        [...byDueTime(all)]
          .map(([time, rate]) => ({ symbol, rate, time }))
          .filter(({ time }) => time >= window.since && time < window.until),
    );
  }

  /** What a unit of a tier's bound is worth. COIN-M's bounds are amounts of coin. */
  async function unitValue(market: Market, call: Call): AsyncResult<Decimal> {
    if (market.kind === "linear") return ok(Decimal.ONE);
    return chain(await rowOf(session, ENDPOINTS.inverse.getPremiumIndex, market, call), (row) =>
      row?.markPrice
        ? ok(row.markPrice)
        : fail("bad_reply", `${market.symbol} has no mark price to value its tiers at.`),
    );
  }

  return {
    async getFundingHistory(market, range, call) {
      if (!range.rowLimit) return ratesIn(market, range, call);
      const { count, keep } = range.rowLimit;
      const found = new Map<number, PastFundingRate>();
      let { since, until } = range;
      for (let spanMs = (count + 1) * FUNDING_MS; since < until && found.size < count; spanMs *= WIDENING) {
        const window =
          keep === "first"
            ? { since, until: Math.min(until, since + spanMs) }
            : { since: Math.max(since, until - spanMs), until };
        const rows = await ratesIn(market, window, call);
        if (isLeft(rows)) return rows;
        for (const row of rows.right) found.set(row.time, row);
        if (keep === "first") since = window.until;
        else until = window.since;
      }
      return ok([...found.values()]);
    },

    getFeeRates: async ({ kind, id }, call) =>
      map(await api.send(ENDPOINTS[kind].getCommissionRate, { symbol: id }, call), (row) => ({
        maker: row.makerCommissionRate,
        taker: row.takerCommissionRate,
      })),

    async getLeverageTiers(market, call) {
      const row = await rowOf(session, ENDPOINTS[market.kind].getLeverageBrackets, market, call);
      if (isLeft(row)) return row;
      const brackets = row.right?.brackets ?? [];
      const caps = brackets.map((bracket) =>
        market.kind === "linear" ? bracket.notionalCap : bracket.qtyCap,
      );
      if (caps.length === 0 || caps.slice(0, -1).includes(undefined))
        return fail("bad_reply", `The reply has no brackets for ${market.id}, or one without a bound.`);
      return map(await unitValue(market, call), (unit) =>
        brackets.map((bracket, index) => ({
          minNotional: caps[index - 1]?.mul(unit) ?? Decimal.ZERO,
          maxNotional: caps[index]?.mul(unit),
          maxLeverage: bracket.initialLeverage,
          maintenanceMarginRate: bracket.maintMarginRatio,
          raw: bracket.raw,
        })),
      );
    },
  };
}
