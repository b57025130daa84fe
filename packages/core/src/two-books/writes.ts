// Sending a write to the book in which its order is now.

import { isLeft } from "fp-ts/lib/Either.js";
import { amended } from "../account/order-record.js";
import type { Ack, Amendment, NewOrder, OrderKey } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import { isFinal } from "../model/order.js";
import { type AsyncResult, done, fail, failedAs, type Result } from "../result.js";
import { pendingOrder } from "../trading/place-recovery.js";
import { attempt, crashed } from "../trading/recovery.js";
import { mapAll } from "../util/concurrency.js";
import type { Link } from "./link.js";
import { readChild, readTrigger } from "./lookup.js";
import { type Books, ordinaryKey } from "./parts.js";

/** Sends orders, and remembers which book each went to. */
export async function place(
  { links, now }: Books,
  orders: readonly NewOrder[],
  send: () => Promise<Result<Ack>[]>,
): Promise<Result<Ack>[]> {
  const sentAt = now();
  for (const order of orders) links.noteSending(order);
  const acks = await send();
  for (const [index, order] of orders.entries()) {
    const ack = acks[index];
    if (!ack || isLeft(ack)) continue;
    if (order.trigger) {
      const sent = pendingOrder({ now: () => sentAt }, order, ack.right);
      links.expect(links.enter({ order: sent, hasFired: false, childId: undefined }));
    } else links.settle(order.market.symbol, ack.right.id, "plain");
  }
  return acks;
}

/** One write, in the form that each book takes. */
interface Write {
  toOrdinary(key: OrderKey): AsyncResult<void>;
  toChild(key: OrderKey): AsyncResult<void>;
  toTrigger(key: OrderKey): AsyncResult<void>;
}

function hasMissed(result: Result<void>): boolean {
  return failedAs(result, "not_found", "not_open");
}

/** A refusal as `not_open` or `not_found` has core look the order up, and try again if it is still open. */
async function route(books: Books, key: OrderKey, write: Write, call: Call): AsyncResult<void> {
  const { market } = key;
  const known = books.links.find(key);
  if (known === "plain") return write.toOrdinary(key);
  if (known?.childId !== undefined) return write.toChild(ordinaryKey(market, known.childId));
  const early = known || key.hasTrigger ? undefined : await write.toOrdinary(key);
  if (early && !hasMissed(early)) return early;

  const refusal = known?.hasFired ? firing() : await write.toTrigger(key);
  if (!hasMissed(refusal) && !failedAs(refusal, "unsupported")) return refusal;
  const read = await readTrigger(books, key, call);
  if (isLeft(read)) {
    if (read.left.kind !== "not_found") return read;
    return early ?? (known ? read : write.toOrdinary(key));
  }
  const link = read.right;
  if (!link.hasFired) return isFinal(link.row.order) ? fail("not_open", "The trigger has ended.") : refusal;
  const child = link.childId === undefined ? await readChild(books, link, market, call) : done;
  if (isLeft(child)) return child;
  return link.childId === undefined ? firing() : write.toChild(ordinaryKey(market, link.childId));
}

function firing(): Result<never> {
  return fail("not_open", "The trigger has fired, and the venue does not show the order that it became.");
}

function linkOf({ links }: Books, key: OrderKey): Link | undefined {
  const known = links.find(key);
  return known === "plain" ? undefined : known;
}

export function cancelOrder(books: Books, key: OrderKey, call: Call): AsyncResult<void> {
  const { ordinary, triggers, links } = books;
  const toOrdinary = (named: OrderKey): AsyncResult<void> => ordinary.cancelOrder(named, call);
  const toTrigger = async (named: OrderKey): AsyncResult<void> => {
    const result = await triggers.cancelTrigger(named, call);
    const link = linkOf(books, named);
    if (link && !isLeft(result)) links.expected.delete(link);
    return result;
  };
  return route(books, key, { toOrdinary, toChild: toOrdinary, toTrigger }, call);
}

/** Ordinary orders and known children share a request. Triggers go one by one. */
export async function cancelOrders(
  books: Books,
  keys: readonly OrderKey[],
  call: Call,
): Promise<Result<void>[]> {
  const batch = new Map<OrderKey, OrderKey>();
  for (const key of keys) {
    const link = linkOf(books, key);
    if (link?.childId !== undefined) batch.set(key, ordinaryKey(key.market, link.childId));
    else if (!link && key.hasTrigger === false) batch.set(key, key);
  }
  const singles = keys.filter((key) => !batch.has(key));
  const [together, apart] = await Promise.all([
    batch.size > 0 ? books.ordinary.cancelOrders?.([...batch.values()], call) : [],
    mapAll(singles, (key) => attempt(() => cancelOrder(books, key, call))),
  ]);
  const batched = [...batch.keys()];
  return keys.map(
    (key) =>
      (batch.has(key) ? together?.[batched.indexOf(key)] : apart[singles.indexOf(key)]) ?? crashed(undefined),
  );
}

export function amendOrder(books: Books, key: OrderKey, changes: Amendment, call: Call): AsyncResult<void> {
  const { ordinary, triggers } = books;
  const toOrdinary = async (named: OrderKey): AsyncResult<void> =>
    (await ordinary.amendOrder?.(named, changes, call)) ?? fail("unsupported", "Orders cannot be amended.");
  const toChild = async (named: OrderKey): AsyncResult<void> =>
    changes.triggerPrice
      ? fail("invalid_request", "The trigger has fired, so triggerPrice can no longer change.")
      : toOrdinary(named);
  const toTrigger = async (named: OrderKey): AsyncResult<void> => {
    if (!triggers.amendTrigger) {
      const advice = "Cancel it and place another. See capabilities.amendTriggers.";
      return fail("unsupported", `This venue cannot amend an order that waits for its trigger. ${advice}`);
    }
    const result = await triggers.amendTrigger(named, changes, call);
    // It may fire before it is read again.
    const link = linkOf(books, named);
    if (link && !isLeft(result)) link.row = { ...link.row, order: amended(link.row.order, changes) };
    return result;
  };
  return route(books, key, { toOrdinary, toChild, toTrigger }, call);
}
