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

type Next<Result> = (name: string, context: Context) => Result;

const TYPESCRIPT = /\.m?ts$/;
const ENDINGS = [".ts", ".mts", ".js", ".mjs", "/index.ts", "/index.js"];

export const url: string = import.meta.url;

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
  const { transform }: typeof Sucrase = createRequire(url)("sucrase");
  try {
    return transform(text, { transforms: ["typescript"], disableESTransforms: true }).code;
  } catch (error) {
    const [, problem, place] = /^(.*) \((\d+:\d+)\)$/s.exec((error as Error).message) ?? [];
    throw new SyntaxError(place ? `${path}:${place}: ${problem}` : `${path}: ${(error as Error).message}`);
  }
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
