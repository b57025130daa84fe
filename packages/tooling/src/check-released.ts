// Holds the packed library to what was written for release 0.1.0, commit 2ee944a, which test/released keeps.

import assert from "node:assert";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runToEnd, withApp } from "./fixture-app.js";
import { run } from "./run.js";
import { breaches, surfaceOf } from "./surface.js";

/** What an app had beside that release. */
const PACKAGES = [
  "@types/node@20.19.0",
  "fp-ts@2.16.11",
  "ioredis@5.9.3",
  "msw@2.15.0",
  "typescript@5.9.3",
  "vite@7.3.8",
  "vitest@4.1.12",
];

function checkExports(app: string): string {
  const released = readFileSync(join(app, "exports.txt"), "utf8").trim().split("\n");
  const faults = breaches(released, surfaceOf(app));
  // Declarations could name a value that the bundle lacks.
  const imports = released
    .map((line) => line.split(" "))
    .filter(([, , kind]) => kind === "value")
    .map(([entry, name], index) => `import { ${name} as _${index} } from "${entry}";`);
  assert.ok(faults.length === 0, faults.join("\n"));
  run(app, "node", "--input-type=module", "--eval", imports.join("\n"));
  return `All ${released.length} exports are there, with their members`;
}

function checkTypes(app: string): string {
  run(app, "node", "node_modules/typescript/bin/tsc");
  return "The programs and the adapter type-check";
}

function checkPrograms(app: string): string {
  const programs = readdirSync(join(app, "programs")).map((name) => name.replace(/\.ts$/, ".js"));
  for (const name of programs) runToEnd(app, ["node", join("out/programs", name)]);
  return `All ${programs.length} programs run, and end by themselves`;
}

function checkTests(app: string): string {
  const flags = ["--exclude=out/**", "--maxWorkers=2", "--testTimeout=60000", "--reporter=dot", "--no-color"];
  const report = run(app, "node", "node_modules/vitest/vitest.mjs", "run", ...flags);
  return `The adapter's conformance suite and the tests on the simulator: ${/Tests +(.*)/.exec(report)?.[1]}`;
}

await withApp("test/released", PACKAGES, (app) => {
  for (const check of [checkExports, checkTypes, checkPrograms, checkTests]) {
    try {
      console.log(check(app));
    } catch (error) {
      console.error(error instanceof Error ? error.message : error);
      process.exitCode = 1;
    }
  }
});
