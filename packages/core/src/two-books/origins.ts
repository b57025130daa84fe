// Finding out which ordinary orders came from triggers, where memory does not say.

import { isLeft } from "fp-ts/lib/Either.js";
import { CLOCK_SLACK_MS } from "../account/timeline.js";
import type { Call } from "../contract/call.js";
import type { Market } from "../model/market.js";
import { DAY_MS } from "../model/market-data.js";
import type { Fill, Order } from "../model/order.js";
import { type AsyncResult, chain, done, fail, failedAs, map, ok, type Result } from "../result.js";
import { gather } from "../util/concurrency.js";
import type { Link } from "./link.js";
import type { Origin } from "./links.js";
import { type Books, nameOf, ordinaryKey } from "./parts.js";

/** Beyond so many orders in a market, its trigger history costs less than a lookup for each. */
const FEW_LOOKUPS = 16;
/** How far back that history is read on a venue that names no limit. */
const LONGEST_WAIT_MS = 90 * DAY_MS;

/** Rows with the origin of each. It is kept here too, as a long history can outgrow the memory of the links. */
export type Traced<A> = readonly (readonly [row: A, origin: Origin])[];

/** An ordinary order as a strategy sees it. */
export function joined(order: Order, origin: Origin): Order {
  return origin === "plain" ? order : origin.with(order);
}

export function renamed(fill: Fill, origin: Origin): Fill {
  return origin === "plain" ? fill : { ...fill, orderId: origin.row.order.id };
}

/** Where a fill's order came from, if that can be told without a request. */
export function originOfFill(
  { links }: Books,
  { symbol, orderId, cause = "order" }: Fill,
): Origin | undefined {
  return cause === "order" ? links.originOf(symbol, orderId) : "plain";
}

export function traceOrders(books: Books, orders: readonly Order[], call: Call): AsyncResult<Traced<Order>> {
  const { links, triggers } = books;
  return trace(books, orders, call, {
    idOf: (order) => order.id,
    known: (order) => links.identify(order),
    ask: (order, market) => askForParent(books, order, market, call),
    async askAll(_, market) {
      const isListed = hasHadTime(books);
      const isPlain = (order: Order): boolean =>
        isListed(order.createdAt) && triggers.parentOf(order)?.id === undefined;
      return map(await readTriggers(books, market, call), () => isPlain);
    },
  });
}

export function traceFills(books: Books, fills: readonly Fill[], call: Call): AsyncResult<Traced<Fill>> {
  return trace(books, fills, call, {
    idOf: (fill) => fill.orderId,
    known: (fill) => originOfFill(books, fill),
    ask: (fill, market) => askForOrder(books, fill, market, call),
    async askAll(unknown, market) {
      const isListed = hasHadTime(books);
      const read = await readTriggers(books, market, call);
      if (isLeft(read)) return read;
      const areAllNamed = (): boolean =>
        read.right.every((link) => !link.hasFired || link.childId !== undefined);
      const traced = areAllNamed() ? done : await traceOrdersBefore(books, unknown, market, call);
      const isComplete = areAllNamed();
      return isLeft(traced) ? traced : ok((fill) => isComplete && isListed(fill.time));
    },
  });
}

/** Where a trigger does not name its child, only the orders' own rows can tell. Most are little older than their fills. */
async function traceOrdersBefore(
  books: Books,
  fills: readonly Fill[],
  market: Market,
  call: Call,
): AsyncResult<unknown> {
  const times = fills.map(({ time }) => time).sort((a, b) => a - b);
  const range = { market, since: (times[0] ?? 0) - DAY_MS, until: (times.at(-1) ?? 0) + CLOCK_SLACK_MS };
  const orders = (await books.ordinary.getOrderHistory?.(range, call)) ?? ok([]);
  return chain(orders, (rows) => traceOrders(books, rows, call));
}

interface Tracer<A> {
  idOf(row: A): string;
  known(row: A): Origin | undefined;
  ask(row: A, market: Market): AsyncResult<Origin>;
  /** Reads in bulk, and gives a test of whether a row that is still unknown then has no trigger. */
  askAll(unknown: readonly A[], market: Market): AsyncResult<(row: A) => boolean>;
}

