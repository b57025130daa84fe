import { Decimal } from "@perpkit/core";
import { type Adapter, byCursor, chain, fail, isLeft, map, ok } from "@perpkit/core/adapter";
import { getFeeRates } from "../endpoints/account.js";
import { getFundingHistory, getPositionTiers } from "../endpoints/market.js";
import { instrumentOf, toQuantity } from "../mappers/markets.js";
import type { PastFundingRow } from "../rows/market.js";
import type { Session } from "../session.js";
import { type DatedList, pageByTime } from "./lists.js";
import { readPrice } from "./market-data.js";

const FUNDING_PAGE = 400;

export function costCalls(
  session: Session,
): Pick<Adapter, "getFundingHistory" | "getFeeRates" | "getLeverageTiers"> {
  const { api, modes } = session;
  return {
    async getFundingHistory({ id, symbol }, range, call) {
      const list: DatedList<PastFundingRow> = {
        pageSize: FUNDING_PAGE,
        timeOf: (row) => row.fundingTime,
        fetch: (after) => api.send(getFundingHistory, { instId: id, after, limit: FUNDING_PAGE }, call),
      };
      let wanted = range.rowLimit?.keep === "last" ? range.rowLimit.count : Number.POSITIVE_INFINITY;
      const newestFirst = await byCursor(
        (cursor) => pageByTime(list, range, cursor),
        (rows) => {
          wanted -= rows.length;
          return wanted <= 0;
        },
      );
      return map(newestFirst, (rows) =>
        rows.map((row) => ({ symbol, rate: row.realizedRate, time: row.fundingTime })).reverse(),
      );
    },

    async getFeeRates(market, call) {
      const { instType, instFamily, groupId } = instrumentOf(market);
      return chain(await api.send(getFeeRates, { instType, instFamily }, call), ({ feeGroup }) => {
        const [only, other] = feeGroup.filter((group) => groupId === undefined || group.groupId === groupId);
        return only && !other
          ? ok({ maker: only.maker.neg(), taker: only.taker.neg() })
          : fail("bad_reply", `The reply does not say which fee rates are those of ${market.id}.`);
      });
    },

    // Tiers are bounded in contracts, so a linear market's are valued at its mark price.
    async getLeverageTiers(market, call) {
      const { instType, instFamily } = instrumentOf(market);
      const { tdMode } = modes.routeTo(market, "long");
      const rows = await api.send(getPositionTiers, { instType, instFamily, tdMode }, call);
      if (isLeft(rows)) return rows;
      if (rows.right.length === 0) return fail("bad_reply", `The reply has no tier for ${market.id}.`);
      const unitValue =
        market.kind === "linear" ? await readPrice(session, market, "mark", call) : ok(Decimal.ONE);
      return map(unitValue, (unit) => {
        const tiers = rows.right.toSorted((a, b) => a.tier - b.tier);
        const bounds = tiers.map(({ maxSz }) => toQuantity(maxSz, market).mul(unit));
        return tiers.map(({ maxLever, mmr, raw }, index) => ({
          minNotional: bounds[index - 1] ?? Decimal.ZERO,
          maxNotional: bounds[index],
          maxLeverage: maxLever,
          maintenanceMarginRate: mmr,
          raw,
        }));
      });
    },
  };
}
