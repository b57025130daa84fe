// How resting orders fill on recorded trades and books.

import { Decimal, type Side } from "@perpkit/core";
import { fill } from "../engine/fills.js";
import { accepts, byPriority, opposite } from "../engine/outside-book.js";
import type { Desk, Resting, World } from "../engine/state.js";
import type { ReplayBook } from "./replay-book.js";

const SIDES = ["buy", "sell"] as const;

/** Keeps each resting order's place behind what others had at its price. Only trades and a smaller level shorten that. */
export class Queues {
  readonly #world: World;
  readonly #desk: Desk;
  readonly #book: ReplayBook;
  /** An order that is not here waits behind a queue of unknown length. An amended one starts again. */
  readonly #ahead = new WeakMap<Resting, Decimal>();

  constructor(world: World, desk: Desk, book: ReplayBook) {
    this.#world = world;
    this.#desk = desk;
    this.#book = book;
  }

  /** Must come before and after each change to the book. */
  measure(): void {
    for (const resting of this.#desk.resting.values()) {
      const size = this.#book.sizeAt(resting.order.side, resting.price);
      if (size) this.#ahead.set(resting, Decimal.min(size, this.#ahead.get(resting) ?? size));
    }
  }

  /** Whether a trade at this price reaches a resting order. */
  isReached(price: Decimal): boolean {
    const { buy, sell } = this.#desk.queues;
    return buy[0]?.price.gte(price) === true || sell[0]?.price.lte(price) === true;
  }

  /** Shares a trade's size among the orders that it passed, and those at its price whose turn has come. */
  trade(taker: Side, price: Decimal, quantity: Decimal): void {
    this.measure();
    for (const side of SIDES) {
      let left = quantity;
      for (const resting of [...this.#desk.queues[side]]) {
        const rank = byPriority(side, resting.price, price);
        if (rank > 0 || (rank === 0 && taker === side)) break;
        const ahead = rank < 0 ? Decimal.ZERO : this.#ahead.get(resting);
        if (!ahead) continue;
        this.#ahead.set(resting, Decimal.max(ahead.sub(quantity), 0));
        left = left.sub(this.#fill(resting, left.sub(ahead)));
      }
    }
  }

  /** Whether the other side of the book has come to a resting order. */
  isCrossed(): boolean {
    return SIDES.some((side) => {
      const [ours, theirs] = [this.#desk.queues[side][0], this.#book.levels(opposite(side))[0]];
      return ours && theirs && accepts(side, ours.price, theirs.price);
    });
  }

  uncross(): void {
    for (const side of SIDES) {
      for (const resting of [...this.#desk.queues[side]]) {
        while (this.#desk.resting.has(resting.order)) {
          const [best] = this.#book.offers(opposite(side), resting.price);
          if (!best || !accepts(side, resting.price, best.price)) break;
          // Taken first, as the fill may send a stop to the book.
          const quantity = Decimal.min(best.quantity, resting.quantity);
          this.#book.take(opposite(side), quantity);
          this.#fill(resting, quantity);
        }
      }
    }
  }

  #fill(resting: Resting, most: Decimal): Decimal {
    const { order, price } = resting;
    if (!most.isPositive() || !this.#desk.resting.has(order)) return Decimal.ZERO;
    const quantity = most.gte(resting.quantity)
      ? resting.quantity
      : this.#desk.market.roundQuantity(most, "down");
    if (quantity.isPositive()) fill(this.#world, this.#desk, order, { price, quantity, liquidity: "maker" });
    return quantity;
  }
}
