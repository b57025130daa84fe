import type { Decimal } from "../decimal.js";
import type { PositionSide } from "../model/position.js";
import type { HeldStop, Source, StopField } from "./held-stop.js";
import type { MarketState } from "./market-state.js";

interface Netted {
  readonly side: PositionSide;
  readonly field: StopField;
  readonly price: Decimal;
  readonly source: Source;
}

/**
 * The stops whose position was taken to be closed by a plain order. If the account turns out to hedge, that order
 * opened a second leg instead, and they are due again.
 */
export class NettedStops {
  private readonly state: MarketState;
  private stops: Netted[] = [];

  constructor(state: MarketState) {
    this.state = state;
  }

  get size(): number {
    return this.stops.length;
  }

  add({ leg: { side }, field, price, source }: HeldStop): void {
    if (price) this.stops.push({ side, field, price, source });
  }

  forget(side: PositionSide, field: StopField): void {
    this.stops = this.stops.filter((stop) => stop.side !== side || stop.field !== field);
  }

  /** Hands over those of a side, the latest first. */
  take(side: PositionSide): Netted[] {
    const taken = this.stops.filter((stop) => stop.side === side);
    this.stops = this.stops.filter((stop) => stop.side !== side);
    return taken.reverse();
  }

  /** Forgets those whose second leg the venue would have shown by now. */
  prune(): void {
    if (this.stops.length === 0) return;
    const plain = this.state.position.unshown().filter(({ tally }) => !tally.reduceOnly);
    this.stops = this.stops.filter(({ side }) =>
      plain.some(({ delta }) => delta.isPositive() === (side === "short")),
    );
  }
}
