import { DAY_MS } from "../model/market-data.js";
import { all, chain, map } from "../result.js";
import * as input from "./input.js";
import { checkRange, forAdapter, limited, oldestFirst, rowLimit, within } from "./lists.js";
import type { Operations, Runtime } from "./runtime.js";

type Costs = Pick<Operations, "getFundingHistory" | "getFeeRates" | "getLeverageTiers">;

export function costOperations(runtime: Runtime): Costs {
  const { adapter } = runtime;
  return {
    async getFundingHistory(symbol, options) {
      const checked = all({
        ...input.onMarket(runtime, symbol, options, "since", "until", "limit"),
        asked: checkRange(options),
      });
      return chain(checked, async ({ market, asked, call }) => {
        const until = asked.until ?? runtime.now() + 1;
        const range = { since: asked.since ?? until - 7 * DAY_MS, until, rowLimit: rowLimit(asked) };
        const rates =
          (await adapter.getFundingHistory?.(market, forAdapter(range), call)) ??
          input.unsupported(runtime, "funding history");
        return map(rates, (rows) =>
          limited(
            oldestFirst(
              rows.filter(({ time }) => within(range, time)),
              ({ time }) => String(time),
              ({ time }) => time,
            ),
            asked,
          ),
        );
      });
    },

    getFeeRates: async (symbol, options) =>
      chain(
        all(input.onMarket(runtime, symbol, options)),
        async ({ market, call }) =>
          adapter.getFeeRates?.(market, call) ?? input.unsupported(runtime, "fee rates"),
      ),

    getLeverageTiers: async (symbol, options) =>
      chain(
        all(input.onMarket(runtime, symbol, options)),
        async ({ market, call }) =>
          adapter.getLeverageTiers?.(market, call) ?? input.unsupported(runtime, "leverage tiers"),
      ),
  };
}
