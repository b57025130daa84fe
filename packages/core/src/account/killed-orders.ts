import type { OrderKey } from "../contract/adapter.js";
import type { Order } from "../model/order.js";

const REMEMBERED_ORDERS = 10_000;

/** Begins the id of an order of which the venue has no record. */
export const KILLED_PREFIX = "unrecorded-";

/** The latest orders that the venue has refused with one of its `killCodes`. They exist here alone. */
export class KilledOrders {
  private readonly byId = new Map<string, Order>();
  private readonly byClientId = new Map<string | undefined, Order>();

  add(order: Order): void {
    this.byId.set(order.id, order);
    this.byClientId.set(order.clientOrderId, order);
    for (const oldest of this.byId.values()) {
      if (this.byId.size <= REMEMBERED_ORDERS) return;
      this.byId.delete(oldest.id);
      if (this.byClientId.get(oldest.clientOrderId) === oldest) this.free(oldest.clientOrderId);
    }
  }

  /** Lets a client id name a newer order. */
  free(clientOrderId: string | undefined): void {
    this.byClientId.delete(clientOrderId);
  }

  find({ market, id, clientOrderId }: OrderKey): Order | undefined {
    const order = id === undefined ? this.byClientId.get(clientOrderId) : this.byId.get(id);
    return order?.symbol === market.symbol ? order : undefined;
  }

  since(time: number): Order[] {
    return [...this.byId.values()].filter(({ createdAt }) => createdAt >= time);
  }
}
