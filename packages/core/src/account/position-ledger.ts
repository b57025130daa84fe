import type { Decimal } from "../decimal.js";
import type { Order } from "../model/order.js";
import { netQuantity, type Position } from "../model/position.js";
import type { OrderRecord } from "./order-record.js";
import {
  exactly,
  hull,
  inQuestion,
  overlap,
  type Range,
  shifted,
  startRange,
  total,
} from "./position-bounds.js";
import { hasSlowPositions, type Span, type Stamp, type Timeline } from "./timeline.js";
import { type KnownTrade, Trades } from "./trades.js";

const KEPT_READINGS = 5;
const MAX_TRADES = 2000;
/** How long a trade is kept after reads must show it, for the reads that are still on their way. */
const KEPT_MS = 30_000;

/** How far apart the readings are that are kept to tell a hedge account's legs by. */
const SAMPLE_MS = 5000;

/** How long after a trade a venue may date the change that it makes to the position. */
const SAME_CHANGE_MS = 10;

/** Trades that are dated alike keep the order in which they were learned. */
const TIE_MS = 100;

/** A market's legs as a read or a push showed them. */
export interface PositionReading {
  readonly legs: readonly Position[];
  readonly sentAt: Stamp;
  readonly receivedAt: Stamp;
  /** When the venue says that they last changed. */
  readonly changedAt: number | undefined;
}

/** A reading, with the trades that it may not show. */
interface Sample {
  readonly reading: PositionReading;
  readonly unshown: readonly KnownTrade[];
}

/** What some readings together say of the position before the known trades. */
interface Start {
  readonly range: Range;
  /** The value within the range for which there is evidence that a reading had caught up. */
  readonly evident?: Decimal | undefined;
  /** Whether one of the readings was in doubt about no trade of ours. */
  readonly isAnchored: boolean;
  /** What the last reading says instead, if it may only be later than the venue is meant to be. */
  readonly disputed?: Range | undefined;
}

/** One market's net position: what the venue last said, corrected by the trades that it may not show yet. */
export class PositionLedger {
  readonly trades: Trades;
  latest: PositionReading | undefined;
  /** Whether the trades of others are being learned from fills. */
  hasFills = false;
  private readonly timeline: Timeline;
  /** Sums up the readings before which no trade is left to be learned. */
  private base: Start | undefined;
  private readings: PositionReading[] = [];
  /** The newest first. They hold on to their trades, which `trades` forgets sooner. */
  private samples: Sample[] = [];
  /** Fills have told of every trade between these two moments. */
  private fillsFrom: Stamp = 0;
  private knownUpTo: Stamp | undefined;
  private cached: Range | undefined;

  constructor(timeline: Timeline) {
    this.timeline = timeline;
    this.trades = new Trades(timeline, () => {
      this.cached = undefined;
      if (this.trades.recent.length > MAX_TRADES) this.shed();
    });
  }

  /** The least and the most that the net position can be. Absent until it has been read. */
  net(): Range | undefined {
    if (this.cached || !this.latest) return this.cached;
    const start = this.readings.reduce<Start | undefined>((sum, next) => this.narrow(sum, next), this.base);
    if (!start) return undefined;
    const believed = hull(start.evident ? exactly(start.evident) : start.range, start.disputed);
    // Without fills, a reading that differs may be showing what someone else did.
    const shown = this.hasFills ? undefined : exactly(this.startIfCurrent(this.latest));
    this.cached = shifted(hull(believed, shown), total(this.trades.recent));
    return this.cached;
  }

  /** The trades that the latest reading may not show. */
  unshown(): KnownTrade[] {
    const from = this.latest ? this.spanOf(this.latest).from : Number.NEGATIVE_INFINITY;
    return this.trades.recent.filter(({ to }) => to >= from);
  }

  /** Some readings from before the latest, the newest first. */
  *earlier(): Iterable<Sample> {
    for (const { reading, unshown } of this.samples) {
      const { from } = this.spanOf(reading);
      const since = this.trades.recent.filter(({ to }) => to >= from);
      yield { reading, unshown: [...new Set([...unshown, ...since])] };
    }
  }

