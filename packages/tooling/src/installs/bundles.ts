// Bundles apps by the commands of the recipe, and runs them where there is no node_modules.

import assert from "node:assert";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { run } from "../run.js";
import { manifestOf, ROOT } from "../workspace.js";
import { withRedis } from "./beside.js";
import { commandOf, commandsOf, type, writeFilesOf } from "./page.js";
import { fixture, type Scratch } from "./scratch.js";

const PAGE = "docs/recipes/bundling.md";
const RESULTS = ["60000", "127.0.0.1", "paper", "9"];
const PACKAGES = ["ws", "ws", "yaml", "yauzl"];

export function checkBundles(scratch: Scratch): string {
  const app = scratch.install(
    scratch.app("bundled", `esbuild@${manifestOf(ROOT).devDependencies?.esbuild}`, "ioredis"),
  );
  writeFilesOf(PAGE, app);
  for (const { command, comment } of commandsOf(PAGE)) type(app, command, comment);

  function bundle(command: string, program: string): string {
    cpSync(join(app, fixture(app, program)), join(app, "app.ts"));
    type(app, command);
    return /--outfile=(\S+)/.exec(command)?.[1] ?? "";
  }

  const deployed = scratch.app("deployed");
  fixture(deployed, "bars.zip");
  function outputOf(command: string): string[] {
    const file = bundle(command, "bundled.mjs");
    cpSync(join(app, file), join(deployed, file));
    return run(deployed, "node", file).split("\n");
  }

  const [commonJs, esm] = [commandOf(PAGE, /--format=cjs/), commandOf(PAGE, /--format=esm/)];
  const [bare = "", banner = ""] = esm.split(/ \\\n\s*/);
  // The banner as most write it must not collide with the bundle's own imports.
  const usual = esm.replace(" as makeRequire", "").replace("makeRequire", "createRequire");
  for (const command of [commonJs, esm, usual]) {
    assert.deepEqual(outputOf(command), [...RESULTS, ...RESULTS]);
    withRedis(app, bundle(command, "redis.mjs"));
  }

  const errors = outputOf(bare);
  for (const [index, name] of [...PACKAGES, ...PACKAGES].entries()) {
    const error = errors[index] ?? "";
    assert.match(error, new RegExp(`^config: .*The package ${name} could not be loaded: Dynamic require`));
    assert.ok(error.includes(banner), `The error's banner is not the recipe's: ${error}`);
  }
  return "Bundles run as CommonJS and as ES modules, or give the banner that they lack";
}
