import { Decimal } from "../decimal.js";
import type { Fill } from "../model/order.js";
import type { PositionSide } from "../model/position.js";
import type { Stamp, Timeline } from "./timeline.js";
import type { Trades } from "./trades.js";

const MAX_FILLS = 4000;

/** What one order added to a leg, or took from it. */
interface Change {
  readonly orderId: string;
  readonly delta: Decimal;
}

/** Whether a leg is still the one that an order traded into. It is `unsure` while the reads disagree. */
export type Continuity = "same" | "ended" | "unsure";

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
  private readonly timeline: Timeline;
  private readonly trades: Trades;
  private readonly fills = new Map<string, Fill>();
  private readonly origins = new Map<string, Origin>();

  constructor(timeline: Timeline, trades: Trades) {
    this.timeline = timeline;
    this.trades = trades;
    this.readUpTo = timeline.venueTime();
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

  /**
   * Replays a leg up to its present size, if that is known. The position can show a trade before the fills do,
   * which shifts the whole replay, so it is also run from the start that held before.
   */
  replay(side: PositionSide, isHedged: boolean, size: Decimal | undefined): Replay {
    const changes = this.changes(side, isHedged);
    const key = `${side} ${isHedged}`;
    if (size) this.noteOrigin(key, size.sub(Decimal.sum(changes.map(({ delta }) => delta))));
    const origin = this.origins.get(key);
    return new Replay(changes, origin ? [origin.settled, origin.latest] : []);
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
    const fills = [...this.fills.values()].sort((a, b) => a.time - b.time);
    const changes = fills.map(({ orderId, side, quantity }) => ({
      orderId,
      delta: side === "buy" ? quantity : quantity.neg(),
    }));
    const inOrder = this.trades.recent.toSorted(
      (a, b) => (a.tally.time ?? 0) - (b.tally.time ?? 0) || a.from - b.from,
    );
    for (const [tally, delta] of new Map(inOrder.map(({ tally, delta }) => [tally, delta]))) {
      if (tally.counted.lte(tally.inFills)) continue;
      const rest = tally.counted.sub(Decimal.max(tally.inFills, this.filled([tally.id])));
      if (rest.isPositive())
        changes.push({ orderId: tally.id, delta: delta.isPositive() ? rest : rest.neg() });
    }
    return changes
      .map(({ orderId, delta }) => ({ orderId, delta: side === "long" ? delta : delta.neg() }))
      .filter(({ orderId, delta }) => !isHedged || this.trades.closes(orderId) !== delta.isPositive());
  }
}

/** One leg's way to its present size. */
export class Replay {
  private readonly changes: readonly Change[];
  /** For each start that it may have had, the last change after which there was no leg. */
  private readonly lastFlat: readonly number[];

  constructor(changes: readonly Change[], starts: readonly Decimal[]) {
    this.changes = changes;
    this.lastFlat = starts.map((start) => {
      let [size, last] = [start, -1];
      for (const [index, { delta }] of changes.entries()) {
        size = size.add(delta);
        if (!size.isPositive()) last = index;
      }
      return last;
    });
  }

  /** The place of an order's last trade among the others, or -1 if that is older than all. */
  placeOf(orderIds: readonly string[]): number {
    return this.changes.findLastIndex(({ orderId }) => orderIds.includes(orderId));
  }

  since(orderIds: readonly string[]): Continuity {
    const place = Math.max(0, this.placeOf(orderIds));
    const endings = this.lastFlat.filter((last) => last >= place).length;
    return endings === 0 ? "same" : endings === this.lastFlat.length ? "ended" : "unsure";
  }
}
