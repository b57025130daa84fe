import { isLeft, left } from "fp-ts/lib/Either.js";
import type { Ack, NewOrder } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import { Decimal } from "../decimal.js";
import { amendError, type ExchangeError } from "../errors.js";
import type { Order, OrderRequest } from "../model/order.js";
import { type AsyncResult, chain, fail, failedAs, ok, type Result } from "../result.js";
import { describe } from "../util/describe.js";
import type { PlaceResult } from "./api.js";
import * as input from "./input.js";
import { checkOrder } from "./order-input.js";
import { attempt, crashed, recover } from "./recovery.js";
import type { Reservation, RiskGate } from "./risk.js";
import type { Operations, Runtime } from "./runtime.js";

/** How much earlier than our sending a venue may date an order, beyond the coarseness of its times. */
const CLOCK_SLACK_MS = 1000;

/** An order that has passed every check and must now be sent, and then finished. */
interface Admitted {
  readonly order: NewOrder;
  readonly reservation: Reservation;
  readonly hasOwnId: boolean;
  readonly admittedAt: number;
}

export function placeOperations(
  runtime: Runtime,
  risk: RiskGate,
): Pick<Operations, "placeOrder" | "placeOrders"> {
  const { adapter, memory } = runtime;
  const tracksIds = !adapter.traits.uniqueClientOrderIds;

  async function admit(request: OrderRequest, call: Call): AsyncResult<Admitted> {
    const checked = checkOrder(runtime, request);
    if (isLeft(checked)) return checked;
    const order = checked.right;
    const { clientOrderId } = order;
    if (tracksIds && memory.wasSent(clientOrderId)) {
      const message = `clientOrderId ${describe(clientOrderId)} was sent before, and ${runtime.venue} would place it twice.`;
      return fail("duplicate", `${message} Look that order up instead.`, { clientOrderId });
    }
    if (tracksIds) memory.markSent(clientOrderId);
    const reservation = await risk.admit(order, call);
    if (isLeft(reservation)) return refused(order, reservation.left);
    memory.tradedMarkets.add(order.market.id);
    return ok({
      order,
      reservation: reservation.right,
      hasOwnId: request.clientOrderId !== undefined,
      admittedAt: runtime.now(),
    });
  }

  function refused({ clientOrderId }: NewOrder, error: ExchangeError): Result<never> {
    if (error.kind !== "outcome_unknown") memory.markRefused(clientOrderId);
    return left(amendError(error, { clientOrderId }));
  }

  async function finish(admitted: Admitted, ack: Result<Ack>, call: Call): AsyncResult<Order> {
    const { order, reservation } = admitted;
    const inDoubt = isLeft(ack) && ack.left.kind === "outcome_unknown";
    const placed = inDoubt
      ? await settle(admitted, ack.left, call)
      : chain(ack, (value) => ok(pending(order, value)));
    reservation.settle(placed);
    if (isLeft(placed)) return refused(order, placed.left);
    memory.remember(placed.right.id, order);
    return inDoubt ? ok(memory.complete(placed.right)) : placed;
  }

  function settle(admitted: Admitted, doubt: ExchangeError, call: Call): AsyncResult<Order> {
    const { order } = admitted;
    const key = {
      market: order.market,
      id: undefined,
      clientOrderId: order.clientOrderId,
      hasTrigger: order.trigger !== undefined,
    };
    return recover<Order>(
      runtime,
      {
        operation: "place",
        key,
        doubt,
        // "Not found" settles nothing: the order may still be on its way.
        judge(lookup) {
          if (isLeft(lookup)) return undefined;
          if (!isEarlierOrder(lookup.right, admitted)) return lookup;
          return tracksIds
            ? undefined
            : fail("duplicate", "An earlier order has this client id, so this one was not placed.");
        },
        mayResend: (lookup) => !tracksIds && failedAs(lookup, "not_found"),
        // A refusal of the second copy says nothing about the first, so only a success counts.
        async resend(bounded) {
          const ack = await attempt(() => adapter.placeOrder(order, bounded));
          return isLeft(ack) ? undefined : ok(pending(order, ack.right));
        },
      },
      call,
    );
  }

  /** Whether a lookup has found an older order whose client id the caller has used again. */
  function isEarlierOrder(found: Order, { order, hasOwnId, admittedAt }: Admitted): boolean {
    if (!hasOwnId) return false;
    const isOld = found.createdAt < admittedAt - CLOCK_SLACK_MS - adapter.traits.timeResolutionMs;
    // A venue may trim a reduce-only order to the position, and move a price to the edge of its band.
    return isOld || found.side !== order.side || (!order.reduceOnly && !found.quantity.eq(order.quantity));
  }

  function pending(order: NewOrder, { id, raw }: Ack): Order {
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

  /** Sends orders in one request. */
  async function send(orders: readonly NewOrder[], call: Call): Promise<Result<Ack>[]> {
    const [first] = orders;
    if (first && orders.length === 1) return [await attempt(() => adapter.placeOrder(first, call))];
    try {
      return (await adapter.placeOrders?.(orders, call)) ?? [];
    } catch (error) {
      return orders.map(() => crashed(error));
    }
  }

  /** Sends batches one after another, so that the venue sees the orders in the order given. */
  async function sendAll(
    admitted: readonly Admitted[],
    call: Call,
  ): Promise<Map<Admitted, AsyncResult<Order>>> {
    const outcomes = new Map<Admitted, AsyncResult<Order>>();
    for (const batch of batchesOf(admitted, runtime.capabilities.batchSize)) {
      const orders = batch.map(({ order }) => order);
      const acks = await send(
        orders,
        risk.guarded(
          call,
          orders.every(({ reduceOnly }) => reduceOnly),
        ),
      );
      batch.forEach((item, index) => {
        const ack = acks[index] ?? fail("outcome_unknown", "The batch reply has no entry for this order.");
        outcomes.set(item, finish(item, ack, risk.guarded(call, item.order.reduceOnly)));
      });
    }
    return outcomes;
  }

  return {
    async placeOrder(request, options) {
      const call = input.callOf(options);
      if (isLeft(call)) return call;
      const admitted = await admit(request, call.right);
      if (isLeft(admitted)) return admitted;
      const { order } = admitted.right;
      const guarded = risk.guarded(call.right, order.reduceOnly);
      return finish(admitted.right, await attempt(() => adapter.placeOrder(order, guarded)), guarded);
    },

    async placeOrders(requests, options) {
      const call = input.callOf(options);
      if (isLeft(call)) return call;
      if (!Array.isArray(requests))
        return input.invalid(`placeOrders takes a list of orders, not ${describe(requests)}.`);
      const checked: Result<Admitted>[] = [];
      for (const request of requests) checked.push(await admit(request, call.right));
      const outcomes = await sendAll(
        checked.flatMap((item) => (isLeft(item) ? [] : [item.right])),
        call.right,
      );
      const results = await Promise.all(
        checked.map((item) => chain(item, (admitted) => outcomes.get(admitted) as AsyncResult<Order>)),
      );
      return ok(results.map((result) => toPlaceResult(result, runtime.venue)));
    },
  };
}

/** Cuts a list into runs of neighbours that can share a request. */
function batchesOf(admitted: readonly Admitted[], size: number): Admitted[][] {
  const batches: Admitted[][] = [];
  for (const item of admitted) {
    const batch = batches.at(-1);
    if (batch && batch.length < size && batch[0]?.order.market.kind === item.order.market.kind)
      batch.push(item);
    else batches.push([item]);
  }
  return batches;
}

function toPlaceResult(result: Result<Order>, venue: string): PlaceResult {
  return isLeft(result)
    ? { ok: false, error: amendError(result.left, { venue }) }
    : { ok: true, order: result.right };
}
