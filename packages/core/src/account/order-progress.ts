import { isFinal, type Order, type OrderStatus } from "../model/order.js";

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

/** The furthest that readings of an order have got. */
export interface Progress {
  readonly order: Order;
  /** An `unknown` status does not erase it. */
  readonly stage: number;
}

/** Readings come late and twice. This gives the step forwards that one amounts to, if any. */
export function advance(known: Progress | undefined, reading: Order): Progress | undefined {
  const order = known ? stepFrom(known, reading) : reading;
  return order && { order, stage: Math.max(known?.stage ?? 0, stageOf(order) ?? 0) };
}

function stageOf({ status }: Order): number | undefined {
  return status === "unknown" ? undefined : STAGES[status];
}

function stepFrom({ order: known, stage }: Progress, reading: Order): Order | undefined {
  if (isFinal(known) || reading.filled.lt(known.filled)) return undefined;
  if (isFinal(reading)) return reading;
  const hasFilledMore = reading.filled.gt(known.filled);
  const isEarlierStage = (stageOf(reading) ?? stage) < stage;
  if (isEarlierStage) return hasFilledMore ? { ...reading, status: known.status } : undefined;
  if (hasFilledMore) return reading;
  const isOlder = (reading.updatedAt ?? 0) < (known.updatedAt ?? 0) && stageOf(reading) === stage;
  return isOlder || (reading.status === known.status && haveSameTerms(reading, known)) ? undefined : reading;
}

/** What an amendment can change. */
export type Amendable = Pick<Order, "quantity" | "price" | "trigger">;

export function haveSameTerms(a: Amendable, b: Amendable): boolean {
  return (
    a.quantity.eq(b.quantity) &&
    a.price?.toString() === b.price?.toString() &&
    a.trigger?.price.toString() === b.trigger?.price.toString()
  );
}
