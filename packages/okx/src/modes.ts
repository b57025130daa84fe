import { Decimal, type MarginMode, type Market, type Position, type PositionSide } from "@perpkit/core";
import { textAt } from "@perpkit/core/adapter";
import { toQuantity } from "./mappers/markets.js";
import { LATENESS } from "./traits.js";

/** The fields that tell OKX which position an order belongs to. */
export interface Route {
  readonly tdMode: MarginMode;
  readonly posSide: PositionSide | undefined;
}

/** One of the two positions that make up a leg held in both margin modes. */
export interface Part {
  readonly tdMode: MarginMode;
  readonly quantity: Decimal;
}

type Leg = Pick<Position, "quantity" | "marginMode"> & { readonly raw?: unknown };

const NEVER = Number.NEGATIVE_INFINITY;

/** What is known of one market. Times are by the monotonic clock. */
interface Use {
  chosen?: MarginMode;
  /** The open legs as last seen. */
  legs: Partial<Record<PositionSide, Leg | undefined>>;
  /** The mode of the orders that may yet open a position, or have opened one unseen. */
  entries?: MarginMode | undefined;
  /** When a position or an order last bore the mode out. */
  confirmedAt: number;
  readonly sentAt: Record<MarginMode, number>;
}

export function tdModeOf(row: unknown, field: "tdMode" | "mgnMode"): MarginMode | undefined {
  const mode = textAt(row, field);
  return mode === "cross" || mode === "isolated" ? mode : undefined;
}

/**
 * What every order has to state. OKX keeps no margin mode, and holds a cross and an isolated position apart, so an
 * order follows the position or the entries that are open. Only on an idle market does the chosen mode count.
 */
export class Modes {
  /** The position mode as last seen. If it is wrong, one order is refused, and it is read again. */
  isHedged = false;
  /** Whether the whole account's positions have been read. */
  isLoaded = false;
  private readonly fallback: MarginMode;
  private readonly now: () => number;
  private readonly uses = new Map<string, Use>();

  constructor(fallback: MarginMode, now: () => number) {
    this.fallback = fallback;
    this.now = now;
  }

  choose({ id }: Market, mode: MarginMode): void {
    Object.assign(this.useOf(id), { chosen: mode, entries: undefined });
  }

  note({ id }: Market, side: PositionSide, leg: Leg | undefined): void {
    const use = this.useOf(id);
    use.legs[side] = leg;
    if (leg) use.confirmedAt = this.now();
  }

  /** Drops what is known of one market's legs, or of all, before a newer reading is noted. */
  forget(market: Market | undefined): void {
    for (const use of market ? [this.useOf(market.id)] : this.uses.values()) use.legs = {};
  }

  /** Takes in the mode of the entries that a read shows, or that it shows none. Our own may be too new to show. */
  noteEntries(instId: string, mode: MarginMode | undefined): void {
    const use = this.useOf(instId);
    if (mode || !this.isRecent(Math.max(use.sentAt.cross, use.sentAt.isolated))) use.entries = mode;
    use.confirmedAt = this.now();
  }

  noteSending({ id }: Market, { tdMode }: Route, reduceOnly: boolean): void {
    const use = this.useOf(id);
    use.sentAt[tdMode] = this.now();
    if (!reduceOnly) Object.assign(use, { entries: tdMode, confirmedAt: this.now() });
  }

  /** For how long reads may not show what our orders in this mode did. */
  unshownMs({ id }: Market, mode: MarginMode): number {
    return Math.max(0, this.useOf(id).sentAt[mode] + LATENESS.positionsMs - this.now());
  }

  isConfirmed({ id }: Market): boolean {
    return this.isRecent(this.useOf(id).confirmedAt);
  }

  preferredIn({ id }: Market): MarginMode {
    return this.useOf(id).chosen ?? this.fallback;
  }

  sizeOf({ id }: Market, side: PositionSide): Decimal | undefined {
    return this.uses.get(id)?.legs[side]?.quantity;
  }

  /** Empty unless the leg is held in both modes. */
  partsOf(market: Market, side: PositionSide): Part[] {
    const rows = this.uses.get(market.id)?.legs[side]?.raw;
    return (Array.isArray(rows) ? rows : []).flatMap((row) => {
      const [tdMode, size] = [tdModeOf(row, "mgnMode"), Decimal.parse(textAt(row, "pos"))];
      return tdMode && size ? [{ tdMode, quantity: toQuantity(size.abs(), market) }] : [];
    });
  }

  routeTo(market: Market, side: PositionSide): Route {
    const { legs, entries } = this.useOf(market.id);
    const held = legs[side]?.marginMode ?? legs[side === "long" ? "short" : "long"]?.marginMode;
    return {
      tdMode: held ?? entries ?? this.preferredIn(market),
      posSide: this.isHedged ? side : undefined,
    };
  }

  private isRecent(time: number): boolean {
    return this.now() - time < LATENESS.positionsMs;
  }

  private useOf(id: string): Use {
    let use = this.uses.get(id);
    if (!use) {
      use = { legs: {}, confirmedAt: NEVER, sentAt: { cross: NEVER, isolated: NEVER } };
      this.uses.set(id, use);
    }
    return use;
  }
}
