import { parse as parseLossless } from "lossless-json";
import { fail, ok, type Result } from "../result.js";

/** The deepest nesting that a reply may have. Real replies stay under 10. */
export const MAX_JSON_DEPTH = 256;

/**
 * `lossless` hands every bare number over as its exact text. `native` is several times faster, and suits a
 * venue that quotes its decimals and ids.
 */
export type JsonMode = "native" | "lossless";

/** Reads JSON, or fails as `bad_reply`. */
export function parseJson(text: string, mode: JsonMode): Result<unknown> {
  if (nestsTooDeep(text)) return fail("bad_reply", `The reply nests deeper than ${MAX_JSON_DEPTH} levels.`);
  try {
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
  let inString = false;
  for (let index = 0; index < text.length; index++) {
    const char = text[index];
    if (inString) {
      if (char === "\\") index++;
      else if (char === '"') inString = false;
    } else if (char === '"') inString = true;
    else if (char === "}" || char === "]") depth--;
    else if ((char === "{" || char === "[") && ++depth > MAX_JSON_DEPTH) return true;
  }
  return false;
}

function countUpToLimit(text: string, char: string): number {
  let count = 0;
  for (let at = text.indexOf(char); at >= 0 && count <= MAX_JSON_DEPTH; at = text.indexOf(char, at + 1))
    count++;
  return count;
}
