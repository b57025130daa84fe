import type { Market, Order } from "@perpkit/core";

const REMEMBERED = 5000;

/** An ordinary order that the venue has acknowledged. */
export interface OwnOrder {
  readonly market: Market;
  readonly id: string;
  readonly clientOrderId: string;
  /** On the venue's clock. */
  readonly acknowledgedAt: number;
  /** Its last state, once a poll has read that. */
  finished: Order | undefined;
}

/** Our latest orders. History serves only a market's newest rows, and beyond those an order is found by id alone. */
export class OwnOrders {
  private readonly entries = new Map<string, OwnOrder>();

  add(market: Market, id: string, clientOrderId: string, acknowledgedAt: number): void {
    this.entries.set(`${market.id} ${id}`, {
      market,
      id,
      clientOrderId,
      acknowledgedAt,
      finished: undefined,
    });
    const [oldest = ""] = this.entries.keys();
    if (this.entries.size > REMEMBERED) this.entries.delete(oldest);
  }

  has(market: Market, id: string): boolean {
    return this.entries.has(`${market.id} ${id}`);
  }

  idOf(market: Market, clientOrderId: string): string | undefined {
    return this.since(market, -Infinity).findLast((order) => order.clientOrderId === clientOrderId)?.id;
  }

  noteFinished(market: Market, orders: readonly Order[]): void {
    for (const order of orders) {
      const entry = this.entries.get(`${market.id} ${order.id}`);
      if (entry) entry.finished = order;
    }
  }

  since({ id }: Market, time: number): OwnOrder[] {
    return [...this.entries.values()].filter(
      ({ market, acknowledgedAt }) => market.id === id && acknowledgedAt >= time,
    );
  }
}
