import { isLeft } from "fp-ts/lib/Either.js";
import { findPatiently, waitUntilFinal } from "../account/await-order.js";
import { listOpenOrders } from "../account/reads.js";
import type { Call } from "../contract/call.js";
import type { Order } from "../model/order.js";
import { type AsyncResult, all, chain, fail, map } from "../result.js";
import { LONGEST_TIMER_MS } from "../time/clock.js";
import { withDeadline } from "../time/deadline.js";
import * as input from "./input.js";
import { acknowledgedAt, checkRef, isOrder } from "./order-input.js";
import type { Operations, Runtime } from "./runtime.js";

/** The least time for which `waitForOrder` looks for an order that may only just have been placed elsewhere. */
const LEAST_PATIENCE_MS = 2000;

export function orderReadOperations(
  runtime: Runtime,
): Pick<Operations, "getOrder" | "waitForOrder" | "getOpenOrders"> {
  const { config, account, lifetime } = runtime;
  /** An adapter lists a trigger that the venue has dropped, so that a halt waits for what it may have fired. */
  const isAwaited = ({ trigger, status }: Order): boolean =>
    trigger !== undefined && status === "canceling" && !runtime.capabilities.finishedTriggers;
  return {
    async getOrder(ref, options) {
      const checked = all({ key: checkRef(runtime, ref), call: input.callOf(options) });
      return chain(checked, ({ key, call }) => findPatiently(runtime, key, acknowledgedAt(ref), call));
    },

    async waitForOrder(ref, options) {
      const timeoutMs = input.optional(options?.timeoutMs, (ms) =>
        input.wholeNumber("timeoutMs", ms, 1, LONGEST_TIMER_MS),
      );
      const checked = all({
        key: checkRef(runtime, ref),
        call: input.callOf(options, "timeoutMs"),
        timeoutMs,
      });
      if (isLeft(checked)) return checked;
      const { key, call, timeoutMs: limitMs } = checked.right;
      const missingMs = isOrder(ref)
        ? config.recoveryMs
        : Math.max(LEAST_PATIENCE_MS, account.timeline.ordersMs);
      const wait = (bounded: Call): AsyncResult<Order> => waitUntilFinal(runtime, key, missingMs, bounded);
      if (limitMs === undefined) return wait(call);
      const result = await withDeadline(lifetime, call, limitMs, wait);
      if (result) return result;
      return fail("timeout", `The order was not final after ${limitMs} ms. It may still be open.`, {
        clientOrderId: key.clientOrderId,
      });
    },

    getOpenOrders: async (options) =>
      chain(all(input.onAccount(runtime, options)), async ({ market, call }) =>
        map(await listOpenOrders(runtime, market, call), (orders) =>
          orders.filter((order) => !isAwaited(order)),
        ),
      ),
  };
}
