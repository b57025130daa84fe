import type { Fill } from "../model/order.js";

interface MarketFills {
  /** The time of each remembered fill, by id. */
  readonly times: Map<string, number>;
  /** The time of the newest fill that has been forgotten. */
  forgottenUpTo: number;
}

/** Tells new fills from repeats, in bounded memory. */
export class SeenFills {
  private readonly bySymbol = new Map<string, MarketFills>();

  /** Remembers a fill and says whether it is new. One as old as a forgotten fill of its market is not. */
  add({ symbol, id, time }: Pick<Fill, "symbol" | "id" | "time">): boolean {
    const market = this.bySymbol.get(symbol) ?? { times: new Map(), forgottenUpTo: -1 };
    if (time <= market.forgottenUpTo || market.times.has(id)) return false;
    market.times.set(id, time);
    this.bySymbol.set(symbol, market);
    return true;
  }

  forgetBefore(horizon: number): void {
    for (const market of this.bySymbol.values()) {
      for (const [id, time] of market.times) {
        if (time >= horizon) continue;
        market.times.delete(id);
        market.forgottenUpTo = Math.max(market.forgottenUpTo, time);
      }
    }
  }
}
