import { isLeft } from "fp-ts/lib/Either.js";
import type { Ack, NewOrder } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import { Decimal } from "../decimal.js";
import type { ExchangeError } from "../errors.js";
import type { Order } from "../model/order.js";
import { type AsyncResult, fail, failedAs, ok } from "../result.js";
import { attempt, recover } from "./recovery.js";
import type { Runtime } from "./runtime.js";

/** How much earlier than our sending a venue may date an order, beyond the coarseness of its times. */
const CLOCK_SLACK_MS = 1000;

/** An order on its way to the venue. */
export interface Placement {
  readonly order: NewOrder;
  /** If the caller chose the client id, which may then be an old one: when it did so, by `performance.now()`. */
  readonly ownIdSince: number | undefined;
}

/** Settles a placement whose outcome is unknown. It is sent again only where the venue refuses a second copy. */
export function recoverPlacement(
  runtime: Runtime,
  placement: Placement,
  doubt: ExchangeError,
  call: Call,
): AsyncResult<Order> {
  const { adapter } = runtime;
  const { order } = placement;
  const { market, clientOrderId, trigger } = order;
  const refusesCopies = adapter.traits.uniqueClientOrderIds;
  return recover<Order>(
    runtime,
    {
      operation: "place",
      key: { market, id: undefined, clientOrderId, hasTrigger: trigger !== undefined },
      doubt,
      // "Not found" settles nothing: the order may still be on its way.
      judge(lookup) {
        if (isLeft(lookup)) return undefined;
        if (!isEarlierOrder(runtime, lookup.right, placement)) return lookup;
        return refusesCopies
          ? fail("duplicate", "An earlier order has this client id, so this one was not placed.")
          : undefined;
      },
      mayResend: (lookup) => refusesCopies && failedAs(lookup, "not_found"),
      // A refusal of the second copy says nothing about the first, so only a success counts.
      async resend(bounded) {
        const ack = await attempt(() => adapter.placeOrder(order, bounded));
        return isLeft(ack) ? undefined : ok(pendingOrder(runtime, order, ack.right));
      },
    },
    call,
  );
}

/** Whether a lookup has found an older order whose client id the caller has used again. */
function isEarlierOrder(runtime: Runtime, found: Order, { order, ownIdSince }: Placement): boolean {
  if (ownIdSince === undefined) return false;
  // Counted back from now, because the clock may have been corrected since.
  const startedAt = runtime.now() - (performance.now() - ownIdSince);
  const isOld = found.createdAt < startedAt - CLOCK_SLACK_MS - runtime.adapter.traits.timeResolutionMs;
  // A venue may trim a reduce-only order to the position, and move a price to the edge of its band.
  return isOld || found.side !== order.side || (!order.reduceOnly && !found.quantity.eq(order.quantity));
}

/** An order of which only the acknowledgement is known. */
export function pendingOrder(runtime: Runtime, order: NewOrder, { id, raw }: Ack): Order {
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
