// What the world outside the account does to a market.

import { Decimal, type DecimalInput } from "@perpkit/core";
import { DAY_MS } from "@perpkit/core/adapter";
import { print } from "./fills.js";
import type { BookInput, OutsideOrder, PriceOptions } from "./inputs.js";
import { liquidate } from "./liquidation.js";
import { revalue } from "./margin.js";
import { bookOf, hitResting, uncross } from "./matching.js";
import { fireTriggers } from "./orders.js";
import { opposite } from "./outside-book.js";
import { oneOf, positive } from "./refusal.js";
import type { EngineTicker } from "./rows.js";
import { type Desk, legsOf, type World } from "./state.js";
import { trail } from "./stops.js";

/** The largest random move, as a fraction of the price. */
const VOLATILITY = "0.001";

export function setPrice(world: World, desk: Desk, price: DecimalInput, options: PriceOptions): void {
  const last = positive(price, "price");
  const side = last.lt(desk.prices.last) ? "sell" : "buy";
  desk.prices = {
    last,
    mark: positive(options.mark ?? last, "mark"),
    index: positive(options.index ?? last, "index"),
  };
  for (const leg of legsOf(desk)) revalue(leg);
  if (!options.keepBook) {
    desk.book.center(last);
    world.changedBooks.add(desk);
    hitResting(world, desk, "buy", last);
    hitResting(world, desk, "sell", last);
    if (desk.market.hasBook) print(world, desk, side, last, desk.market.lot);
  }
  liquidate(world, desk);
  trail(world, desk);
  fireTriggers(world, desk);
  world.events.push({ type: "price", symbol: desk.market.symbol });
}

export function step(world: World, desk: Desk): void {
  const { tickSize } = desk.market;
  const from = desk.prices.last.roundTo(tickSize, "nearest");
  const reach = from.mul(VOLATILITY).div(tickSize, 0, "up").toNumber();
  const ticks = Math.ceil((1 - world.random()) * reach) * (world.random() < 0.5 ? -1 : 1);
  setPrice(world, desk, Decimal.max(from.add(tickSize.mul(ticks)), tickSize.mul(2)), {});
}

export function setBook(world: World, desk: Desk, book: BookInput): void {
  desk.book.replace(book);
  world.changedBooks.add(desk);
  uncross(world, desk);
}

export function trade(world: World, desk: Desk, order: OutsideOrder): void {
  const side = oneOf(order.side, ["buy", "sell"], "side");
  const [price, quantity] = [positive(order.price, "price"), positive(order.quantity, "quantity")];
  const left = quantity.sub(hitResting(world, desk, opposite(side), price, quantity));
  if (left.isPositive()) print(world, desk, side, price, left);
}

export function tickerOf(world: World, desk: Desk): EngineTicker {
  const time = world.now();
  const { last, mark, index } = desk.prices;
  const { open, high, low, volume } = desk.tape.summary(time - DAY_MS, Infinity);
  const { symbol, bids, asks } = bookOf(world, desk, 1);
  return {
    symbol,
    last,
    bid: bids[0]?.price,
    ask: asks[0]?.price,
    markPrice: mark,
    indexPrice: index,
    high,
    low,
    volume,
    time,
    open,
    change: last.sub(open).div(open, 6),
    raw: undefined,
  };
}
