import { parse as parseLossless } from "lossless-json";
import { fail, ok, type Result } from "../result.js";

/** The deepest nesting that a reply may have. Real replies stay under 10. */
export const MAX_JSON_DEPTH = 256;

/** Everything up to the next bracket that is not inside a string, and that bracket. */
const NEXT_BRACKET = /[^"[\]{}]*(?:"[^"\\]*(?:\\.[^"\\]*)*"[^"[\]{}]*)*[[\]{}]/y;

/**
 * `lossless` hands every bare number over as its exact text. `native` is several times faster, and suits a
 * venue that quotes its decimals and ids.
 */
export type JsonMode = "native" | "lossless";

/** Reads JSON, or fails as `bad_reply`. */
export function parseJson(text: string, mode: JsonMode): Result<unknown> {
  try {
    if (nestsTooDeep(text)) return fail("bad_reply", `The reply nests deeper than ${MAX_JSON_DEPTH} levels.`);
    return ok(mode === "native" ? JSON.parse(text) : parseLossless(text, null, (digits) => digits));
  } catch {
    const found = /^\s*</.test(text) ? "an HTML page" : text === "" ? "empty" : "not valid JSON";
    return fail("bad_reply", `The reply is ${found}. If this lasts, check that the URL is the venue's API.`);
  }
}

function nestsTooDeep(text: string): boolean {
  if (text.length <= 2 * MAX_JSON_DEPTH) return false;
  if (countUpToLimit(text, "{") + countUpToLimit(text, "[") <= MAX_JSON_DEPTH) return false;
  let depth = 0;
  for (NEXT_BRACKET.lastIndex = 0; depth <= MAX_JSON_DEPTH && NEXT_BRACKET.test(text); ) {
    const bracket = text[NEXT_BRACKET.lastIndex - 1];
    depth += bracket === "{" || bracket === "[" ? 1 : -1;
  }
  return depth > MAX_JSON_DEPTH;
}

function countUpToLimit(text: string, char: string): number {
  let count = 0;
  for (let at = text.indexOf(char); at >= 0 && count <= MAX_JSON_DEPTH; at = text.indexOf(char, at + 1))
    count++;
  return count;
}
