import { advance, type Progress } from "../account/order-progress.js";
import type { OrderKey } from "../contract/adapter.js";
import type { TriggerRow } from "../contract/trigger-book.js";
import { Decimal } from "../decimal.js";
import type { Market } from "../model/market.js";
import { isFinal, type Order } from "../model/order.js";

/** A trigger and its child, as the one order that a strategy sees. */
export class Link {
  row: TriggerRow;
  /** Unset while the row is only what was sent, or what a child tells of it. */
  isRead = false;
  childId: string | undefined;
  /** The venue's time when it was last read as waiting, or else first read at all. */
  waitedUntil = 0;
  private progress: Progress | undefined;

  constructor(row: TriggerRow) {
    this.row = row;
  }

  get hasFired(): boolean {
    return this.row.hasFired || this.childId !== undefined;
  }

  /** The furthest that the order has been seen to get. */
  get latest(): Order | undefined {
    return this.progress?.order;
  }

  get hasEnded(): boolean {
    return this.latest !== undefined && isFinal(this.latest);
  }

  keyIn(market: Market): OrderKey {
    const { id, clientOrderId } = this.row.order;
    return { market, id, clientOrderId, hasTrigger: true };
  }

  take(row: TriggerRow, now: number): void {
    if (!row.hasFired || (!this.isRead && row.order.updatedAt === undefined)) this.waitedUntil = now;
    if (this.isRead && this.row.hasFired && !row.hasFired && !isFinal(row.order)) return;
    // A push may be dated by its event alone.
    const createdAt = Math.min(row.order.createdAt, this.isRead ? this.row.order.createdAt : Infinity);
    this.row = { ...row, order: { ...row.order, createdAt } };
    this.isRead = true;
  }

  /** The order, going by the trigger alone. One that has fired is open until its child says more. */
  alone(): Order {
    const { order } = this.row;
    if (!this.hasFired) return this.forwards(order);
    if (this.latest && this.latest.status !== "untriggered") return this.latest;
    const unfilled = { filled: Decimal.ZERO, averagePrice: undefined, updatedAt: undefined };
    return this.forwards({ ...order, ...unfilled, status: "open" });
  }

  with(child: Order): Order {
    const { id, clientOrderId, trigger, positionStop, createdAt, timeInForce, reduceOnly } = this.row.order;
    return this.forwards({
      ...child,
      id,
      clientOrderId,
      status: child.status === "pending" ? "open" : child.status,
      timeInForce: timeInForce ?? child.timeInForce,
      reduceOnly: reduceOnly ?? child.reduceOnly,
      trigger,
      positionStop,
      createdAt,
    });
  }

  /** The books are read at different moments, so a reading can be older than the last. */
  forwards(reading: Order): Order {
    this.progress = advance(this.progress, reading) ?? this.progress;
    const order = this.progress?.order ?? reading;
    return order.createdAt === reading.createdAt ? order : { ...order, createdAt: reading.createdAt };
  }
}
