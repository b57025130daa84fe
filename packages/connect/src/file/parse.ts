import { isLeft, setting } from "@perpkit/core/adapter";
import {
  type ErrorCode,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  LineCounter,
  type ParsedNode,
  parseDocument,
  type Scalar,
  type YAMLMap,
} from "yaml";
import { accountsIn, ONE_ACCOUNT } from "./accounts.js";
import { NO_VALUE } from "./sections.js";
import { expand } from "./variables.js";

export interface ParsedFile {
  /** Every value is text, a group of values, a list, or null where a field is left blank. */
  readonly fields: Record<string, unknown>;
  /** The line of each field, by its dotted name. */
  readonly lines: ReadonlyMap<string, number>;
}

export interface Problem {
  readonly line: number | undefined;
  readonly problem: string;
}

/** Only a backtest's markets and their files come in lists. */
const LISTS = /^history\b/i;
const SECRETS = /(^|\.)(api_?key|(api_?)?secret|pass(phrase|word)|proxy)$/i;
const QUOTE_IT = "If it is part of the value, put the value in quotes.";
const ALIGN = 'Check the indentation, and that each field is written "name: value" on a line of its own.';

/** The parser's own messages quote the file, and so could show a secret. */
const SYNTAX: Readonly<Partial<Record<ErrorCode, string>>> = {
  BAD_DQ_ESCAPE: "A backslash inside double quotes must be written twice.",
  BAD_INDENT: ALIGN,
  BAD_SCALAR_START: `A value starts with a character that YAML reserves. ${QUOTE_IT}`,
  BLOCK_AS_IMPLICIT_KEY: ALIGN,
  MISSING_CHAR: "A quote, bracket, comma, colon or space is missing here or just above.",
  MULTILINE_IMPLICIT_KEY: ALIGN,
  MULTIPLE_DOCS: `The file holds more than one config. Remove the "---" and what follows it. ${ONE_ACCOUNT}`,
  TAB_AS_INDENT: "Indent with spaces, not tabs.",
  UNEXPECTED_TOKEN: `A character is out of place. ${QUOTE_IT}`,
};

/** Parses YAML, and so JSON too, with every scalar left as text: a number would lose digits. */
export function parseFields(text: string): ParsedFile | Problem {
  const lineCounter = new LineCounter();
  const options = { schema: "failsafe", uniqueKeys: false, prettyErrors: false, lineCounter } as const;
  const { errors, contents } = parseDocument(tidy(text), options);
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  const [error] = errors;
  if (error) {
    const advice = /^```/m.test(text) ? "Remove the ``` lines around it." : (SYNTAX[error.code] ?? ALIGN);
    return { line: lineAt(error.pos[0]), problem: `This is not valid YAML or JSON. ${advice}` };
  }
  const [first, second] = accountsIn(contents);
  if (second !== undefined)
    return { line: lineAt(second), problem: `The file lists several accounts. ${ONE_ACCOUNT}` };
  if (first !== undefined && !(isMap(contents) && contents.range[0] === first)) {
    const problem = `The account's fields are inside a section or a list. Move them to the top level. ${ONE_ACCOUNT}`;
    return { line: lineAt(first), problem };
  }
  if (!isMap(contents)) {
    const what = contents === null ? "is empty" : "holds no fields";
    return {
      line: undefined,
      problem: `The file ${what}. A config starts with a line such as "venue: paper".`,
    };
  }
  const lines = new Map<string, number>();
  const fields = readGroup(contents, "", { lines, lineAt });
  return "problem" in fields ? fields : { fields: fields.value, lines };
}

/** Mends no-break spaces copied from a web page, and `//` comment lines in JSON. No value or line number changes. */
function tidy(text: string): string {
  const spaced = text.replace(/^[ \u00A0]*(?:[\w"$-]+:[ \u00A0]+)?/gm, (start) =>
    start.replaceAll("\u00A0", " "),
  );
  const uncommented = spaced.replace(/^[ \t]*\/\/.*/gm, "");
  // In YAML such a line can be part of a PEM key.
  return uncommented.trimStart().startsWith("{") ? uncommented : spaced;
}

interface Places {
  readonly lines: Map<string, number>;
  lineAt(offset: number): number;
}

type Read<A> = { readonly value: A } | Problem;

function readGroup(group: YAMLMap.Parsed, prefix: string, places: Places): Read<Record<string, unknown>> {
  const entries: [string, unknown][] = [];
  const seen = new Map<string, number>();
  for (const { key, value } of group.items) {
    const line = places.lineAt(key.range[0]);
    if (!isScalar(key)) return { line, problem: `A field's name must be text. ${ALIGN}` };
    const name = String(key.value).trim();
    const field = prefix + setting.shownName(name);
    const earlier = seen.get(name.toLowerCase());
    const advice = /^(venue|apiKey)$/.test(field) ? `Remove one. ${ONE_ACCOUNT}` : "Remove one.";
    if (earlier) return { line, problem: `${field} is already set on line ${earlier}. ${advice}` };
    seen.set(name.toLowerCase(), line);
    places.lines.set(field, line);

    const read = readNode(value, field, line, places);
    if ("problem" in read) return read;
    entries.push([name, read.value]);
  }
  return { value: Object.fromEntries(entries) };
}

function readNode(node: ParsedNode | null, field: string, line: number, places: Places): Read<unknown> {
  // What looks like the names of fields would be pieces of the secret.
  if (isMap(node) && SECRETS.test(field))
    return { line, problem: `${field} must be text, not a group of fields. Put the value in quotes.` };
  if (isMap(node)) return readGroup(node, `${field}.`, places);
  if (!isSeq(node) || !LISTS.test(field)) return readValue(node, field, line);
  const items: unknown[] = [];
  for (const [index, item] of node.items.entries()) {
    const [name, itemLine] = [`${field}[${index}]`, item.range ? places.lineAt(item.range[0]) : line];
    places.lines.set(name, itemLine);
    const read = readNode(item, name, itemLine, places);
    if ("problem" in read) return read;
    if (read.value === null) return { line: itemLine, problem: `${name} ${NO_VALUE}` };
    items.push(read.value);
  }
  return { value: items };
}

function readValue(node: ParsedNode | null, field: string, line: number): Read<string | null> {
  const refuse = (problem: string): Problem => ({ line, problem: `${field} ${problem}` });
  if (isAlias(node) || node?.anchor || (node?.tag && node.tag !== "tag:yaml.org,2002:str")) {
    return refuse(`starts with "*", "&" or "!", which YAML reserves. ${QUOTE_IT}`);
  }
  if (node && !isScalar(node)) return refuse("cannot be a list.");
  if (!node || isNull(node)) return { value: null };
  const text = String(node.value);
  if (text.includes("\uFFFD")) return refuse("holds a character that is not UTF-8. Save the file as UTF-8.");
  const expanded = expand(text, field);
  return isLeft(expanded) ? { line, problem: expanded.left.message } : { value: expanded.right };
}

function isNull({ type, value }: Scalar): boolean {
  return type === "PLAIN" && /^(null|~|)$/i.test(String(value));
}
