import { isLeft, left } from "fp-ts/lib/Either.js";
import type { Ack, NewOrder } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import { amendError, type ExchangeError } from "../errors.js";
import type { Order, OrderRequest } from "../model/order.js";
import { type AsyncResult, chain, fail, failedAs, map, ok, type Result } from "../result.js";
import { describe } from "../util/describe.js";
import type { PlaceResult } from "./api.js";
import * as input from "./input.js";
import { checkOrder } from "./order-input.js";
import { type Placement, pendingOrder, recoverPlacement } from "./place-recovery.js";
import { attempt, crashed } from "./recovery.js";
import type { Reservation, RiskGate } from "./risk.js";
import type { Operations, Runtime } from "./runtime.js";

/** An order that has passed every check and must now be sent, and then finished. */
interface Admitted extends Placement {
  readonly reservation: Reservation;
}

export function placeOperations(
  runtime: Runtime,
  risk: RiskGate,
): Pick<Operations, "placeOrder" | "placeOrders"> {
  const { adapter, memory } = runtime;

  async function admit(request: OrderRequest, call: Call): AsyncResult<Admitted> {
    const checked = checkOrder(runtime, request);
    if (isLeft(checked)) return checked;
    const order = checked.right;
    const { clientOrderId } = order;
    const hasOwnId = request.clientOrderId !== undefined;
    // Some venues would place it twice. On the others, a lookup after a lost reply would find the first.
    if (hasOwnId && memory.wasSent(clientOrderId)) {
      const message = `clientOrderId ${describe(clientOrderId)} was sent before. Look that order up instead.`;
      return fail("duplicate", message, { clientOrderId });
    }
    memory.markSent(clientOrderId);
    const reservation = await risk.admit(order, call);
    if (isLeft(reservation)) return refused(order, reservation.left);
    memory.tradedMarkets.add(order.market.id);
    return ok({
      order,
      reservation: reservation.right,
      ownIdSince: hasOwnId ? performance.now() : undefined,
    });
  }

  function refused({ clientOrderId }: NewOrder, error: ExchangeError): Result<never> {
    if (error.kind !== "outcome_unknown" || adapter.traits.uniqueClientOrderIds) memory.free(clientOrderId);
    return left(amendError(error, { clientOrderId }));
  }

  async function finish(admitted: Admitted, ack: Result<Ack>, call: Call): AsyncResult<Order> {
    const { order, reservation } = admitted;
    const inDoubt = isLeft(ack) && ack.left.kind === "outcome_unknown";
    const placed = inDoubt
      ? await recoverPlacement(runtime, admitted, ack.left, call)
      : map(ack, (value) => pendingOrder(runtime, order, value));
    reservation.settle(placed);
    if (isLeft(placed)) return refused(order, placed.left);
    if (!adapter.traits.reportsWholeOrders) memory.remember(placed.right.id, order);
    return inDoubt ? ok(memory.complete(placed.right)) : placed;
  }

  function sendOne(order: NewOrder, call: Call): AsyncResult<Ack> {
    return attempt(() => adapter.placeOrder(order, call));
  }

  /** Sends orders in one request. */
  async function send(orders: readonly NewOrder[], call: Call): Promise<Result<Ack>[]> {
    const [first] = orders;
    if (first && orders.length === 1) return [await sendOne(first, call)];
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
      const onlyReduces = orders.every(({ reduceOnly }) => reduceOnly);
      const acks = await send(orders, risk.guarded(call, onlyReduces));
      for (const [index, item] of batch.entries()) {
        const { order } = item;
        const guarded = risk.guarded(call, order.reduceOnly);
        const ack = acks[index] ?? fail("outcome_unknown", "The batch reply has no entry for this order.");
        // A halt stops a waiting batch as a whole, but must not stop the orders in it that reduce.
        const goesAlone = order.reduceOnly && failedAs(ack, "risk_limit");
        outcomes.set(item, finish(item, goesAlone ? await sendOne(order, guarded) : ack, guarded));
      }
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
      return finish(admitted.right, await sendOne(order, guarded), guarded);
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
