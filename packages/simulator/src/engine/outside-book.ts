import { type BookLevel, Decimal, type Side } from "@perpkit/core";
import type { BookInput, LevelInput } from "./inputs.js";
import type { EngineMarket } from "./market.js";
import { positive, refuse } from "./refusal.js";

const MAX_LEVELS = 50;

/** How far from the price a built book reaches at most, as a fraction. */
const REACH = "0.005";

export function opposite(side: Side): Side {
  return side === "buy" ? "sell" : "buy";
}

/** Whether an order on `side` with this limit would trade at a price. */
export function accepts(side: Side, limit: Decimal, price: Decimal): boolean {
  return side === "buy" ? price.lte(limit) : price.gte(limit);
}

/** Below zero if `a` is the better price for an order resting on `side`. */
export function byPriority(side: Side, a: Decimal, b: Decimal): number {
  return side === "buy" ? b.cmp(a) : a.cmp(b);
}

/** What everyone else offers. Each side is built when it is first read. */
export class OutsideBook {
  market: EngineMarket;
  #center: Decimal;
  #levels: Partial<Record<Side, BookLevel[]>> = {};
  /** What the account has taken, by side and price. */
  #taken: Map<string, Decimal> | undefined;

  constructor(market: EngineMarket) {
    this.market = market;
    this.#center = market.firstPrice;
  }

  /** The levels that rest on a side, best first. */
  levels(side: Side): readonly BookLevel[] {
    return this.#side(side);
  }

  /** The levels of a side that an order with this limit, or with none, can take from. `take` changes the list. */
  offers(side: Side, _limit: Decimal | undefined): readonly BookLevel[] {
    return this.#side(side);
  }

  /** Removes a quantity from the best level of a side. */
  take(side: Side, quantity: Decimal): void {
    const levels = this.#side(side);
    const best = levels[0];
    if (!best) return;
    const key = `${side} ${best.price}`;
    this.#taken ??= new Map();
    this.#taken.set(key, quantity.add(this.#taken.get(key) ?? 0));
    if (quantity.eq(best.quantity)) levels.shift();
    else levels[0] = { price: best.price, quantity: best.quantity.sub(quantity) };
  }

  center(price: Decimal): void {
    this.#center = price;
    this.#levels = {};
    this.#taken = undefined;
  }

  replace(book: BookInput): void {
    const [bids, asks] = [readLevels("buy", book.bids), readLevels("sell", book.asks)];
    if (bids[0] && asks[0] && bids[0].price.gte(asks[0].price)) {
      refuse("bad_value", `The best bid ${bids[0].price} must be below the best ask ${asks[0].price}.`);
    }
    const taken = book.continues ? this.#taken : undefined;
    this.#taken = undefined;
    this.#levels = { buy: this.#without(taken, "buy", bids), sell: this.#without(taken, "sell", asks) };
  }

  /** Subtracts what was taken, and forgets it once the level has shrunk or gone. */
  #without(taken: Map<string, Decimal> | undefined, side: Side, levels: BookLevel[]): BookLevel[] {
    if (!taken) return levels;
    return levels.flatMap((level) => {
      const key = `${side} ${level.price}`;
      const gone = taken.get(key);
      if (!gone) return level;
      this.#taken ??= new Map();
      this.#taken.set(key, Decimal.min(gone, level.quantity));
      return level.quantity.gt(gone) ? { price: level.price, quantity: level.quantity.sub(gone) } : [];
    });
  }

  #side(side: Side): BookLevel[] {
    this.#levels[side] ??= this.#build(side);
    return this.#levels[side];
  }

  #build(side: Side): BookLevel[] {
    const { tickSize, levelQuantity, hasBook } = this.market;
    if (!hasBook) return [];
    const ticksInReach = this.#center.mul(REACH).div(tickSize, 0, "down").toNumber();
    const count = Math.max(1, Math.min(MAX_LEVELS, ticksInReach));
    const step = side === "buy" ? tickSize.neg() : tickSize;
    const levels: BookLevel[] = [];
    let price = this.#center.roundTo(tickSize, side === "buy" ? "up" : "down").add(step);
    for (; levels.length < count && price.isPositive(); price = price.add(step)) {
      levels.push({ price, quantity: levelQuantity });
    }
    return levels;
  }
}

function readLevels(side: Side, inputs: readonly LevelInput[]): BookLevel[] {
  const levels = new Map<string, BookLevel>();
  for (const input of inputs) {
    const [priceInput, quantity] = "price" in input ? [input.price, input.quantity] : input;
    const price = positive(priceInput, "A level's price");
    if (levels.has(String(price))) refuse("bad_value", `The book has two levels at ${price}.`);
    levels.set(String(price), { price, quantity: positive(quantity, "A level's quantity") });
  }
  return [...levels.values()].sort((a, b) => byPriority(side, a.price, b.price));
}
