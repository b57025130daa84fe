import { isFinal, type Order, type OrderStatus } from "../model/order.js";
import { contentOf } from "./changes.js";

const STAGES: Readonly<Record<Exclude<OrderStatus, "unknown">, number>> = {
  pending: 0,
  untriggered: 1,
  open: 2,
  partially_filled: 3,
  canceling: 4,
  filled: 5,
  canceled: 5,
  rejected: 5,
};

interface Tracked {
  readonly order: Order;
  /** The furthest stage reached, which an `unknown` status does not erase. */
  readonly stage: number;
  /** When a lookup first failed to find it, if it has not been read since. */
  missingSince?: number | undefined;
}

/** Turns readings of orders, which can come late and twice, into updates that only ever move forwards. */
export class OrderTracker {
  private readonly open = new Map<string, Tracked>();
  /** When each finished order was first seen finished. */
  private readonly finished = new Map<string, number>();

  /** The update that a reading amounts to, if any. */
  accept(reading: Order, now: number): Order | undefined {
    const key = keyOf(reading);
    if (this.finished.has(key)) return undefined;
    const known = this.open.get(key);
    if (known) known.missingSince = undefined;
    const order = known ? advance(known, reading) : reading;
    if (!order) return undefined;
    if (isFinal(order)) this.drop(order, now);
    else this.open.set(key, { order, stage: Math.max(known?.stage ?? 0, stageOf(order) ?? 0) });
    return order;
  }

  /** Stops tracking an order and ignores later readings of it. */
  drop(order: Order, now: number): void {
    this.open.delete(keyOf(order));
    this.finished.set(keyOf(order), now);
  }

  /** Stops tracking an order. A later reading of it counts as news. */
  forget(order: Order): void {
    this.open.delete(keyOf(order));
  }

  /** Notes that a lookup did not find an order, and says for how many milliseconds that has been so. */
  noteMissing(order: Order, now: number): number {
    const known = this.open.get(keyOf(order));
    if (known) known.missingSince ??= now;
    return now - (known?.missingSince ?? now);
  }

  /** The orders that are believed to be open. */
  openOrders(): Order[] {
    return [...this.open.values()].map(({ order }) => order);
  }

  isOpen(order: Order): boolean {
    return this.open.has(keyOf(order));
  }

  forgetFinishedBefore(time: number): void {
    for (const [key, finishedAt] of this.finished) {
      if (finishedAt >= time) return;
      this.finished.delete(key);
    }
  }
}

function keyOf({ symbol, id }: Order): string {
  return `${symbol} ${id}`;
}

function stageOf({ status }: Order): number | undefined {
  return status === "unknown" ? undefined : STAGES[status];
}

function advance({ order: known, stage }: Tracked, reading: Order): Order | undefined {
  if (reading.filled.lt(known.filled)) return undefined;
  if (isFinal(reading)) return reading;
  const hasFilledMore = reading.filled.gt(known.filled);
  const isEarlierStage = (stageOf(reading) ?? stage) < stage;
  if (isEarlierStage) return hasFilledMore ? { ...reading, status: known.status } : undefined;
  const isOlder =
    (reading.updatedAt ?? 0) < (known.updatedAt ?? 0) && stageOf(reading) === stage && !hasFilledMore;
  return isOlder || termsOf(reading) === termsOf(known) ? undefined : reading;
}

function termsOf({ status, quantity, filled, price, trigger }: Order): string {
  return contentOf([status, quantity, filled, price, trigger?.price]);
}
