import type { NewOrder } from "../contract/adapter.js";
import { Decimal } from "../decimal.js";
import { isFinal, type Order } from "../model/order.js";
import type { PositionSide } from "../model/position.js";
import type { OrderRecord } from "./order-record.js";
import type { Stamp } from "./timeline.js";

/** An order whose stops perpkit is to set. */
export interface Entry {
  readonly request: NewOrder;
  readonly side: PositionSide;
  record: OrderRecord;
  /** What a lookup showed after the state had let its record go. */
  found: Order | undefined;
  /** How much had filled at the latest review. */
  filled: Decimal;
  /** How much had filled when its stops last became the position's. */
  applied: Decimal;
  /** Since when it has had a fill that no position accounts for, as when it only closed the other side. */
  unmatchedAt: Stamp | undefined;
  /** Whether its latest fill seems to have left no position that its stops could be for. */
  isSpent?: boolean;
  /** Whether the fills have shown that too. */
  isClosedOut?: boolean;
  /** Since when it has had a fill whose stops are yet to become the position's. */
  unsettledAt?: Stamp | undefined;
  /** Whether the program has been told that it cannot be followed, since it last could be. */
  isTold?: boolean;
}

export function entryOf(request: NewOrder, record: OrderRecord): Entry {
  const side = request.side === "buy" ? "long" : "short";
  const [filled, applied] = [Decimal.ZERO, Decimal.ZERO];
  return { request, side, record, found: undefined, filled, applied, unmatchedAt: undefined };
}

/** What was concluded of its earlier fills says nothing of a new one, which may open a position. */
export function noteFilled(entry: Entry, filled: Decimal): void {
  if (filled.gt(entry.filled))
    [entry.unmatchedAt, entry.isSpent, entry.isClosedOut] = [undefined, false, false];
  entry.filled = filled;
}

export function hasEnded({ found, record }: Entry): boolean {
  return [found, record.order].some((order) => order && isFinal(order));
}

/** Every id under which it may have traded. */
export function idsOf({ record, found }: Entry): string[] {
  return found ? [...record.ids, found.id] : record.ids;
}
