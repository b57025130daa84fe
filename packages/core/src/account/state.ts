import { isLeft } from "fp-ts/lib/Either.js";
import type { Adapter, OrderKey } from "../contract/adapter.js";
import type { LegUpdate } from "../contract/streams.js";
import { openLegs } from "../exchange/lists.js";
import type { Markets } from "../markets.js";
import type { Market } from "../model/market.js";
import { type Fill, isFinal, type Order } from "../model/order.js";
import type { Position } from "../model/position.js";
import { type AsyncResult, done } from "../result.js";
import { DETACHED } from "../time/clock.js";
import type { Lifetime, Waiting } from "../time/lifetime.js";
import type { VenueClock } from "../time/venue-clock.js";
import { Turns } from "../util/concurrency.js";
import { RecentMap } from "../util/recent-map.js";
import { KilledOrders } from "./killed-orders.js";
import { MarketState } from "./market-state.js";
import type { OrderRecord, Sighting } from "./order-record.js";
import type { PositionReading } from "./position-ledger.js";
import { SentOrders } from "./sent-orders.js";
import { CLOCK_SLACK_MS, type Stamp, Timeline } from "./timeline.js";

const FINAL_ORDERS = 1000;
const FINAL_IDS = 20_000;

/** What the state is built on. */
export interface StateParts {
  readonly adapter: Adapter;
  readonly markets: Markets;
  readonly lifetime: Lifetime;
  readonly venueClock: VenueClock;
  now(): number;
}

/** Told of each step forwards of any order. `record` is absent if the order was first seen finished. */
export type OrderListener = (order: Order, sighting: Sighting, record: OrderRecord | undefined) => void;

/**
 * All that one Exchange knows of its account. Every write, read and push is told to it, and everything that
 * decides about money asks it. What we did is fact, and a read erases it only by being newer.
 */
export class AccountState {
  readonly timeline: Timeline;
  readonly sent: SentOrders = new SentOrders();
  readonly killed: KilledOrders = new KilledOrders();
  readonly orderListeners: Set<OrderListener> = new Set();
  /** The open `watchOrders` streams, by the symbol that each is narrowed to. */
  readonly orderStreams: Set<{ readonly symbol: string | undefined }> = new Set();
  /** The markets in which an order has been sent, which polling gives priority. */
  readonly tradedMarkets: Set<Market["id"]> = new Set();
  /** Reads that were sent before this say nothing of the present, however young the clock makes them. */
  wokeAt: Stamp = Number.NEGATIVE_INFINITY;
  /** Whether hedge mode has been set, or a market has shown two legs. */
  isHedged = false;
  /** Settles once the bulk cancels that are on their way have been answered. */
  bulkCancels: AsyncResult<void> | undefined;
  /** When `cancelAllOrders` was last called for each symbol. The empty one stands for the account. */
  readonly clearedAt: Map<string, Stamp> = new Map();
  /** By market. Where a stop is replaced in two steps, two changes at once would each leave their own. */
  readonly stopTurns: Turns;
  private readonly parts: StateParts;
  private readonly bySymbol = new Map<string, MarketState>();
  private readonly finalOrders = new RecentMap<Order>(FINAL_ORDERS);
  private readonly finalIds = new RecentMap<true>(FINAL_IDS);
  private readonly waiters = new Set<() => void>();
  /** The latest reading of all positions, from which a market that comes into use starts. */
  private whole: Omit<PositionReading, "changedAt"> | undefined;

  constructor(parts: StateParts) {
    this.parts = parts;
    this.stopTurns = new Turns(parts.lifetime);
    this.timeline = new Timeline(parts.lifetime.clock, parts.now, parts.adapter.traits);
    parts.venueClock.onWake(() => void this.wake());
  }

