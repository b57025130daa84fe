import type { Queued } from "./choose.js";
import type { Batch, HistoryFile, Pass } from "./file.js";
import type { HistoryRow, RowKind } from "./rows.js";

/** A row with where it came from. */
export interface Sourced {
  readonly row: HistoryRow;
  readonly cursor: Cursor;
  readonly line: number;
}

/** How far a file has been read. */
export class Cursor {
  readonly file: HistoryFile;
  readonly start: number;
  /** Set once the file has no more rows. */
  isDone = false;
  private readonly batches: AsyncGenerator<Batch, void>;
  private readonly kinds: readonly RowKind[] | undefined;
  private batch: Batch = { rows: [], lines: [] };
  private at = 0;

  constructor({ file, start }: Queued, pass: Pass, kinds: readonly RowKind[] | undefined) {
    this.file = file;
    this.start = start;
    this.batches = file.read(pass);
    this.kinds = kinds && file.kinds.some((kind) => !kinds.includes(kind)) ? kinds : undefined;
  }

  /** The time of the next row. It is infinite when none is at hand. */
  get time(): number {
    return this.batch.rows[this.at]?.time ?? Infinity;
  }

  /** The line of the next row. */
  get line(): number {
    return this.batch.lines[this.at] ?? 0;
  }

  get needsFilling(): boolean {
    return !this.isDone && this.at === this.batch.rows.length;
  }

  async fill(): Promise<void> {
    while (this.needsFilling) {
      const { value } = await this.batches.next();
      if (!value) this.isDone = true;
      else [this.batch, this.at] = [this.wanted(value), 0];
    }
  }

  /** The rows at hand that are before a time. */
  takeBefore(limit: number): HistoryRow[] {
    const { rows } = this.batch;
    const from = this.at;
    if ((rows.at(-1)?.time ?? 0) < limit) this.at = rows.length;
    else while (this.time < limit) this.at++;
    return from === 0 && this.at === rows.length ? rows : rows.slice(from, this.at);
  }

  takeOne(): Sourced {
    const at = this.at++;
    return { row: this.batch.rows[at] as HistoryRow, cursor: this, line: this.batch.lines[at] ?? 0 };
  }

  async close(): Promise<void> {
    await this.batches.return();
  }

  private wanted(batch: Batch): Batch {
    const { kinds } = this;
    if (!kinds) return batch;
    const keeps = batch.rows.map(({ kind }) => kinds.includes(kind));
    return { rows: batch.rows.filter((_, at) => keeps[at]), lines: batch.lines.filter((_, at) => keeps[at]) };
  }
}
