import type { Market } from "../model/market.js";
import type { Order } from "../model/order.js";
import type { AsyncResult } from "../result.js";
import type { Amendment, HistoryRange, OrderKey } from "./adapter.js";
import type { Call } from "./call.js";
import type { Sink, Subscription } from "./streams.js";

/** A trigger order or a position's stop, as its own book has it. */
export interface TriggerRow {
  /** With the trigger's ids. Once it has fired, `updatedAt` is no earlier, and its status and fills are the child's. */
  readonly order: Order;
  /** Whether it has made its child, or is making it. One that failed to is `rejected` instead. */
  readonly hasFired: boolean;
  /** The id of the ordinary order that it became, if the row says. */
  readonly childId: string | undefined;
}

/** Names the trigger that an ordinary order came from, by at least one id. */
export interface ParentKey {
  /** The trigger's id on the venue, if the child's row gives it. */
  readonly id: string | undefined;
  /** The trigger's client id, or a candidate for it. */
  readonly clientOrderId: string | undefined;
}

/**
 * For a venue that keeps triggers in a book of their own, where one that fires becomes a second order, its child.
 * With this, the adapter's other reads, cancels, amendments and pushes know ordinary orders alone, children among
 * them. Core joins the two books, so that a strategy sees one order with the trigger's ids, in fills too.
 * `placeOrder` and `placeOrders` still take both kinds.
 */
export interface TriggerBook {
  /** Fails as `not_found` if the book has no such trigger, waiting or finished. */
  getTrigger(key: OrderKey, call: Call): AsyncResult<TriggerRow>;
  /** One that has fired or ended may fail as `not_open` or as `not_found`. */
  cancelTrigger(key: OrderKey, call: Call): AsyncResult<void>;
  /** Changes a trigger that still waits. Leave it out if the venue cannot. */
  amendTrigger?(key: OrderKey, changes: Amendment, call: Call): AsyncResult<void>;
  /** Waiting triggers and positions' stops. */
  getOpenTriggers(market: Market | undefined, call: Call): AsyncResult<TriggerRow[]>;
  /** Triggers that have fired or ended, by the time of their creation. */
  getTriggerHistory(range: HistoryRange, call: Call): AsyncResult<TriggerRow[]>;
  /** Pushes changes of triggers. It is needed wherever `streams.orders` is given. */
  watchTriggers?(sink: Sink<TriggerRow[]>): Subscription;
  /**
   * The key under which `getTrigger` finds an ordinary order's parent, or `undefined` if it has none. A client id
   * alone is a candidate that core checks, so give it for every order where a child only keeps its trigger's.
   */
  parentOf(order: Order): ParentKey | undefined;
  /** Looks for the child of a trigger that has fired and does not name it. */
  findChild?(trigger: TriggerRow, call: Call): AsyncResult<Order | undefined>;
}
