// What a cancel and an amendment share: a write to an order that the venue may not have in its book yet, or any more.

import { isLeft, left } from "fp-ts/lib/Either.js";
import { appearsBy } from "../account/await-order.js";
import { findOrder, keyOf } from "../account/reads.js";
import type { Stamp } from "../account/timeline.js";
import type { OrderKey } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import { amendError } from "../errors.js";
import type { Runtime } from "../exchange/runtime.js";
import { isFinal } from "../model/order.js";
import { type AsyncResult, failedAs } from "../result.js";
import { backoffMs } from "../time/backoff.js";
import { notOpen } from "./recovery.js";

const MAX_PAUSE_MS = 1000;

/**
 * Venues give one code for an order that has finished, that never was, and that is not in the book yet. This
 * repeats a write that met it until the write is taken, or a reading newer than the refusal tells which it was.
 */
export async function insist<A>(
  runtime: Runtime,
  given: OrderKey,
  acknowledgedAt: number | undefined,
  write: (key: OrderKey) => AsyncResult<A>,
  call: Call,
): AsyncResult<A> {
  const { account, clock } = runtime;
  const { timeline } = account;
  const visibleBy = appearsBy(runtime, given, acknowledgedAt);
  let key = given;
  /** When it was first refused although it had been seen in the book. */
  let refusedAt: Stamp | undefined;
  for (let round = 1; ; round++) {
    const known = account.finalOf(key);
    if (known) return notOpen(known);
    const wasInBook = account.find(key)?.order !== undefined;
    const result = await write(key);
    if (!isLeft(result) || !failedAs(result, "not_found", "not_open")) return result;
    if (wasInBook) refusedAt ??= timeline.now();

    const lookedAt = timeline.now();
    const found = await findOrder(runtime, key, call);
    const final = isLeft(found) || !isFinal(found.right) ? account.finalOf(key) : found.right;
    if (final) return notOpen(final);
    if (isLeft(found) && !failedAs(found, "not_found")) return found;
    if (isLeft(found) && lookedAt > visibleBy()) return found;
    if (!isLeft(found)) {
      key = keyOf(found.right, key.market);
      if (lookedAt > (refusedAt ?? lookedAt) + timeline.ordersMs) {
        const message = `${result.left.message} Yet the order is still ${found.right.status}.`;
        return left(amendError(result.left, { kind: "rejected", message, clientOrderId: key.clientOrderId }));
      }
      if (!wasInBook && round === 1) continue;
    }
    const waited = await account.until(
      () => account.finalOf(key) !== undefined,
      backoffMs(clock, round, MAX_PAUSE_MS),
      call,
    );
    if (isLeft(waited)) return waited;
  }
}
