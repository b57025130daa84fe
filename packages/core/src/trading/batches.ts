import { isLeft } from "fp-ts/lib/Either.js";
import type { NewOrder } from "../contract/adapter.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Result } from "../result.js";
import type { Placement } from "./place-recovery.js";

/** Cuts a list into runs of neighbours that can share a request. */
export function batchesOf(
  { adapter, capabilities }: Runtime,
  admitted: readonly Result<Placement>[],
): Placement[][] {
  const mayShare = (a: NewOrder, b: NewOrder): boolean =>
    a.market.kind === b.market.kind &&
    !(adapter.triggerBook && (a.trigger || b.trigger)) &&
    !(adapter.traits.shufflesBatches && mustKeepTurns(a, b));
  const batches: Placement[][] = [];
  for (const item of admitted) {
    if (isLeft(item)) continue;
    const batch = batches.at(-1);
    const fits =
      batch &&
      batch.length < capabilities.batchSize &&
      batch.every(({ order }) => mayShare(order, item.right.order));
    if (fits) batch.push(item.right);
    else batches.push([item.right]);
  }
  return batches;
}

/** What a reduce-only order may close depends on whether a plain one has traded before it. */
function mustKeepTurns(a: NewOrder, b: NewOrder): boolean {
  const plain = a.reduceOnly ? b : a;
  return a.market.id === b.market.id && a.reduceOnly !== b.reduceOnly && plain.timeInForce !== "post_only";
}
