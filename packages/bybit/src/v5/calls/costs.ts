import type { PastFundingRate } from "@perpkit/core";
import { type Adapter, byCursor, chain, concat, fail, map, ok } from "@perpkit/core/adapter";
import { tiersOf } from "../../tiers.js";
import { getFeeRates } from "../endpoints/account.js";
import { getFundingHistory, getRiskLimits } from "../endpoints/market.js";
import { toRiskLimit } from "../mappers/markets.js";
import type { Session } from "../session.js";
import { allPages } from "./lists.js";

const FUNDING_PAGE = 200;

export type Costs = Pick<Adapter, "getFundingHistory" | "getFeeRates" | "getLeverageTiers">;

export function costCalls(session: Session, getTicker: Adapter["getTicker"]): Costs {
  const { api } = session;
  return {
    // Which end survives an overfull range is not documented, so only the end is given, and moved backwards.
    async getFundingHistory({ kind, id, symbol }, { since, until, rowLimit }, call) {
      let wanted = rowLimit?.keep === "last" ? rowLimit.count : Number.POSITIVE_INFINITY;
      const newestFirst = await byCursor<PastFundingRate>(
        async (cursor) => {
          const endTime = cursor ? Number(cursor) : until - 1;
          const params = { category: kind, symbol: id, endTime, limit: FUNDING_PAGE };
          return map(await api.send(getFundingHistory, params, call), ({ list }) => {
            const rows = list.map((row) => ({
              symbol,
              rate: row.fundingRate,
              time: row.fundingRateTimestamp,
            }));
            const oldest = Math.min(...rows.map(({ time }) => time));
            return { rows, cursor: oldest > since ? String(oldest - 1) : undefined };
          });
        },
        (rows) => {
          wanted -= rows.length;
          return wanted <= 0;
        },
      );
      return map(newestFirst, (rows) => rows.reverse());
    },

    getFeeRates: async ({ kind, id }, call) =>
      chain(await api.send(getFeeRates, { category: kind, symbol: id }, call), ({ list }) => {
        const row = list.find(({ symbol }) => symbol === id);
        return row
          ? ok({ maker: row.makerFeeRate, taker: row.takerFeeRate })
          : fail("bad_reply", `The reply has no fee rates for ${id}.`);
      }),

    async getLeverageTiers(market, call) {
      const rows = await allPages(session, getRiskLimits, { category: market.kind, symbol: market.id }, call);
      const limits = chain(rows, (all) =>
        concat(
          all
            .filter(({ symbol }) => symbol === market.id)
            .map((row) => map(toRiskLimit(row), (limit) => [limit])),
        ),
      );
      return chain(limits, (all) => tiersOf(all, market, () => getTicker(market, call)));
    },
  };
}
