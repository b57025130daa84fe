import type { Decimal } from "@perpkit/core";
import type { HistoryRow, RowKind } from "./rows.js";

/** What to read: a file, a folder or a list of either. */
export type HistoryPaths = string | readonly string[];

/** What the files cannot say for themselves. */
export interface SourceOptions {
  /** The kinds of row that are wanted. Others are passed over, and a file that has none of them is an error. */
  readonly kinds?: readonly RowKind[] | undefined;
  /** The zone of dates that name none, such as `Europe/Moscow` or `+03:00`. Defaults to UTC. */
  readonly timeZone?: string | undefined;
  /** How to read a date such as 03/04/2025, where the file does not show it. */
  readonly dateOrder?: "dmy" | "mdy" | "ymd" | undefined;
  /** What one of the file's contracts is, in the market's quantity unit. Sizes are multiplied by it. */
  readonly contractSize?: Decimal | undefined;
  /** The symbol that the rows are for, which picks them from a file of several and tells inverse from linear. */
  readonly symbol?: string | undefined;
  /** Files that surely end before this time, in epoch milliseconds, may be left unread. */
  readonly since?: number | undefined;
}

/** One pass over some history. It fails with an ExchangeError that names the file, the line and the cause. */
export interface HistorySource {
  /** The next rows, oldest first, or `undefined` at the end. A batch is never empty, and holds some thousands at most. */
  next(): Promise<readonly HistoryRow[] | undefined>;
  /** Frees the files. */
  close(): Promise<void>;
  /** The market's grid, where a file states it. It is known after the first batch. */
  readonly grid: { readonly tickSize: Decimal; readonly quantityStep: Decimal } | undefined;
  /** The market as the files spell it, where they or their names do. It is known after the first batch. */
  readonly market?: string | undefined;
  /** What was taken for granted so far, a sentence each: the format, the time unit, the zone. */
  assumptions(): string[];
  /** What was amiss so far, a sentence each and bounded in number: gaps, repeated rows, a last row cut short. */
  warnings(): string[];
}
