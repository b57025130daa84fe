// Reading one order from whichever book has it.

import { isLeft } from "fp-ts/lib/Either.js";
import { hasEndedUnfilled, mayBeForgotten } from "../account/retention.js";
import type { OrderKey } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import type { Market } from "../model/market.js";
import type { Order } from "../model/order.js";
import { type AsyncResult, chain, fail, failedAs, map, ok, type Result } from "../result.js";
import type { Link } from "./link.js";
import { joined, traceOrders } from "./origins.js";
import { type Books, ordinaryKey } from "./parts.js";

/** A child that cannot be read so long after the firing is not merely late. */
const CHILD_PATIENCE_MS = 60_000;

export async function getOrder(books: Books, key: OrderKey, call: Call): AsyncResult<Order> {
  const { ordinary, links } = books;
  const known = links.find(key);
  if (known === "plain") return ordinary.getOrder(key, call);
  if (known) return readLink(books, known, key.market, call);

  const asTrigger = async (): AsyncResult<Order> =>
    chain(await readTrigger(books, key, call), (link) => follow(books, link, key.market, call));
  const asOrdinary = async (): AsyncResult<Order> =>
    chain(await ordinary.getOrder(key, call), async (order) =>
      map(await traceOrders(books, [order], call), ([traced]) => (traced ? joined(...traced) : order)),
    );
  const [first, second] = key.hasTrigger ? [asTrigger, asOrdinary] : [asOrdinary, asTrigger];
  const found = await first();
  return failedAs(found, "not_found") && !links.find(key) ? second() : found;
}

export async function readTrigger({ triggers, links }: Books, key: OrderKey, call: Call): AsyncResult<Link> {
  return map(await triggers.getTrigger(key, call), (row) => links.read(row));
}

/** Reads a known trigger as it is now. Once it has named its child, its own book has no more to say. */
export async function readLink(books: Books, link: Link, market: Market, call: Call): AsyncResult<Order> {
  if (link.isRead && link.childId !== undefined) return follow(books, link, market, call);
  const read = await readTrigger(books, link.keyIn(market), call);
  if (!isLeft(read)) return follow(books, read.right, market, call);
  return failedAs(read, "not_found") && link.hasFired ? follow(books, link, market, call) : read;
}

/** The order of a trigger that has just been read. */
export async function follow(books: Books, link: Link, market: Market, call: Call): AsyncResult<Order> {
  if (!link.hasFired) return ok(link.alone());
  return chain(await readChild(books, link, market, call), (child) =>
    child ? ok(link.with(child)) : withoutChild(books, link),
  );
}

export async function readChild(
  { ordinary, triggers, links }: Books,
  link: Link,
  market: Market,
  call: Call,
): AsyncResult<Order | undefined> {
  const child =
    link.childId === undefined
      ? await triggers.findChild?.(link.row, call)
      : await ordinary.getOrder(ordinaryKey(market, link.childId), call);
  if (!child || failedAs(child, "not_found")) return ok(undefined);
  if (!isLeft(child) && child.right) links.settle(market.symbol, child.right.id, link);
  return child;
}

/** A child that cannot be read is late, unless the venue may have forgotten it. */
function withoutChild({ ordinary, now }: Books, link: Link): Result<Order> {
  const { retention } = ordinary.traits;
  const order = link.alone();
  const firedBy = Math.max(link.row.order.updatedAt ?? 0, link.waitedUntil);
  const isLate = now() - firedBy < CHILD_PATIENCE_MS || !mayBeForgotten(retention, now() - order.createdAt);
  if (link.hasEnded || isLate) return ok(order);
  if (link.childId !== undefined && hasEndedUnfilled(retention, order, now()))
    return ok(link.forwards({ ...order, status: "canceled" }));
  return fail(
    "not_found",
    `Trigger order ${order.id} has fired, but the order that it became is not on record.`,
  );
}
