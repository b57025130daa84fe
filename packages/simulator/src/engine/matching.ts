import { type BookLevel, Decimal, isFinal, type OrderBook, type Side } from "@perpkit/core";
import { fill } from "./fills.js";
import { type Draft, finish, rest } from "./lifecycle.js";
import { accepts, byPriority, opposite } from "./outside-book.js";
import type { EndReason } from "./rows.js";
import { type Desk, type OrderState, remaining, type World } from "./state.js";

/** A market order reaches this far beyond the best price. */
const MARKET_BAND: Record<Side, string> = { buy: "1.05", sell: "0.95" };

/** Why an order would end at once without trading, if it would. */
export function killOf(desk: Desk, order: Draft, quantity: Decimal): "post_only" | "fok" | undefined {
  const { side, price, timeInForce } = order;
  if (!price || (timeInForce !== "post_only" && timeInForce !== "fok")) return undefined;
  const levels = desk.market.active ? desk.book.offers(opposite(side), price) : [];
  const inReach = (level: { readonly price: Decimal } | undefined): boolean =>
    level !== undefined && accepts(side, price, level.price);
  if (timeInForce === "post_only")
    return inReach(levels[0]) || inReach(desk.queues[opposite(side)][0]) ? "post_only" : undefined;
  return Decimal.sum(levels.filter(inReach).map((level) => level.quantity)).lt(quantity) ? "fok" : undefined;
}

/** Lets an order take from the outside book, then rests or cancels what is left. */
export function execute(world: World, desk: Desk, order: OrderState): void {
  const { side, timeInForce } = order;
  const kill = killOf(desk, order, remaining(order));
  // This must be the last call of `offers`: a replayed book's `take` changes only the list that it gave last.
  const levels = desk.market.active ? desk.book.offers(opposite(side), order.price) : [];
  const limit = order.price ?? (levels[0]?.price ?? desk.prices.last).mul(MARKET_BAND[side]);
  const inReach = (level: { readonly price: Decimal } | undefined): boolean =>
    level !== undefined && accepts(side, limit, level.price);
  const crossesOwn = (): boolean => inReach(desk.queues[opposite(side)][0]);
  const end = (reason: EndReason): void => finish(world, desk, order, reason);

  const cancelMakers = (isMet: (price: Decimal) => boolean): void => {
    const queue = desk.queues[opposite(side)];
    for (let own = queue[0]; own && isMet(own.price); own = queue[0])
      finish(world, desk, own.order, "self_trade");
  };

  if (kill) end(kill);
  for (let best = levels[0]; best && inReach(best) && !isFinal(order); best = levels[0]) {
    const next = best.price;
    if (order.cancelsMaker) cancelMakers((price) => byPriority(opposite(side), price, next) < 0);
    const quantity = Decimal.min(best.quantity, remaining(order));
    desk.book.take(opposite(side), quantity);
    world.changedBooks.add(desk);
    fill(world, desk, order, { price: best.price, quantity, liquidity: "taker" });
  }
  if (isFinal(order)) return;
  if (order.cancelsMaker) cancelMakers((price) => inReach({ price }));
  if (timeInForce === "ioc") end("ioc");
  else if (crossesOwn()) end("self_trade");
  else rest(world, desk, order, limit);
}

/** Fills the resting orders on a side that accept a price, up to `most`, and gives the quantity filled. */
export function hitResting(world: World, desk: Desk, side: Side, price: Decimal, most?: Decimal): Decimal {
  const queue = desk.queues[side];
  let filled = Decimal.ZERO;
  if (!desk.market.active) return filled;
  for (let best = queue[0]; best && accepts(side, best.price, price) && !most?.eq(filled); best = queue[0]) {
    const quantity = most ? Decimal.min(best.quantity, most.sub(filled)) : best.quantity;
    filled = filled.add(quantity);
    fill(world, desk, best.order, { price: best.price, quantity, liquidity: "maker" });
  }
  return filled;
}

/** Fills resting orders from the outside levels that cross them. */
export function uncross(world: World, desk: Desk): void {
  for (const side of ["buy", "sell"] as const) {
    const levels = desk.book.levels(opposite(side));
    for (let best = levels[0]; best; best = levels[0]) {
      const filled = hitResting(world, desk, side, best.price, best.quantity);
      if (filled.isZero()) break;
      desk.book.take(opposite(side), filled);
    }
  }
}

/** The outside book with the account's resting orders in it. */
export function bookOf(world: World, desk: Desk, depth: number): OrderBook {
  return {
    symbol: desk.market.symbol,
    bids: mergeSide(desk, "buy", depth),
    asks: mergeSide(desk, "sell", depth),
    time: world.now(),
  };
}

function mergeSide(desk: Desk, side: Side, depth: number): BookLevel[] {
  if (!desk.market.hasBook) return [];
  const [outside, own] = [desk.book.levels(side), desk.queues[side]];
  const levels: BookLevel[] = [];
  let [outsideAt, ownAt] = [0, 0];
  for (;;) {
    const [theirs, ours] = [outside[outsideAt], own[ownAt]];
    const oursFirst = ours && (!theirs || byPriority(side, ours.price, theirs.price) < 0);
    const next = oursFirst ? own[ownAt++] : outside[outsideAt++];
    if (!next) return levels;
    const { price, quantity } = next;
    const last = levels.at(-1);
    if (last?.price.eq(price)) levels[levels.length - 1] = { price, quantity: last.quantity.add(quantity) };
    else if (levels.length < depth) levels.push({ price, quantity });
    else return levels;
  }
}
