import type { OrderRef } from "@perpkit/core";
import type { Engine } from "../engine/engine.js";
import type { EngineOrderChanges, EngineOrderRequest, Query } from "../engine/inputs.js";
import { refuse } from "../engine/refusal.js";
import type { EngineOrder } from "../engine/rows.js";

/** Where clients hand in orders and changes. An order that has not reached the book does not exist for it. */
export class OrderEntry {
  readonly #engine: Engine;
  readonly #send: ((id: string) => void) | undefined;

  /** `send` takes an accepted order to the book later. Without it, an order is there at once. */
  constructor(engine: Engine, send?: (id: string) => void) {
    this.#engine = engine;
    this.#send = send;
  }

  place(request: EngineOrderRequest): EngineOrder {
    if (!this.#send) return this.#engine.placeOrder(request);
    const order = this.#engine.acceptOrder(request);
    this.#send(order.id);
    return order;
  }

  order(ref: Partial<OrderRef>, where?: (order: EngineOrder) => boolean): EngineOrder | undefined {
    return this.#engine.order(ref, (order) => !this.#engine.isArriving(order.id) && (where?.(order) ?? true));
  }

  openOrders(query: Query<EngineOrder>): EngineOrder[] {
    const where = (order: EngineOrder): boolean =>
      !this.#engine.isArriving(order.id) && (query.where?.(order) ?? true);
    return this.#engine.openOrders({ ...query, where });
  }

  amend(ref: OrderRef, changes: EngineOrderChanges): EngineOrder {
    return this.#engine.amendOrder(this.#arrived(ref), changes);
  }

  cancel(ref: OrderRef): EngineOrder {
    return this.#engine.cancelOrder(this.#arrived(ref));
  }

  #arrived(ref: OrderRef): OrderRef {
    if (this.order(ref)) return ref;
    return refuse("unknown_order", `There is no order ${ref.id ?? ref.clientOrderId} in ${ref.symbol}.`);
  }
}
