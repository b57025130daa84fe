import type { Market, Order } from "@perpkit/core";
import { RecentMap } from "@perpkit/core/adapter";

const REMEMBERED = 2000;

/** A trigger order that we have placed or tried to cancel. */
export interface OwnTrigger {
  /** The order while it waited. */
  order: Order;
  /** `lost` while the only reply to a cancel is a lost one. */
  cancel: "none" | "lost" | "done";
  /** Since when it is known not to be waiting, while it may have fired, by the monotonic clock. */
  goneAt: number | undefined;
  /** Set once a later order has its client id, which then no longer leads to this one. */
  isSuperseded: boolean;
  /** The order that it has become, as last read. */
  fired: Order | undefined;
  /** Set once it has fired on a brand that shows it as an order all along, under one id. */
  isInBook: boolean;
  /** Up to when it is known not to have fired, on the venue's clock. */
  unfiredAt: number;
  /** After when the venue is sure to know its id, by the monotonic clock. */
  readonly knownBy: number;
}

/**
 * The venue lists a trigger order late, without its client id, goes on listing it after its cancel, and then
 * forgets it. On a brand without that list, this is all there is.
 */
export class OwnTriggers {
  private readonly byId = new RecentMap<OwnTrigger>(REMEMBERED);
  private readonly byClientId = new RecentMap<OwnTrigger>(REMEMBERED);
  /** By contract and id, those that no list shows. Each stays until it is known to have ended. */
  private readonly unlisted = new Map<string, Map<string, OwnTrigger>>();

  /** Gives the order's entry, which is made if there is none. */
  note(market: Market, order: Order, knownBy: number = -Infinity): OwnTrigger {
    const known = this.find(market, order.id);
    if (known) return known;
    const entry: OwnTrigger = {
      order,
      cancel: "none",
      goneAt: undefined,
      isSuperseded: false,
      fired: undefined,
      isInBook: false,
      unfiredAt: order.createdAt,
      knownBy,
    };
    this.byId.set(`${market.id} ${order.id}`, entry);
    if (order.clientOrderId) this.byClientId.set(`${market.id} ${order.clientOrderId}`, entry);
    return entry;
  }

  forget(market: Market, id: string): void {
    this.byId.delete(`${market.id} ${id}`);
  }

  /** Keeps a trigger among those that `waiting` gives. */
  keep({ id }: Market, entry: OwnTrigger): void {
    this.unlisted.set(
      id,
      (this.unlisted.get(id) ?? new Map<string, OwnTrigger>()).set(entry.order.id, entry),
    );
  }

  /** The triggers that were kept, and that are not known to have fired or been canceled. */
  waiting({ id }: Market): OwnTrigger[] {
    const entries = this.unlisted.get(id);
    for (const [key, { cancel, fired }] of entries ?? [])
      if (cancel === "done" || fired) entries?.delete(key);
    return [...(entries?.values() ?? [])];
  }

  /** The brand has a list after all. */
  forgetWaiting(): void {
    this.unlisted.clear();
  }

  find(market: Market, id: string | undefined, clientOrderId?: string): OwnTrigger | undefined {
    const unlisted = this.unlisted.get(market.id);
    if (id !== undefined) return this.byId.get(`${market.id} ${id}`) ?? unlisted?.get(id);
    if (clientOrderId === undefined) return undefined;
    return (
      this.byClientId.get(`${market.id} ${clientOrderId}`) ??
      this.waiting(market).find(
        ({ order, isSuperseded }) => order.clientOrderId === clientOrderId && !isSuperseded,
      )
    );
  }

  /** A row with what only we know of it, if it is one of our triggers. */
  complete(market: Market, row: Order): Order {
    const own = this.find(market, row.id);
    if (!own) return row;
    const { clientOrderId = row.clientOrderId, positionStop, trigger } = own.order;
    // A brand may show a waiting trigger as an ordinary order.
    const waits = !own.isInBook && row.filled.isZero() && (row.status === "pending" || row.status === "open");
    const status = waits ? "untriggered" : row.status;
    return { ...row, clientOrderId, positionStop, status, trigger: row.trigger ?? trigger };
  }

  isCanceled(market: Market, id: string): boolean {
    return this.find(market, id)?.cancel === "done";
  }

  /** Client ids may repeat, and from now on this one names a new order. */
  reuse(market: Market, clientOrderId: string): void {
    const earlier = this.byClientId.get(`${market.id} ${clientOrderId}`);
    if (earlier) earlier.isSuperseded = true;
    this.byClientId.delete(`${market.id} ${clientOrderId}`);
  }
}
