import type { HistoryRow } from "../history/rows.js";
import type { HistorySource } from "../history/source.js";

/** A place in some history. Rows are taken without waiting, and only `load` reads. */
export class Cursor<Row extends HistoryRow> {
  readonly source: HistorySource;
  /** The next row. It is absent at the end, and while more must be loaded. */
  head: Row | undefined;
  /** How many rows have been passed. */
  passed = 0;
  /** Whether rows were left unplayed. */
  isCut = false;
  #rows: readonly Row[] = [];
  #index = 0;
  #hasEnded = false;

  constructor(source: HistorySource) {
    this.source = source;
  }

  get needsLoad(): boolean {
    return this.head === undefined && !this.#hasEnded;
  }

  get isOver(): boolean {
    return this.head === undefined && this.#hasEnded;
  }

  advance(): void {
    this.passed++;
    this.head = this.#rows[++this.#index];
  }

  /** Reads until so many rows are at hand, or all that there are, and gives that many. */
  async load(count = 1): Promise<readonly Row[]> {
    while (!this.#hasEnded && this.#rows.length - this.#index < count) {
      const batch = (await this.source.next()) as readonly Row[] | undefined;
      this.#hasEnded = batch === undefined;
      this.#rows = this.head ? this.#rows.slice(this.#index).concat(batch ?? []) : (batch ?? []);
      this.#index = 0;
      this.head = this.#rows[0];
    }
    return this.#rows.slice(this.#index, this.#index + count);
  }

  /** Leaves the remaining rows unplayed. */
  stop(): void {
    this.#hasEnded = this.isCut = true;
    this.#rows = [];
    this.head = undefined;
  }
}
