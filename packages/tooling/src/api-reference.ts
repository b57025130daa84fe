// Checks that the built declarations have hover text, and that docs/reference says what they say. With --write, it
// rewrites docs/reference.

import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { INFERRED } from "./inferred.js";
import { withoutHoverText } from "./reference/hover.js";
import { referenceOf } from "./reference/reference.js";
import { Surface } from "./reference/surface.js";
import { manifestOf, ROOT } from "./workspace.js";

const FOLDER = join(ROOT, "docs/reference");

const entries = new Map(
  Object.entries(manifestOf(ROOT).exports ?? {}).flatMap(([path, entry]) =>
    typeof entry === "string" || path === INFERRED
      ? []
      : [[`perpkit${path.slice(1)}`, join(ROOT, entry.default.replace(/\.js$/, ".d.ts"))] as const],
  ),
);
const program = ts.createProgram([...entries.values()], {
  strict: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2023,
  lib: ["lib.es2023.d.ts"],
  types: [],
});
const surface = new Surface(program, entries);
const files = referenceOf(surface);

if (process.argv.includes("--write")) {
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER);
  for (const [name, text] of files) writeFileSync(join(FOLDER, name), text);
}

const present = existsSync(FOLDER) ? readdirSync(FOLDER) : [];
const stale = [...new Set([...files.keys(), ...present])].filter(
  (name) => !present.includes(name) || readFileSync(join(FOLDER, name), "utf8") !== files.get(name),
);
if (stale.length > 0) {
  console.error(`docs/reference is out of date (${stale.join(", ")}). Run \`npm run api\` and commit it.`);
  process.exitCode = 1;
}

const bare = new Set(withoutHoverText(surface).map(({ name, source }) => `  ${name} (${source})`));
if (bare.size > 0) {
  console.error(`These have no hover text. Give each a doc comment:\n${[...bare].join("\n")}`);
  process.exitCode = 1;
}
