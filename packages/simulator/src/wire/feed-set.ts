import { type BookLevel, Decimal } from "@perpkit/core";
import type { Engine } from "../engine/engine.js";
import type { EngineEvent } from "../engine/rows.js";

/** One subscriber's view of one public topic. */
export interface Feed {
  /** Sends what a new subscriber gets. */
  start?(): void;
  /** Called now and then, however quiet the market is. */
  repeat?(): void;
  /** Called with each event of the feed's market. */
  update(event: EngineEvent): void;
}

/** One socket's public topics, indexed so that an event visits only those of its market. */
export class FeedSet {
  readonly close: () => void;
  readonly #symbols = new Map<string, string>();
  readonly #bySymbol = new Map<string, Map<string, Feed>>();

  constructor(engine: Engine) {
    this.close = engine.subscribe((event) => {
      const symbol = event.type === "trade" ? event.trade.symbol : "symbol" in event ? event.symbol : "";
      for (const feed of this.#bySymbol.get(symbol)?.values() ?? []) feed.update(event);
    });
  }

  has(topic: string): boolean {
    return this.#symbols.has(topic);
  }

  add(topic: string, symbol: string, feed: Feed): void {
    this.#symbols.set(topic, symbol);
    this.#bySymbol.set(symbol, (this.#bySymbol.get(symbol) ?? new Map()).set(topic, feed));
    feed.start?.();
  }

  delete(topic: string): void {
    this.#bySymbol.get(this.#symbols.get(topic) ?? "")?.delete(topic);
    this.#symbols.delete(topic);
  }

  repeat(): void {
    for (const feeds of this.#bySymbol.values()) for (const feed of feeds.values()) feed.repeat?.();
  }
}

/** Levels that are new or have another size, and those that have gone, with size 0. */
export function changedLevels(before: readonly BookLevel[], after: readonly BookLevel[]): BookLevel[] {
  const old = new Map(before.map((level) => [String(level.price), level]));
  const changed = after.filter(({ price, quantity }) => {
    const previous = old.get(String(price));
    old.delete(String(price));
    return !previous?.quantity.eq(quantity);
  });
  return [...changed, ...[...old.values()].map(({ price }) => ({ price, quantity: Decimal.ZERO }))];
}
