import { Decimal } from "@perpkit/core";
import { readAmount } from "./cash.js";
import type { EngineMarketSpec, EngineOptions } from "./inputs.js";
import { DEFAULT_BALANCES, DEFAULT_MARKETS, EngineMarket } from "./market.js";
import { Past, pastRates, pastStart } from "./past.js";
import { refuse } from "./refusal.js";
import { type Desk, World } from "./state.js";

/** The world as an engine opens it: its markets, their past, and the balances. */
export function createWorld(options: EngineOptions): World {
  const { seed = 1, pastDays = 0 } = options;
  const world = new World(options);
  const now = world.now();
  const since = pastStart(pastDays, now);
  // A contract that is still being launched has no past.
  const marketOf = (spec: EngineMarketSpec): EngineMarket => new EngineMarket(spec, spec.phase ? now : since);
  const added = (options.markets ?? []).map(marketOf);
  const symbols = new Set(added.map(({ symbol }) => symbol));
  const defaults = options.defaultMarkets === false ? [] : DEFAULT_MARKETS.map(marketOf);
  for (const market of [...defaults.filter(({ symbol }) => !symbols.has(symbol)), ...added]) {
    world.list(market);
    if (pastDays > 0 && !market.phase)
      addPast(world.desk(market.symbol), seed, Math.max(since, market.listedAt), now);
  }
  for (const [currency, value] of Object.entries(options.balances ?? DEFAULT_BALANCES)) {
    const amount = readAmount(Decimal.from(value), `The ${currency} balance`);
    if (amount.isNegative()) refuse("bad_value", `The ${currency} balance must not be negative.`);
    world.wallet(currency.toUpperCase()).total = amount;
  }
  return world;
}

function addPast({ market, tape, settlements }: Desk, seed: number, since: number, now: number): void {
  tape.follow(new Past(market, seed, since, now));
  if (market.expiry === undefined) settlements.push(...pastRates(market, seed, since, now));
}
