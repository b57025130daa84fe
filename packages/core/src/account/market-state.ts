import type { NewOrder, OrderKey } from "../contract/adapter.js";
import { Decimal } from "../decimal.js";
import type { Market } from "../model/market.js";
import { isFinal, type Order } from "../model/order.js";
import type { Lifetime } from "../time/lifetime.js";
import { Errand } from "../util/errand.js";
import type { Brackets } from "./brackets.js";
import { OrderRecord, type Sighting, type Terms } from "./order-record.js";
import { PositionLedger } from "./position-ledger.js";
import type { Stamp, Timeline } from "./timeline.js";

/** Beyond this many records, the oldest are dropped. A list brings back those that are open. */
const MAX_RECORDS = 10_000;
/** The oldest that a mark, or an account that is not pushed, may be for a risk check to go by it. */
export const MAX_AGE_MS = 5000;
const NEVER = Number.NEGATIVE_INFINITY;

/** What is known of the account in one market: the orders that may still trade, the position and the mark. */
export class MarketState {
  readonly market: Market;
  readonly records: Set<OrderRecord> = new Set();
  readonly position: PositionLedger;
  /** The read of the fills, which every reader of the position shares. */
  readonly fillsRead: Errand;
  /** Present while perpkit holds stops here. */
  brackets: Brackets | undefined;
  mark: { readonly price: Decimal; readonly at: Stamp } | undefined;
  /** When the latest whole reading of orders, position and fills began. */
  readAt: Stamp = NEVER;
  /** Every trade before this moment is in the position. */
  tradesKnownUpTo: Stamp = NEVER;
  private readonly timeline: Timeline;
  private readonly byId = new Map<string, OrderRecord>();
  /** Only the orders of this Exchange, whose client ids are known to be unique. */
  private readonly byClientId = new Map<string, OrderRecord>();

  constructor(market: Market, timeline: Timeline, lifetime: Lifetime) {
    this.fillsRead = new Errand(lifetime);
    this.market = market;
    this.timeline = timeline;
    this.position = new PositionLedger(timeline);
  }

  find({ id, clientOrderId }: Pick<OrderKey, "id" | "clientOrderId">): OrderRecord | undefined {
    if (id !== undefined) return this.byId.get(id);
    return clientOrderId === undefined ? undefined : this.byClientId.get(clientOrderId);
  }

  /** The most that an order can still trade, beyond what is in the position already. */
  remaining(record: OrderRecord, quantity: Decimal = record.quantities()[1]): Decimal {
    const traded = Decimal.max(record.order?.filled ?? 0, this.position.trades.inFills(record.id) ?? 0);
    return traded.isZero() ? quantity : Decimal.max(quantity.sub(traded), 0);
  }

  /** Starts the record of an order that this Exchange is about to check and send. */
  begin(request: NewOrder): OrderRecord {
    const record = new OrderRecord(request.market, request, request, this.timeline.now());
    record.isHeld = true;
    this.add(record);
    this.byClientId.set(request.clientOrderId, record);
    return record;
  }

  /** Starts the record of an order that was placed elsewhere, or that this state has forgotten. */
  adopt(id: string, terms: Terms): OrderRecord {
    const record = new OrderRecord(this.market, terms, undefined, this.timeline.now());
    this.add(record);
    this.name(record, id);
    return record;
  }

  /** Notes that the venue has an order under an id. A record that a reading began under that id is merged. */
  name(record: OrderRecord, id: string): void {
    const twin = this.byId.get(id);
    if (record.id === id) return;
    if (twin) this.remove(twin);
    // A trigger that fires may go on under a new id. Its first id keeps leading here until the record ends.
    if (record.id !== undefined) [record.listedAt, record.canceledAt] = [undefined, undefined];
    record.id = id;
    record.phase = "placed";
    record.goneBy = undefined;
    record.shownBy = this.timeline.now() + this.timeline.ordersMs;
    if (this.records.has(record)) this.byId.set(id, record);
    record.ids.push(id);
    if (!twin?.order) return;
    const clientOrderId = twin.order.clientOrderId ?? record.request?.clientOrderId;
    this.absorb(record, { ...twin.order, clientOrderId }, { at: twin.seenAt, by: "lookup" });
  }

