import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import type { Market } from "../model/market.js";
import { type AsyncResult, chain, map, ok } from "../result.js";
import * as input from "./input.js";
import type { Operations, Runtime } from "./runtime.js";

export function wholeMarketOperations(runtime: Runtime): Pick<Operations, "getTickers" | "getFundingRates"> {
  const { adapter, markets } = runtime;

  async function eachOf<A>(
    wanted: readonly Market[],
    one: (market: Market) => AsyncResult<A>,
  ): AsyncResult<A[]> {
    const rows: A[] = [];
    for (const market of wanted) {
      const row = await one(market);
      if (isLeft(row)) return row;
      rows.push(row.right);
    }
    return ok(rows);
  }

  async function read<A extends { readonly symbol: string }>(
    wanted: readonly Market[],
    atOnce: AsyncResult<A[]> | undefined,
    one: (market: Market) => AsyncResult<A>,
  ): AsyncResult<A[]> {
    const symbols = new Set(wanted.map(({ symbol }) => symbol));
    return map(await (atOnce ?? eachOf(wanted, one)), (rows) =>
      rows.filter(({ symbol }) => symbols.has(symbol)).sort((a, b) => (a.symbol < b.symbol ? -1 : 1)),
    );
  }

  const active = (): Market[] => markets.all.filter((market) => market.active);
  return {
    getTickers: async (options) =>
      chain(input.callOf(options), (call: Call) =>
        read(active(), adapter.getTickers?.(call), (market) => adapter.getTicker(market, call)),
      ),

    async getFundingRates(options) {
      const getOne = adapter.getFundingRate?.bind(adapter);
      if (!getOne) return input.unsupported(runtime, "funding rates");
      const perpetuals = active().filter(({ expiry }) => expiry === undefined);
      return chain(input.callOf(options), (call) =>
        read(perpetuals, adapter.getFundingRates?.(call), (market) => getOne(market, call)),
      );
    },
  };
}