  /** The clock has stood still, so the trades from before are older than it says. Only the venue can tell by how much. */
  private async wake(): Promise<void> {
    const { timeline } = this;
    const wokeAt = timeline.now();
    const supposed = timeline.venueTimeAt(wokeAt);
    [this.wokeAt, this.whole] = [wokeAt, undefined];
    for (const { position } of this.bySymbol.values()) position.forgetReadingsBefore(wokeAt);
    await this.parts.venueClock.sync(DETACHED);
    const sleptMs = timeline.venueTimeAt(wokeAt) - supposed - CLOCK_SLACK_MS;
    if (sleptMs > 0) for (const { position } of this.bySymbol.values()) position.trades.age(wokeAt, sleptMs);
  }

  /** The markets of which anything is known. */
  known(): MarketState[] {
    return [...this.bySymbol.values()];
  }

  in(market: Market): MarketState {
    const known = this.bySymbol.get(market.symbol);
    if (known) return known;
    const state = new MarketState(market, this.timeline, this.parts.lifetime);
    this.bySymbol.set(market.symbol, state);
    if (this.whole) this.addPositions(state, this.whole);
    return state;
  }

  /** The record of an order that may still trade. */
  find(key: OrderKey): OrderRecord | undefined {
    return this.bySymbol.get(key.market.symbol)?.find(key);
  }

  /** An order as it ended, if that has been seen lately. */
  finalOf(key: OrderKey): Order | undefined {
    const { market, id, clientOrderId } = key;
    const name = id === undefined ? ownKey(market.symbol, clientOrderId) : keyOf(market.symbol, id);
    return this.finalOrders.get(name) ?? this.killed.find(key);
  }

  /** Notes the venue's acknowledgement of one of our orders. */
  acknowledge(record: OrderRecord, id: string): void {
    if (record.request && !this.parts.adapter.traits.reportsWholeOrders)
      this.sent.remember(id, record.request);
    const state = this.in(record.market);
    state.name(record, id);
    // It may have been seen to finish before it was known to be ours.
    const final = state.records.has(record) && this.finalOrders.get(keyOf(record.market.symbol, id));
    if (final) {
      const order = this.sent.complete(final);
      state.absorb(record, order, { at: this.timeline.now(), by: "lookup" });
      this.noteFinal(order, record);
    }
  }

  /** Takes in readings of orders, and gives them back with what the venue left out. */
  observeOrders(readings: readonly Order[], sighting: Sighting): Order[] {
    const orders = readings.map((reading) => this.observeOrder(reading, sighting));
    this.announce();
    return orders;
  }

  /** Takes in all the open orders of a market, or of the account. */
  observeOpenOrders(market: Market | undefined, readings: readonly Order[], sentAt: Stamp): Order[] {
    const orders = readings.map((reading) => this.observeOrder(reading, { at: sentAt, by: "list" }));
    for (const state of market ? [this.in(market)] : this.bySymbol.values()) {
      for (const record of state.records)
        if (record.seenAt < sentAt && !this.mayBeHidden(record)) state.noteAbsent(record, sentAt, "list");
    }
    this.announce();
    return orders;
  }

  /** Takes in a lookup that found nothing. */
  observeMissing(key: OrderKey, sentAt: Stamp): void {
    const record = this.find(key);
    if (record && !this.mayBeHidden(record)) this.in(key.market).noteAbsent(record, sentAt, "lookup");
    this.announce();
  }

  /** Takes in a lookup of a trigger that led to another id. Only our own orders keep their record across that. */
  observeFired(key: OrderKey): void {
    const record = this.find(key);
    if (record?.isWaitingTrigger && record.id === key.id) record.goneBy ??= this.timeline.now();
    this.announce();
  }

  observeFills(fills: readonly Fill[]): void {
    for (const fill of fills) {
      const state = this.of(fill.symbol);
      state?.brackets?.log.add(fill);
      state?.position.trades.addFill(fill, state.find({ id: fill.orderId, clientOrderId: undefined }));
    }
    this.announce();
  }