async function trace<A extends { readonly symbol: string }>(
  books: Books,
  rows: readonly A[],
  call: Call,
  tracer: Tracer<A>,
): AsyncResult<Traced<A>> {
  const origins = new Map<string, Origin>();
  const name = (row: A): string => nameOf(row.symbol, tracer.idOf(row));
  const unknown = new Map<string, Map<string, A>>();
  for (const row of rows) {
    const origin = tracer.known(row);
    if (origin) origins.set(name(row), origin);
    else unknown.set(row.symbol, (unknown.get(row.symbol) ?? new Map<string, A>()).set(name(row), row));
  }
  const asked = await gather([...unknown], async ([symbol, byName]) => {
    const market = books.markets.find(symbol);
    // Nothing can be asked about a contract that is not listed.
    if (isLeft(market)) return ok([]);
    const wanted = [...byName.values()];
    // A venue that looks up no order of a closed contract may still list its triggers.
    const isBulk = wanted.length > FEW_LOOKUPS || !market.right.active;
    const isPlain = isBulk
      ? unlessRefused(await tracer.askAll(wanted, market.right), () => false)
      : undefined;
    if (isPlain && isLeft(isPlain)) return isPlain;
    return gather(wanted, (row) =>
      books.turns.take(name(row), call, async () => {
        const known = tracer.known(row) ?? (isPlain?.right(row) ? "plain" : undefined);
        return map(
          known ? ok(known) : unlessRefused(await tracer.ask(row, market.right), "plain"),
          (origin) => {
            origins.set(name(row), books.links.settle(symbol, tracer.idOf(row), origin));
            return [];
          },
        );
      }),
    );
  });
  return map(asked, () => rows.map((row) => [row, origins.get(name(row)) ?? "plain"] as const));
}

/** A venue may refuse to speak of a contract that has closed, which must not fail a list that has its rows. */
function unlessRefused<A>(result: Result<A>, otherwise: NoInfer<A>): Result<A> {
  return failedAs(result, "invalid_request", "rejected") ? ok(otherwise) : result;
}

/** Tells whether a list that is asked for now must show what happened at a time. */
function hasHadTime({ now, lateMs }: Books): (time: number) => boolean {
  const shownUpTo = now() - lateMs;
  return (time) => time <= shownUpTo;
}

/** A trigger may have waited for any time before it fired, so this reads all that the venue keeps. */
async function readTriggers(books: Books, market: Market, call: Call): AsyncResult<Link[]> {
  const { triggers, links, ordinary } = books;
  const now = books.now();
  const since = now - (ordinary.traits.retention?.ordersMs ?? LONGEST_WAIT_MS);
  const rows = await triggers.getTriggerHistory({ market, since, until: now + CLOCK_SLACK_MS }, call);
  return map(rows, (list) => list.map((row) => links.read(row)));
}

async function askForParent(books: Books, order: Order, market: Market, call: Call): AsyncResult<Origin> {
  const { triggers, links } = books;
  const parent = triggers.parentOf(order);
  if (!parent) return ok("plain");
  const { id, clientOrderId } = parent;
  const row = await triggers.getTrigger({ market, id, clientOrderId, hasTrigger: true }, call);
  if (isLeft(row) && row.left.kind !== "not_found") return row;
  const link = isLeft(row) ? undefined : links.read(row.right);
  if (id === undefined) return ok(links.identify(order) ?? "plain");
  if (link && !link.hasFired && link.row.order.id !== id)
    return fail("unavailable", `The venue does not show yet which stop of ${id} made order ${order.id}.`);
  return ok(
    link ?? links.enter({ order: { ...order, id, clientOrderId }, hasFired: true, childId: order.id }),
  );
}

async function askForOrder(books: Books, fill: Fill, market: Market, call: Call): AsyncResult<Origin> {
  const { ordinary, links, lifetime, lateMs } = books;
  const key = ordinaryKey(market, fill.orderId);
  const earlyMs = Math.min(lateMs, fill.time + lateMs - books.now());
  let order = await ordinary.getOrder(key, call);
  if (failedAs(order, "not_found") && earlyMs > 0) {
    const waited = await lifetime.sleep(earlyMs, call);
    if (isLeft(waited)) return waited;
    order = await ordinary.getOrder(key, call);
  }
  if (isLeft(order)) return order.left.kind === "not_found" ? ok("plain") : order;
  const known = links.identify(order.right);
  return known ? ok(known) : askForParent(books, order.right, market, call);
}
