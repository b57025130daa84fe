// Reading one order on a venue that may not show it yet.

import { isLeft, left } from "fp-ts/lib/Either.js";
import type { OrderKey } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import type { Subscription } from "../contract/streams.js";
import { type ExchangeError, isTransient } from "../errors.js";
import type { Runtime } from "../exchange/runtime.js";
import { isFinal, type Order } from "../model/order.js";
import { type AsyncResult, failedAs, ok } from "../result.js";
import { backoffMs } from "../time/backoff.js";
import { LONGEST_TIMER_MS } from "../time/clock.js";
import { drivenOf } from "../time/driven-clock.js";
import { findOrder } from "./reads.js";
import type { Stamp } from "./timeline.js";

const MAX_PAUSE_MS = 500;

/**
 * After when a lookup that does not find an order means that there is none. `acknowledgedAt` is the venue's time
 * of an Order that the caller holds. The answer can move while the order's own call is running.
 */
export function appearsBy(
  { account }: Runtime,
  key: OrderKey,
  acknowledgedAt: number | undefined,
): () => Stamp {
  const { timeline } = account;
  const record = account.find(key);
  const given =
    acknowledgedAt === undefined
      ? Number.NEGATIVE_INFINITY
      : timeline.spanOf(acknowledgedAt).to + timeline.ordersMs;
  return () => {
    if (!record) return given;
    // An order that has ended since may have done so after a slow lookup had looked.
    if (!account.in(key.market).records.has(record))
      return record.id === undefined ? given : Math.max(given, record.shownBy);
    return record.isHeld && !record.withdrawal ? Number.POSITIVE_INFINITY : Math.max(given, record.shownBy);
  };
}

/** Finds an order, and gives one that was placed lately the time that it may need to appear. */
export async function findPatiently(
  runtime: Runtime,
  key: OrderKey,
  acknowledgedAt: number | undefined,
  call: Call,
): AsyncResult<Order> {
  const { account, clock } = runtime;
  const visibleBy = appearsBy(runtime, key, acknowledgedAt);
  for (let attempt = 1; ; attempt++) {
    const lookedAt = account.timeline.now();
    const order = await findOrder(runtime, key, call);
    if (!failedAs(order, "not_found")) return order;
    const pushed = account.finalOf(key);
    if (pushed) return ok(pushed);
    if (lookedAt > visibleBy()) return order;
    const waited = await runtime.lifetime.sleep(backoffMs(clock, attempt, MAX_PAUSE_MS), call);
    if (isLeft(waited)) return waited;
  }
}

/** Waits through outages. `not_found` ends the wait only once it has lasted for `missingMs`. */
export async function waitUntilFinal(
  runtime: Runtime,
  key: OrderKey,
  missingMs: number,
  call: Call,
): AsyncResult<Order> {
  const { account, clock, config } = runtime;
  const visibleBy = appearsBy(runtime, key, undefined);
  let told = account.finalOf(key);
  const pushes = told ? undefined : followExactly(runtime);
  let tell = (): void => {};
  const hearing = new Promise<undefined>((resolve) => {
    tell = () => resolve(undefined);
  });
  const listener = (order: Order): void => {
    if (!isFinal(order)) return;
    told ??= names(key, order) ? order : account.finalOf(key);
    if (told) tell();
  };
  account.orderListeners.add(listener);
  try {
    let missingSince: Stamp | undefined;
    for (let attempt = 1; !told; attempt++) {
      const lookedAt = account.timeline.now();
      // A move cannot go on without the answer, so its lookups keep their place in the queue.
      const polling = attempt === 1 || call.readLane ? call : { ...call, background: true };
      const order = await Promise.race([findOrder(runtime, key, polling), hearing]);
      if (told || !order) break;
      missingSince = failedAs(order, "not_found") ? (missingSince ?? lookedAt) : undefined;
      const isOver = isLeft(order) ? !isOutage(order.left) : isFinal(order.right);
      if (missingSince === undefined ? isOver : lookedAt > Math.max(missingSince + missingMs, visibleBy()))
        return order;

      if (pushes?.failure) return left(pushes.failure);

      let pauseMs = LONGEST_TIMER_MS;
      if (isLeft(order) || !(pushes || isStreamed(runtime, key)))
        pauseMs = backoffMs(clock, attempt, config.streams.pollMs);
      else if (!pushes) pauseMs = config.streams.reconcileMs;
      const waited = await account.until(() => (told ?? pushes?.failure) !== undefined, pauseMs, call);
      if (isLeft(waited) && !told) return waited;
    }
    return ok(told as Order);
  } finally {
    account.orderListeners.delete(listener);
    pushes?.subscription?.stop();
  }
}

interface Following {
  subscription?: Subscription | undefined;
  /** Why no more will come. */
  failure?: ExchangeError | undefined;
}

/** Where no push is ever lost, a wait goes by pushes alone: a backtest would otherwise poll through months. */
function followExactly({ adapter, account, clock }: Runtime): Following | undefined {
  if (!adapter.traits.losesNoPushes || !adapter.streams?.orders) return undefined;
  const following: Following = {};
  const fail = (error: ExchangeError | undefined): void => {
    following.failure = error;
    account.announce();
  };
  following.subscription = adapter.streams.orders({
    next: (orders) => void account.observeOrders(orders, { at: account.timeline.now(), by: "push" }),
    live() {},
    stale() {},
    end: () => fail(drivenOf(clock)?.end?.error),
    fail,
  });
  return following;
}

/** A ban ends too, and the order goes on meanwhile. */
function isOutage(error: ExchangeError): boolean {
  return isTransient(error) || error.retryAfterMs !== undefined;
}

function isStreamed({ account }: Runtime, { market }: OrderKey): boolean {
  return [...account.orderStreams].some(({ symbol }) => symbol === undefined || symbol === market.symbol);
}

function names({ market, id, clientOrderId }: OrderKey, order: Order): boolean {
  if (order.symbol !== market.symbol) return false;
  return id === undefined ? order.clientOrderId === clientOrderId : order.id === id;
}
