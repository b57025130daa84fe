import type { Notes } from "./notes.js";
import type { HistoryRow, RowKind } from "./rows.js";
import type { HistorySource } from "./source.js";

/** What the files of one pass share. */
export interface Pass {
  readonly notes: Notes;
  grid: HistorySource["grid"];
  market: string | undefined;
  /** The number of the last book change in the file before, from which the next file may carry on. */
  sequence: number | undefined;
}

/** Some rows of one file, oldest first, each with the line that it is on. */
export interface Batch {
  readonly rows: HistoryRow[];
  readonly lines: number[];
}

/** A file whose beginning has been looked at. */
export interface HistoryFile {
  readonly name: string;
  readonly format: string;
  readonly kinds: readonly RowKind[];
  /** The market as the file or its name spells it. */
  readonly market: string | undefined;
  /** The usual time between its candles or rates, and whether enough rows show it to rely on. */
  readonly interval: { readonly ms: number; readonly isSure: boolean } | undefined;
  /** Whether its candles are of a mark or index price, at which nothing traded. */
  readonly isMark: boolean;
  /** Names a line for a message. */
  place(line: number): string;
  /** The time of its oldest row, or a little earlier. */
  start(): Promise<number>;
  read(pass: Pass): AsyncGenerator<Batch, void>;
}

/** The content is no history at all, so in a folder the file may be a stray one. */
export class Unrecognised extends Error {}

/** The file is empty, or has a header and nothing more. */
export class NoRows extends Error {}
