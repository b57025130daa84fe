// perpkit beside an app's own vitest, msw and ioredis, and beside another copy of itself.

import assert from "node:assert";
import { spawnSync } from "node:child_process";
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "../run.js";
import { manifestOf, ROOT } from "../workspace.js";
import { fixture, type Scratch } from "./scratch.js";

/** Runs the msw handlers and one group of the conformance suite under the app's vitest. */
export function checkTestLibraries(app: string): void {
  const flags = ["--testTimeout=60000", "--reporter=verbose", "-t", "^msw |^paper, linear( >)? orders "];
  const report = run(
    app,
    "node",
    "node_modules/vitest/vitest.mjs",
    "run",
    fixture(app, "libraries.spec.ts"),
    ...flags,
  );
  assert.match(report, /✓ .*msw > /);
  assert.match(report, /✓ .*paper, linear > orders > /);
}

function compile(app: string, ...args: string[]): void {
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  run(app, "node", tsc, "--strict", "--skipLibCheck", "--module", "nodenext", ...args);
}

/** Runs a program that needs a Redis, unless this machine has none and may do without. */
export function withRedis(app: string, program: string): void {
  if (process.env.PERPKIT_REQUIRE_REDIS || !spawnSync("redis-server", ["--version"]).error)
    run(app, "node", program);
  else console.log(`Skipped ${program}, as redis-server is not on the path`);
}

export function checkBesideOlder(scratch: Scratch): string {
  const app = scratch.install(scratch.app("older", "vitest@3", "msw@2", "ioredis@5"));
  compile(app, "--noEmit", fixture(app, "handlers.mts"));
  checkTestLibraries(app);
  withRedis(app, fixture(app, "redis.mjs"));
  return "perpkit installs and works beside vitest 3, msw 2 and ioredis 5";
}

export function checkBesideNewer(scratch: Scratch): string {
  const app = scratch.install(scratch.app("newer", "vitest@5", "msw@3", "ioredis@6"));
  compile(app, "--noEmit", fixture(app, "handlers.mts"));
  withRedis(app, fixture(app, "redis.mjs"));
  if (Number.parseInt(process.versions.node, 10) < 22)
    return "perpkit installs beside vitest 5, msw 3 and ioredis 6. The first two were not run, as they need Node 22";
  checkTestLibraries(app);
  return "perpkit installs and works beside vitest 5, msw 3 and ioredis 6";
}

export function checkCopies(scratch: Scratch): string {
  const app = scratch.install(scratch.app("copies", "@types/node@20"));
  const second = join(app, "node_modules/perpkit-two");
  cpSync(join(app, "node_modules/perpkit"), second, { recursive: true });
  writeFileSync(join(second, "package.json"), JSON.stringify({ ...manifestOf(second), version: "99.0.0" }));
  compile(app, fixture(app, "copies.mts"));
  run(app, "node", "copies.mjs");
  return "Two copies take each other's values, in the type checker and at run time";
}
