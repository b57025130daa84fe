import { Decimal } from "../decimal.js";
import type { Fill, Order, Side } from "../model/order.js";
import { SeenFills } from "../streams/seen-fills.js";
import { RecentMap } from "../util/recent-map.js";
import type { OrderRecord } from "./order-record.js";
import { type Step, total } from "./position-bounds.js";
import type { Span, Stamp, Timeline } from "./timeline.js";

const REMEMBERED_ORDERS = 2000;

/** What one order has traded. Its readings and its fills tell of the same trades, so the larger account counts. */
interface Tally {
  readonly id: string;
  counted: Decimal;
  /** All that is counted had traded by then. */
  countedAt: Stamp;
  inFills: Decimal;
  /** Set on an order of this Exchange. */
  sentAt: Stamp | undefined;
  reduceOnly: boolean | undefined;
  /** The venue's time of its latest trade, or a later one. */
  time: number | undefined;
  price: Decimal | undefined;
}

/** A change in the position that the venue has confirmed. */
export interface KnownTrade extends Step {
  from: Stamp;
  to: Stamp;
  readonly tally: Readonly<Tally>;
}

/** The recent trades of one market, each counted once. */
export class Trades {
  recent: KnownTrade[] = [];
  /** How many trades have been counted. */
  counts = 0;
  private readonly timeline: Timeline;
  private readonly onChange: () => void;
  private readonly tallies = new RecentMap<Tally>(REMEMBERED_ORDERS);
  private readonly seen = new SeenFills();

  constructor(timeline: Timeline, onChange: () => void) {
    this.timeline = timeline;
    this.onChange = onChange;
  }

  /** How much of an order its fills account for. */
  inFills(id: string | undefined): Decimal | undefined {
    return id === undefined ? undefined : this.tallies.get(id)?.inFills;
  }

  /** Whether an order could only close, if that is known. */
  closes(id: string): boolean | undefined {
    return this.tallies.get(id)?.reduceOnly;
  }

  /** When an order was sent, if it is of this Exchange. */
  sentAt(id: string): Stamp | undefined {
    return this.tallies.get(id)?.sentAt;
  }

  /** Counts what a reading says has filled. The new part traded within the span. Says whether there is one. */
  addReading(record: OrderRecord, order: Order, span: Span): boolean {
    const filled = order.filled.sub(record.filledBefore ?? order.filled);
    if (!filled.isPositive()) return false;
    const tally = this.tallyOf(order.id, record);
    // Where the times of fills are coarse, the order's own is the better one.
    if (filled.gt(tally.counted) || (filled.eq(tally.counted) && this.timeline.resolutionMs > 1)) {
      [tally.time, tally.price] = [order.updatedAt, order.averagePrice];
      this.onChange();
    }
    if (filled.lte(tally.counted)) return false;
    this.count(tally, order.side, filled, span);
    return true;
  }

  addFill(fill: Fill, record: OrderRecord | undefined): void {
    if (!this.seen.add(fill)) return;
    // A liquidation may name no order.
    const tally = this.tallyOf(fill.orderId || `fill ${fill.id}`, record);
    const span = this.timeline.spanOf(fill.time);
    // Its earlier fills may be older than any that were read.
    const before = span.from > tally.countedAt ? tally.counted : tally.inFills;
    tally.inFills = before.add(fill.quantity);
    const isFiner =
      tally.inFills.eq(tally.counted) && (this.timeline.resolutionMs === 1 || tally.time === undefined);
    if (isFiner || tally.inFills.gt(tally.counted)) [tally.time, tally.price] = [fill.time, fill.price];
    this.count(tally, fill.side, tally.inFills, span);
    this.onChange();
  }

  /** Notes whether an order that was placed elsewhere could only close. */
  noteReduceOnly(id: string, reduceOnly: boolean): void {
    this.tallyOf(id, undefined).reduceOnly = reduceOnly;
    this.onChange();
  }

  /** Moves the trades before a moment further into the past. */
  age(before: Stamp, ms: number): void {
    for (const trade of this.recent)
      if (trade.to < before) [trade.from, trade.to] = [trade.from - ms, trade.to - ms];
    this.onChange();
  }

  /** Forgets the trades before a moment, and gives their sum. */
  dropBefore(stamp: Stamp): Decimal {
    const dropped = this.recent.filter(({ to }) => to < stamp);
    if (dropped.length > 0) this.recent = this.recent.filter(({ to }) => to >= stamp);
    return total(dropped);
  }

  /** Forgets the ids of fills that no read will bring again. */
  forgetFillsBefore(stamp: Stamp): void {
    this.seen.forgetBefore(this.timeline.venueTimeAt(stamp));
  }

  private tallyOf(id: string, record: OrderRecord | undefined): Tally {
    const tally = this.tallies.get(id) ?? {
      id,
      counted: Decimal.ZERO,
      countedAt: 0,
      inFills: Decimal.ZERO,
      sentAt: undefined,
      reduceOnly: undefined,
      time: undefined,
      price: undefined,
    };
    this.tallies.set(id, tally);
    tally.reduceOnly ??= record?.terms.reduceOnly;
    if (record?.request && tally.sentAt === undefined) {
      // A fill can outrun the acknowledgement that says whose it is.
      tally.sentAt = record.admittedAt;
      for (const trade of this.recent)
        if (trade.tally === tally) trade.from = Math.min(trade.to, Math.max(trade.from, record.admittedAt));
      this.onChange();
    }
    return tally;
  }

  private count(tally: Tally, side: Side, traded: Decimal, span: Span): void {
    const more = traded.sub(tally.counted);
    if (!more.isPositive()) return;
    tally.counted = traded;
    this.counts++;
    tally.countedAt = this.timeline.now();
    const from = Math.max(span.from, tally.sentAt ?? span.from);
    this.recent.push({ delta: side === "buy" ? more : more.neg(), from, to: Math.max(from, span.to), tally });
    this.onChange();
  }
}
