import { isLeft } from "fp-ts/lib/Either.js";
import { knownLegs } from "../account/known-legs.js";
import type { Ack } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Position, PositionSide } from "../model/position.js";
import { type AsyncResult, chain, map, ok, type Result } from "../result.js";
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
  const smallerLeg = async (
    side: PositionSide | undefined,
    bounded: Call,
  ): AsyncResult<Position | undefined> =>
    map(
      await knownLegs(
        runtime,
        account.in(order.market),
        { side, needsRow: false, since: record.createdAt },
        bounded,
      ),
      (legs) => legs.find((leg) => leg.side === closed && leg.quantity.lt(order.quantity)),
    );
  // Naming the side waits until the size is the same in both position modes, which only a close to resend is worth.
  const found = await withDeadline(lifetime, call, 2 * account.timeline.ordersMs, async (bounded) =>
    chain(await smallerLeg(undefined, bounded), (leg) => (leg ? smallerLeg(closed, bounded) : ok(undefined))),
  );
  if (record.withdrawal) return record.withdrawal;
  const leg = found && !isLeft(found) ? found.right : undefined;
  if (!leg) return refusal;
  return attempt(() => adapter.placeOrder({ ...order, quantity: leg.quantity }, call));
}
