import { Flaw } from "../faults.js";
import { type Block, countLines, cutAtLine, type Syntax, type Visit } from "./blocks.js";

/** Reads the record at `start` into `cells`. Gives where the next begins, or -1 if this one has no end yet. */
function readQuoted(text: string, start: number, delimiter: string, cells: string[]): number {
  cells.length = 0;
  for (let at = start; ; ) {
    let cell = "";
    let from = at;
    while (text[from] === " ") from++;
    if (text[from] === '"') {
      let close = text.indexOf('"', from + 1);
      while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
      if (close < 0) return -1;
      cell = text.slice(from + 1, close).replaceAll('""', '"');
      at = close + 1;
    }
    from = at;
    while (at < text.length && text[at] !== delimiter && text[at] !== "\n") at++;
    if (at === text.length) return -1;
    cells.push(cell + text.slice(from, at));
    if (text[at++] === "\n") return at;
  }
}

/** The cells of one line. */
export function splitLine(line: string, delimiter: string): string[] {
  const cells: string[] = [];
  return readQuoted(`${line}\n`, 0, delimiter, cells) < 0 ? line.split(delimiter) : cells;
}

function eachQuoted({ text, line }: Block, delimiter: string, visit: Visit<string[]>): boolean {
  const cells: string[] = [];
  for (let at = 0, current = line; at < text.length; ) {
    const next = readQuoted(text, at, delimiter, cells);
    if (visit(cells, current) === false) return false;
    current += countLines(text, at, next);
    at = next;
  }
  return true;
}

/** The columns from `from` up to `to`, which nobody reads, so that they may be left empty. */
export interface Unused {
  readonly from: number;
  readonly to: number;
}

function eachPlain(
  { text, line }: Block,
  delimiter: string,
  unused: Unused,
  visit: Visit<string[]>,
): boolean {
  const { from, to } = unused;
  const cells: string[] = [];
  let mark = text.indexOf(delimiter);
  for (let at = 0, current = line; at < text.length; current++) {
    const end = text.indexOf("\n", at);
    let count = 0;
    while (at <= end) {
      const isLast = mark < 0 || mark > end;
      const stop = isLast ? end : mark;
      cells[count] = count < from || count >= to ? text.slice(at, stop) : "";
      count++;
      at = stop + 1;
      if (!isLast) mark = text.indexOf(delimiter, at);
    }
    if (cells.length !== count) cells.length = count;
    if (visit(cells, current) === false) return false;
  }
  return true;
}

export interface CsvShape {
  readonly name: string;
  readonly delimiter: string;
  readonly offset: number;
  readonly firstLine: number;
}

export function csvSyntax(shape: CsvShape, unused: Unused = { from: 0, to: 0 }): Syntax<string[]> {
  const { name, delimiter, offset, firstLine } = shape;
  return {
    offset,
    firstLine,
    place: (line) => `${name}, line ${line}`,
    cut(text) {
      if (!text.includes('"')) return cutAtLine(text);
      let end = 0;
      for (let next = 0; next >= 0; next = readQuoted(text, end, delimiter, [])) end = next;
      return { end, lines: countLines(text, 0, end) };
    },
    finish(rest) {
      if (rest === "") return "";
      if (readQuoted(`${rest}\n`, 0, delimiter, []) < 0) throw new Flaw("a quotation mark is never closed.");
      return `${rest}\n`;
    },
    each: (block, visit) =>
      block.text.includes('"')
        ? eachQuoted(block, delimiter, visit)
        : eachPlain(block, delimiter, unused, visit),
  };
}