  /** Takes in all the open legs of a market, or of the account. */
  observePositions(market: Market | undefined, legs: readonly Position[], sentAt: Stamp): void {
    this.parts.venueClock.notice();
    if (sentAt < this.wokeAt) return;
    const reading = { legs, sentAt, receivedAt: this.timeline.now() };
    for (const state of market ? [this.in(market)] : this.bySymbol.values()) {
      this.addPositions(state, reading);
      state.noteTradesKnown(sentAt - this.timeline.positionsMs);
    }
    if (!market) this.whole = reading;
    this.announce();
  }

  observeLegs(updates: readonly LegUpdate[]): void {
    const at = this.timeline.now();
    for (const symbol of new Set(updates.map((update) => update.symbol))) {
      const state = this.bySymbol.get(symbol);
      const latest = state?.position.latest;
      if (!state || !latest) continue;
      const bySide = new Map<string, Position | undefined>(latest.legs.map((leg) => [leg.side, leg]));
      for (const update of updates) if (update.symbol === symbol) bySide.set(update.side, update.position);
      const legs = [...bySide.values()].filter((leg) => leg !== undefined);
      this.addPositions(state, { legs, sentAt: at, receivedAt: at });
    }
    this.announce();
  }

  /** Waits until something that is learned makes a condition true, or for a time at most. */
  async until(isMet: () => boolean, ms: number, waiting: Waiting): AsyncResult<void> {
    if (isMet()) return done;
    let check = (): void => {};
    const waited = await this.parts.lifetime.sleep(ms, waiting, (wake) => {
      check = () => void (isMet() && wake());
      this.waiters.add(check);
    });
    this.waiters.delete(check);
    return waited;
  }

  /** Has the waits look at their conditions again. */
  announce(): void {
    if (this.waiters.size > 0) for (const check of [...this.waiters]) check();
  }

  private mayBeHidden(record: OrderRecord): boolean {
    return record.phase === "in_doubt" && this.parts.adapter.mayBeHidden?.(record.key) === true;
  }

  private of(symbol: string): MarketState | undefined {
    const known = this.bySymbol.get(symbol);
    if (known) return known;
    const market = this.parts.markets.find(symbol);
    return isLeft(market) ? undefined : this.in(market.right);
  }

  private observeOrder(reading: Order, sighting: Sighting): Order {
    const state = this.of(reading.symbol);
    let order = this.sent.complete(reading);
    if (!state || this.finalIds.get(keyOf(order.symbol, order.id))) return order;
    const known = state.match(order);
    if (known?.request && !known.ids.includes(order.id) && !this.parts.adapter.traits.reportsWholeOrders) {
      this.sent.remember(order.id, known.request);
      order = this.sent.complete(reading);
    }
    const record = known ?? (isFinal(order) ? undefined : state.adopt(order.id, order));
    const step = record ? state.absorb(record, order, sighting) : order;
    if (!step) return order;
    if (isFinal(step)) this.noteFinal(step, record);
    for (const listener of this.orderListeners) listener(step, sighting, record);
    return order;
  }

  private noteFinal(order: Order, record: OrderRecord | undefined): void {
    for (const id of record?.ids ?? [order.id]) {
      this.finalIds.set(keyOf(order.symbol, id), true);
      this.finalOrders.set(keyOf(order.symbol, id), order);
    }
    if (record?.request) this.finalOrders.set(ownKey(order.symbol, record.request.clientOrderId), order);
  }

  private addPositions(state: MarketState, reading: Omit<PositionReading, "changedAt">): void {
    const { symbol } = state.market;
    const rows = reading.legs.filter((leg) => leg.symbol === symbol);
    const versions = rows.flatMap((leg) => this.parts.adapter.positionChangedAt?.(leg) ?? []);
    const changedAt = versions.length > 0 ? Math.max(...versions) : undefined;
    state.position.addReading({ ...reading, legs: openLegs(rows), changedAt });
    this.isHedged ||= state.position.latest?.legs.length === 2;
  }
}

function keyOf(symbol: string, id: string): string {
  return `${symbol} ${id}`;
}

function ownKey(symbol: string, clientOrderId: string | undefined): string {
  return `${symbol} client ${clientOrderId}`;
}
