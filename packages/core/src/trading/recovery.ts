import { isLeft, left } from "fp-ts/lib/Either.js";
import { findOrder } from "../account/reads.js";
import type { Stamp } from "../account/timeline.js";
import type { OrderKey } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import { amendError, type ExchangeError } from "../errors.js";
import type { RecoveryEvent } from "../events.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Order } from "../model/order.js";
import { type AsyncResult, fail, type Result } from "../result.js";
import { backoffMs } from "../time/backoff.js";
import { withDeadline } from "../time/deadline.js";

const MAX_PAUSE_MS = 2000;

/** How to settle one write. Each step gives the write's result once it is certain, and `undefined` until then. */
export interface Recovery<A> {
  readonly operation: RecoveryEvent["operation"];
  readonly key: OrderKey;
  /** Why the outcome is unknown. */
  readonly doubt: ExchangeError;
  /** Judges a lookup of the order, which may have failed. */
  judge(lookup: Result<Order>): Result<A> | undefined;
  /** Whether the write may be sent again, given that lookup. */
  mayResend(lookup: Result<Order>): boolean;
  resend(call: Call): Promise<Result<A> | undefined>;
  /** Whether a push or another read has told enough, so that the next lookup need not be waited for. */
  isSettled(): boolean;
}

/** Runs a write. An adapter that throws may have sent it first, so that too is an unknown outcome. */
export async function attempt<A>(write: () => AsyncResult<A>): AsyncResult<A> {
  try {
    return await write();
  } catch (error) {
    return crashed(error);
  }
}

export function crashed(error: unknown): Result<never> {
  return fail(
    "outcome_unknown",
    `The adapter failed with ${error instanceof Error ? error.name : "an exception"}.`,
  );
}

/** Looks the order up until the write is settled. What is still unsettled at the deadline is `outcome_unknown`. */
export async function recover<A>(runtime: Runtime, recovery: Recovery<A>, call: Call): AsyncResult<A> {
  const { operation, key, doubt } = recovery;
  const report = (step: RecoveryEvent["step"]): void =>
    runtime.emit({
      type: "recovery",
      operation,
      step,
      symbol: key.market.symbol,
      orderId: key.id,
      clientOrderId: key.clientOrderId,
    });

  let settled: Result<A> | undefined;
  report("started");
  await withDeadline(runtime.lifetime, call, runtime.config.recoveryMs, async (bounded) => {
    for (let round = 1; ; round++) {
      const lookup = await findOrder(runtime, key, bounded).catch(crashed);
      settled = recovery.judge(lookup);
      if (!settled && recovery.mayResend(lookup)) {
        report("resent");
        settled = await recovery.resend(bounded);
      }
      if (settled) return settled;
      const wasSettled = recovery.isSettled();
      const pauseMs = backoffMs(runtime.clock, round, MAX_PAUSE_MS);
      const waited = await runtime.account.until(() => !wasSettled && recovery.isSettled(), pauseMs, bounded);
      if (isLeft(waited)) return waited;
    }
  });
  report(settled ? "settled" : "gave_up");
  const advice = `Lookups did not settle it. Do not assume that it failed: keep asking getOrder.`;
  return (
    settled ??
    left(amendError(doubt, { message: `${doubt.message} ${advice}`, clientOrderId: key.clientOrderId }))
  );
}

/** The error for a write to an order that has finished. */
export function notOpen({ status, filled, quantity, clientOrderId }: Order): Result<never> {
  return fail("not_open", `The order is already ${status}, with ${filled} of ${quantity} filled.`, {
    clientOrderId,
  });
}

export function hasSleptSince({ venueClock, account }: Runtime, stamp: Stamp): boolean {
  venueClock.notice();
  return account.wokeAt > stamp;
}
