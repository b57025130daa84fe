import { Decimal } from "../decimal.js";
import type { Fill } from "../model/order.js";
import type { PositionSide } from "../model/position.js";
import { RecentMap } from "../util/recent-map.js";
import type { MarketState } from "./market-state.js";
import { CLOCK_SLACK_MS, type Moment, type Stamp, type Timeline } from "./timeline.js";

const MAX_FILLS = 4000;
/** How many of the latest orders are worth a lookup of their leg. */
const MAX_ASKED = 200;
const MAX_ASKS = 20;

/** What one order added to a leg, or took from it. */
export interface Change {
  readonly orderId: string;
  readonly delta: Decimal;
  /** The venue's time. */
  readonly time: number;
  /** Set on an order of this Exchange. */
  readonly sentAt: Stamp | undefined;
  /** Whether every trade before it is known too. */
  readonly isInOrder: boolean;
  /** Whether a fill shows it. Otherwise only a reading of its order does, and its place is a guess. */
  readonly isListed: boolean;
}

/**
 * Whether a leg is still the one that an order traded into. It is `unsure` while the position and the fills disagree,
 * and `pending` if it seems to have ended, but the next fills may show a trade that kept it open.
 */
export type Continuity = "same" | "ended" | "unsure" | "pending";

/** The size of a leg before the first trade in the log. */
interface Origin {
  /** The value that last held for as long as reads can be late. */
  readonly settled: Decimal;
  readonly latest: Decimal;
  readonly latestAt: Stamp;
}

/**
 * One market's trades in the order in which they happened. A size alone cannot tell a position from a later one
 * that was opened between two reads, and this can.
 */
export class TradeLog {
  /** It has every fill before this time of the venue's, or is about to. */
  readUpTo: number;
  /** Set while it lacks fills that are long past, so that a replay may go astray. */
  hasGap = false;
  private readonly timeline: Timeline;
  private readonly state: MarketState;
  /** A trade before this time of the venue's is in every size that the log has been given. */
  private readonly horizon: number;
  private readonly fills = new Map<string, Fill>();
  private readonly origins = new Map<string, Origin>();
  private readonly asks = new RecentMap<number>(MAX_FILLS);

  constructor(timeline: Timeline, state: MarketState) {
    this.timeline = timeline;
    this.state = state;
    this.readUpTo = timeline.venueTime();
    this.horizon = this.readUpTo - timeline.positionsMs - timeline.ordersMs - CLOCK_SLACK_MS;
  }

  /** A read may overlap the last, and then has the better order for fills that share a time. */
  add(fill: Fill): void {
    const key = `${fill.orderId} ${fill.id}`;
    this.fills.delete(key);
    this.fills.set(key, fill);
    if (this.fills.size <= MAX_FILLS) return;
    for (const old of [...this.fills.keys()].slice(0, MAX_FILLS / 2)) this.fills.delete(old);
    this.origins.clear();
  }

  /** How much of an order the fills show. */
  filled(orderIds: readonly string[]): Decimal {
    const own = [...this.fills.values()].filter(({ orderId }) => orderIds.includes(orderId));
    return Decimal.sum(own.map(({ quantity }) => quantity));
  }

  /** The next orders to look up, as their fills may be either leg's. They take turns, and in the end are given up. */
  takeUnsided(most: number): string[] {
    const { trades } = this.state.position;
    const asksOf = (id: string): number => this.asks.get(id) ?? 0;
    const newestFirst = [...this.fills.values()].sort((a, b) => b.time - a.time);
    const ids = [...new Set(newestFirst.map(({ orderId }) => orderId))]
      .slice(0, MAX_ASKED)
      .filter((id) => id !== "" && trades.closes(id) === undefined && asksOf(id) < MAX_ASKS)
      .sort((a, b) => asksOf(a) - asksOf(b))
      .slice(0, most);
    for (const id of ids) this.asks.set(id, asksOf(id) + 1);
    return ids;
  }

  /**
   * Replays a leg up to its present size, if that is known. The position can show a trade before the fills do,
   * which shifts the whole replay, so it is also run from the start that held before.
   */
  replay(side: PositionSide, isHedged: boolean, size: Decimal | undefined): Replay {
    const changes = this.changes(side, isHedged);
    const key = `${side} ${isHedged}`;
    if (size) this.noteOrigin(key, size.sub(Decimal.sum(changes.map(({ delta }) => delta))));
    const origin = this.origins.get(key);
    // Without the present size the replay runs forwards, where a trade that may be the other leg's would end this one.
    const { trades } = this.state.position;
    const isGuess = isHedged && !size && changes.some(({ orderId }) => trades.closes(orderId) === undefined);
    return new Replay(changes, origin && !this.hasGap && !isGuess ? [origin.settled, origin.latest] : []);
  }

