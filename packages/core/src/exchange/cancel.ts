import { isLeft, left } from "fp-ts/lib/Either.js";
import type { OrderKey } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import { amendError, isTransient } from "../errors.js";
import { urgent } from "../limits/lanes.js";
import type { Market } from "../model/market.js";
import { isFinal, type Order } from "../model/order.js";
import { type AsyncResult, all, chain, done, failedAs, type Result } from "../result.js";
import { backoffMs } from "../time/backoff.js";
import { mapAll } from "../util/concurrency.js";
import * as input from "./input.js";
import { checkRef, isOrder } from "./order-input.js";
import { findAcknowledged, findOrder, keyOf, listOpenOrders } from "./order-reads.js";
import { attempt, notOpen, recover } from "./recovery.js";
import type { Operations, Runtime } from "./runtime.js";

const MAX_ATTEMPTS = 4;
const MAX_PAUSE_MS = 2000;

export function cancelOperations(runtime: Runtime): Pick<Operations, "cancelOrder" | "cancelAllOrders"> {
  return {
    async cancelOrder(ref, options) {
      const checked = all({ key: checkRef(runtime, ref), call: input.callOf(options) });
      return chain(checked, ({ key, call }) => cancel(runtime, key, isOrder(ref), urgent(call)));
    },

    async cancelAllOrders(options) {
      const checked = all(input.onAccount(runtime, options));
      if (isLeft(checked)) return checked;
      const { market } = checked.right;
      const call = urgent(checked.right.call);
      if (market && runtime.adapter.cancelAllOrders) return cancelMarket(runtime, market, call);

      const open = await listOpenOrders(runtime, market, call);
      if (isLeft(open)) return open;
      const orders = open.right.filter(({ positionStop }) => !positionStop);
      if (!runtime.adapter.cancelAllOrders) return cancelEach(runtime, orders, call);
      const symbols = [...new Set(orders.map(({ symbol }) => symbol))];
      const cancelSymbol = async (symbol: string): AsyncResult<void> =>
        chain(runtime.markets.find(symbol), (found) => cancelMarket(runtime, found, call));
      return firstFailure(await mapAll(symbols, cancelSymbol), "markets");
    },
  };
}

/** Cancels every one of some orders, whatever becomes of the others. One that has finished meanwhile is fine. */
export async function cancelEach(runtime: Runtime, orders: readonly Order[], call: Call): AsyncResult<void> {
  const results = await mapAll(orders, async (order) => {
    const result = await chain(runtime.markets.find(order.symbol), (market) =>
      cancel(runtime, keyOf(order, market), false, call),
    );
    return failedAs(result, "not_open", "not_found") ? done : result;
  });
  return firstFailure(results, "orders");
}

function firstFailure(results: readonly Result<void>[], what: string): Result<void> {
  const failures = results.filter(isLeft);
  const error = (failures.find((failure) => failedAs(failure, "outcome_unknown")) ?? failures[0])?.left;
  if (!error) return done;
  return left(
    amendError(error, {
      message: `Canceling failed for ${failures.length} of ${results.length} ${what}. ${error.message}`,
    }),
  );
}

/** Canceling twice does no harm, so it is repeated until it gets through. */
async function persist(
  runtime: Runtime,
  call: Call,
  mayBeUnknown: boolean,
  send: () => AsyncResult<void>,
): AsyncResult<void> {
  let doubt: Result<void> | undefined;
  for (let count = 1; ; count++) {
    const result = await attempt(send);
    if (!isLeft(result)) return result;
    const isUnknown = result.left.kind === "outcome_unknown";
    if (isUnknown) doubt = result;
    if (count === MAX_ATTEMPTS || !(isUnknown ? mayBeUnknown : isTransient(result.left)))
      return doubt ?? result;
    const waited = await runtime.lifetime.sleep(backoffMs(runtime.lifetime.clock, count, MAX_PAUSE_MS), call);
    if (isLeft(waited)) return doubt ?? waited;
  }
}

/** A lost copy could still land and cancel the caller's next orders, so this returns only once it has expired. */
async function cancelMarket(runtime: Runtime, market: Market, call: Call): AsyncResult<void> {
  let expiresAt: number | undefined;
  const result = await persist(runtime, call, true, async () => {
    const sent = (await runtime.adapter.cancelAllOrders?.(market, call)) ?? done;
    if (failedAs(sent, "outcome_unknown")) expiresAt = performance.now() + runtime.config.recvWindowMs;
    return sent;
  });
  if (expiresAt && !isLeft(result)) await runtime.lifetime.sleep(expiresAt - performance.now(), call);
  return result;
}

async function cancel(
  runtime: Runtime,
  key: OrderKey,
  isAcknowledged: boolean,
  call: Call,
): AsyncResult<void> {
  const result = await sendCancel(runtime, key, call);
  if (!failedAs(result, "not_found")) return result;
  // Venues give one code for an order that has finished, that never was, and that is not in the book yet.
  const found = await (isAcknowledged ? findAcknowledged : findOrder)(runtime, key, call);
  if (isLeft(found)) return found;
  if (isFinal(found.right)) return notOpen(found.right);
  return sendCancel(runtime, keyOf(found.right, key.market), call);
}

async function sendCancel(runtime: Runtime, key: OrderKey, call: Call): AsyncResult<void> {
  const { adapter } = runtime;
  const result = await persist(runtime, call, false, () => adapter.cancelOrder(key, call));
  if (!isLeft(result)) return result;
  if (result.left.kind !== "outcome_unknown")
    return left(amendError(result.left, { clientOrderId: key.clientOrderId }));
  return recover<void>(
    runtime,
    {
      operation: "cancel",
      key,
      doubt: result.left,
      judge(lookup) {
        if (isLeft(lookup)) return undefined;
        const { status } = lookup.right;
        if (status === "canceled" || status === "canceling") return done;
        return isFinal(lookup.right) ? notOpen(lookup.right) : undefined;
      },
      mayResend: (lookup) => !failedAs(lookup, "aborted"),
      async resend(bounded) {
        return isLeft(await attempt(() => adapter.cancelOrder(key, bounded))) ? undefined : done;
      },
    },
    call,
  );
}
