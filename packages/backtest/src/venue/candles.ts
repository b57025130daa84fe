import type { Candle, Interval } from "@perpkit/core";
import { DAY_MS } from "@perpkit/core/adapter";
import type { CandleRow, TradeRow } from "../history/rows.js";
import type { HistorySource } from "../history/source.js";
import { Cursor } from "./cursor.js";
import { Series } from "./series.js";
import { INTERVALS, intervalsFrom, type Span } from "./span.js";

const USUAL_COUNT = 1000;

/** What candles are made of: a file's bars, with their length and first time, or else trades. */
export interface Material {
  readonly bars: { readonly span: Span; readonly firstTime: number } | undefined;
  /** Reads the same rows again from the start. */
  reopen(): HistorySource;
}

/**
 * A market's candles in every interval, up to the present and no further. Memory holds only the latest of those
 * that have been asked for, and an earlier range is read from the files again.
 */
export class Candles {
  readonly intervals: readonly Interval[];
  /** The file's own bars, or minutes of trades. It covers at least a day. */
  readonly finest: Series;
  readonly #material: Material;
  readonly #all: Series[];
  readonly #listeners = new Map<string, Set<(candle: Candle) => void>>();
  #count = 0;

  constructor(material: Material) {
    const { bars } = material;
    this.#material = material;
    this.intervals = bars ? intervalsFrom(bars.span, bars.firstTime) : INTERVALS;
    this.finest = new Series(
      bars?.span ?? "1m",
      Math.max(USUAL_COUNT, Math.ceil(DAY_MS / (bars?.span.ms ?? 60_000)) + 1),
    );
    this.#all = [this.finest];
  }

  /** When the next forming candle closes. */
  get closesAt(): number {
    let time = Number.POSITIVE_INFINITY;
    for (const { closesAt } of this.#all) if (closesAt < time) time = closesAt;
    return time;
  }

  add(row: CandleRow | TradeRow, now: number): void {
    const piece = pieceOf(row);
    this.#count++;
    for (const series of this.#all) series.add(piece, now);
  }

  pass(now: number): void {
    for (const series of this.#all) series.pass(now);
  }

  /** The series of an interval, if it is at hand and reaches back to `since`. */
  find(interval: Interval, since: number): Series | undefined {
    return this.#all.find(({ span, floor }) => span.name === interval && floor <= since);
  }

  /** Makes the series of an interval, reaching back to `since`. No row may be added meanwhile. */
  async build(interval: Interval, since: number, now: number): Promise<Series> {
    const { bars } = this.#material;
    const isOwn = bars?.span.name === interval;
    const series = new Series(isOwn ? bars.span : interval, 0);
    const reach = Math.min(this.#count, Math.ceil((now - since) / series.span.ms) + 1);
    const earlier = this.find(interval, Number.POSITIVE_INFINITY);
    series.keeps = Math.max(USUAL_COUNT, reach, earlier?.keeps ?? 0);
    const cursor = new Cursor<CandleRow | TradeRow>(this.#material.reopen());
    try {
      while (cursor.passed < this.#count && (cursor.head || (await cursor.load())[0])) {
        const row = cursor.head as CandleRow | TradeRow;
        series.add(pieceOf(row), bars ? bars.span.endOf(row.time) : row.time);
        cursor.advance();
      }
    } finally {
      await cursor.source.close();
    }
    series.pass(now);
    // Calls that overlap each build their own, and the one that reaches furthest stays.
    const known = this.find(interval, Number.POSITIVE_INFINITY);
    if (known && known.floor <= series.floor) return known;
    const { keeps, closed, floor } = series;
    if (known) return Object.assign(known, { keeps, closed, floor });
    this.#all.push(series);
    this.#connect(interval);
    return series;
  }

  /** Hears of each change to an interval's candles, once its series has been made. */
  listen(interval: Interval, listener: (candle: Candle) => void): () => void {
    const listeners = this.#listeners.get(interval) ?? new Set();
    this.#listeners.set(interval, listeners.add(listener));
    this.#connect(interval);
    return () => listeners.delete(listener);
  }

  #connect(interval: Interval): void {
    const [series, listeners] = [
      this.find(interval, Number.POSITIVE_INFINITY),
      this.#listeners.get(interval),
    ];
    if (!series || !listeners) return;
    series.onChange = (candle) => {
      for (const listener of listeners) listener(candle);
    };
  }
}

function pieceOf(row: CandleRow | TradeRow): Candle {
  if (row.kind === "candle") {
    const { time, open, high, low, close, volume } = row;
    return { time, open, high, low, close, volume, closed: true };
  }
  const { time, price, quantity } = row;
  return { time, open: price, high: price, low: price, close: price, volume: quantity, closed: false };
}
