import { isLeft } from "fp-ts/lib/Either.js";
import { DAY_MS } from "../model/market-data.js";
import { all, chain, map, ok } from "../result.js";
import { readAtPresent } from "../time/present.js";
import { checkKept } from "./history.js";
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
      const given = input.onMarket(runtime, symbol, options, "since", "until", "limit", "partial");
      const checked = all({
        ...given,
        market: chain(given.market, perpetual),
        asked: checkRange(options),
        partial: input.optional(options?.partial, (value) => input.oneOf("partial", value, [true, false])),
      });
      if (isLeft(checked)) return checked;
      const { market, asked, partial, call } = checked.right;
      const keptMs = partial ? undefined : adapter.traits.retention?.fundingRatesMs;
      const source = { name: "funding rates", kept: { wholeMs: keptMs, anyMs: keptMs } };
      const whole = checkKept(runtime, source, asked, "or pass partial: true for what is left");
      if (isLeft(whole)) return whole;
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
