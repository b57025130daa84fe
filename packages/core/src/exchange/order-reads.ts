import { isLeft } from "fp-ts/lib/Either.js";
import type { OrderKey } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import { type ExchangeError, isTransient } from "../errors.js";
import type { Market } from "../model/market.js";
import { isFinal, type Order } from "../model/order.js";
import { type AsyncResult, all, chain, fail, failedAs, map, ok } from "../result.js";
import { backoffMs } from "../time/backoff.js";
import * as input from "./input.js";
import { oldestFirst } from "./lists.js";
import { checkRef, isOrder } from "./order-input.js";
import type { Operations, Runtime } from "./runtime.js";

/** An acknowledgement only means "queued", so an order can be missing for a moment after it. */
const APPEARS_WITHIN_MS = 2000;
const MAX_WAIT_MS = 2 ** 31 - 1;

export function orderReadOperations(
  runtime: Runtime,
): Pick<Operations, "getOrder" | "waitForOrder" | "getOpenOrders"> {
  return {
    async getOrder(ref, options) {
      const checked = all({ key: checkRef(runtime, ref), call: input.callOf(options) });
      return chain(checked, ({ key, call }) =>
        (isOrder(ref) ? findAcknowledged : findOrder)(runtime, key, call),
      );
    },

    async waitForOrder(ref, options) {
      const timeoutMs = input.optional(options?.timeoutMs, (ms) =>
        input.wholeNumber("timeoutMs", ms, 1, MAX_WAIT_MS),
      );
      const checked = all({
        key: checkRef(runtime, ref),
        call: input.callOf(options, "timeoutMs"),
        timeoutMs,
      });
      if (isLeft(checked)) return checked;
      const { key, call } = checked.right;
      const missingMs = isOrder(ref) ? runtime.config.recoveryMs : APPEARS_WITHIN_MS;
      const wait = (bounded: Call): AsyncResult<Order> => waitUntilFinal(runtime, key, missingMs, bounded);
      const limitMs = checked.right.timeoutMs;
      if (limitMs === undefined) return wait(call);
      const result = await withDeadline(runtime, call, limitMs, wait);
      if (result) return result;
      return fail("timeout", `The order was not final after ${limitMs} ms. It may still be open.`, {
        clientOrderId: key.clientOrderId,
      });
    },

    getOpenOrders: async (options) =>
      chain(all(input.onAccount(runtime, options)), ({ market, call }) =>
        listOpenOrders(runtime, market, call),
      ),
  };
}

/** Runs a task under a signal that also fires at a deadline. Gives `undefined` if the deadline ended it. */
export async function withDeadline<A>(
  { lifetime }: Runtime,
  call: Call,
  ms: number,
  task: (call: Call) => AsyncResult<A>,
): Promise<Awaited<AsyncResult<A>> | undefined> {
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), ms);
  const stopListening = lifetime.onEnd(call.signal, () => controller.abort());
  if (call.signal?.aborted) controller.abort();
  try {
    const result = await task({ ...call, signal: controller.signal });
    const hitDeadline = controller.signal.aborted && !isLeft(lifetime.check(call.signal));
    return hitDeadline && failedAs(result, "aborted") ? undefined : result;
  } finally {
    clearTimeout(timer);
    stopListening();
  }
}

export async function findOrder({ adapter, memory }: Runtime, key: OrderKey, call: Call): AsyncResult<Order> {
  return map(await adapter.getOrder(key, call), (order) => memory.complete(order));
}

/** Finds an order that the venue has acknowledged, giving it a moment to appear. */
export async function findAcknowledged(runtime: Runtime, key: OrderKey, call: Call): AsyncResult<Order> {
  const deadline = performance.now() + APPEARS_WITHIN_MS;
  for (let attempt = 1; ; attempt++) {
    const order = await findOrder(runtime, key, call);
    if (!failedAs(order, "not_found") || performance.now() >= deadline) return order;
    const waited = await runtime.lifetime.sleep(
      backoffMs(runtime.lifetime.clock, attempt, APPEARS_WITHIN_MS / 4),
      call,
    );
    if (isLeft(waited)) return waited;
  }
}

export async function listOpenOrders(
  { adapter, memory }: Runtime,
  market: Market | undefined,
  call: Call,
): AsyncResult<Order[]> {
  return map(await adapter.getOpenOrders(market, call), (orders) => {
    const open = orders.filter((order) => !isFinal(order)).map((order) => memory.complete(order));
    return oldestFirst(
      open,
      (order) => (market ? order.id : order.symbol + order.id),
      (order) => order.createdAt,
    );
  });
}

/** Waits through outages. `not_found` ends the wait only once it has lasted for `missingMs`. */
export async function waitUntilFinal(
  runtime: Runtime,
  key: OrderKey,
  missingMs: number,
  call: Call,
): AsyncResult<Order> {
  let streamed: Order | undefined;
  let wake: (() => void) | undefined;
  const listener = (order: Order): void => {
    if (!isFinal(order) || !names(key, order)) return;
    streamed = order;
    wake?.();
  };
  runtime.orderListeners.add(listener);
  try {
    let missingSince: number | undefined;
    for (let attempt = 1; ; attempt++) {
      const order = await findOrder(runtime, key, attempt === 1 ? call : { ...call, background: true });
      if (streamed) return ok(streamed);
      missingSince = failedAs(order, "not_found") ? (missingSince ?? performance.now()) : undefined;
      const isOver = isLeft(order) ? !isOutage(order.left) : isFinal(order.right);
      if (missingSince === undefined ? isOver : performance.now() - missingSince >= missingMs) return order;

      const pauseMs =
        !isLeft(order) && isStreamed(runtime, key)
          ? runtime.config.streams.reconcileMs
          : backoffMs(runtime.lifetime.clock, attempt, runtime.config.streams.pollMs);
      const waited = await runtime.lifetime.sleep(pauseMs, call, (cutShort) => {
        wake = cutShort;
      });
      if (streamed) return ok(streamed);
      if (isLeft(waited)) return waited;
    }
  } finally {
    runtime.orderListeners.delete(listener);
  }
}

/** A ban ends too, and the order goes on meanwhile. */
function isOutage(error: ExchangeError): boolean {
  return isTransient(error) || error.retryAfterMs !== undefined;
}

function isStreamed({ orderStreams }: Runtime, { market }: OrderKey): boolean {
  return [...orderStreams].some(({ symbol }) => symbol === undefined || symbol === market.symbol);
}

function names({ market, id, clientOrderId }: OrderKey, order: Order): boolean {
  if (order.symbol !== market.symbol) return false;
  return id === undefined ? order.clientOrderId === clientOrderId : order.id === id;
}

/** The key of an order that the venue has reported. */
export function keyOf({ id, clientOrderId, trigger }: Order, market: Market): OrderKey {
  return { market, id, clientOrderId, hasTrigger: trigger !== undefined };
}
