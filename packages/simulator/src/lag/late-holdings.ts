import { Decimal } from "@perpkit/core";
import type { Engine } from "../engine/engine.js";
import { balanceOf } from "../engine/margin.js";
import type { EngineBalance, EngineEvent, EnginePosition } from "../engine/rows.js";
import { Wallet } from "../engine/state.js";

/** All that is settled in one currency. It changes as a whole, since cross positions share their wallet. */
interface Holding {
  readonly balance: EngineBalance;
  readonly positions: readonly EnginePosition[];
}

/** Positions and balances as they were. */
export class LateHoldings {
  readonly #engine: Engine;
  readonly #holdings = new Map<string, Holding>();
  readonly #realized = new Map<string, Decimal>();

  constructor(engine: Engine) {
    this.#engine = engine;
    for (const balance of engine.balances()) this.#holdings.set(balance.currency, { balance, positions: [] });
  }

  /** Notes what an event has changed, if anything. Returns the way to show it. */
  withhold(event: EngineEvent): (() => void) | undefined {
    const engine = this.#engine;
    if (event.type === "balance") return this.#note(event.balance.currency);
    if (event.type !== "position" && event.type !== "price") return undefined;
    const { symbol } = event;
    if (event.type === "price" && engine.usage(symbol).positions === 0) return undefined;
    const [show, realized] = [this.#note(engine.market(symbol).settle), engine.realizedPnl(symbol)];
    return () => {
      show();
      this.#realized.set(symbol, realized);
    };
  }

  positions(symbol?: string): EnginePosition[] {
    const all = [...this.#holdings.values()].flatMap(({ positions }) => positions);
    return all
      .filter((position) => (symbol ?? position.symbol) === position.symbol)
      .sort((a, b) => (`${a.symbol} ${a.side}` < `${b.symbol} ${b.side}` ? -1 : 1));
  }

  balances(): EngineBalance[] {
    return [...this.#holdings.values()]
      .filter(({ balance, positions }) => !balance.total.isZero() || positions.length > 0)
      .map(({ balance }) => balance)
      .sort((a, b) => (a.currency < b.currency ? -1 : 1));
  }

  balance(currency: string): EngineBalance {
    const name = currency.toUpperCase();
    return this.#holdings.get(name)?.balance ?? balanceOf(new Wallet(name));
  }

  realizedPnl(symbol: string): Decimal {
    return this.#realized.get(symbol) ?? Decimal.ZERO;
  }

  #note(currency: string): () => void {
    const holding = {
      balance: this.#engine.balance(currency),
      positions: this.#engine.positionsIn(currency),
    };
    return () => void this.#holdings.set(currency, holding);
  }
}
