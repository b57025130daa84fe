import { Decimal } from "@perpkit/core";
import { liquidate } from "../engine/liquidation.js";
import { cushion, priceAtLoss, revalue } from "../engine/margin.js";
import { type Desk, legsOf, type World } from "../engine/state.js";

/** Strictly between these prices, nothing in a market can be liquidated. */
interface Band {
  floor: Decimal | undefined;
  ceiling: Decimal | undefined;
}

/**
 * Moves prices without valuing the positions afresh each time, which would be most of a replay's work. They are
 * valued when something asks, or when a price leaves the band in which every one of them is safe.
 */
export class Marks {
  readonly #world: World;
  readonly #unvalued = new Set<Desk>();
  #bands: Map<Desk, Band> | undefined;

  constructor(world: World) {
    this.#world = world;
  }

  /** Whether a market's price can go anywhere within a range without a liquidation. */
  isSafe(desk: Desk, low: Decimal, high: Decimal): boolean {
    if (!desk.legs.long && !desk.legs.short) return true;
    const band = (this.#bands ?? this.#measure()).get(desk);
    return band !== undefined && band.floor?.gte(low) !== true && band.ceiling?.lte(high) !== true;
  }

  set(desk: Desk, price: Decimal): void {
    desk.prices = { last: price, mark: price, index: price };
    if (desk.legs.long || desk.legs.short) this.#unvalued.add(desk);
  }

  /** Liquidates what the present price has left without its margin. */
  check(desk: Desk): void {
    if (this.isSafe(desk, desk.prices.mark, desk.prices.mark)) return;
    this.catchUp();
    liquidate(this.#world, desk);
  }

  /** Must come before anything reads or changes the account. */
  catchUp(): void {
    this.#bands = undefined;
    if (this.#unvalued.size === 0) return;
    for (const desk of this.#unvalued) for (const leg of legsOf(desk)) revalue(leg);
    this.#unvalued.clear();
  }

  /** Legs that share a cushion get an equal part of it each, so that all can use theirs up at once. */
  #measure(): Map<Desk, Band> {
    this.catchUp();
    const bands = new Map<Desk, Band>();
    for (const { legs } of this.#world.wallets.values()) {
      for (const leg of legs) {
        const whole = cushion(leg);
        const isShared = leg.desk.settings.marginMode === "cross" && legs.size > 1;
        const part = isShared ? whole.div(legs.size, 8, "down") : whole;
        const limit = whole.isPositive()
          ? priceAtLoss(leg, Decimal.max(part, 0).sub(leg.exposure.pnl))
          : leg.desk.prices.mark;
        const band = bands.get(leg.desk) ?? { floor: undefined, ceiling: undefined };
        band[leg.side === "long" ? "floor" : "ceiling"] = limit;
        bands.set(leg.desk, band);
      }
    }
    this.#bands = bands;
    return bands;
  }
}
