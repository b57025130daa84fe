// Finding the table in a text: its syntax, its header, and which of its lines are rows.

import { isRecord } from "@perpkit/core/adapter";
import { Flaw, placed, quote } from "../faults.js";
import { NoRows, Unrecognised } from "../file.js";
import { type Syntax, scan, tooLong } from "../input/blocks.js";
import { csvSyntax, splitLine } from "../input/csv.js";
import { cellOf, jsonSyntax, parseExact } from "../input/json.js";
import { own, type Peeked } from "../input/text.js";
import { MAX_LINE } from "../limits.js";
import { keyOf, type Layout, lackOf, layoutOf, layoutOfData } from "./layout.js";
import { type Header, pandasHeader } from "./pandas.js";

export interface Table {
  readonly layout: Layout;
  readonly hasHeader: boolean;
  /** It is `undefined` for JSON. */
  readonly delimiter: string | undefined;
  /** The first cell of each line above the table. */
  readonly preamble: readonly string[];
  /** Columns from `used` on may be left empty. */
  syntax(used?: number): Syntax<string[]>;
}

const DELIMITERS = [",", ";", "\t", "|"];
const PREAMBLE_LINES = 50;
const MAX_HEADER = 100_000;
const KNOWN =
  "Candles need the columns time, open, high, low and close; trades time, side, price and quantity; and funding time and rate.";

/** Raised for a header that is near a known one, so that a folder does not pass it over as a stray file. */
function incomplete(place: string, lack: string): unknown {
  return placed(new Flaw(`${lack}. ${KNOWN}`), place);
}

function withoutEmptyEnd(cells: string[]): string[] {
  return cells.slice(0, cells.findLastIndex((cell) => cell.trim() !== "") + 1).map(own);
}

function headerAt(
  name: string,
  lines: readonly string[],
  index: number,
  delimiter: string,
): Header | undefined {
  const cellsOf = (line = ""): string[] => withoutEmptyEnd(splitLine(line.slice(0, MAX_HEADER), delimiter));
  const cells = cellsOf(lines[index]);
  const layout = layoutOf(cells);
  if (layout) return { layout, lines: 1, isNamed: true };
  try {
    return pandasHeader(
      cells,
      lines.slice(index + 1, index + 3).map((line) => cellsOf(line)),
    );
  } catch (error) {
    throw placed(error, `${name}, line ${index + 1}`);
  }
}

export function findCsvTable({ name, head }: Peeked): Table {
  const lines = head.split("\n", PREAMBLE_LINES);
  const preamble: string[] = [];
  let offset = 0;
  let near: unknown;
  for (const [index, line] of lines.entries()) {
    if (line.length > MAX_LINE) throw placed(tooLong(), `${name}, line ${index + 1}`);
    for (const delimiter of DELIMITERS.filter((mark) => line.length < MAX_HEADER && line.includes(mark))) {
      const cells = withoutEmptyEnd(splitLine(line, delimiter));
      const header = headerAt(name, lines, index, delimiter);
      const layout = header?.layout ?? layoutOfData(cells);
      const lack = layout ? undefined : lackOf(cells);
      if (lack) near ??= incomplete(`${name}, line ${index + 1}`, lack);
      if (!layout) continue;
      if (!header) checkAbove(name, lines.slice(0, index), delimiter, cells.length, near);
      const taken = lines.slice(index, index + (header?.lines ?? 0));
      const shape = {
        name,
        delimiter,
        offset: taken.reduce((sum, { length }) => sum + length + 1, offset),
        firstLine: index + taken.length + 1,
      };
      const syntax = (used = cells.length): Syntax<string[]> =>
        csvSyntax(shape, { from: used, to: cells.length });
      return { layout, hasHeader: header?.isNamed === true, delimiter, preamble, syntax };
    }
    preamble.push(own(line.slice(0, 200).split(/[,;\t|]/)[0] ?? ""));
    offset += line.length + 1;
  }
  if (near) throw near;
  if (/^\s*</.test(head))
    throw new Unrecognised("it is a web page or XML, as a failed download leaves. Download it again.");
  if (head.includes("\0"))
    throw new Unrecognised("it is not text. CSV and JSON are read, plain, gzipped or zipped.");
  const first = lines.findIndex((line) => line.trim() !== "");
  throw new Unrecognised(
    `line ${first + 1}, ${quote(lines[first] ?? "")}, begins no format that is known. ${KNOWN}`,
  );
}

