import { Flaw, moment } from "./faults.js";
import type { Batch } from "./file.js";
import type { Notes } from "./notes.js";
import type { HistoryRow } from "./rows.js";

/** How far back a repeated row is recognised. Pages that overlap repeat 1,500 rows at most. */
const REMEMBERED = 2048;

/** How far a trade's time may step back in a file that is meant to be sorted by it. */
const JITTER_MS = 1000;

export const BY_ARRIVAL =
  "Rows keep the order in which they arrived. Each has the venue's time, held at the one before where it steps back.";

/** Whether two rows of one time say the same. */
export function isTwin(a: HistoryRow, b: HistoryRow): boolean {
  if (a.kind === "candle" && b.kind === "candle")
    return (
      a.open.eq(b.open) &&
      a.high.eq(b.high) &&
      a.low.eq(b.low) &&
      a.close.eq(b.close) &&
      a.volume.eq(b.volume)
    );
  if (a.kind === "trade" && b.kind === "trade")
    return a.id === b.id && a.side === b.side && a.price.eq(b.price) && a.quantity.eq(b.quantity);
  return a.kind === "funding" && b.kind === "funding" && a.rate.eq(b.rate);
}

/** Gathers one file's rows into batches, with no row twice and no time that goes back. */
export class InOrder {
  /** The line that is being read. */
  line = 0;
  private readonly place: (line: number) => string;
  private readonly notes: Notes;
  private readonly isByArrival: boolean;
  private readonly recent: (HistoryRow | undefined)[] = new Array(REMEMBERED).fill(undefined);
  private batch: Batch = { rows: [], lines: [] };
  private count = 0;
  private last = Number.NEGATIVE_INFINITY;
  private highestId = "";

  /** In a file that follows the order of arrival, the venue's times are expected to step back. */
  constructor(place: (line: number) => string, notes: Notes, isByArrival: boolean) {
    this.place = place;
    this.notes = notes;
    this.isByArrival = isByArrival;
  }

  add(row: HistoryRow): void {
    const isNewId = row.kind === "trade" && this.raisesId(row.id);
    const kept = row.time > this.last ? row : this.behind(row, isNewId);
    if (!kept) return;
    this.last = kept.time;
    this.recent[this.count] = kept;
    this.count = (this.count + 1) % REMEMBERED;
    this.batch.rows.push(kept);
    this.batch.lines.push(this.line);
  }

  warn(topic: string, cause: string): void {
    this.notes.warn(topic, () => `${this.place(this.line)}: ${cause}`);
  }

  /** Yields what has gathered, if anything has. */
  *take(): Generator<Batch> {
    const { batch } = this;
    this.batch = { rows: [], lines: [] };
    if (batch.rows.length > 0) yield batch;
  }

  /** Most venues count their trades, which spares the search for a twin. */
  private raisesId(id = ""): boolean {
    const longer = id.length - this.highestId.length;
    if (longer < 0 || (longer === 0 && id <= this.highestId)) return false;
    this.highestId = id;
    return true;
  }

  private behind(row: HistoryRow, isNewId: boolean): HistoryRow | undefined {
    const isPeriodic = row.kind === "candle" || row.kind === "funding";
    // Without ids, two trades that look alike may well be two.
    const mayBeTwin = isPeriodic || (row.kind === "trade" && row.id !== undefined && !isNewId);
    for (let back = 1; mayBeTwin && back <= REMEMBERED; back++) {
      const earlier = this.recent[(this.count - back + REMEMBERED) % REMEMBERED];
      if (!earlier || earlier.time < row.time) break;
      if (isPeriodic && earlier.time !== row.time) continue;
      if (isTwin(earlier, row)) {
        this.warn("repeated rows", `the row of ${moment(row.time)} is repeated, and counts once.`);
        return undefined;
      }
      if (isPeriodic) throw new Flaw(`the time ${moment(row.time)} is repeated with other values.`);
    }
    if (!isPeriodic && row.time === this.last) return row;
    if (isPeriodic || (!this.isByArrival && this.last - row.time > JITTER_MS))
      throw new Flaw(
        `the row of ${moment(row.time)} is out of order, next to one of ${moment(this.last)}. Sort the file by time.`,
      );
    if (!this.isByArrival)
      this.warn(
        "times that step back",
        `the time steps back ${this.last - row.time} ms, and is held at the one before.`,
      );
    return { ...row, time: this.last };
  }
}
