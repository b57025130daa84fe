import type { NewOrder, StopChanges } from "../contract/adapter.js";
import { Decimal } from "../decimal.js";
import type { Order } from "../model/order.js";
import type { Position, PositionSide } from "../model/position.js";
import { type Entry, entryOf, hasEnded, idsOf, noteFilled } from "./bracket-entry.js";
import { HeldStop, STOP_FIELDS, type StopField } from "./held-stop.js";
import type { MarketState } from "./market-state.js";
import { NettedStops } from "./netted-stops.js";
import type { OrderRecord } from "./order-record.js";
import { contest, continuityOf, reconsider, turnOf } from "./stop-sources.js";
import { hasSlowPositions, type Moment, type Stamp, type Timeline } from "./timeline.js";
import { type Replay, TradeLog } from "./trade-log.js";

const CLOSING_ATTEMPTS = 3;

/** The legs that the confirmed trades give. */
export interface LegsLook {
  readonly legs: readonly Position[];
  /** Unset while the position is in doubt. The legs are then the likeliest that it allows. */
  readonly isExact: boolean;
  /** Whether no order of ours may be trading unseen. */
  readonly isAtRest: boolean;
}

/** How a call of `setStops` went. */
export interface Override {
  readonly askedAt: Moment;
  readonly isConfirmed: boolean;
  /** Whether perpkit is to look after the stops that it set. */
  readonly adopts: boolean;
}

/** The brackets that perpkit holds in one market: the entries that may fill, and the stops that positions are due. */
export class Brackets {
  readonly entries: Set<Entry> = new Set();
  readonly stops: Set<HeldStop> = new Set();
  readonly log: TradeLog;
  readonly netted: NettedStops;
  /** When the latest whole reading of the entries began. */
  listedAt: Stamp = Number.NEGATIVE_INFINITY;
  /** When the reads behind the latest review began. */
  reviewedAt: Stamp = Number.NEGATIVE_INFINITY;
  /** When someone last began to wait for a review. */
  wantedAt: Stamp = 0;
  /** Whether the latest review knew the position's size. */
  isExact = true;
  /** When the program last set or removed each stop itself. */
  private readonly askedAt = new Map<`${PositionSide} ${StopField}`, Moment>();
  private readonly state: MarketState;
  private readonly timeline: Timeline;

  constructor(state: MarketState, timeline: Timeline) {
    this.state = state;
    this.timeline = timeline;
    this.log = new TradeLog(timeline, state);
    this.netted = new NettedStops(state);
  }

  get isEmpty(): boolean {
    return this.entries.size + this.stops.size + this.netted.size === 0;
  }

  /** Differs after anything that calls for a review. */
  version(): string {
    const entries = [...this.entries].map(({ record, found }) => `${record.isHeld} ${found?.filled}`);
    const unplaced = [...this.stops].filter(({ placed }) => !placed).length;
    return `${this.state.position.trades.counts} ${this.wantedAt} ${unplaced} ${entries}`;
  }

  /** Whether a review since a moment has left nothing to do, but for entries that rest and stops that were refused. */
  isSettled(since: Stamp): boolean {
    const mayBeTrading = (entry: Entry): boolean =>
      entry.unmatchedAt === undefined &&
      (this.hasNewFill(entry) || (!hasEnded(entry) && (entry.record.isImmediate || !entry.record.order)));
    // An order that reads show as open may have traded just before that moment.
    const shownBy = since + this.timeline.ordersMs;
    const hasOpenEntry = [...this.entries].some((entry) => !hasEnded(entry));
    const hasOpenOrder = hasOpenEntry || [...this.state.records].some(({ request }) => request);
    return (
      this.entries.size + this.stops.size === 0 ||
      (this.reviewedAt > (hasOpenOrder ? shownBy : since) &&
        (!hasOpenEntry || this.listedAt > shownBy) &&
        ![...this.entries].some(mayBeTrading) &&
        [...this.stops].every(
          ({ isInPlace, isOnHold, failures }) => !isOnHold && (isInPlace || failures >= CLOSING_ATTEMPTS),
        ))
    );
  }

