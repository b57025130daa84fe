// Node's own parser passes over lines that it cannot read, and cuts a value at any "#". With keys, either ends in
// a refusal by the venue that says nothing of the cause.

import { fail, isLeft, ok, type Result, setting } from "@perpkit/core/adapter";
import { readText } from "./text.js";

export { readText };

const ASSIGNMENT = /^\s*(?:export\s+)?([A-Za-z_][\w.-]*)\s*=(.*)$/s;
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", '"': '"', "\\": "\\", $: "$" };
const QUOTED: Readonly<Record<string, RegExp>> = {
  '"': /^"((?:[^"\\]|\\.)*)"(.*)$/s,
  "'": /^'([^']*)'(.*)$/s,
  "`": /^`([^`]*)`(.*)$/s,
};

/** The variables of a `.env` file. A failure's message gives the file and the line, and never a value. */
export function readEnvFile(file: string): Result<Map<string, string>> {
  const text = readText(file);
  if (isLeft(text)) return fail("config", `${file}: ${text.left.message}`);
  const lines = text.right.split("\n");
  const variables = new Map<string, string>();
  const places = new Map<string, number>();
  for (let index = 0; index < lines.length; index++) {
    const [line = "", number] = [lines[index], index + 1];
    const refuse = (problem: string): Result<never> => fail("config", `${file}:${number}: ${problem}`);
    if (/^\s*(#|$)/.test(line)) continue;
    const [, name, rest = ""] = ASSIGNMENT.exec(line) ?? [];
    if (name === undefined) return refuse("Write NAME=value, or start the line with # to make it a comment.");
    const shown = setting.shownName(name);
    if (places.has(name)) return refuse(`${shown} is already set on line ${places.get(name)}. Remove one.`);

    const quoted = QUOTED[rest.trimStart().charAt(0)];
    let source = rest;
    while (quoted && !quoted.test(source.trimStart()) && index + 1 < lines.length)
      source += `\n${lines[++index]}`;
    const value = quoted ? unquote(source.trimStart(), quoted) : bare(source);
    if (isLeft(value)) return refuse(`${shown} ${value.left.message}`);
    if (value.right.includes("\uFFFD"))
      return refuse(`${shown} holds a character that is not UTF-8. Save the file as UTF-8.`);
    places.set(name, number);
    variables.set(name, value.right);
  }
  return ok(variables);
}

function unquote(source: string, pattern: RegExp): Result<string> {
  const [, inside, after = ""] = pattern.exec(source) ?? [];
  if (inside === undefined) return fail("config", "opens a quote that is never closed.");
  if (!/^\s*(#.*)?$/.test(after))
    return fail(
      "config",
      "goes on after its closing quote. Close the quote, or use the other kind of quote.",
    );
  if (!source.startsWith('"')) return ok(inside);
  return ok(inside.replace(/\\(.)/g, (whole, letter: string) => ESCAPES[letter] ?? whole));
}

function bare(source: string): Result<string> {
  const value = source.replace(/\s#.*/s, "").trim();
  // A shell keeps such a "#", and other readers take it for the start of a comment.
  if (value.includes("#"))
    return fail("config", 'holds a "#". Put the value in single quotes, or a space before a comment.');
  if (value.startsWith("-----BEGIN"))
    return fail("config", "is a PEM key without quotes. Put all of it in double quotes.");
  if (/^[\u2018\u2019\u201C\u201D]/.test(value))
    return fail("config", "has curly quotes. Use straight ones.");
  return ok(value);
}
