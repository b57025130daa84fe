import { readText } from "@perpkit/connect/env-file";
import { isLeft } from "@perpkit/core/adapter";
import { UsageError } from "../exit.js";

/** Values stay text, so that an amount reaches `Decimal.from` with every digit. */
export type Params = Readonly<Record<string, string>>;

/** The parameters of a file, overridden by those of the command line. */
export function readParams(given: readonly string[], file: string | undefined): Params {
  const fromFile = file === undefined ? [] : linesOf(file);
  return Object.fromEntries([...parse(fromFile), ...parse(given.map((text) => ["--param", text]))]);
}

type Placed = readonly [place: string, text: string];

function parse(settings: readonly Placed[]): Map<string, string> {
  const params = new Map<string, string>();
  for (const [place, text] of settings) {
    const [, name, value = ""] = /^([\p{L}\p{N}_.-]+)=(.*)$/su.exec(text) ?? [];
    if (name === undefined)
      throw new UsageError(`${place}: Write name=value, such as size=0.01, not "${text}".`);
    if (params.has(name)) throw new UsageError(`${place}: ${name} is given twice.`);
    params.set(name, value);
  }
  return params;
}

function linesOf(file: string): Placed[] {
  const text = readText(file);
  if (isLeft(text)) throw new UsageError(`Cannot read ${file}. ${text.left.message}`);
  return text.right
    .split("\n")
    .map((line, index): Placed => [`${file}:${index + 1}`, line.trim().replace(/\s*=\s*/, "=")])
    .filter(([, line]) => line !== "" && !line.startsWith("#"));
}
