import { isLeft, left } from "fp-ts/lib/Either.js";
import type { OrderRecord } from "../account/order-record.js";
import type { OrderKey } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import { amendError, isTransient } from "../errors.js";
import { onFreshMarkets } from "../exchange/fresh-markets.js";
import * as input from "../exchange/input.js";
import { acknowledgedAt, checkRef } from "../exchange/order-input.js";
import type { Operations, Runtime } from "../exchange/runtime.js";
import { urgent } from "../limits/lanes.js";
import { isFinal } from "../model/order.js";
import { type AsyncResult, done, fail, failedAs, type Result } from "../result.js";
import { backoffMs } from "../time/backoff.js";
import { LONGEST_TIMER_MS } from "../time/clock.js";
import { insist } from "./open-order.js";
import { attempt, notOpen, recover } from "./recovery.js";

const MAX_ATTEMPTS = 4;
const MAX_PAUSE_MS = 2000;

export function cancelOperations(runtime: Runtime): Pick<Operations, "cancelOrder"> {
  const { account } = runtime;
  return {
    async cancelOrder(ref, options) {
      const given = input.callOf(options);
      if (isLeft(given)) return given;
      const call = urgent(given.right);
      const checking = onFreshMarkets(runtime, call, () => checkRef(runtime, ref));
      const checked = checking instanceof Promise ? await checking : checking;
      if (isLeft(checked)) return checked;
      let key = checked.right;

      const record = account.find(key);
      if (record?.isHeld) {
        withdraw(runtime, [record], fail("aborted", "Not placed: cancelOrder was called for it first."));
        const ended = await account.until(
          () => record.phase !== "sending" || !record.isHeld,
          LONGEST_TIMER_MS,
          call,
        );
        if (isLeft(ended)) return ended;
        if (record.phase === "checking" || record.phase === "sending") return done;
      }
      if (record?.id !== undefined) key = record.key;
      const result = await insist(
        runtime,
        key,
        acknowledgedAt(ref),
        (current) => sendCancel(runtime, current, call),
        call,
      );
      const canceled = record ?? account.find(key);
      if (!isLeft(result) && canceled) canceled.canceledAt ??= account.timeline.now();
      if (!isLeft(result) && canceled?.order) account.in(key.market).brackets?.noteCanceled(canceled.order);
      return result;
    },
  };
}

export function canceledFirst(): Result<never> {
  return fail("aborted", "Not placed: cancelAllOrders was called first.");
}

/** Keeps orders whose calls are still running from being sent, or sent again. Their calls fail for the reason given. */
export function withdraw(runtime: Runtime, records: readonly OrderRecord[], reason: Result<never>): void {
  for (const record of records) if (record.isHeld && record.phase !== "placed") record.withdrawal ??= reason;
  runtime.recheckQueue();
}

/** Repeats a cancel that is known not to have got through. */
async function persist(runtime: Runtime, call: Call, send: () => AsyncResult<void>): AsyncResult<void> {
  for (let count = 1; ; count++) {
    const result = await attempt(send);
    if (!isLeft(result) || count === MAX_ATTEMPTS || !isTransient(result.left)) return result;
    const waited = await runtime.lifetime.sleep(backoffMs(runtime.clock, count, MAX_PAUSE_MS), call);
    if (isLeft(waited)) return waited;
  }
}

async function sendCancel(runtime: Runtime, key: OrderKey, call: Call): AsyncResult<void> {
  const { adapter, account } = runtime;
  const result = await persist(runtime, call, () => adapter.cancelOrder(key, call));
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
        const order = account.finalOf(key) ?? (isLeft(lookup) ? undefined : lookup.right);
        if (order?.status === "canceled" || order?.status === "canceling") return done;
        return order && isFinal(order) ? notOpen(order) : undefined;
      },
      mayResend: (lookup) => !failedAs(lookup, "aborted"),
      async resend(bounded) {
        return isLeft(await attempt(() => adapter.cancelOrder(key, bounded))) ? undefined : done;
      },
      isSettled: () => account.finalOf(key) !== undefined,
    },
    call,
  );
}
