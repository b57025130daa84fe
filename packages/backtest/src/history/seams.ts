import type { Sourced } from "./cursor.js";
import { fault, moment } from "./faults.js";
import type { Notes } from "./notes.js";
import type { CandleRow, TradeRow } from "./rows.js";

/** A market can halve while its files have a gap, but not from one row to the next. */
const LEAP = 2;
const NO_GAP_MS = 3_600_000;

/** Watches the price where one file takes over from another, as names do not always tell two markets apart. */
export class Seams {
  private readonly notes: Notes;
  private readonly last = new Map<string, { readonly row: CandleRow | TradeRow; readonly name: string }>();

  constructor(notes: Notes) {
    this.notes = notes;
  }

  /** Needs only the first and the last of the rows that one file gives in a run. */
  see({ row, cursor: { file }, line }: Sourced): void {
    if (row.kind !== "candle" && row.kind !== "trade") return;
    const before = this.last.get(row.kind);
    this.last.set(row.kind, { row, name: file.name });
    if (!before || before.name === file.name) return;
    const step = row.time - before.row.time;
    if (row.kind === "candle" && step === 0) return;
    const from = before.row.kind === "candle" ? before.row.close : before.row.price;
    const to = row.kind === "candle" ? row.open : row.price;
    if (to.lt(from.mul(LEAP)) && from.lt(to.mul(LEAP))) return;
    const cause =
      `the price leaps to ${to} at ${moment(row.time)}, from ${from} in ${before.name}. If the files are of ` +
      "two markets, put each one's market in its name, or keep them in two folders.";
    if (step <= Math.max(NO_GAP_MS, file.interval?.isSure ? file.interval.ms : 0))
      throw fault(file.place(line), cause);
    this.notes.warn("leaps between files", () => `${file.place(line)}: ${cause}`);
  }
}
