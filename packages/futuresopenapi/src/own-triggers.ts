import type { Market, Order } from "@perpkit/core";
import { RecentMap } from "@perpkit/core/adapter";

const REMEMBERED = 2000;

/** A trigger order that we have placed or tried to cancel. */
export interface OwnTrigger {
  /** The order while it waited. */
  order: Order;
  /** `lost` while the only reply to a cancel is a lost one. A refusal proves nothing, and is not kept. */
  cancel: "none" | "lost" | "done";
  /** Since when the list has been without the order, after a lost cancel, by the monotonic clock. */
  goneAt: number | undefined;
  /** Set once a later order has its client id, which then no longer leads to this one. */
  isSuperseded: boolean;
}

/** The venue lists a trigger order late, goes on listing it after its cancel, and then forgets it. */
export class OwnTriggers {
  private readonly byId = new RecentMap<OwnTrigger>(REMEMBERED);
  private readonly byClientId = new RecentMap<OwnTrigger>(REMEMBERED);

  /** Gives the order's entry, which is made if there is none. */
  note(market: Market, order: Order): OwnTrigger {
    const known = this.find(market, order.id);
    if (known) {
      known.order = { ...order, clientOrderId: order.clientOrderId ?? known.order.clientOrderId };
      return known;
    }
    const entry: OwnTrigger = { order, cancel: "none", goneAt: undefined, isSuperseded: false };
    this.byId.set(`${market.id} ${order.id}`, entry);
    if (order.clientOrderId) this.byClientId.set(`${market.id} ${order.clientOrderId}`, entry);
    return entry;
  }

  find(market: Market, id: string | undefined, clientOrderId?: string): OwnTrigger | undefined {
    if (id !== undefined) return this.byId.get(`${market.id} ${id}`);
    return clientOrderId === undefined ? undefined : this.byClientId.get(`${market.id} ${clientOrderId}`);
  }

  isCanceled(market: Market, id: string): boolean {
    return this.find(market, id)?.cancel === "done";
  }

  /** Client ids may repeat, and from now on this one names a new order. */
  reuse(market: Market, clientOrderId: string): void {
    const earlier = this.find(market, undefined, clientOrderId);
    if (earlier) earlier.isSuperseded = true;
    this.byClientId.delete(`${market.id} ${clientOrderId}`);
  }
}
