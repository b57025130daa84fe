import { isLeft } from "fp-ts/lib/Either.js";
import { knownLegs } from "../account/known-legs.js";
import type { Ack } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import type { Runtime } from "../exchange/runtime.js";
import type { AsyncResult, Result } from "../result.js";
import { withDeadline } from "../time/deadline.js";
import type { Placement } from "./place-recovery.js";
import { attempt } from "./recovery.js";

/** Whether the venue has refused a close for being larger than its position, where others would trim it. */
export function isOversized({ adapter }: Runtime, { order }: Placement, ack: Result<Ack>): boolean {
  const codes = adapter.traits.oversizedCloseCodes;
  return order.reduceOnly && isLeft(ack) && codes?.includes(ack.left.code ?? "") === true;
}

/**
 * Sends such a close again at the size of its leg. The refusal stands unless that size is soon known for certain,
 * as a size from a late read could leave a part open behind an order that has filled.
 */
export async function resendTrimmed(
  runtime: Runtime,
  { order, record }: Placement,
  refusal: Result<Ack>,
  call: Call,
): AsyncResult<Ack> {
  const { account, adapter, lifetime } = runtime;
  const closed = order.side === "sell" ? "long" : "short";
  const query = { side: closed, needsRow: false, since: record.createdAt } as const;
  const legs = await withDeadline(lifetime, call, 2 * account.timeline.ordersMs, (bounded) =>
    knownLegs(runtime, account.in(order.market), query, bounded),
  );
  if (record.withdrawal) return record.withdrawal;
  const leg = legs && !isLeft(legs) ? legs.right.find(({ side }) => side === closed) : undefined;
  if (!leg?.quantity.lt(order.quantity)) return refusal;
  return attempt(() => adapter.placeOrder({ ...order, quantity: leg.quantity }, call));
}
