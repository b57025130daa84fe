// The compiler writes an inferred type into an app's declarations only if it has loaded an entry that exports it.
// `perpkit/inferred` is that entry for the types that have no public name, such as the rows of a `native` reply.

import { readFileSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import { ROOT } from "./workspace.js";

const DIST = join(ROOT, "dist");

/** Its names are for the compiler alone, so the reference and the list of promised exports leave it out. */
export const INFERRED: string = "./inferred";

/** The entries whose types an Exchange hands out, such as a backtest's report. Their names are preferred. */
const HANDED_OUT = ["./adapter", "./backtest", "./simulator"];

/** The lines by which the main entry's declarations have the compiler load those entries. */
export const LOAD_INFERRED: string = [...HANDED_OUT, INFERRED]
  .map((entry) => `import type {} from "${entry}.js";\n`)
  .join("");

/** Exports every type in the files that those entries import, each under a name made of its path. */
export function writeInferredEntry(): void {
  const modules = new Set(["index", ...HANDED_OUT.map((entry) => posix.normalize(entry))]);
  const lines: string[] = [];
  for (const module of modules) {
    const text = readFileSync(join(DIST, `${module}.d.ts`), "utf8");
    for (const [, path = ""] of text.matchAll(/(?:from |import\()"(\.[^"]*)\.js"/g))
      if (path !== INFERRED) modules.add(posix.join(posix.dirname(module), path));
    const prefix = module.replace(/^types/, "").replace(/\W/g, "_");
    const types = [...text.matchAll(/^export (?:interface|type|declare (?:abstract )?class) (\w+)/gm)];
    const names = types.map(([, name]) => `${name} as ${prefix}_${name}`);
    if (names.length > 0) lines.push(`export type { ${names.join(", ")} } from "./${module}.js";\n`);
  }
  writeFileSync(join(DIST, `${INFERRED}.d.ts`), lines.sort().join(""));
  writeFileSync(join(DIST, `${INFERRED}.js`), "export {};\n");
}
