import { ExchangeError } from "@perpkit/core";
import { type BarOf, jumpToOpens, type Replay, walkToCloses } from "@perpkit/simulator/replay";
import type { HistoryRow } from "../history/rows.js";
import type { HistoryClock } from "./clock.js";
import type { Cursor } from "./cursor.js";
import type { Equity } from "./equity.js";
import { CLOSE, END, type MarketPlayer, OPEN, TICK } from "./market-player.js";

/** Plays all markets' events in the order of their time. */
export class Player {
  readonly markets: readonly MarketPlayer[];
  /** When the next event is, and which. */
  time = 0;
  phase: number = END;
  /** How many bars, trades and books have been played since the start. */
  rows = 0;
  /** Absent while the rows before the start are passed. */
  equity: Equity | undefined;
  readonly #replay: Replay;
  readonly #clock: HistoryClock;
  readonly #until: number;
  readonly #unplanned: MarketPlayer[];
  #next: MarketPlayer | undefined;

  constructor(replay: Replay, markets: readonly MarketPlayer[], clock: HistoryClock, until: number) {
    this.markets = markets;
    this.#replay = replay;
    this.#clock = clock;
    this.#until = until;
    this.#unplanned = [...markets];
  }

  /** Passes the rows before a moment, which leaves the prices and candles as they were then. */
  async warmUp(start: number): Promise<void> {
    for (;;) {
      const cursor = this.plan();
      const isOver = this.phase === END;
      if (cursor) await cursor.load();
      else if (isOver && this.time <= start)
        throw new ExchangeError(
          "config",
          `The history has no rows to play from ${new Date(start).toISOString()} on. Check since and until.`,
        );
      else if (this.time < start || (this.time === start && (this.phase === CLOSE || this.#next?.opensBook)))
        this.play();
      else break;
    }
    this.#clock.time = start;
    this.rows = 0;
    // A first price that is due at this very moment is no longer the future.
    for (const market of this.markets) if (market.files.firstTime <= start) market.pricedAt ??= start;
  }

  /** Finds the next event. Gives a cursor instead, if that must be loaded first. */
  plan(): Cursor<HistoryRow> | undefined {
    for (let market = this.#unplanned.at(-1); market; market = this.#unplanned.at(-1)) {
      const cursor = market.plan();
      if (cursor) return cursor;
      this.#unplanned.pop();
      if (market.hasMore) continue;
      market.replayed.admitArrivals();
      this.#replay.publish();
    }
    let next = this.markets[0] as MarketPlayer;
    let hasMore = false;
    for (const market of this.markets) {
      hasMore ||= market.hasMore;
      if (market.time < next.time || (market.time === next.time && market.phase < next.phase)) next = market;
    }
    const endsAt = hasMore ? Number.POSITIVE_INFINITY : this.#endsAt();
    this.#next = next.time <= endsAt ? next : undefined;
    this.time = this.#next ? next.time : endsAt;
    this.phase = this.#next ? next.phase : END;
    return undefined;
  }

  /** Has a market's next event found again, as when it has gained a series of candles. */
  replan(market: MarketPlayer): void {
    if (!this.#unplanned.includes(market)) this.#unplanned.push(market);
  }

  /** Plays the event that `plan` found. Bars that open or close together are played together. */
  play(): void {
    const { time, phase } = this;
    const clock = this.#clock;
    const now = Math.max(clock.time, time);
    this.equity?.passTo(now);
    const due = this.#unplanned;
    for (const market of this.markets) {
      const isDue = phase === TICK ? market === this.#next : market.time === time && market.phase === phase;
      if (isDue) due.push(market);
    }
    // Fills are dated to the bar in which they happen.
    clock.time = phase === CLOSE ? now - 1 : now;
    if (phase === CLOSE || phase === OPEN) {
      const bars: BarOf[] = [];
      for (const market of due) {
        const bar = phase === CLOSE ? market.closing() : market.opening(now);
        if (bar) bars.push(bar);
      }
      (phase === CLOSE ? walkToCloses : jumpToOpens)(bars);
    }
    clock.time = now;
    for (const market of due) market.play(now);
    this.#replay.publish();
    if (phase === OPEN || phase === TICK) this.rows += due.length;
    if (phase !== OPEN) this.equity?.sample(now, due);
  }

  /** History that was cut off is known up to the cut. */
  #endsAt(): number {
    const isCut = this.markets.some(
      ({ files }) => files.bars?.isCut || files.ticks.some(({ isCut }) => isCut),
    );
    return isCut ? this.#until : this.#clock.time;
  }
}