  private noteOrigin(key: string, latest: Decimal): void {
    const now = this.timeline.now();
    const known = this.origins.get(key);
    const latestAt = known?.latest.eq(latest) ? known.latestAt : now;
    const hasHeld = now - latestAt >= 2 * this.timeline.ordersMs;
    this.origins.set(key, { settled: known && !hasHeld ? known.settled : latest, latest, latestAt });
  }

  /** What only readings of orders have shown is newer than every fill, as the list of fills is a whole past. */
  private changes(side: PositionSide, isHedged: boolean): Change[] {
    const { trades, hasFills } = this.state.position;
    const change = (
      orderId: string,
      isBuy: boolean,
      quantity: Decimal,
      time: number,
      isListed: boolean,
    ): Change => ({
      orderId,
      delta: isBuy === (side === "long") ? quantity : quantity.neg(),
      time,
      sentAt: trades.sentAt(orderId),
      isInOrder: isListed || !hasFills,
      isListed,
    });
    const changes = [...this.fills.values()]
      .sort((a, b) => a.time - b.time)
      .map((fill) => change(fill.orderId, fill.side === "buy", fill.quantity, fill.time, true));
    const unlisted = trades.recent
      .filter(({ tally }) => tally.counted.gt(tally.inFills))
      // An order that filled long ago can be read only now.
      .filter(({ tally }) => (tally.time ?? this.horizon) >= this.horizon)
      .filter(({ tally }) => !hasFills || tally.countedAt > this.state.tradesKnownUpTo)
      .sort((a, b) => (a.tally.time ?? 0) - (b.tally.time ?? 0) || a.from - b.from);
    for (const [tally, delta] of new Map(unlisted.map(({ tally, delta }) => [tally, delta]))) {
      const rest = tally.counted.sub(Decimal.max(tally.inFills, this.filled([tally.id])));
      const time = tally.time ?? this.timeline.venueTimeAt(tally.countedAt);
      if (rest.isPositive()) changes.push(change(tally.id, delta.isPositive(), rest, time, false));
    }
    // On a hedge account a plain sell is the short's, and so is a closing buy. A trade that may be either counts only
    // where it takes away. The replay goes back from the present size, so it then errs towards a leg that stayed open.
    return changes.filter(
      ({ orderId, delta }) => !isHedged || (trades.closes(orderId) ?? true) !== delta.isPositive(),
    );
  }
}

/** One leg's way to its present size. */
export class Replay {
  private readonly changes: readonly Change[];
  /** For each start that it may have had, the places of the changes after which there was no leg. */
  private readonly flats: readonly (readonly number[])[];

  constructor(changes: readonly Change[], starts: readonly Decimal[]) {
    this.changes = changes;
    this.flats = starts.map((start) => {
      let size = start;
      return changes.flatMap(({ delta }, place) => {
        size = size.add(delta);
        return size.isPositive() ? [] : [place];
      });
    });
  }

  /** Whether no trade is known that might have an unknown one before it. */
  get isWhole(): boolean {
    return this.changes.at(-1)?.isInOrder ?? true;
  }

  /** The place of an order's last trade among the others, or -1 if that is older than all. */
  placeOf(orderIds: readonly string[]): number {
    return this.changes.findLastIndex(({ orderId }) => orderIds.includes(orderId));
  }

  lastOf(orderIds: readonly string[]): Change | undefined {
    return this.changes[this.placeOf(orderIds)];
  }

  since(orderIds: readonly string[]): Continuity {
    return this.from(this.placeOf(orderIds));
  }

  /** Whether the leg is still the one that was open at a moment. A trade too near to tell counts as before it. */
  sinceMoment({ stamp, time }: Moment): Continuity {
    const first = this.changes.findIndex(
      (change) => (change.sentAt ?? stamp) > stamp || change.time > time + CLOCK_SLACK_MS,
    );
    return first < 0 ? "same" : this.from(first);
  }

  private from(from: number): Continuity {
    const endings = this.flats.flatMap((places) => places.find((place) => place >= from) ?? []);
    if (endings.length === 0) return "same";
    if (endings.length < this.flats.length) return "unsure";
    return endings.every((place) => this.changes[place]?.isInOrder) ? "ended" : "pending";
  }
}