  add(request: NewOrder, record: OrderRecord): void {
    this.entries.add(entryOf(request, record));
  }

  /** Forgets an entry that is known not to have been placed. */
  withdraw(record: OrderRecord): void {
    for (const entry of this.entries) if (entry.record === record) this.entries.delete(entry);
  }

  stopOf(side: PositionSide, field: StopField): HeldStop | undefined {
    return [...this.stops].find((stop) => stop.leg.side === side && stop.field === field);
  }

  /** Whether an entry has filled further than its stops have been applied. */
  hasNewFill(entry: Entry): boolean {
    return this.filledOf(entry).gt(entry.applied);
  }

  /** The size to go by while a leg is in doubt: what its stops are for, or what has filled since if that is more. */
  likelySize(side: PositionSide): Decimal {
    const held = [...this.stops].filter(({ leg, price }) => leg.side === side && price);
    const filled = [...this.entries].filter(
      (entry) => entry.side === side && entry.unmatchedAt === undefined,
    );
    const added = Decimal.sum(filled.map((entry) => this.filledOf(entry).sub(entry.applied)));
    return held.reduce((most, { leg }) => Decimal.max(most, leg.quantity), added);
  }

  /** Works out which stops each leg is due. The look must be of the state as it is now. */
  review({ legs, isExact, isAtRest }: LegsLook, isHedged: boolean): void {
    this.isExact = isExact;
    for (const entry of this.entries) noteFilled(entry, this.filledOf(entry));
    for (const side of ["long", "short"] as const) {
      const leg = legs.find((each) => each.side === side);
      const other = isHedged ? undefined : legs.find((each) => each !== leg);
      const size = leg?.quantity ?? other?.quantity.neg() ?? Decimal.ZERO;
      const replay = this.log.replay(side, isHedged, isExact ? size : undefined);
      const isGone = !leg && isExact && isAtRest && replay.isWhole;
      if (isHedged && isExact) this.restore(side, leg, replay);
      for (const stop of this.stops) {
        if (stop.leg.side !== side) continue;
        if (leg) reconsider(stop, leg, replay);
        const continuity = continuityOf(stop.source, replay);
        // The program may have set it for a position that reads do not show yet.
        const { askedAt } = stop.source;
        const isShown = !askedAt || !stop.price || this.reviewedAt > askedAt.stamp + this.timeline.ordersMs;
        if ((isGone && isShown) || continuity === "ended") {
          if (!isHedged && hasSlowPositions(this.timeline)) this.netted.add(stop);
          stop.end(!isGone);
        }
        if (other && !leg && !stop.price) stop.wasReversed = true;
        stop.isOnHold = stop.price !== undefined && (!leg || continuity === "pending");
        if (leg && !stop.isOnHold) stop.follow(leg);
      }
      if (!leg && !isExact) continue;
      const filled = [...this.entries].filter((entry) => entry.side === side && this.hasNewFill(entry));
      filled.sort((a, b) => replay.placeOf(idsOf(a)) - replay.placeOf(idsOf(b)));
      for (const entry of filled) this.apply(entry, leg, replay);
    }
    for (const entry of this.entries)
      if (hasEnded(entry) && !this.hasNewFill(entry)) this.entries.delete(entry);
    if (isExact) this.netted.prune();
  }

  /** Whether a leg has a stop that is looked after. */
  holds(side: PositionSide): boolean {
    return [...this.stops].some(({ leg, price }) => leg.side === side && price);
  }

  /** Notes that the program has set or removed a leg's stops itself. */
  override(leg: Position, changes: StopChanges, { askedAt, isConfirmed, adopts }: Override): void {
    for (const field of STOP_FIELDS) {
      const price = changes[field];
      const known = this.stopOf(leg.side, field);
      if (price === undefined) continue;
      this.askedAt.set(`${leg.side} ${field}`, askedAt);
      this.netted.forget(leg.side, field);
      if (price && adopts) {
        const stop = known ?? new HeldStop(field, leg);
        stop.aim(price, leg, { orderIds: [], clientOrderId: undefined, askedAt, at: askedAt.stamp });
        stop.noteSent(price, leg.quantity, isConfirmed ? this.timeline.now() : undefined);
        this.stops.add(stop);
      } else if (known && isConfirmed) this.stops.delete(known);
      else if (price === null) known?.end(false);
    }
  }