  /** The trades of which the first, had it closed something, would show that the position did not start flat. */
  decisive(): KnownTrade[] {
    const [first] = this.readings;
    const start = first && this.narrow(this.base, first);
    if (!first || !start?.evident) return [];
    return [
      earliest(this.trades.recent),
      earliest(inQuestion(this.trades.recent, this.spanOf(first))),
    ].filter((trade) => trade !== undefined);
  }

  /** Counts what a reading of an order says has filled. The new part traded within the span. */
  addOrder(record: OrderRecord, order: Order, span: Span): void {
    const isNews = this.trades.addReading(record, order, span);
    // A trade from before the fills that were read may be in the base already.
    if (isNews && span.from < this.fillsFrom) this.base = undefined;
    if (!this.base && this.readings.length === 0 && this.latest) this.readings.push(this.latest);
  }

  addReading(reading: PositionReading): void {
    if (this.latest && reading.sentAt < this.latest.sentAt) return;
    this.sample(reading.sentAt);
    this.latest = reading;
    this.readings.push(reading);
    // The oldest is kept, as the one least in doubt.
    if (this.readings.length > KEPT_READINGS) this.readings.splice(1, 1);
    this.cached = undefined;
    this.compact();
  }

  /** From when fills must be read, to miss no trade that matters. Readings older than `maxMs` are given up. */
  fillsWantedFrom(maxMs: number): Stamp {
    const now = this.timeline.now();
    const { positionsMs } = this.timeline;
    const oldest = (): Stamp => (this.readings[0]?.sentAt ?? now) - positionsMs;
    if ((this.knownUpTo ?? oldest()) < now - maxMs) this.forgetReadingsBefore(now - maxMs + positionsMs);
    if (this.knownUpTo === undefined) this.fillsFrom = oldest();
    return this.knownUpTo ?? this.fillsFrom;
  }

  /** Whether a fill, by the venue's time, is one that the next read from `fillsWantedFrom` would bring. */
  awaitsFillAt(time: number): boolean {
    return !this.timeline.isPrompt && time >= this.timeline.venueTimeAt(this.knownUpTo ?? this.fillsFrom);
  }

  /** Notes how a read of the fills from `fillsWantedFrom` went. */
  noteFillsRead(sentAt: Stamp, succeeded: boolean): void {
    this.hasFills = succeeded;
    this.cached = undefined;
    if (!succeeded) return;
    this.knownUpTo = Math.max(this.knownUpTo ?? Number.NEGATIVE_INFINITY, sentAt - this.timeline.ordersMs);
    this.compact();
  }

  forgetReadingsBefore(stamp: Stamp): void {
    this.readings = this.readings.filter(({ sentAt }) => sentAt >= stamp);
    this.latest = this.readings.at(-1);
    this.samples = [];
    this.base = this.knownUpTo = this.cached = undefined;
  }

  private sample(now: Stamp): void {
    const { latest, samples } = this;
    if (latest && latest.sentAt >= (samples[0]?.reading.sentAt ?? Number.NEGATIVE_INFINITY) + SAMPLE_MS)
      samples.unshift({ reading: latest, unshown: this.unshown() });
    this.samples = samples.filter(
      ({ reading }) => reading.sentAt > now - this.timeline.positionsMs - KEPT_MS,
    );
  }

  private spanOf({ sentAt, receivedAt }: PositionReading, extraMs = 0): Span {
    return { from: sentAt - this.timeline.positionsMs - extraMs, to: receivedAt };
  }

  private startIfCurrent({ legs, receivedAt }: PositionReading): Decimal {
    return netQuantity(legs).sub(total(this.trades.recent.filter(({ from }) => from <= receivedAt)));
  }

