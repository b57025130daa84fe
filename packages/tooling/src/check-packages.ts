// Packs a fresh clone of the last commit, and installs and uses it outside the checkout as apps would.
// Name some parts to run only those. `--tarball <file>` takes that file in place of packing.

import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { checkBesideNewer, checkBesideOlder, checkCopies } from "./installs/beside.js";
import { checkBundles } from "./installs/bundles.js";
import { checkLibraries, checkLint } from "./installs/libraries.js";
import { checkMonorepo } from "./installs/monorepo.js";
import { checkNpm, checkNpmGit, checkPnpm, checkPnpmGit } from "./installs/readme.js";
import { Scratch } from "./installs/scratch.js";

const PARTS = new Map<string, (scratch: Scratch) => string | Promise<string>>([
  ["lint", checkLint],
  ["npm", checkNpm],
  ["pnpm", checkPnpm],
  ["npm-git", checkNpmGit],
  ["pnpm-git", checkPnpmGit],
  ["older", checkBesideOlder],
  ["newer", checkBesideNewer],
  ["copies", checkCopies],
  ["monorepo", checkMonorepo],
  ["bundles", checkBundles],
  ["libraries", checkLibraries],
]);

const { values, positionals } = parseArgs({
  options: { tarball: { type: "string" } },
  allowPositionals: true,
});
const unknown = positionals.find((name) => !PARTS.has(name));
if (unknown) throw new Error(`There is no part ${unknown}. The parts are: ${[...PARTS.keys()].join(", ")}.`);

const scratch = new Scratch(values.tarball && resolve(values.tarball));
for (const [name, check] of PARTS) {
  if (positionals.length > 0 && !positionals.includes(name)) continue;
  try {
    console.log(`${name}: ${await check(scratch)}`);
  } catch (error) {
    console.error(`${name} FAILED: ${error instanceof Error ? error.message : error}`);
    process.exitCode = 1;
  }
}
scratch.remove();
