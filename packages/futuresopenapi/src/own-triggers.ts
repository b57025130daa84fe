import type { Market, Order } from "@perpkit/core";
import { RecentMap } from "@perpkit/core/adapter";

const REMEMBERED = 2000;

/** A trigger order that we have placed or tried to cancel. */
export interface OwnTrigger {
  /** The order while it waited. */
  order: Order;
  /**
   * `lost` while the only reply to a cancel is a lost one, `accepted` while it may have fired first, and `abandoned`
   * once nothing more can be done to it, although what became of it is not known.
   */
  cancel: "none" | "lost" | "accepted" | "done" | "abandoned";
  /** Since when its cancels have had answers that fit a waiting trigger and a gone one alike, by the monotonic clock. */
  doubtedAt: number | undefined;
  /** Whether a call has failed to say so. */
  isReported: boolean;
  /** Whether a clearing of the whole account has come upon it. */
  isSwept: boolean;
  /** Since when it is known not to be waiting, while it may have fired, by the monotonic clock. */
  goneAt: number | undefined;
  /** Set once a later order has its client id, which then no longer leads to this one. */
  isSuperseded: boolean;
  /** The order that it has become, as last read. */
  fired: Order | undefined;
  /** Set once it has fired on a brand that shows it as an order all along, under one id. */
  isInBook: boolean;
  /** Whether the candle in which it was placed had not reached its price before that. */
  beganClear: boolean;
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
  private readonly accepted = new Set<OwnTrigger>();

  /** Gives the order's entry, which is made if there is none. */
  note(market: Market, order: Order, knownBy: number = -Infinity): OwnTrigger {
    const known = this.find(market, order.id);
    if (known) return known;
    const entry: OwnTrigger = {
      order,
      cancel: "none",
      doubtedAt: undefined,
      isReported: false,
      isSwept: false,
      goneAt: undefined,
      isSuperseded: false,
      fired: undefined,
      isInBook: false,
      beganClear: false,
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

  /** The triggers that were kept, and that are not known to have fired or been canceled, nor abandoned. */
  waiting({ id }: Market): OwnTrigger[] {
    const entries = this.unlisted.get(id);
    for (const [key, { cancel, fired }] of entries ?? [])
      if (cancel === "done" || cancel === "abandoned" || fired) entries?.delete(key);
    return [...(entries?.values() ?? [])];
  }

  /** Notes a cancel that the venue has taken, and that may have come too late. */
  accept(entry: OwnTrigger, at: number): void {
    entry.cancel = "accepted";
    entry.goneAt ??= at;
    this.accepted.add(entry);
  }

  /** Those whose cancel was accepted after a moment, and that may have fired first. */
  acceptedAfter({ symbol }: Market, moment: number): OwnTrigger[] {
    for (const entry of this.accepted)
      if (entry.cancel !== "accepted" || (entry.goneAt ?? moment) <= moment) this.accepted.delete(entry);
    return [...this.accepted].filter(({ order }) => order.symbol === symbol);
  }

  /** The first clearing of the account names a trigger in doubt, even if a single cancel has done so before. */
  beginSweep(): void {
    for (const entries of this.unlisted.values())
      for (const entry of entries.values())
        if (!entry.isSwept) [entry.isSwept, entry.isReported] = [true, false];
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

  /** Whether a further cancel of it would be of no use. */
  isDismissed(market: Market, id: string): boolean {
    const cancel = this.find(market, id)?.cancel;
    return cancel === "accepted" || cancel === "done" || cancel === "abandoned";
  }

  /** Client ids may repeat, and from now on this one names a new order. */
  reuse(market: Market, clientOrderId: string): void {
    const earlier = this.byClientId.get(`${market.id} ${clientOrderId}`);
    if (earlier) earlier.isSuperseded = true;
    this.byClientId.delete(`${market.id} ${clientOrderId}`);
  }
}
