import { isLeft } from "fp-ts/lib/Either.js";
import { DAY_MS } from "../model/market-data.js";
import { all, chain, map, ok } from "../result.js";
import { readAtPresent } from "../time/present.js";
import * as input from "./input.js";
import { checkRange, forAdapter, limited, oldestFirst, rowLimit, within } from "./lists.js";
import { perpetual } from "./market-data.js";
import type { Operations, Runtime } from "./runtime.js";

const DEFAULT_SPAN_MS = 7 * DAY_MS;
/** Our clock may lag the venue's, and a rate that has just been settled must not be missed. */
const AHEAD_MS = 60_000;

type Costs = Pick<Operations, "getFundingHistory" | "getFeeRates" | "getLeverageTiers">;

export function costOperations(runtime: Runtime): Costs {
  const { adapter } = runtime;
  return {
    async getFundingHistory(symbol, options) {
      const fetch = runtime.capabilities.fundingHistory && adapter.getFundingHistory?.bind(adapter);
      if (!fetch) return input.unsupported(runtime, "funding history");
      const given = input.onMarket(runtime, symbol, options, "since", "until", "limit");
      const checked = all({ ...given, market: chain(given.market, perpetual), asked: checkRange(options) });
      if (isLeft(checked)) return checked;
      const { market, asked, call } = checked.right;
      return readAtPresent(runtime, call, async (now) => {
        const until = Math.min(asked.until ?? Number.POSITIVE_INFINITY, now + AHEAD_MS);
        const since = asked.since ?? (asked.limit ? 0 : Math.max(0, Math.min(until, now) - DEFAULT_SPAN_MS));
        if (since >= until) return ok([]);
        const range = { since, until, rowLimit: rowLimit(asked) };
        return map(await fetch(market, forAdapter(range), call), (rows) => {
          const rates = oldestFirst(
            rows.filter(({ time }) => within(range, time)),
            ({ time, rate }) => `${time} ${rate}`,
            ({ time }) => time,
          );
          return limited(rates, asked);
        });
      });
    },

    async getFeeRates(symbol, options) {
      const fetch = runtime.capabilities.feeRates && adapter.getFeeRates?.bind(adapter);
      if (!fetch) return input.unsupported(runtime, "fee rates");
      return chain(all(input.onMarket(runtime, symbol, options)), ({ market, call }) => fetch(market, call));
    },

    async getLeverageTiers(symbol, options) {
      const fetch = runtime.capabilities.leverageTiers && adapter.getLeverageTiers?.bind(adapter);
      if (!fetch) return input.unsupported(runtime, "leverage tiers");
      return chain(all(input.onMarket(runtime, symbol, options)), async ({ market, call }) =>
        map(await fetch(market, call), (tiers) => tiers.toSorted((a, b) => a.minNotional.cmp(b.minNotional))),
      );
    },
  };
}
