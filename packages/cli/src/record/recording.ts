// Version 1 of the recording format, as docs/history-files.md describes it.

import type { BookLevel, Market, OrderBook, Trade } from "@perpkit/connect";
import { UsageError } from "../exit.js";
import type { LineFile } from "../files/line-file.js";

const FORMAT = "perpkit-recording";
const VERSION = 1;
const SNAPSHOT_EVERY_MS = 60_000;

/** Something to record, with the venue's time for it. */
export type Entry = { readonly time: number } & ({ readonly trade: Trade } | { readonly book: OrderBook });

export interface Tally {
  trades: number;
  books: number;
  gaps: number;
  /** The rows that came too late for their own time, and carry that of the row before. */
  retimed: number;
}

/** Writes one market's rows to a new file, or after those of an earlier recording. */
export class Recording {
  readonly tally: Tally = { trades: 0, books: 0, gaps: 0, retimed: 0 };
  readonly #file: LineFile;
  #time: number | undefined;
  #book: OrderBook | undefined;
  #snapshotAt = 0;
  #isInGap = false;

  constructor(file: LineFile, venue: string, { symbol, tickSize, quantityStep }: Market) {
    const header = JSON.stringify({
      format: FORMAT,
      version: VERSION,
      venue,
      symbol,
      tickSize,
      quantityStep,
    });
    const [top = "", ...below] = file.head();
    if (below.length > 0 || !header.startsWith(top)) checkHeader(file.path, top, venue, symbol);
    this.#file = file;
    this.#time = lastTime(file);
    // A last row that lacks only its line end is read as a row, so it has to stay.
    const { time } = fieldsOf(file.tail());
    if (typeof time === "number") {
      this.#time = time;
      file.append([""]);
    } else file.mend();
    file.append([header]);
    this.gap("The recording was stopped, and resumed later.");
  }

  add(entries: readonly Entry[]): void {
    const rows = entries.flatMap((entry) => {
      const time = Math.max(entry.time, this.#time ?? entry.time);
      const row = "trade" in entry ? tradeRow(entry.trade, time) : this.#bookRow(entry.book, time);
      if (!row) return [];
      this.tally["trade" in entry ? "trades" : "books"]++;
      if (time > entry.time) this.tally.retimed++;
      this.#time = time;
      this.#isInGap = false;
      return [JSON.stringify(row)];
    });
    this.#file.append(rows);
  }

  /** A gap carries the time of the row before it, so that trades which are fetched to fill it keep their own. */
  gap(reason: string): void {
    if (this.#time === undefined || this.#isInGap) return;
    this.#file.append([JSON.stringify({ type: "gap", time: this.#time, reason })]);
    this.tally.gaps++;
    this.#isInGap = true;
    this.#book = undefined;
  }

  #bookRow(book: OrderBook, time: number): object | undefined {
    const before = time - this.#snapshotAt < SNAPSHOT_EVERY_MS ? this.#book : undefined;
    const [bids, asks] = [changes(before?.bids, book.bids), changes(before?.asks, book.asks)];
    if (before && bids.length + asks.length === 0) return undefined;
    this.#book = book;
    if (!before) this.#snapshotAt = time;
    return { type: "book", time, snapshot: !before, bids, asks };
  }
}

function tradeRow({ id, side, price, quantity }: Trade, time: number): object {
  return { type: "trade", time, id, side, price, quantity };
}

/** The levels that differ, each with its new size. */
function changes(before: readonly BookLevel[] | undefined, after: readonly BookLevel[]): string[][] {
  const pair = ({ price, quantity }: BookLevel): [string, string] => [String(price), String(quantity)];
  const [old, now] = [new Map(before?.map(pair)), new Map(after.map(pair))];
  return [
    ...[...now].filter(([price, size]) => old.get(price) !== size),
    ...[...old.keys()].filter((price) => !now.has(price)).map((price) => [price, "0"]),
  ];
}

function fieldsOf(line: string): Readonly<Record<string, unknown>> {
  try {
    return Object(JSON.parse(line));
  } catch {
    return {};
  }
}

function checkHeader(path: string, line: string, venue: string, symbol: string): void {
  const found = fieldsOf(line);
  const refuse = (problem: string): never => {
    throw new UsageError(`${path} ${problem}. Choose another file with --out.`);
  };
  if (found.format !== FORMAT) refuse("exists, and is not a recording that can be continued");
  if (found.version !== VERSION)
    refuse(`is a recording of version ${found.version}, and this writes ${VERSION}`);
  if (found.venue !== venue || found.symbol !== symbol)
    refuse(`is a recording of ${found.symbol} on ${found.venue}, not of ${symbol} on ${venue}`);
}

function lastTime(file: LineFile): number | undefined {
  for (const line of file.backwards()) {
    if (line === "") continue;
    const { format, time } = fieldsOf(line);
    if (typeof time === "number") return time;
    if (format !== FORMAT)
      throw new UsageError(`${file.path} ends with a line that is no row. Choose another file with --out.`);
  }
  return undefined;
}
