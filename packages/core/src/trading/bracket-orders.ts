// Following the orders of the brackets in one market: the entries, and the stops that have been set.

import { isLeft } from "fp-ts/lib/Either.js";
import { type Entry, hasEnded } from "../account/bracket-entry.js";
import type { Brackets } from "../account/brackets.js";
import type { HeldStop } from "../account/held-stop.js";
import type { MarketState } from "../account/market-state.js";
import { findOrder, listOpenOrders } from "../account/reads.js";
import type { Stamp } from "../account/timeline.js";
import type { Call } from "../contract/call.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Order } from "../model/order.js";
import { type AsyncResult, discard, done, failedAs } from "../result.js";
import { withDeadline } from "../time/deadline.js";
import { mapAll } from "../util/concurrency.js";
import { tellOfEntry, tellOfFailure } from "./stop-news.js";

const LIST_PATIENCE_MS = 1000;

export async function followOrders(
  runtime: Runtime,
  state: MarketState,
  brackets: Brackets,
  call: Call,
): AsyncResult<void> {
  const sentAt = runtime.account.timeline.now();
  const open = await listOpenOrders(runtime, state.market, { ...call, onUnreadable() {} });
  if (!isLeft(open)) for (const held of brackets.stops) checkListed(runtime, held, open.right, sentAt);
  const unlisted = [...brackets.entries].filter(
    (entry) => !hasEnded(entry) && !entry.record.isHeld && entry.record.seenAt < sentAt,
  );
  const looks = await mapAll(unlisted, (entry) => lookUp(runtime, state, brackets, entry, call));
  const failure = [discard(open), ...looks].find(isLeft);
  if (!failure) brackets.listedAt = sentAt;
  return failure ?? done;
}

/** Finds out whether someone has moved a stop that is about to be resized, which would put its old price back. */
export async function checkUnmoved(
  runtime: Runtime,
  state: MarketState,
  held: HeldStop,
  call: Call,
): Promise<void> {
  const { ordersMs } = runtime.account.timeline;
  const sentAt = runtime.account.timeline.now();
  if (!held.placed || !held.price?.eq(held.placed.price) || sentAt < held.placed.at + ordersMs) return;
  const open = await withDeadline(runtime.lifetime, call, LIST_PATIENCE_MS, (bounded) =>
    listOpenOrders(runtime, state.market, { ...bounded, onUnreadable() {} }),
  );
  if (open && !isLeft(open)) checkListed(runtime, held, open.right, sentAt);
}

async function lookUp(
  runtime: Runtime,
  state: MarketState,
  brackets: Brackets,
  entry: Entry,
  call: Call,
): AsyncResult<void> {
  const { record } = entry;
  const wasLetGo = !state.records.has(record);
  const found = await findOrder(runtime, record.key, call);
  if (!isLeft(found)) {
    if (state.records.has(record) || record.isMine?.(found.right) === false) return done;
    entry.found = found.right;
    entry.record = state.find({ id: found.right.id, clientOrderId: undefined }) ?? record;
    return done;
  }
  if (!failedAs(found, "not_found")) return found;
  if (!wasLetGo || brackets.hasNewFill(entry) || hasEnded(entry)) return done;
  brackets.entries.delete(entry);
  // An order that was never acknowledged, or that we canceled while it waited, is rightly not there.
  if (record.id === undefined || (record.canceledAt !== undefined && record.isWaitingTrigger)) return done;
  const message = `Its entry, order ${record.id}, has gone, and the venue does not say whether it filled.`;
  tellOfEntry(runtime, entry, "abandoned", { kind: "not_found", message });
  return done;
}

/** A stop can lapse, be canceled or moved elsewhere, or fire and close nothing. */
function checkListed(runtime: Runtime, held: HeldStop, open: readonly Order[], sentAt: Stamp): void {
  const { ordersMs } = runtime.account.timeline;
  const { placed } = held;
  if (!placed || !held.price?.eq(placed.price) || sentAt < placed.at) return;
  const listed = open.filter((order) => held.matches(order));
  if (listed.some(({ trigger }) => trigger?.price.eq(placed.price))) {
    placed.missedAt = undefined;
    return;
  }
  if (sentAt < placed.at + ordersMs) return;
  const moved = listed.at(-1);
  if (moved?.trigger) {
    // Putting ours back would start a fight with whoever moved it.
    held.price = moved.trigger.price;
    held.noteSent(moved.trigger.price, moved.quantity, sentAt);
    return;
  }
  if (!held.isInPlace) return;
  // If it has fired, the fills are given time to show that the position has ended.
  placed.missedAt ??= sentAt;
  if (sentAt < placed.missedAt + 2 * ordersMs) return;
  held.placed = undefined;
  tellOfFailure(runtime, held, { kind: "not_found", message: "The venue no longer lists it." });
}
