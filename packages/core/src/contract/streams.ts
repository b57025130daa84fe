import type { ExchangeError } from "../errors.js";
import type { Balance } from "../model/account.js";
import type { Market } from "../model/market.js";
import type { Candle, Interval, OrderBook, Ticker, Trade } from "../model/market-data.js";
import type { Fill, Order } from "../model/order.js";
import type { Position, PositionSide } from "../model/position.js";

/** Receives what a venue pushes. */
export interface Sink<A> {
  /**
   * Set when nobody waits for these values, so the subscription must not keep a finished program running.
   * `Socket.subscribe` reads it: a socket lets the program end while all its sinks have it. An adapter passes
   * the sink on, or wraps it as `{ ...sink, next }`. One with a source of its own should `unref` that.
   */
  readonly detached?: boolean | undefined;
  /** Hands over one pushed value. */
  next(value: A): void;
  /** The subscription has begun, or begun again. Core now fetches whatever it may have missed. */
  live(): void;
  /** The subscription is interrupted, so the last value may be out of date. */
  stale(): void;
  /** There may be nothing to push from, so core polls instead, until `live`. */
  poll?(): void;
  /** There is nothing more to come, as at the end of history. The stream ends quietly after what is queued. */
  end?(): void;
  /** The subscription has ended for good. */
  fail(error: ExchangeError): void;
}

/** A running push subscription. */
export interface Subscription {
  /** Ends the subscription. Core calls it when the values are no longer wanted. */
  stop(): void;
  /** Subscribes again. Core asks for this when it has found an event that was never pushed. */
  renew?(): void;
}

/** The new state of one leg; `position` is absent when the leg is flat. */
export interface LegUpdate {
  /** The leg's market, as a unified symbol. */
  readonly symbol: string;
  /** Which leg has changed. */
  readonly side: PositionSide;
  /** The leg as it is now. Absent when it is flat. */
  readonly position: Position | undefined;
}

/** What a venue pushes. Core drops repeats and fills gaps, so an adapter only translates. */
export interface PushStreams {
  /** Whole books with at least `depth` levels a side, where the venue has that many. */
  orderBook?(market: Market, depth: number, sink: Sink<OrderBook>): Subscription;
  /** Whole tickers. On a venue that pushes only what has changed, the adapter joins the parts. */
  ticker?(market: Market, sink: Sink<Ticker>): Subscription;
  /** Public trades, in the batches in which they come. */
  trades?(market: Market, sink: Sink<Trade[]>): Subscription;
  /** Candles as they form, each time that one changes. */
  candles?(market: Market, interval: Interval, sink: Sink<Candle[]>): Subscription;
  /** Final candles alone, each with `closed` set. Only a venue with the trait `losesNoPushes` has this. */
  closedCandles?(market: Market, interval: Interval, sink: Sink<Candle[]>): Subscription;
  /** The account's orders that have changed, in every market. */
  orders?(sink: Sink<Order[]>): Subscription;
  /** The account's new executions, in every market. */
  fills?(sink: Sink<Fill[]>): Subscription;
  /** The legs that have changed, in every market. */
  positions?(sink: Sink<LegUpdate[]>): Subscription;
  /** The balances that have changed. */
  account?(sink: Sink<Balance[]>): Subscription;
}
