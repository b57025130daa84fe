import { type BookLevel, Decimal, type Side } from "@perpkit/core";
import type { EngineMarket } from "../engine/market.js";
import { byPriority, OutsideBook } from "../engine/outside-book.js";
import { firstIndex } from "../engine/timeline.js";

/** One change to a recorded book. A size of zero removes its level. */
export interface BookChange {
  readonly snapshot: boolean;
  readonly bids: readonly BookLevel[];
  readonly asks: readonly BookLevel[];
}

interface RecordedSide {
  levels: BookLevel[];
  /** What the account has taken, by price. The recording never saw that, and goes on showing it. */
  readonly taken: Map<string, Decimal>;
  /** The furthest price that trades have reached since the last change. The levels before it are gone. */
  sweptTo: Decimal | undefined;
}

function emptySide(): RecordedSide {
  return { levels: [], taken: new Map(), sweptTo: undefined };
}

/** What others offer in a replay: the recorded book or, without one, any size at the last price less slippage. */
export class ReplayBook extends OutsideBook {
  readonly #last: () => Decimal;
  readonly #slippage: Decimal;
  #recorded: Record<Side, RecordedSide> | undefined;
  #offered: BookLevel[] = [];

  constructor(market: EngineMarket, last: () => Decimal, slippageTicks: number) {
    super(market);
    this.#last = last;
    this.#slippage = market.tickSize.mul(slippageTicks);
  }

  get isRecorded(): boolean {
    return this.#recorded !== undefined;
  }

  override levels(side: Side): readonly BookLevel[] {
    if (this.#recorded) return this.#recorded[side].levels;
    return [this.#levelAt(side, Decimal.max(this.#slippage, this.market.tickSize))];
  }

  override offers(side: Side, limit: Decimal | undefined): readonly BookLevel[] {
    this.#offered = this.#recorded ? untaken(side, this.#recorded[side]) : this.#madeUp(side, limit);
    return this.#offered;
  }

  override take(side: Side, quantity: Decimal): void {
    const [best] = this.#offered;
    const taken = this.#recorded?.[side].taken;
    if (!best || !taken) return;
    taken.set(String(best.price), quantity.add(taken.get(String(best.price)) ?? 0));
    if (quantity.eq(best.quantity)) this.#offered.shift();
    else this.#offered[0] = { price: best.price, quantity: best.quantity.sub(quantity) };
  }

  /** An empty snapshot marks a break in the recording. Until the next whole one, the book is unknown. */
  apply({ snapshot, bids, asks }: BookChange): void {
    if (snapshot && bids.length + asks.length === 0) this.drop();
    else if (snapshot) this.#recorded ??= { buy: emptySide(), sell: emptySide() };
    if (!this.#recorded) return;
    change("buy", this.#recorded.buy, bids, snapshot);
    change("sell", this.#recorded.sell, asks, snapshot);
  }

  /** Goes back to prices alone, when the recording is over. */
  drop(): void {
    this.#recorded = undefined;
  }

  /** Notes a trade against a side, which the book may not show yet. */
  sweep(side: Side, price: Decimal): void {
    const recorded = this.#recorded?.[side];
    if (recorded && (!recorded.sweptTo || byPriority(side, price, recorded.sweptTo) > 0))
      recorded.sweptTo = price;
  }

  /** What others have at a price. It is unknown without a book, and beyond the depth that was recorded. */
  sizeAt(side: Side, price: Decimal): Decimal | undefined {
    const levels = this.#recorded?.[side].levels ?? [];
    const level = levels[indexOf(side, levels, price)];
    return level && (level.price.eq(price) ? level.quantity : Decimal.ZERO);
  }

  /** A limit takes only if it is beyond the last price: a touch is not enough. */
  #madeUp(side: Side, limit: Decimal | undefined): BookLevel[] {
    const level = this.#levelAt(side, this.#slippage);
    if (!limit) return [level];
    if (byPriority(side, this.#last(), limit) >= 0) return [];
    return [byPriority(side, level.price, limit) > 0 ? { ...level, price: limit } : level];
  }

  #levelAt(side: Side, distance: Decimal): BookLevel {
    const { tickSize, maxQuantity } = this.market;
    const last = this.#last();
    if (distance.isZero()) return { price: last, quantity: maxQuantity };
    const price = side === "sell" ? last.add(distance) : last.sub(distance);
    return { price: price.isPositive() ? price : Decimal.min(last, tickSize), quantity: maxQuantity };
  }
}

function indexOf(side: Side, levels: readonly BookLevel[], price: Decimal): number {
  return firstIndex(levels, (level) => byPriority(side, level.price, price) >= 0);
}

function change(side: Side, recorded: RecordedSide, changes: readonly BookLevel[], snapshot: boolean): void {
  if (snapshot) recorded.levels = [];
  const { levels, taken } = recorded;
  recorded.sweptTo = undefined;
  for (const level of changes) {
    const index = indexOf(side, levels, level.price);
    const replaced = levels[index]?.price.eq(level.price) ? 1 : 0;
    if (level.quantity.isZero()) levels.splice(index, replaced);
    else levels.splice(index, replaced, level);
  }
  // What was taken stays taken until its level shrinks or goes.
  for (const [price, quantity] of taken) {
    const level = levels[indexOf(side, levels, Decimal.from(price))];
    if (level?.price.eq(price)) taken.set(price, Decimal.min(quantity, level.quantity));
    else taken.delete(price);
  }
}

function untaken(side: Side, { levels, taken, sweptTo }: RecordedSide): BookLevel[] {
  const standing = levels.slice(sweptTo ? indexOf(side, levels, sweptTo) : 0);
  if (taken.size === 0) return standing;
  return standing
    .map(({ price, quantity }) => {
      const gone = taken.get(String(price));
      return { price, quantity: gone ? quantity.sub(gone) : quantity };
    })
    .filter(({ quantity }) => quantity.isPositive());
}