  private narrow(start: Start | undefined, reading: PositionReading): Start {
    const net = netQuantity(reading.legs);
    const { recent } = this.trades;
    const own = startRange(net, this.spanOf(reading), recent);
    const range = start && overlap(start.range, own);
    if (start && !range && !this.timeline.isPrompt) {
      const ifLater = startRange(net, this.spanOf(reading, this.timeline.graceMs), recent);
      if (overlap(start.range, ifLater)) return { ...start, disputed: own };
    }
    // A reading that no known trade explains shows what someone else did, and is the new start.
    const bounds = range ?? own;
    if (bounds.low.eq(bounds.high)) return { range: bounds, isAnchored: true };
    const fits = (value: Decimal | undefined): value is Decimal =>
      value !== undefined && overlap(bounds, exactly(value)) !== undefined;
    const open = inQuestion(recent, this.spanOf(reading));
    const isAnchored = (range && start?.isAnchored) || open.every(({ tally }) => tally.sentAt === undefined);
    const current = this.startIfCurrent(reading);
    // Trades that add up to just what it shows could mislead only if they repeated a position held before them.
    const startsFlat = (trades: readonly KnownTrade[]): boolean => !earliest(trades)?.tally.reduceOnly;
    const isFromFlat = (current.isZero() && startsFlat(recent)) || (total(open).eq(net) && startsFlat(open));
    const addsUp = isFromFlat && !isDatedEarlier(reading, open);
    const hasCaughtUp = (addsUp && isAnchored) || isDatedToLast(reading, open, this.timeline);
    const [evident, rival] = [range && start?.evident, hasCaughtUp ? current : undefined].filter(fits);
    // Two trades can share a date, so evidence can mislead. Where it disagrees, the next reading decides.
    return { range: bounds, evident: rival && !evident?.eq(rival) ? undefined : evident, isAnchored };
  }

  /** Moves settled readings, and the trades that every reading must show, into the base. */
  private compact(): void {
    const { positionsMs, graceMs, isPrompt } = this.timeline;
    if (isPrompt && this.readings.length > 2) this.readings.shift();
    for (let [first] = this.readings; first && first.receivedAt < (this.knownUpTo ?? first.receivedAt); ) {
      this.base = this.narrow(this.base, first);
      this.readings.shift();
      [first] = this.readings;
    }
    const horizon = (this.readings[0]?.sentAt ?? this.timeline.now()) - positionsMs - graceMs - KEPT_MS;
    const moved = this.trades.dropBefore(horizon);
    this.trades.forgetFillsBefore(Math.min(horizon, (this.knownUpTo ?? horizon) - KEPT_MS));
    if (!this.base || moved.isZero()) return;
    const { range, evident, disputed } = this.base;
    this.base = {
      ...this.base,
      range: shifted(range, moved),
      evident: evident?.add(moved),
      disputed: disputed && shifted(disputed, moved),
    };
  }

  /** Bounds the memory of a market that trades while nobody reads its position. */
  private shed(): void {
    const cutoff = this.timeline.now() - this.timeline.positionsMs - this.timeline.graceMs - 2 * KEPT_MS;
    if ((this.trades.recent[0]?.to ?? cutoff) >= cutoff - 2 * KEPT_MS) return;
    if ((this.readings[0]?.sentAt ?? cutoff) < cutoff) this.forgetReadingsBefore(cutoff);
    this.compact();
  }
}

/** Whether the venue dates a position to the last of the trades that it may not show, and so shows them all. */
function isDatedToLast(reading: PositionReading, open: readonly KnownTrade[], timeline: Timeline): boolean {
  const { resolutionMs } = timeline;
  const { changedAt = Number.NEGATIVE_INFINITY } = reading;
  // A time on the venue's grid may have been rounded down, which must not hide a trade. That is risked only with
  // others' trades, and only where the way to be sure is to wait a minute.
  const timeOf = ({ tally: { time = Number.POSITIVE_INFINITY, sentAt } }: KnownTrade): number =>
    (sentAt !== undefined || !hasSlowPositions(timeline)) && time % resolutionMs === 0
      ? time + resolutionMs - 1
      : time;
  const lastTradeAt = open.reduce((last, trade) => Math.max(last, timeOf(trade)), 0);
  return changedAt >= lastTradeAt && changedAt < lastTradeAt + resolutionMs + SAME_CHANGE_MS;
}

/** Whether the venue dates a position before a trade, which it then does not show. */
function isDatedEarlier({ changedAt }: PositionReading, open: readonly KnownTrade[]): boolean {
  return (
    changedAt !== undefined &&
    open.some(({ tally: { time } }) => time !== undefined && changedAt < time - SAME_CHANGE_MS)
  );
}

function earliest(trades: readonly KnownTrade[]): KnownTrade | undefined {
  return trades.reduce<KnownTrade | undefined>(
    (first, trade) => (first && first.from <= trade.from + TIE_MS ? first : trade),
    undefined,
  );
}