  /** The record that a reading speaks of, if there is one. */
  match(reading: Order): OrderRecord | undefined {
    const own = this.find({ id: undefined, clientOrderId: reading.clientOrderId });
    const named = this.byId.get(reading.id);
    if (!own || own === named || own.phase === "checking" || named?.request) return named;
    const hasFired = own.terms.trigger !== undefined && reading.status !== "untriggered";
    return (own.id === undefined || hasFired) && own.isMine?.(reading) !== false ? own : named;
  }

  /** Takes in a reading of a record's order, and gives the step forwards that it amounts to, if any. */
  absorb(record: OrderRecord, reading: Order, sighting: Sighting): Order | undefined {
    const { ordersMs } = this.timeline;
    if (record.id !== reading.id && record.ids.includes(reading.id)) return undefined;
    this.name(record, reading.id);
    const from = Math.max(record.seenAt - ordersMs, record.admittedAt);
    record.filledBefore ??= reading.filled;
    if (!isFinal(reading) && sighting.at - ordersMs > (record.goneBy ?? sighting.at))
      record.goneBy = undefined;
    // A list that was asked for later can have been served earlier, so only one asked for after now can tell of its end.
    if (sighting.by === "list") record.listedAt ??= this.timeline.now();
    const step = record.absorb(reading, sighting, ordersMs);
    if (!step) return undefined;
    const now = this.timeline.now();
    const to = record.isImmediate ? Math.min(now, record.shownBy) : now;
    this.position.addOrder(record, step, { from, to });
    if (isFinal(step)) this.remove(record);
    return step;
  }

  /** Notes that a read of the open orders, or a lookup, did not show an order. */
  noteAbsent(record: OrderRecord, sentAt: Stamp, by: "list" | "lookup"): void {
    const { ordersMs, graceMs } = this.timeline;
    if (record.phase === "checking" || record.phase === "sending" || record.seenAt > sentAt) return;
    // An order that the venue has acknowledged exists, even if its reads are later than they are meant to be.
    const mustShow = record.phase === "placed" && !record.order && !record.terms.trigger;
    const shownBy = record.shownBy + (mustShow && record.canceledAt === undefined ? graceMs : 0);
    const hasLeft = by === "list" && record.listedAt !== undefined && record.listedAt < sentAt;
    if (!hasLeft && sentAt <= shownBy) return;
    if (
      record.isWaitingTrigger &&
      record.phase === "placed" &&
      record.canceledAt === undefined &&
      !record.mayHaveFired
    ) {
      // If it has fired, it is a new order, which takes as long as any to show.
      [record.mayHaveFired, record.listedAt, record.shownBy] = [
        true,
        undefined,
        this.timeline.now() + ordersMs,
      ];
      return;
    }
    const endedBy = record.isImmediate
      ? record.shownBy
      : (record.canceledAt ?? Number.POSITIVE_INFINITY) + ordersMs;
    record.goneBy ??= Math.min(this.timeline.now(), endedBy);
    const isUntraceable = by === "lookup" && (record.phase === "in_doubt" || !record.request);
    if (
      !record.isHeld &&
      (isUntraceable || record.goneBy < Math.max(this.tradesKnownUpTo, this.forgettableBefore() - MAX_AGE_MS))
    )
      this.remove(record);
  }

  /** Notes that the position holds every trade before a moment, so that orders which had ended no longer count. */
  noteTradesKnown(upTo: Stamp): void {
    this.tradesKnownUpTo = Math.max(this.tradesKnownUpTo, upTo);
    for (const record of this.records)
      if (!record.isHeld && (record.goneBy ?? upTo) < upTo) this.remove(record);
  }

  remove(record: OrderRecord): void {
    if (!this.records.delete(record)) return;
    for (const id of record.ids) this.byId.delete(id);
    if (record.request && this.byClientId.get(record.request.clientOrderId) === record)
      this.byClientId.delete(record.request.clientOrderId);
  }

  /** A record that nothing has touched for so long tells no more than a fresh read would. */
  private forgettableBefore(): Stamp {
    return this.timeline.now() - this.timeline.positionsMs - this.timeline.graceMs;
  }

  private add(record: OrderRecord): void {
    this.records.add(record);
    if (this.records.size <= MAX_RECORDS) return;
    const before = this.forgettableBefore();
    for (const old of this.records) {
      if (old.createdAt >= before || this.records.size <= MAX_RECORDS * 0.9) return;
      if (old.isHeld || Math.max(old.seenAt, old.shownBy) >= before) continue;
      this.remove(old);
      this.readAt = NEVER;
    }
  }
}
