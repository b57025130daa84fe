import { parse as parseLossless } from "lossless-json";
import { Flaw, quote } from "../faults.js";
import type { Syntax } from "./blocks.js";

/** A bare number that a float might not hold exactly. A match inside a string only costs time. */
const INEXACT = /[:,[]\s*-?(?:\d+[.eE]|\d{16})/;

/** Parses JSON in which a number is either a safe whole number or is handed over as its digits. */
export function parseExact(text: string): unknown {
  try {
    return INEXACT.test(text) ? parseLossless(text, null, (digits) => digits) : JSON.parse(text);
  } catch {
    throw new Flaw(`${quote(text)} is not valid JSON.`);
  }
}

/** A JSON value as a table's cell would hold it. */
export function cellOf(value: unknown): string {
  if (value === null || value === undefined) return "";
  return typeof value === "object" ? "[…]" : String(value);
}

const [QUOTE, BACKSLASH, COMMA, LINE_FEED, SPACE] = [34, 92, 44, 10, 32];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [91, 93, 123, 125];

/** Finds each whole list or object at the top of some text. Gives where it stopped, and after how many lines. */
function walk(
  text: string,
  countsRows: boolean,
  found?: (start: number, end: number, lines: number) => unknown,
): { end: number; lines: number } {
  let [end, lines, passed, start, depth] = [0, 0, 0, 0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === LINE_FEED && !countsRows) passed++;
    if (depth === 0) {
      if (code === OPEN_LIST || code === OPEN_OBJECT) {
        start = at;
        depth = 1;
      } else if (code <= SPACE || code === COMMA) {
        end = at + 1;
        lines = passed;
      } else break;
    } else if (code === QUOTE) {
      for (at++; at < text.length && text.charCodeAt(at) !== QUOTE; at++)
        if (text.charCodeAt(at) === BACKSLASH) at++;
    } else if (code === OPEN_LIST || code === OPEN_OBJECT) depth++;
    else if ((code === CLOSE_LIST || code === CLOSE_OBJECT) && --depth === 0) {
      if (found?.(start, at + 1, lines) === false) return { end: -1, lines };
      end = at + 1;
      lines = countsRows ? ++passed : passed;
    }
  }
  return { end, lines };
}

/** The rows of one JSON array, or of JSON lines, each as its text. Neither is ever held whole. */
export function jsonSyntax(name: string, head: string): Syntax<string> {
  const opening = /^\s*\[(?=\s*(?:[[\]{]|$))/.exec(head)?.[0] ?? "";
  // Where everything is on one line, the line says nothing.
  const countsRows = opening !== "" && !head.trimEnd().includes("\n");
  return {
    offset: opening.length,
    firstLine: opening.split("\n").length,
    place: (line) => `${name}, line ${countsRows ? `1, row ${line}` : line}`,
    cut(text) {
      const cut = walk(text, countsRows);
      if (cut.end === 0 && !/^(?:[[{]|\]\s*$|$)/.test(text))
        throw new Flaw(`${quote(text)} is where a JSON list or object should be.`);
      return cut;
    },
    finish(rest) {
      if (rest.trim() === (opening === "" ? "" : "]")) return "";
      if (/^(?:[[{]|$)/.test(rest)) throw new Flaw("the JSON is cut short, or a bracket is never closed.");
      throw new Flaw(`${quote(rest)} is where a JSON list or object should be.`);
    },
    each: ({ text, line }, visit) =>
      walk(text, countsRows, (start, end, lines) => visit(text.slice(start, end), line + lines)).end >= 0,
  };
}
