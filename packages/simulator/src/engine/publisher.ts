import { balanceOf, positionOf } from "./margin.js";
import type { EngineEvent } from "./rows.js";
import type { World } from "./state.js";

export type Listener = (event: EngineEvent) => void;

/** Tells listeners what a call has done once it is over, so that they never see a half-made change. */
export class Publisher {
  readonly #listeners = new Set<Listener>();
  readonly #world: World;
  #publishing = false;

  constructor(world: World) {
    this.#world = world;
  }

  subscribe(listener: Listener): () => void {
    const entry: Listener = (event) => listener(event);
    this.#listeners.add(entry);
    return () => void this.#listeners.delete(entry);
  }

  /** A listener may call the engine. What that causes is sent after the events already waiting. */
  publish(): void {
    const world = this.#world;
    if (this.#listeners.size > 0) this.#describeChanges();
    world.changedLegs.clear();
    world.changedWallets.clear();
    world.changedBooks.clear();
    if (this.#publishing) return;
    this.#publishing = true;
    try {
      for (const event of world.events) for (const listener of this.#listeners) listener(event);
    } finally {
      world.events.length = 0;
      this.#publishing = false;
    }
  }

  #describeChanges(): void {
    const { events, changedLegs, changedWallets, changedBooks } = this.#world;
    for (const { desk, side } of changedLegs) {
      const leg = desk.legs[side];
      events.push({ type: "position", symbol: desk.market.symbol, side, position: leg && positionOf(leg) });
    }
    for (const wallet of changedWallets) events.push({ type: "balance", balance: balanceOf(wallet) });
    for (const { market } of changedBooks) events.push({ type: "book", symbol: market.symbol });
  }
}
