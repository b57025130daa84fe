import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import { fetchHistory, fillSource } from "../exchange/history.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Market } from "../model/market.js";
import type { Fill } from "../model/order.js";
import { type AsyncResult, done, map } from "../result.js";
import type { Channel } from "./channel.js";
import type { Feed } from "./feed.js";
import { SeenFills } from "./seen-fills.js";
import { Sweep } from "./sweep.js";

/** Delivers each fill once, whether a push or a poll brings it first. */
export function fillFeed(
  runtime: Runtime,
  channel: Channel<Fill>,
  market: Market | undefined,
  since: number | undefined,
): Feed<Fill[]> {
  const sweep = new Sweep(runtime, market, since);
  const seen = new SeenFills();
  let knowsHoldings = market !== undefined || !runtime.adapter.traits.listsByMarket;

  function deliver(fills: readonly Fill[]): boolean {
    const news = fills.filter(
      (fill) => fill.time >= sweep.start && (!market || fill.symbol === market.symbol) && seen.add(fill),
    );
    for (const fill of news) channel.push(fill);
    return news.length > 0;
  }

  /** A stop or a liquidation can fill in a market where this Exchange has never traded. */
  async function favourHoldings(call: Call): AsyncResult<void> {
    const positions = await runtime.adapter.getPositions(undefined, call);
    if (isLeft(positions)) return positions;
    const held = new Set(
      positions.right.filter(({ quantity }) => quantity.isPositive()).map(({ symbol }) => symbol),
    );
    for (const candidate of runtime.markets.all) if (held.has(candidate.symbol)) sweep.favour(candidate);
    knowsHoldings = true;
    return done;
  }

  return {
    backfill: "always",
    subscribe: (sink) => runtime.adapter.streams?.fills?.(sink),
    onPush: deliver,
    async fetch(call) {
      const ready = knowsHoldings ? done : await favourHoldings(call);
      if (isLeft(ready)) return ready;
      const found = await sweep.round(
        async (scope, from) =>
          map(await fetchHistory(runtime, fillSource(runtime), scope, { since: from }, call), deliver),
        call,
      );
      seen.forgetBefore(sweep.horizon());
      return found;
    },
  };
}
