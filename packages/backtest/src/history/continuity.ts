import { moment, span } from "./faults.js";
import type { HistoryFile } from "./file.js";
import type { Run } from "./merge.js";
import type { Notes } from "./notes.js";
import type { BookRow, CandleRow, FundingRow, HistoryRow, TradeRow } from "./rows.js";

const HOUR_MS = 3_600_000;

/** Funding stamps come some milliseconds late, so two sources can differ on one settlement's time. */
const SAME_SETTLEMENT_MS = 1000;

/** Months differ in length, and so do days where the clocks change. */
const SLACK = 1.5;

/** Watches the merged rows for gaps, and holds back those that cannot be used. */
export class Continuity {
  private readonly notes: Notes;
  private readonly keepsUnfinished: boolean;
  private last = -Infinity;
  private lastCandle = Number.NaN;
  private lastEvent = { trade: Number.NaN, book: Number.NaN };
  private lastFunding: FundingRow | undefined;
  private fundingSteps: readonly [number, number] = [Number.NaN, Number.NaN];
  private interval: number;
  private hasBook = false;

  constructor(files: readonly HistoryFile[], notes: Notes, keepsUnfinished: boolean) {
    this.notes = notes;
    this.keepsUnfinished = keepsUnfinished;
    this.interval = files.reduce(
      (least, { kinds, interval }) =>
        interval && kinds.includes("candle") ? Math.min(least, interval.ms) : least,
      Infinity,
    );
  }

  /** Adds to `out` the rows that count. */
  pass({ rows, file }: Run, out: HistoryRow[]): void {
    for (const row of rows) {
      const counts =
        row.kind === "candle"
          ? this.candle(row, file)
          : row.kind === "funding"
            ? this.funding(row, file)
            : this.event(row, file);
      if (!counts) continue;
      // A file that follows the order of arrival can begin a little before its first rows promised.
      if (row.time < this.last) out.push({ ...row, time: this.last });
      else {
        this.last = row.time;
        out.push(row);
      }
    }
  }

  private candle({ time, closed }: CandleRow, file: HistoryFile): boolean {
    const step = time - this.lastCandle;
    if (step !== this.interval) this.oddStep(step, time, file);
    this.lastCandle = time;
    if (closed !== false) return true;
    const fate = this.keepsUnfinished ? "has closed: false" : "is left out";
    this.notes.warn(
      "unfinished candles",
      () => `${file.name}: the candle of ${moment(time)} is unfinished, and ${fate}.`,
    );
    return this.keepsUnfinished;
  }

  private oddStep(step: number, time: number, file: HistoryFile): void {
    const { interval } = this;
    if (step > interval * SLACK) {
      const missing = Math.round(step / interval) - 1;
      this.gap(file, `of ${missing} ${missing === 1 ? "candle" : "candles"}`, time - step, time);
    } else if (step < interval / SLACK) {
      if (Number.isFinite(interval))
        this.notes.warn(
          "changes of interval",
          () =>
            `${file.name}: the candle of ${moment(time)} comes ${span(step)} after the one before, where they had been ${span(interval)} apart.`,
        );
      // Where the new step divides the old, that was itself a run of gaps.
      if (!Number.isFinite(interval) || interval % step === 0) this.interval = step;
    }
  }

  private funding(row: FundingRow, file: HistoryFile): boolean {
    const { time } = row;
    const before = this.lastFunding;
    const step = time - (before?.time ?? Number.NaN);
    if (before && step < SAME_SETTLEMENT_MS) {
      const other = before.rate.eq(row.rate) ? "" : ` Its rate is ${before.rate}, and not ${row.rate}.`;
      this.notes.warn(
        "repeated rows",
        () => `${file.name}: the funding of ${moment(time)} is repeated, and counts once.${other}`,
      );
      return false;
    }
    // A market's interval can change, so a step of up to 8 hours is a gap only if it stands alone.
    const longest = Math.max(8 * HOUR_MS, file.interval?.isSure ? file.interval.ms : 0) * SLACK;
    const [older, old] = this.fundingSteps;
    if (step > longest) this.gap(file, "in the funding", time - step, time);
    else if (old <= longest && old > SLACK * Math.max(older, step))
      this.gap(file, "in the funding", time - step - old, time - step);
    if (step < HOUR_MS / SLACK)
      this.notes.warn(
        "rates in quick succession",
        () =>
          `${file.name}: the rate of ${moment(time)} comes ${span(step)} after the one before. Each row is paid as a settlement.`,
      );
    [this.lastFunding, this.fundingSteps] = [row, [old, step]];
    return true;
  }

  private event(row: TradeRow | BookRow, file: HistoryFile): boolean {
    const { kind, time } = row;
    const before = this.lastEvent[kind];
    this.lastEvent[kind] = time;
    if (time - before > HOUR_MS)
      this.gap(file, kind === "trade" ? "in the trades" : "in the book", before, time);
    if (kind === "trade") return true;
    this.hasBook ||= row.snapshot;
    if (!this.hasBook)
      this.notes.warn(
        "book changes without a snapshot",
        () =>
          `${file.name}: the book change of ${moment(time)} has no snapshot to apply to, and is left out.`,
      );
    return this.hasBook;
  }

  private gap(file: HistoryFile, what: string, from: number, to: number): void {
    this.notes.warn(
      "gaps",
      () => `${file.name}: there is a gap ${what} between ${moment(from)} and ${moment(to)}.`,
    );
  }
}
