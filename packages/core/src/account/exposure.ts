import { Decimal } from "../decimal.js";
import type { Side } from "../model/order.js";
import type { MarketState } from "./market-state.js";
import type { OrderRecord } from "./order-record.js";
import type { Range } from "./position-bounds.js";

/**
 * The position on a side if an order, at some quantity, and every other order on that side were to fill. It is
 * zero when they would only reduce. Whatever is uncertain counts the worse way.
 */
export function worstCase(state: MarketState, net: Range, subject: OrderRecord, quantity: Decimal): Decimal {
  const { side } = subject.terms;
  const plain = [state.remaining(subject, quantity)];
  const closing: Decimal[] = [];
  const closingNow: Decimal[] = [];
  for (const record of state.records) {
    if (record === subject || record.terms.side !== side || record.phase === "checking") continue;
    const remaining = state.remaining(record);
    if (!record.terms.reduceOnly) plain.push(remaining);
    else (mayHaveFilled(record) ? closingNow : closing).push(remaining);
  }
  const reach = Decimal.sum(plain).add(side === "buy" ? net.high : net.low.neg());
  // Reduce-only orders may close the opposite leg first, and leave the others nothing to close.
  const opposite = oppositeLeg(state, net, side);
  if (!reach.add(Decimal.min(Decimal.sum(closingNow), opposite)).isPositive()) return Decimal.ZERO;
  return reach.add(Decimal.min(Decimal.sum([...closingNow, ...closing]), opposite));
}

function mayHaveFilled(record: OrderRecord): boolean {
  return record.isUnsettled && (!record.terms.trigger || record.goneBy !== undefined);
}

function oppositeLeg({ position }: MarketState, net: Range, side: Side): Decimal {
  const legs = position.latest?.legs ?? [];
  const hedged = legs.length > 1 && legs.find((leg) => leg.side === (side === "buy" ? "short" : "long"));
  return Decimal.max(hedged ? hedged.quantity : 0, side === "buy" ? net.low.neg() : net.high);
}

/** Where the net position is, or will be, once some orders have run their course. */
export function reachOf(state: MarketState, net: Range, records: readonly OrderRecord[]): Range {
  const sum = (side: Side): Decimal =>
    Decimal.sum(records.filter(({ terms }) => terms.side === side).map((record) => state.remaining(record)));
  return { low: net.low.sub(sum("sell")), high: net.high.add(sum("buy")) };
}
