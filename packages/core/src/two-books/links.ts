import { CLOCK_SLACK_MS } from "../account/timeline.js";
import type { NewOrder, OrderKey } from "../contract/adapter.js";
import type { TriggerBook, TriggerRow } from "../contract/trigger-book.js";
import { isFinal, type Order } from "../model/order.js";
import { RecentMap } from "../util/recent-map.js";
import { Link } from "./link.js";
import { nameOf } from "./parts.js";

const REMEMBERED_TRIGGERS = 5000;
const REMEMBERED_ORDERS = 20_000;

/** Where an ordinary order came from: a trigger, or none. */
export type Origin = Link | "plain";

/** What is known of which order came from which trigger. Whatever it forgets is read again, as after a restart. */
export class Links {
  /** The triggers that the next list should show in one book or the other. */
  readonly expected: Set<Link> = new Set();
  /** Told whenever an order's origin may have become known. */
  readonly listeners: Set<() => void> = new Set();
  private readonly byId = new RecentMap<Link>(REMEMBERED_TRIGGERS);
  private readonly byClientId = new RecentMap<Link>(REMEMBERED_TRIGGERS);
  private readonly origins = new RecentMap<Origin>(REMEMBERED_ORDERS);
  private readonly plainClientIds = new RecentMap<true>(REMEMBERED_ORDERS);
  private readonly book: TriggerBook;
  private readonly now: () => number;

  constructor(book: TriggerBook, now: () => number) {
    this.book = book;
    this.now = now;
  }

  /** What a key is known to name. */
  find({ market: { symbol }, id, clientOrderId, hasTrigger }: OrderKey): Origin | undefined {
    if (id === undefined) {
      const name = nameOf(symbol, clientOrderId);
      return this.plainClientIds.get(name) ? "plain" : this.byClientId.get(name);
    }
    // The two books number their orders apart, so one id can be in both.
    const [trigger, order] = [this.byId.get(nameOf(symbol, id)), this.originOf(symbol, id)];
    if (hasTrigger) return trigger;
    return hasTrigger === false ? (order ?? trigger) : (trigger ?? order);
  }

  originOf(symbol: string, orderId: string): Origin | undefined {
    return this.origins.get(nameOf(symbol, orderId));
  }

  /** Where an ordinary order came from, if that can be told without a request. */
  identify(order: Order): Origin | undefined {
    const { symbol, id } = order;
    const known = this.originOf(symbol, id);
    if (known) return known;
    const parent = this.book.parentOf(order);
    if (parent?.id !== undefined) {
      const link = this.byId.get(nameOf(symbol, parent.id));
      return link && this.settle(symbol, id, link);
    }
    if (this.plainClientIds.get(nameOf(symbol, order.clientOrderId))) return this.settle(symbol, id, "plain");
    const link = this.byClientId.get(nameOf(symbol, parent?.clientOrderId ?? order.clientOrderId));
    if (link && mayHaveMade(link, order)) return this.settle(symbol, id, link);
    return parent ? undefined : this.settle(symbol, id, "plain");
  }

  settle(symbol: string, orderId: string, origin: Origin): Origin {
    const known = this.originOf(symbol, orderId);
    if (known === origin || (known && origin === "plain")) return known;
    this.origins.set(nameOf(symbol, orderId), origin);
    if (origin !== "plain") origin.childId = orderId;
    this.announce();
    return origin;
  }

  /** Takes in a row of the trigger book. */
  read(row: TriggerRow): Link {
    const link = this.enter(row);
    link.take(row, this.now());
    if (row.childId !== undefined) this.settle(row.order.symbol, row.childId, link);
    if (!row.hasFired && !isFinal(row.order) && !link.hasFired) this.expect(link);
    this.announce();
    return link;
  }

  /** Takes in a trigger that its own book has not shown. */
  enter(row: TriggerRow): Link {
    const { symbol, id, clientOrderId } = row.order;
    const link = this.byId.get(nameOf(symbol, id)) ?? new Link(row);
    this.byId.set(nameOf(symbol, id), link);
    if (clientOrderId === undefined) return link;
    const name = nameOf(symbol, clientOrderId);
    const namesake = this.byClientId.get(name);
    if (!namesake || namesake.row.order.createdAt <= row.order.createdAt) this.byClientId.set(name, link);
    return link;
  }

  expect(link: Link): void {
    this.expected.add(link);
    for (const oldest of this.expected) {
      if (this.expected.size <= REMEMBERED_TRIGGERS) return;
      this.expected.delete(oldest);
    }
  }

  /** An order's pushes can come before its acknowledgement. */
  noteSending({ market, clientOrderId, trigger }: NewOrder): void {
    const name = nameOf(market.symbol, clientOrderId);
    this.byClientId.delete(name);
    if (trigger) this.plainClientIds.delete(name);
    else this.plainClientIds.set(name, true);
  }

  private announce(): void {
    for (const listener of this.listeners) listener();
  }
}

/** A client id can be used again once its order has ended, so a match of ids is not enough. */
function mayHaveMade({ row, childId, hasFired }: Link, order: Order): boolean {
  if (childId !== undefined) return childId === order.id;
  const { side, createdAt } = row.order;
  const isLater = order.createdAt >= createdAt - CLOCK_SLACK_MS;
  return (hasFired || !isFinal(row.order)) && side === order.side && isLater;
}
