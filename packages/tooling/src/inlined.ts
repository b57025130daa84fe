import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./workspace.js";

/**
 * The all-in-one package carries its own copy of what every program loads. Read as dozens of separate
 * modules, mostly CommonJS, these take several times longer to start than the parts of them that we use.
 */
export const INLINED: readonly string[] = [
  "big.js",
  "fastest-levenshtein",
  "fp-ts",
  "io-ts",
  "ky",
  "lossless-json",
];

/** The ES module builds of fp-ts and io-ts, from which a bundler can drop what is unused. Node cannot load them. */
export const ES_BUILDS: Readonly<Record<string, string>> = {
  "fp-ts/lib": "fp-ts/es6",
  "io-ts": "io-ts/es6/index.js",
  "fastest-levenshtein": "fastest-levenshtein/esm/mod.js",
};

/** The licences that must travel with those copies, and with the charts in a backtest's report. */
export function licenceNotices(): string {
  const notices = [...INLINED, "uplot"].map((name) => {
    const folder = join(ROOT, "node_modules", name);
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    if (!file) throw new Error(`${name} has no licence file.`);
    return `# ${name}\n\n${readFileSync(join(folder, file), "utf8").trim()}\n`;
  });
  return notices.join("\n");
}
