// Lists that are read from both books, and show each order once.

import { isLeft } from "fp-ts/lib/Either.js";
import { thrown } from "../account/reads.js";
import type { HistoryRange } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import type { Market } from "../model/market.js";
import type { Fill, Order } from "../model/order.js";
import { type AsyncResult, all, chain, failedAs, map, ok } from "../result.js";
import { withDeadline } from "../time/deadline.js";
import { gather } from "../util/concurrency.js";
import type { Link } from "./link.js";
import { follow, readLink } from "./lookup.js";
import { joined, renamed, type Traced, traceFills, traceOrders } from "./origins.js";
import type { Books } from "./parts.js";

/** How many triggers that have left both lists one read looks up. The next read takes on the rest. */
const MAX_STRAYS = 16;
/** How long the trigger book may hold up a cancel of ordinary orders. */
export const PATIENCE_MS = 1000;

/** Triggers are read first: one that fires between the reads is then in both lists, and not in neither. */
export async function getOpenOrders(
  books: Books,
  market: Market | undefined,
  call: Call,
): AsyncResult<Order[]> {
  const { ordinary, triggers, links } = books;
  const expected = expectedIn(books, market);
  const rows = await triggers.getOpenTriggers(market, call);
  if (isLeft(rows)) return rows;
  const listed = rows.right.map((row) => links.read(row));
  const orders = await ordinary.getOpenOrders(market, call);
  if (isLeft(orders)) return orders;
  const traced =
    call.readLane === "cancel"
      ? ok(await traceInHaste(books, orders.right, call))
      : await traceOrders(books, orders.right, call);
  if (isLeft(traced)) return traced;
  const { shown, strays } = joinOpen(books, listed, traced.right, expected);
  return map(await findStrays(books, strays, call), (found) => [...shown, ...found]);
}

export function expectedIn({ links }: Books, market: Market | undefined): Link[] {
  return [...links.expected].filter(({ row }) => !market || row.order.symbol === market.symbol);
}

/** On the way to a cancel, an order whose trigger cannot be read goes under its own id rather than not at all. */
export async function traceInHaste(
  books: Books,
  orders: readonly Order[],
  call: Call,
): Promise<Traced<Order>> {
  const { links, lifetime } = books;
  if (orders.some((order) => !links.identify(order)))
    await withDeadline(lifetime, call, PATIENCE_MS, (bounded) =>
      lifetime.race(traceOrders(books, orders, bounded).catch(thrown), bounded.signal),
    );
  return orders.map((order) => [order, links.identify(order) ?? "plain"]);
}

/** `strays` may be between the books: they have left the one, and the other does not list their children. */
export function joinOpen(
  { links }: Books,
  listed: readonly Link[],
  traced: Traced<Order>,
  expected: readonly Link[],
): { readonly shown: Order[]; readonly strays: Link[] } {
  const shown = traced.map((pair) => joined(...pair));
  const seen = new Set(traced.map(([, origin]) => origin));
  for (const origin of seen) if (origin !== "plain") links.expected.delete(origin);
  const strays: Link[] = [];
  for (const link of listed) {
    if (seen.has(link)) continue;
    seen.add(link);
    if (link.hasFired && !link.hasEnded) strays.push(link);
    else shown.push(link.alone());
  }
  for (const link of expected) if (link.hasEnded) links.expected.delete(link);
  const absent = expected.filter((link) => !seen.has(link) && links.expected.has(link));
  return { shown, strays: [...strays, ...absent.slice(0, MAX_STRAYS)] };
}

export function findStrays(books: Books, strays: readonly Link[], call: Call): AsyncResult<Order[]> {
  const { links, markets } = books;
  return gather(strays, async (link) => {
    const { symbol, createdAt } = link.row.order;
    const isNew = books.now() - createdAt <= books.lateMs;
    const market = markets.find(symbol);
    const found = isLeft(market) ? undefined : await readLink(books, link, market.right, call);
    // A venue may refuse to speak of a closed contract, which must not fail every later list.
    if (found && !failedAs(found, "not_found", "invalid_request", "rejected", "bad_reply"))
      return map(found, (order) => [order]);
    if (!isNew) links.expected.delete(link);
    if (found && isLeft(found) && found.left.kind === "bad_reply") {
      if (!call.onUnreadable) return found;
      call.onUnreadable(found.left);
    }
    return ok([]);
  });
}

/** A child goes by its trigger's time, and may so leave the range. Neither book can therefore stop at a row limit. */
export async function getOrderHistory(books: Books, asked: HistoryRange, call: Call): AsyncResult<Order[]> {
  const { ordinary, triggers, links, markets } = books;
  const range = { market: asked.market, since: asked.since, until: asked.until };
  const [rows, orders = ok([])] = await Promise.all([
    triggers.getTriggerHistory(range, call),
    ordinary.getOrderHistory?.(range, call),
  ]);
  const read = all({ rows, orders });
  if (isLeft(read)) return read;
  const listed = read.right.rows.map((row) => links.read(row));
  const traced = await traceOrders(books, read.right.orders, call);
  if (isLeft(traced)) return traced;
  const shown = traced.right.map((pair) => joined(...pair));
  const seen = new Set(traced.right.map(([, origin]) => origin));
  const isWanted = ({ row: { order } }: Link): boolean =>
    order.createdAt >= range.since && order.createdAt < range.until;
  const rest = await gather(
    listed.filter((link) => !seen.has(link) && isWanted(link)),
    async (link) => {
      const market = markets.find(link.row.order.symbol);
      if (link.hasEnded || isLeft(market)) return ok([link.alone()]);
      const found = await follow(books, link, market.right, call);
      return failedAs(found, "not_found", "invalid_request") ? ok([]) : map(found, (order) => [order]);
    },
  );
  return map(rest, (others) => [...shown, ...others]);
}

export async function getFills(books: Books, range: HistoryRange, call: Call): AsyncResult<Fill[]> {
  const fills = (await books.ordinary.getFills?.(range, call)) ?? ok([]);
  return chain(fills, async (rows) =>
    map(await traceFills(books, rows, call), (traced) => traced.map((pair) => renamed(...pair))),
  );
}
