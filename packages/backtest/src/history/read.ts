import { fileURLToPath } from "node:url";
import { Decimal, type DecimalInput, ExchangeError } from "@perpkit/core";
import { listOf, quote } from "./faults.js";
import { openHistory } from "./open.js";
import type { HistoryRow, RowKind } from "./rows.js";
import type { HistorySource, SourceOptions } from "./source.js";

/** What the files cannot say for themselves. */
export interface HistoryOptions<Kind extends RowKind = RowKind> {
  /** The kinds of row that are wanted. Defaults to all that the files hold. */
  readonly kinds?: readonly Kind[] | undefined;
  /** The market, such as `BTC/USDT:USDT`, which picks its rows from a file or a folder of several. */
  readonly symbol?: string | undefined;
  /** The zone of dates that name none, such as `Europe/Moscow` or `+03:00`. Defaults to UTC. */
  readonly timeZone?: string | undefined;
  /** How to read a date such as 03/04/2025, where the file does not show it. */
  readonly dateOrder?: "dmy" | "mdy" | "ymd" | undefined;
  /** What one of the file's contracts is, in the market's quantity unit. Sizes are multiplied by it. */
  readonly contractSize?: DecimalInput | undefined;
}

/** The rows of some files, oldest first. Each loop over it reads them from the beginning. */
export interface History<Row extends HistoryRow = HistoryRow> extends AsyncIterable<Row> {
  /** What the latest loop has taken for granted, a sentence each: the format, the time unit, the zone. */
  assumptions(): string[];
  /** What the latest loop has found amiss, a sentence each: gaps, repeated rows, files left out. */
  warnings(): string[];
}

const FIELDS = ["kinds", "symbol", "timeZone", "dateOrder", "contractSize"];
const KINDS = ["candle", "trade", "funding", "book"];

function pathOf(path: unknown): string {
  if (typeof path !== "string" && !(path instanceof URL))
    throw new ExchangeError("config", "readHistory takes a path, a file URL or a list of them.");
  try {
    return String(path).startsWith("file:") ? fileURLToPath(path) : String(path);
  } catch {
    throw new ExchangeError("config", `${quote(String(path))} is not the URL of a file on this machine.`);
  }
}

function checked(options: HistoryOptions): SourceOptions {
  const { kinds, symbol, contractSize } = options;
  const unknown = Object.keys(options).find((field) => !FIELDS.includes(field));
  const size = Decimal.parse(contractSize);
  let problem: string | undefined;
  if (unknown !== undefined)
    problem = `readHistory has no option ${quote(unknown)}. It has ${listOf(FIELDS)}.`;
  else if (
    kinds !== undefined &&
    !(Array.isArray(kinds) && kinds.length > 0 && kinds.every((kind) => KINDS.includes(kind)))
  )
    problem = `kinds is a list of some of ${listOf(KINDS)}.`;
  else if (symbol !== undefined && typeof symbol !== "string")
    problem = 'symbol is text, such as "BTC/USDT:USDT".';
  else if (contractSize !== undefined && !size)
    problem = `contractSize ${quote(String(contractSize))} is not a decimal.`;
  if (problem) throw new ExchangeError("config", problem);
  return { ...options, contractSize: size };
}

/**
 * Reads a file, a folder or a list of them. The format, the unit of time and the order of the rows are told
 * from the content. What is broken or ambiguous fails as `config`, with the file, the line and the cause.
 */
export function readHistory<Kind extends RowKind = RowKind>(
  path: string | URL | readonly (string | URL)[],
  options: HistoryOptions<Kind> = {},
): History<Extract<HistoryRow, { kind: Kind }>> {
  let latest: HistorySource | undefined;
  return {
    async *[Symbol.asyncIterator]() {
      const source = openHistory([path].flat().map(pathOf), checked(options), true);
      latest = source;
      try {
        for (let rows = await source.next(); rows; rows = await source.next())
          for (const row of rows) yield row as Extract<HistoryRow, { kind: Kind }>;
      } finally {
        await source.close();
      }
    },
    assumptions: () => latest?.assumptions() ?? [],
    warnings: () => latest?.warnings() ?? [],
  };
}
