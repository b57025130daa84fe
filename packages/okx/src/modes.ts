import type { Decimal, MarginMode, Market, Position, PositionSide } from "@perpkit/core";

/** The fields that tell OKX which position an order belongs to. */
export interface Route {
  readonly tdMode: MarginMode;
  readonly posSide: PositionSide | undefined;
}

type Leg = Pick<Position, "quantity" | "marginMode">;

/**
 * What every order has to state. OKX keeps no margin mode, and holds a cross and an isolated position apart, so an
 * order follows the position that is open. Only on a flat market does the chosen mode count.
 */
export class Modes {
  /** The position mode as last seen. If it is wrong, one order is refused, and it is read again. */
  isHedged = false;
  /** Whether the whole account's positions have been read. */
  isLoaded = false;
  private readonly fallback: MarginMode;
  private readonly chosen = new Map<string, MarginMode>();
  /** The open legs as last seen, by market id. */
  private readonly legs = new Map<string, Partial<Record<PositionSide, Leg | undefined>>>();

  constructor(fallback: MarginMode) {
    this.fallback = fallback;
  }

  choose({ id }: Market, mode: MarginMode): void {
    this.chosen.set(id, mode);
  }

  note({ id }: Market, side: PositionSide, leg: Leg | undefined): void {
    this.legs.set(id, { ...this.legs.get(id), [side]: leg });
  }

  /** Drops what is known of one market's legs, or of all, before a newer reading is noted. */
  forget(market: Market | undefined): void {
    if (market) this.legs.delete(market.id);
    else this.legs.clear();
  }

  sizeOf({ id }: Market, side: PositionSide): Decimal | undefined {
    return this.legs.get(id)?.[side]?.quantity;
  }

  routeTo({ id }: Market, side: PositionSide): Route {
    const legs = this.legs.get(id);
    const held = legs?.[side]?.marginMode ?? legs?.[side === "long" ? "short" : "long"]?.marginMode;
    return {
      tdMode: held ?? this.chosen.get(id) ?? this.fallback,
      posSide: this.isHedged ? side : undefined,
    };
  }
}
