// What the venue does to a market: new terms, a pause, a launch and a delisting.

import { fill } from "./fills.js";
import type { EngineMarketChanges } from "./inputs.js";
import { createOrder, finish } from "./lifecycle.js";
import type { EngineMarket } from "./market.js";
import { setPrice } from "./prices.js";
import { oneOf, refuse } from "./refusal.js";
import { closingSide, type Desk, legsOf, type World } from "./state.js";

const CHANGEABLE: readonly (keyof EngineMarketChanges)[] = [
  "tickSize",
  "quantityStep",
  "minQuantity",
  "maxQuantity",
  "maxMarketQuantity",
  "minNotional",
  "maxNotional",
  "maxMarketNotional",
  "maxLeverage",
  "fundingIntervalMs",
  "active",
  "phase",
];

function requireListed({ market }: Desk): void {
  if (market.delistedAt !== undefined) refuse("inactive", `${market.symbol} has been delisted.`);
}

function replace(world: World, desk: Desk, market: EngineMarket): void {
  const before = desk.market;
  world.markets[world.markets.indexOf(before)] = market;
  desk.market = market;
  desk.book.market = market;
  if (market.tickSize.eq(before.tickSize) && market.hasBook === before.hasBook) return;
  desk.book.center(desk.prices.last);
  world.changedBooks.add(desk);
}

export function changeMarket(world: World, desk: Desk, changes: EngineMarketChanges): EngineMarket {
  requireListed(desk);
  for (const name of Object.keys(changes)) oneOf<string>(name, CHANGEABLE, "A change to a market");
  const wasActive = desk.market.active;
  replace(world, desk, desk.market.with(changes));
  const { last, mark, index } = desk.prices;
  if (desk.market.active && !wasActive) setPrice(world, desk, last, { mark, index });
  return desk.market;
}

export function delistMarket(world: World, desk: Desk): void {
  requireListed(desk);
  for (const order of desk.open) finish(world, desk, order, "delisted");
  for (const { side, quantity } of legsOf(desk)) {
    const terms = { type: "market", timeInForce: "ioc", reduceOnly: true, settlement: true } as const;
    const order = createOrder(world, desk, { ...terms, side: closingSide(side), quantity });
    fill(world, desk, order, { price: desk.prices.mark, quantity, liquidity: "taker" });
  }
  replace(world, desk, desk.market.with({}, world.now()));
}
