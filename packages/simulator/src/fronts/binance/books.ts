import type { BookLevel, Decimal } from "@perpkit/core";
import type { Engine } from "../../engine/engine.js";
import type { EngineMarket } from "../../engine/market.js";
import { toWire } from "./context.js";

export interface NumberedBook {
  readonly id: number;
  readonly bids: readonly BookLevel[];
  readonly asks: readonly BookLevel[];
}

const FIRST_ID = 600_000_000_000;

/** Update ids leave gaps, so that a client which expects each to follow the last is caught. */
export const ID_STEP = 7;

export function sameLevels(a: readonly BookLevel[], b: readonly BookLevel[]): boolean {
  return (
    a.length === b.length &&
    a.every(({ price, quantity }, index) => b[index]?.price.eq(price) && b[index].quantity.eq(quantity))
  );
}

export function levelRows(market: EngineMarket, levels: readonly BookLevel[]): Decimal[][] {
  return levels.map(({ price, quantity }) => [price, toWire(market, quantity)]);
}

/** Numbers each state of a book when it is first looked at, so that snapshots and streams share one series. */
export class Books {
  readonly #engine: Engine;
  readonly #latest = new Map<string, NumberedBook>();

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  read(symbol: string): NumberedBook {
    const { bids, asks } = this.#engine.orderBook(symbol);
    const last = this.#latest.get(symbol);
    if (last && sameLevels(last.bids, bids) && sameLevels(last.asks, asks)) return last;
    const book = { id: (last?.id ?? FIRST_ID) + ID_STEP, bids, asks };
    this.#latest.set(symbol, book);
    return book;
  }
}
