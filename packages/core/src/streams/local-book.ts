import type { BookLevel, OrderBook } from "../model/market-data.js";

/** One side of a book. The best price is last, where most changes fall and few levels have to move. */
class BookSide {
  readonly levels: BookLevel[] = [];
  /**
   * Each level's price as the nearest float, signed so that ranks rise along the side. They only speed up the
   * search: rounding never reverses the order of two prices, and equal ranks are settled by the exact ones.
   */
  private readonly ranks: number[] = [];
  /** 1 if a higher price is better, and -1 if a lower one is. */
  private readonly direction: 1 | -1;

  constructor(direction: 1 | -1) {
    this.direction = direction;
  }

  put(level: BookLevel): void {
    const { levels, ranks, direction } = this;
    const rank = level.price.toNumber() * direction;
    let low = 0;
    let high = ranks.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      const order =
        (ranks[middle] as number) - rank || (levels[middle] as BookLevel).price.cmp(level.price) * direction;
      if (order === 0) {
        this.replace(middle, level);
        return;
      }
      if (order < 0) low = middle + 1;
      else high = middle;
    }
    if (level.quantity.isZero()) return;
    levels.splice(low, 0, level);
    ranks.splice(low, 0, rank);
  }

  private replace(index: number, level: BookLevel): void {
    if (!level.quantity.isZero()) this.levels[index] = level;
    else {
      this.levels.splice(index, 1);
      this.ranks.splice(index, 1);
    }
  }
}

/** An order book kept from a snapshot and the deltas after it. */
export class LocalBook {
  private readonly symbol: string;
  private readonly bids = new BookSide(1);
  private readonly asks = new BookSide(-1);

  /** Starts an empty book, whose views bear this symbol. */
  constructor(symbol: string) {
    this.symbol = symbol;
  }

  /** Overwrites levels. A quantity of zero deletes one. */
  apply(bids: readonly BookLevel[], asks: readonly BookLevel[]): void {
    for (const level of bids) this.bids.put(level);
    for (const level of asks) this.asks.put(level);
  }

  /** Whether the best bid has reached the best ask, which a true book never shows. */
  isCrossed(): boolean {
    const bid = this.bids.levels.at(-1);
    const ask = this.asks.levels.at(-1);
    return bid !== undefined && ask !== undefined && bid.price.gte(ask.price);
  }

  /** A copy that later deltas do not change. */
  view(time: number | undefined): OrderBook {
    return {
      symbol: this.symbol,
      bids: this.bids.levels.toReversed(),
      asks: this.asks.levels.toReversed(),
      time,
    };
  }
}
