import type { NewOrder, OrderKey } from "../contract/adapter.js";
import type { Order } from "../model/order.js";
import { RecentMap } from "../util/recent-map.js";

const REMEMBERED_ORDERS = 10_000;

/**
 * The latest requests of this Exchange. Some venues do not report an order's client id, type or flags; this puts
 * them back, so that an order reads the same everywhere.
 */
export class SentOrders {
  private readonly byId = new RecentMap<NewOrder>(REMEMBERED_ORDERS);
  private readonly clientIds = new RecentMap<true>(REMEMBERED_ORDERS);

  hasUsed(clientOrderId: string): boolean {
    return this.clientIds.get(clientOrderId) === true;
  }

  use(clientOrderId: string): void {
    this.clientIds.set(clientOrderId, true);
  }

  /** Frees a client id that is safe to send again. */
  free(clientOrderId: string): void {
    this.clientIds.delete(clientOrderId);
  }

  remember(id: string, order: NewOrder): void {
    this.byId.set(id, order);
  }

  completeKey(key: OrderKey): OrderKey {
    const placed = this.find(key.id, key.market.symbol);
    if (!placed) return key;
    return { ...key, clientOrderId: placed.clientOrderId, hasTrigger: placed.trigger !== undefined };
  }

  complete(order: Order): Order {
    const placed = this.find(order.id, order.symbol);
    if (!placed) return order;
    const { type, clientOrderId, timeInForce, reduceOnly, trigger } = placed;
    return {
      ...order,
      type,
      clientOrderId,
      price: type === "market" ? undefined : order.price,
      timeInForce: order.timeInForce ?? timeInForce,
      reduceOnly: order.reduceOnly ?? reduceOnly,
      trigger: trigger && { ...trigger, price: order.trigger?.price ?? trigger.price },
    };
  }

  private find(id: string | undefined, symbol: string): NewOrder | undefined {
    const placed = id === undefined ? undefined : this.byId.get(id);
    return placed?.market.symbol === symbol ? placed : undefined;
  }
}