  /** Notes that the program has canceled an order, which if it is a held stop is not to be put back. */
  noteCanceled(order: Order): void {
    for (const stop of this.stops)
      if (stop.matches(order) && stop.price && order.trigger?.price.eq(stop.price)) stop.end(false);
  }

  /** Has a leg's stop-loss set again, as the venue's may have changed. */
  distrust(side: PositionSide): void {
    const stop = this.stopOf(side, "stopLoss");
    if (stop) stop.placed = undefined;
  }

  /** Brings back the stops of a leg that a plain order only seemed to close. */
  private restore(side: PositionSide, leg: Position | undefined, replay: Replay): void {
    for (const { field, price, source } of this.netted.take(side)) {
      if (!leg || continuityOf(source, replay) === "ended") continue;
      const stop = this.stopOf(side, field) ?? new HeldStop(field, leg);
      if (!stop.price) stop.aim(price, leg, source);
      this.stops.add(stop);
    }
  }

  /** Gives a leg an entry's prices, unless later ones stand. Says whether that could be told for each. */
  private takePrices(entry: Entry, leg: Position, replay: Replay): boolean {
    const { request } = entry;
    const source = { orderIds: idsOf(entry), clientOrderId: request.clientOrderId, at: this.timeline.now() };
    // A stop that this entry does not name is on the same position, or `review` has ended it.
    const claims = STOP_FIELDS.flatMap((field) => {
      const price = request[field];
      if (!price) return [];
      const stop = this.stopOf(leg.side, field) ?? new HeldStop(field, leg);
      const rival = stop.price && !stop.price.eq(price) ? stop.source : undefined;
      const askedAt = this.askedAt.get(`${leg.side} ${field}`);
      return { stop, price, turn: turnOf(source.orderIds, askedAt, rival, replay, this.timeline) };
    });
    const isKnown = claims.every(({ turn }) => turn !== "unknown");
    for (const { stop, price, turn } of claims) {
      if (!isKnown && stop.price) continue;
      contest(stop, { price, source }, turn, leg, replay);
      if (turn !== "later") continue;
      // The same price and size prove nothing: the old stop may have ended with a position in between.
      stop.placed = undefined;
      if (entry.isTold) stop.told ??= "entry";
      this.stops.add(stop);
    }
    return isKnown;
  }

  private apply(entry: Entry, leg: Position | undefined, replay: Replay): void {
    // A log with a gap takes every leg for the same one, which must not overturn what a whole log has shown.
    if (this.log.hasGap && entry.isClosedOut) return;
    const shown = replay.since(idsOf(entry));
    entry.isClosedOut = shown === "ended";
    const continuity = leg ? shown : "ended";
    entry.isSpent = continuity === "ended";
    if (continuity === "pending") return;
    if (leg && (continuity === "same" || (continuity === "unsure" && entry.unmatchedAt === undefined))) {
      if (!this.takePrices(entry, leg, replay)) return;
    } else {
      // The venue may yet show the leg, as on an account that turns out to hedge. Only fills tell it from a later one.
      const now = this.timeline.now();
      entry.unmatchedAt ??= now;
      const { positionsMs, ordersMs } = this.timeline;
      // The fills of a gap can show the entry before the position knows of it.
      const hasFills = this.state.position.hasFills || this.log.filled(idsOf(entry)).isPositive();
      if (hasFills && now < entry.unmatchedAt + positionsMs + ordersMs) return;
    }
    [entry.applied, entry.unmatchedAt, entry.isSpent] = [entry.filled, undefined, false];
  }

  private filledOf(entry: Entry): Decimal {
    const { record, found } = entry;
    return Decimal.max(
      Decimal.max(record.order?.filled ?? 0, found?.filled ?? 0),
      this.log.filled(idsOf(entry)),
    );
  }
}
