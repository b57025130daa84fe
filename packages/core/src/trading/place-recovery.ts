import { isLeft } from "fp-ts/lib/Either.js";
import type { OrderRecord } from "../account/order-record.js";
import { mayBeForgotten } from "../account/retention.js";
import { CLOCK_SLACK_MS, type Stamp } from "../account/timeline.js";
import type { Ack, NewOrder } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import { Decimal } from "../decimal.js";
import type { ExchangeError } from "../errors.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Order } from "../model/order.js";
import { type AsyncResult, fail, failedAs, ok, type Result } from "../result.js";
import { attempt, hasSleptSince, recover } from "./recovery.js";
import { writeLifeMs } from "./write-life.js";

/** An order on its way to the venue. */
export interface Placement {
  readonly order: NewOrder;
  readonly record: OrderRecord;
  /** Whether the caller chose the client id, which may then be an old one. */
  readonly hasOwnId: boolean;
  /** When it was first let through to be signed, on our clock and on the venue's as we then knew it. */
  signed: { readonly at: Stamp; readonly venueTime: number } | undefined;
  /** The venue's time when it was asked for, on a venue that forgets orders. */
  readonly begunAt: number | undefined;
}

/** Notes that a request for an order may yet land, until it expires. */
export function noteDoubt(runtime: Runtime, record: OrderRecord): void {
  const { account } = runtime;
  if (record.phase === "placed") return;
  record.phase = "in_doubt";
  record.shownBy =
    account.timeline.now() +
    writeLifeMs(runtime, record.terms.trigger ? "other" : "ordinary") +
    account.timeline.ordersMs;
  account.announce();
}

/** Settles a placement whose outcome is unknown. It is sent again only where the venue refuses a second copy. */
export function recoverPlacement(
  runtime: Runtime,
  placement: Placement,
  doubt: ExchangeError,
  call: Call,
): AsyncResult<Order> {
  const { adapter, account } = runtime;
  const { order, record } = placement;
  const refusesCopies = adapter.traits.uniqueClientOrderIds;
  // After a long sleep, the venue may have forgotten both the order and its client id.
  const isMissing = (lookup: Result<Order>): boolean =>
    failedAs(lookup, "not_found") &&
    !mayBeForgotten(adapter.traits.retention, runtime.now() - (placement.begunAt ?? 0));
  noteDoubt(runtime, record);
  return recover<Order>(
    runtime,
    {
      operation: "place",
      key: { ...record.key, id: undefined },
      doubt,
      judge(lookup) {
        // The price, and the room under the limits, may be hours old by now.
        if (!order.reduceOnly && hasSleptSince(runtime, record.admittedAt))
          record.withdrawal ??= fail(
            "timeout",
            "Not placed: its request was lost, and then the machine slept.",
          );
        const whose = isLeft(lookup) ? undefined : whoseOrder(runtime, placement, lookup.right);
        if (whose === "ours") {
          // If it was seen to end in a row without its client id, this reading is no news, and names no record.
          if (record.id === undefined && !isLeft(lookup)) account.acknowledge(record, lookup.right.id);
          return lookup;
        }
        if (record.order) return ok(record.order);
        if (whose === "earlier" && refusesCopies)
          return fail("duplicate", "An earlier order has this client id, so this one was not placed.");
        // "Not found" settles nothing until the request has expired, and reads have had time to show it.
        const wasNeverPlaced = refusesCopies && isMissing(lookup) && record.goneBy !== undefined;
        return wasNeverPlaced ? record.withdrawal : undefined;
      },
      mayResend: (lookup) => refusesCopies && !record.withdrawal && isMissing(lookup),
      // A refusal of the second copy says nothing about the first, so only a success counts.
      async resend(bounded) {
        const { shownBy } = record;
        [record.phase, record.goneBy] = ["sending", undefined];
        const ack = await attempt(() => adapter.placeOrder(order, bounded));
        if (!isLeft(ack)) {
          account.acknowledge(record, ack.right.id);
          return ok(pendingOrder(runtime, order, ack.right));
        }
        noteDoubt(runtime, record);
        if (!record.order && !failedAs(ack, "outcome_unknown", "duplicate")) record.shownBy = shownBy;
        return undefined;
      },
      isSettled: () => record.order !== undefined,
    },
    call,
  );
}

/** Whether an order with this one's client id is this one, or an older order whose id the caller has used again. */
export function whoseOrder(
  runtime: Runtime,
  { order, hasOwnId, signed }: Placement,
  found: Order,
): "ours" | "earlier" | "unsure" {
  if (!hasOwnId) return "ours";
  // A venue may trim a reduce-only order to the position, and move a price to the edge of its band.
  if (!signed || found.side !== order.side || (!order.reduceOnly && !found.quantity.eq(order.quantity)))
    return "earlier";
  const { timeline } = runtime.account;
  const isBefore = (time: number): boolean => found.createdAt < time - CLOCK_SLACK_MS - timeline.resolutionMs;
  // The time of signing is wrong if the clock was then off, and the time counted back if the machine has slept since.
  const isOldByCount = isBefore(timeline.venueTimeAt(signed.at));
  if (isBefore(signed.venueTime)) return isOldByCount ? "earlier" : "ours";
  const landsBy =
    signed.venueTime + writeLifeMs(runtime, order.trigger ? "other" : "ordinary") + timeline.ordersMs;
  return !isOldByCount || found.createdAt <= landsBy ? "ours" : "unsure";
}

/** An order of which only the acknowledgement is known. */
export function pendingOrder(runtime: Pick<Runtime, "now">, order: NewOrder, { id, raw }: Ack): Order {
  return {
    id,
    clientOrderId: order.clientOrderId,
    symbol: order.market.symbol,
    side: order.side,
    type: order.type,
    status: "pending",
    quantity: order.quantity,
    filled: Decimal.ZERO,
    price: order.price,
    averagePrice: undefined,
    timeInForce: order.timeInForce,
    reduceOnly: order.reduceOnly,
    trigger: order.trigger,
    positionStop: undefined,
    createdAt: runtime.now(),
    updatedAt: undefined,
    raw,
  };
}
