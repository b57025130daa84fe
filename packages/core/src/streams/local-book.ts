import type { BookLevel, OrderBook } from "../model/market-data.js";

/** An order book kept from a snapshot and the deltas after it. */
export class LocalBook {
  private readonly symbol: string;
  private readonly bids: BookLevel[] = [];
  private readonly asks: BookLevel[] = [];

  constructor(symbol: string) {
    this.symbol = symbol;
  }

  /** Overwrites levels. A quantity of zero deletes one. */
  apply(bids: readonly BookLevel[], asks: readonly BookLevel[]): void {
    for (const level of bids) put(this.bids, level, -1);
    for (const level of asks) put(this.asks, level, 1);
  }

  /** Whether the best bid has reached the best ask, which a true book never shows. */
  isCrossed(): boolean {
    const [bid] = this.bids;
    const [ask] = this.asks;
    return bid !== undefined && ask !== undefined && bid.price.gte(ask.price);
  }

  /** A copy that later deltas do not change. */
  view(time: number | undefined): OrderBook {
    return { symbol: this.symbol, bids: this.bids.slice(), asks: this.asks.slice(), time };
  }
}

/** `direction` is 1 if prices rise along the side, and -1 if they fall. */
function put(side: BookLevel[], level: BookLevel, direction: 1 | -1): void {
  let low = 0;
  let high = side.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    const order = (side[middle] as BookLevel).price.cmp(level.price) * direction;
    if (order === 0) {
      if (level.quantity.isZero()) side.splice(middle, 1);
      else side[middle] = level;
      return;
    }
    if (order < 0) low = middle + 1;
    else high = middle;
  }
  if (!level.quantity.isZero()) side.splice(low, 0, level);
}
