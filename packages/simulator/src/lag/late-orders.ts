import { isFinal, type OrderRef } from "@perpkit/core";
import type { Engine } from "../engine/engine.js";
import type { Query } from "../engine/inputs.js";
import type { EngineOrder } from "../engine/rows.js";
import { byCreation } from "../engine/state.js";
import { compareIds, select } from "../engine/timeline.js";

interface Tracked {
  shown: EngineOrder | undefined;
  /** How many changes are still to be shown. */
  behind: number;
}

/** Orders as they were. One that is finished, and shown so, is forgotten here and read from the engine. */
export class LateOrders {
  readonly #engine: Engine;
  readonly #tracked = new Map<string, Tracked>();

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** Hides a change that has just happened. Returns the way to show it. */
  withhold(order: EngineOrder): () => void {
    const tracked = this.#tracked.get(order.id) ?? { shown: undefined, behind: 0 };
    this.#tracked.set(order.id, tracked);
    tracked.behind++;
    return () => {
      tracked.shown = order;
      if (--tracked.behind === 0 && isFinal(order)) this.#tracked.delete(order.id);
    };
  }

  find(ref: Partial<OrderRef>, where?: (order: EngineOrder) => boolean): EngineOrder | undefined {
    const order = this.#engine.order(ref, (each) => {
      const shown = this.#shown(each);
      return shown !== undefined && (where?.(shown) ?? true);
    });
    return order && this.#shown(order);
  }

  /** Runs one of the engine's queries on the orders as they are shown. */
  search(list: "orders" | "triggerOrders", query: Query<EngineOrder> = {}): EngineOrder[] {
    const where = (order: EngineOrder): boolean => {
      const shown = this.#shown(order);
      return shown !== undefined && (query.where?.(shown) ?? true);
    };
    return this.#engine[list]({ ...query, where }).flatMap((order) => this.#shown(order) ?? []);
  }

  open(query: Query<EngineOrder> = {}): EngineOrder[] {
    const open: EngineOrder[] = [];
    for (const { shown } of this.#tracked.values()) {
      if (shown && !isFinal(shown) && (query.symbol ?? shown.symbol) === shown.symbol) open.push(shown);
    }
    open.sort((a, b) => compareIds(a.id, b.id));
    return select(open, query, byCreation);
  }

  /** An open order that is not tracked has yet to reach the book. */
  #shown(order: EngineOrder): EngineOrder | undefined {
    const tracked = this.#tracked.get(order.id);
    return tracked ? tracked.shown : isFinal(order) ? order : undefined;
  }
}
