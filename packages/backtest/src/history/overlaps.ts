// What becomes of rows where two files cover the same time.

import type { Cursor, Sourced } from "./cursor.js";
import { fault, moment } from "./faults.js";
import { isTwin } from "./in-order.js";
import type { Notes } from "./notes.js";
import type { HistoryRow, TradeRow } from "./rows.js";

/** One day's file runs a moment into the next, which is not yet an overlap. */
const SEAM_MS = 60_000;

function tradeKey({ id, side, price, quantity }: TradeRow): string {
  return `${id} ${side} ${price} ${quantity}`;
}

function hasSamePrices(a: HistoryRow, b: HistoryRow): boolean {
  return isTwin(a, a.kind === "candle" && b.kind === "candle" ? { ...b, volume: a.volume } : b);
}

export class Overlaps {
  private readonly notes: Notes;
  private readonly reported = new Set<string>();
  /** The file that the book follows, as changes from two would undo each other. */
  private leader: Cursor | undefined;
  private lastBook = -Infinity;
  private lastSnapshot = -Infinity;
  private lastTrader: Cursor | undefined;

  constructor(notes: Notes) {
    this.notes = notes;
  }

  /** Of rows that one file alone has at their times, those that count. */
  alone(rows: HistoryRow[], cursor: Cursor): HistoryRow[] {
    const { kinds } = cursor.file;
    const trade = kinds.includes("trade") ? rows.findLast(({ kind }) => kind === "trade") : undefined;
    if (trade) this.noteTrade(cursor, trade.time);
    return kinds.includes("book") ? rows.filter((row) => this.follows(row, cursor)) : rows;
  }

  /** Of the rows that several files have at one time, those that count. Each file's rows come together. */
  together(all: readonly Sourced[]): HistoryRow[] {
    const kept: Sourced[] = [];
    const trades = new Map<string, { readonly first: Cursor; most: number; cursor: Cursor; count: number }>();
    for (const each of all) {
      const { row, cursor } = each;
      if (row.kind === "book") {
        if (this.follows(row, cursor)) kept.push(each);
      } else if (row.kind === "trade") {
        // Trades that look alike are kept as often as the one file that has most of them.
        const seen = trades.get(tradeKey(row)) ?? { first: cursor, most: 0, cursor, count: 0 };
        trades.set(tradeKey(row), seen);
        [seen.count, seen.cursor] = [seen.cursor === cursor ? seen.count + 1 : 1, cursor];
        if (seen.count <= seen.most) this.repeated(seen.first, cursor, row.time);
        else {
          seen.most = seen.count;
          this.noteTrade(cursor, row.time);
          kept.push(each);
        }
      } else {
        const index = kept.findIndex((other) => other.row.kind === row.kind);
        const earlier = kept[index];
        if (earlier) kept[index] = this.better(earlier, each);
        else kept.push(each);
      }
    }
    return kept.map(({ row }) => row);
  }

  private better(a: Sourced, b: Sourced): Sourced {
    const { time } = a.row;
    this.repeated(a.cursor, b.cursor, time);
    // A file's last candle may have been fetched while it was forming, and then has the same open and less volume.
    for (const [early, late] of [
      [a, b],
      [b, a],
    ] as const) {
      const [partial, whole] = [early.row, late.row];
      if (partial.kind !== "candle" || whole.kind !== "candle" || whole.closed === false) continue;
      if (partial.closed === false) return late;
      if (!early.cursor.isDone || !partial.open.eq(whole.open) || !partial.volume.lt(whole.volume)) continue;
      this.notes.warn(
        "unfinished candles",
        () =>
          `${early.cursor.file.place(early.line)}: the last candle was unfinished, and is taken from ${late.cursor.file.name}.`,
      );
      return late;
    }
    if (hasSamePrices(a.row, b.row)) return a;
    throw fault(
      b.cursor.file.place(b.line),
      `the row of ${moment(time)} is also in ${a.cursor.file.place(a.line)}, with other values. Keep one of the two files, or put each one's market in its name if they are of two.`,
    );
  }

  private follows(row: HistoryRow, cursor: Cursor): boolean {
    if (row.kind !== "book") return true;
    const { leader = cursor } = this;
    if (leader !== cursor) {
      this.checkFormats(leader, cursor, row.time);
      const takesOver = row.snapshot
        ? row.time > this.lastSnapshot
        : leader.isDone && row.time > this.lastBook;
      if (!takesOver) {
        this.repeated(leader, cursor, row.time);
        return false;
      }
    }
    this.leader = cursor;
    this.lastBook = row.time;
    if (row.snapshot) this.lastSnapshot = row.time;
    return true;
  }

  private noteTrade(cursor: Cursor, time: number): void {
    const other = this.lastTrader;
    this.lastTrader = cursor;
    if (!other || other === cursor || other.isDone) return;
    this.checkFormats(other, cursor, time);
    if (time - Math.max(other.start, cursor.start) > SEAM_MS)
      this.once(
        "files with other trades",
        other,
        cursor,
        `overlap with different trades, as at ${moment(time)}. The trades of both are kept.`,
      );
  }

  /** Trades and aggTrades, or two depths of a book, are the same events with nothing to match them by. */
  private checkFormats(a: Cursor, b: Cursor, time: number): void {
    if (a.file.format === b.file.format || a.isDone) return;
    const cause = `its ${b.file.format} overlap the ${a.file.format} of ${a.file.name} at ${moment(time)}`;
    throw fault(b.file.name, `${cause}, and would count twice. Keep one of the two files.`);
  }

  private repeated(a: Cursor, b: Cursor, time: number): void {
    this.once("overlaps", a, b, `overlap from ${moment(time)}. Rows that are repeated count once.`);
  }

  private once(topic: string, a: Cursor, b: Cursor, cause: string): void {
    const names = [a.file.name, b.file.name].sort().join(" and ");
    if (this.reported.has(topic + names)) return;
    this.reported.add(topic + names);
    this.notes.warn(topic, () => `${names} ${cause}`);
  }
}
