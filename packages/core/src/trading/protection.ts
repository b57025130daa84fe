import { isLeft } from "fp-ts/lib/Either.js";
import type { MarketState } from "../account/market-state.js";
import type { OrderRecord } from "../account/order-record.js";
import { refreshPosition } from "../account/refresh.js";
import { Decimal } from "../decimal.js";
import type { Runtime } from "../exchange/runtime.js";
import { netQuantity } from "../model/position.js";
import type { Clearing } from "./clearing.js";

/** Where a venue does not say if an order is reduce-only, a halt takes it for protective if a position covers it. */
export class Protection {
  private readonly runtime: Runtime;
  private readonly clearing: Clearing;
  private readonly state: MarketState;
  private readonly decided = new Set<OrderRecord>();

  constructor(runtime: Runtime, clearing: Clearing, state: MarketState) {
    this.runtime = runtime;
    this.clearing = clearing;
    this.state = state;
  }

  isUndecided(record: OrderRecord): boolean {
    return (
      this.clearing.goal === "exposure" && record.terms.reduceOnly === undefined && !this.decided.has(record)
    );
  }

  /** Reads the position if any order is undecided, and spares those that it covers. */
  async decide(): Promise<void> {
    const { runtime, clearing, state } = this;
    const undecided = (): OrderRecord[] =>
      clearing.targetsIn(state).filter((record) => this.isUndecided(record));
    if (undecided().length === 0) return;
    const read = await refreshPosition(runtime, state, { ...clearing.call, closes: true });
    if (isLeft(read) && (state.position.latest?.sentAt ?? 0) < clearing.startedAt) {
      for (const record of undecided()) clearing.leftovers.set(record, read.left);
      return;
    }
    const uncovered = this.sureLegs();
    const cover = (record: OrderRecord): boolean => {
      const left = uncovered[record.terms.side].sub(state.remaining(record));
      if (!left.isNegative()) uncovered[record.terms.side] = left;
      return !left.isNegative();
    };
    for (const record of state.records) if (clearing.spared.has(record)) cover(record);
    const stopsFirst = undecided().sort((a, b) => this.urgencyOf(b) - this.urgencyOf(a));
    for (const record of stopsFirst) (cover(record) ? clearing.spared : this.decided).add(record);
  }

  /** A stop-loss is spared before a take-profit trigger, and that before a resting order. */
  private urgencyOf({ terms: { trigger, side } }: OrderRecord): number {
    if (!trigger) return 0;
    const leg = this.state.position.latest?.legs.find(
      (each) => each.side === (side === "sell" ? "long" : "short"),
    );
    const price = leg?.markPrice ?? leg?.entryPrice;
    const isFalling = trigger.direction ? trigger.direction === "falling" : price?.gt(trigger.price);
    return isFalling === (side === "sell") ? 2 : 1;
  }

  /** How much is certainly there for the orders of each side to close. */
  private sureLegs(): Record<"buy" | "sell", Decimal> {
    const { position } = this.state;
    const legs = position.latest?.legs ?? [];
    const shown = netQuantity(legs);
    const { low = shown, high = shown } = position.net() ?? {};
    const sizeOf = (side: string): Decimal => legs.find((leg) => leg.side === side)?.quantity ?? Decimal.ZERO;
    if (low.eq(shown) && high.eq(shown)) return { sell: sizeOf("long"), buy: sizeOf("short") };
    return { sell: Decimal.max(low, 0), buy: Decimal.max(high.neg(), 0) };
  }
}
