import type { Engine } from "../engine/engine.js";
import type { EngineMarket } from "../engine/market.js";

/** The engine's markets under one venue's names. It picks up markets that are added or changed later. */
export class Catalog {
  readonly #engine: Engine;
  readonly #nameOf: (market: EngineMarket) => string | undefined;
  readonly #symbols = new Map<string, string>();
  readonly #names = new Map<string, string>();
  #seen = 0;

  /** `nameOf` gives `undefined` for a market that the venue cannot list. */
  constructor(engine: Engine, nameOf: (market: EngineMarket) => string | undefined) {
    this.#engine = engine;
    this.#nameOf = nameOf;
  }

  all(): readonly EngineMarket[] {
    this.#catchUp();
    return this.#engine.markets().filter(({ symbol }) => this.#names.has(symbol));
  }

  find(name: string): EngineMarket | undefined {
    this.#catchUp();
    const symbol = this.#symbols.get(name);
    return symbol === undefined ? undefined : this.#engine.market(symbol);
  }

  /** The venue's name for a symbol, or the empty string if it does not list it. */
  name(symbol: string | undefined): string {
    this.#catchUp();
    return this.#names.get(symbol ?? "") ?? "";
  }

  #catchUp(): void {
    const markets = this.#engine.markets();
    for (; this.#seen < markets.length; this.#seen++) {
      const market = markets[this.#seen] as EngineMarket;
      const name = market.variant === undefined ? this.#nameOf(market) : undefined;
      if (name === undefined || this.#symbols.has(name)) continue;
      this.#symbols.set(name, market.symbol);
      this.#names.set(market.symbol, name);
    }
  }
}
