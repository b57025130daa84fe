// Node's module hooks, which make TypeScript importable. Node 20 loads this file by its URL in a thread of its
// own, so it imports nothing of ours and nothing may import it statically. No hook awaits, so the same two also
// serve as the synchronous hooks of later versions.

import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import type { MessagePort } from "node:worker_threads";
import type * as Sucrase from "sucrase";

export interface HookSettings {
  /** The URL of each of perpkit's entries, in the copy that is running. */
  readonly entries: Readonly<Record<string, string>>;
  /** Is told the URL of each file of the user's that is loaded. */
  readonly port: MessagePort;
}

interface Context {
  readonly parentURL?: string | undefined;
}

interface ParseError extends Error {
  readonly pos?: number;
}

interface ParserState {
  readonly error: ParseError | null;
  restoreFromSnapshot(snapshot: unknown): void;
}

type Next<Result> = (name: string, context: Context) => Result;

const TYPESCRIPT = /\.m?ts$/;
const ENDINGS = [".ts", ".mts", ".js", ".mjs", "/index.ts", "/index.js"];

export const url: string = import.meta.url;

const require = createRequire(url);
let settings: HookSettings | undefined;

export function initialize(given: HookSettings): void {
  settings = given;
}

export function resolve<Result>(specifier: string, context: Context, next: Next<Result>): Result | object {
  const { parentURL } = context;
  const entries = settings?.entries ?? {};
  if (Object.hasOwn(entries, specifier)) return { url: entries[specifier], shortCircuit: true };
  if (!/^\.\.?(\/|$)/.test(specifier) || !parentURL || !isUsers(parentURL)) return next(specifier, context);
  const stem = specifier.replace(/\/$/, "");
  const typed = specifier.replace(/\.(m?)js$/, ".$1ts");
  // As for the TypeScript compiler, the source comes before a file that was once built from it.
  const named = TYPESCRIPT.test(parentURL) ? [typed, specifier] : [specifier, typed];
  const found = [...named, ...ENDINGS.map((ending) => stem + ending)].find((name) =>
    isFile(new URL(name, parentURL)),
  );
  return next(found ?? specifier, context);
}

export function load<Result>(address: string, context: Context, next: Next<Result>): Result | object {
  if (!isUsers(address)) return next(address, context);
  settings?.port.postMessage(address);
  if (!TYPESCRIPT.test(new URL(address).pathname)) return next(address, context);
  return { format: "module", source: javaScriptOf(fileURLToPath(address)), shortCircuit: true };
}

/** A file's text without its types. Every line stays where it was, so stack traces need no source map. */
export function javaScriptOf(path: string): string {
  const text = readFileSync(path, "utf8").replace(/^\uFEFF/, "");
  if (!TYPESCRIPT.test(path)) return text;
  try {
    return strip(text);
  } catch (first) {
    const { message, pos } = furthestError(text, first as ParseError);
    const lines = text.slice(0, pos).split("\n");
    const place = pos === undefined ? "" : `:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1}`;
    throw new SyntaxError(`${path}${place}: ${message.replace(/ \(\d+:\d+\)$/, "")}`);
  }
}

function strip(text: string): string {
  const { transform }: typeof Sucrase = require("sucrase");
  return transform(text, { transforms: ["typescript"], disableESTransforms: true }).code;
}

/**
 * Sucrase backs out of an arrow function whose body it cannot parse, and then blames the arrow. It has no way to ask
 * for the error that it discarded, so the text is parsed again with an ear on its parser.
 */
function furthestError(text: string, reported: ParseError): ParseError {
  let furthest = reported;
  let stopListening: (() => void) | undefined;
  try {
    const parser: ParserState = require("sucrase/dist/parser/tokenizer/state.js").default.prototype;
    const { restoreFromSnapshot } = parser;
    parser.restoreFromSnapshot = function (snapshot) {
      if (this.error && (this.error.pos ?? 0) > (furthest.pos ?? 0)) furthest = this.error;
      restoreFromSnapshot.call(this, snapshot);
    };
    stopListening = () => Object.assign(parser, { restoreFromSnapshot });
    strip(text);
  } catch {
    // The parse fails again, as it must. If it is the parser that has changed, the reported error stands.
  }
  stopListening?.();
  return furthest;
}

function isUsers(address: string): boolean {
  return address.startsWith("file:") && (!address.includes("/node_modules/") || TYPESCRIPT.test(address));
}

function isFile(address: URL): boolean {
  try {
    return statSync(address).isFile();
  } catch {
    return false;
  }
}
