import { isRecord } from "@perpkit/core/adapter";
import { Flaw, quote } from "../faults.js";
import { cutAtLine, type Syntax } from "../input/blocks.js";
import { parseExact } from "../input/json.js";
import type { Frame } from "./values.js";

/** A text's lines, but for the empty ones. */
export function lineSyntax(name: string): Syntax<string> {
  return {
    offset: 0,
    firstLine: 1,
    place: (line) => `${name}, line ${line}`,
    cut: cutAtLine,
    finish: (rest) => rest,
    each: ({ text, line }, visit) =>
      text.split("\n").every((each, index) => each.trim() === "" || visit(each, line + index) !== false),
  };
}

export function parseFrame(text: string): Frame {
  const value = parseExact(text);
  if (isRecord(value)) return value;
  throw new Flaw(`${quote(text)} is not a JSON object.`);
}

/** The frame on a line, or `undefined` if it has none. */
export function frameIn(text: string): Frame | undefined {
  try {
    return parseFrame(text);
  } catch (error) {
    if (error instanceof Flaw) return undefined;
    throw error;
  }
}