/** Above rows without a header there may be a title, but neither a broken row nor names that are not understood. */
function checkAbove(name: string, lines: string[], delimiter: string, width: number, near: unknown): void {
  if (near) throw near;
  for (const [index, line] of lines.entries()) {
    const cells = withoutEmptyEnd(splitLine(line, delimiter));
    const isBrokenRow = cells.length > 1 && /^\s*\d{5}/.test(cells[0] ?? "");
    if (line.startsWith("#") || (cells.length < width - 1 && !isBrokenRow) || cells.length < 2) continue;
    const cause = `${quote(line)} is neither a header that is known nor a row like those below it`;
    throw incomplete(`${name}, line ${index + 1}`, cause);
  }
}

const BARE_LIST = /^\[[-+\d.eE,]*\]$/;

function cellsOf(text: string, keys: readonly string[] | undefined): string[] {
  if (!keys && BARE_LIST.test(text)) return text.slice(1, -1).split(",");
  // Python writes NaN, which is not JSON.
  const value = parseExact(text.includes("NaN") ? text.replace(/(?<=[:,[]\s*)NaN\b/g, "null") : text);
  if (keys && isRecord(value)) return keys.map((key) => cellOf(value[key]));
  if (!keys && Array.isArray(value)) return value.map(cellOf);
  throw new Flaw(`${quote(text)} is not laid out like the rows before it.`);
}

export async function findJsonTable(text: Peeked): Promise<Table> {
  const json = jsonSyntax(text.name, text.head);
  let keys: string[] | undefined;
  let layout: Layout | undefined;
  await scan(text, json, (row) => {
    const value = row.startsWith("{") ? parseExact(row.replace(/(?<=:\s*)NaN\b/g, "null")) : undefined;
    keys = isRecord(value) ? Object.keys(value) : undefined;
    layout = keys ? layoutOf(keys) : layoutOfData(cellsOf(row, undefined));
    const lack = keys && !layout && lackOf(keys);
    if (lack) throw new Flaw(`${lack}. ${KNOWN}`);
    if (!layout)
      throw new Unrecognised(`its JSON, ${quote(row)}, is not a row of a format that is known. ${KNOWN}`);
    return false;
  });
  if (!layout) throw new NoRows();
  const syntax: Syntax<string[]> = {
    ...json,
    each(block, visit) {
      return json.each(block, (row, line) => {
        try {
          return visit(cellsOf(row, keys), line);
        } catch (error) {
          throw placed(error, json.place(line));
        }
      });
    },
  };
  return { layout, hasHeader: keys !== undefined, delimiter: undefined, preamble: [], syntax: () => syntax };
}

/** Tells rows from empty lines, comments, a header that comes again, a line of units and a line of totals. */
export function rowFilter(
  { layout, preamble, hasHeader, delimiter, syntax }: Table,
  timeColumn: number,
  onTotals?: () => void,
): (cells: readonly string[], line: number) => boolean {
  const width = layout.keys.length;
  const unitsLine = hasHeader && delimiter ? syntax().firstLine : -1;
  const isBlank = (cell: string): boolean => cell.trim() === "";
  return (cells, line) => {
    const code = cells[timeColumn]?.charCodeAt(0) ?? 0;
    const [first = ""] = cells;
    if (cells.length === width && code >= 48 && code <= 57 && !first.startsWith("#")) return true;
    if (delimiter && (cells.every(isBlank) || /^(?:#|```)/.test(first))) return false;
    if (keyOf(cells[timeColumn] ?? "") === layout.keys[timeColumn]) {
      if (
        cells.every(
          (cell, index) => isBlank(cell) || !layout.keys[index] || keyOf(cell) === layout.keys[index],
        )
      )
        return false;
      throw new Flaw("a header with other columns begins here. Keep each table in a file of its own.");
    }
    if (preamble.includes(first) && cells.slice(1).every(isBlank)) return false;
    if (line === unitsLine && !cells.some((cell) => /\d/.test(cell))) return false;
    if (cells.some((cell) => /^\s*(?:grand )?(?:totals?|sum):?\s*$/i.test(cell))) {
      onTotals?.();
      return false;
    }
    if (cells.length >= width && cells.slice(width).every(isBlank)) return true;
    throw new Flaw(`there are ${cells.length} columns, not ${width}.`);
  };
}
