import type { Decimal } from "@perpkit/core";
import { Engine } from "../engine/engine.js";
import { type Innards, innards } from "../engine/innards.js";
import type { EngineOptions } from "../engine/inputs.js";
import { profit } from "../engine/margin.js";
import { Marks } from "./marks.js";
import { ReplayMarket } from "./replay-market.js";

/** An engine whose markets are moved by history, under rules that do not flatter. */
export class Replay {
  readonly engine: Engine;
  readonly #innards: Innards;
  readonly #marks: Marks;

  constructor(options: EngineOptions) {
    this.engine = new Engine({ ...options, defaultMarkets: false });
    this.#innards = innards.get(this.engine) as Innards;
    this.#marks = new Marks(this.#innards.world);
  }

  /** Puts one of the engine's markets under the replay's rules. */
  take(symbol: string, slippageTicks: number): ReplayMarket {
    const { world } = this.#innards;
    return new ReplayMarket(world, world.desk(symbol), this.#marks, slippageTicks);
  }

  /** Must come before the engine is read or changed. */
  catchUp(): void {
    this.#marks.catchUp();
  }

  /** Tells the engine's listeners what the markets have done to the account. */
  publish(): void {
    if (this.#innards.world.events.length === 0) return;
    this.catchUp();
    this.#innards.publish();
  }

  /** Sets an opening balance, which has no entry in the ledger. */
  startWith(currency: string, amount: Decimal): void {
    this.#innards.world.wallet(currency).total = amount;
  }

  /** A currency's balance, with its open positions at the last prices. */
  equityIn(currency: string): Decimal {
    const { total, legs } = this.#innards.world.wallet(currency);
    let equity = total;
    for (const leg of legs) {
      const { market, prices } = leg.desk;
      equity = equity.add(profit(leg, leg.cost, market.value(leg.quantity, prices.last)));
    }
    return equity;
  }
}
