// Lints the tarballs, and uses each separate package by itself.

import assert from "node:assert";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { run } from "../run.js";
import { libraries, manifestOf, ROOT } from "../workspace.js";
import type { Scratch } from "./scratch.js";
import { checkReport } from "./use.js";

const TOOLS = join(ROOT, "packages/tooling/node_modules/.bin");

function lint(tarball: string, hasTypes: boolean): void {
  run(ROOT, join(TOOLS, "publint"), "run", "--strict", tarball);
  // The profile leaves out resolvers from before require() could load ES modules.
  if (hasTypes) run(ROOT, join(TOOLS, "attw"), "--profile", "esm-only", tarball);
}

function withImports(library: string): string[] {
  const names = Object.keys(manifestOf(join(ROOT, "packages", library)).dependencies ?? {});
  const ours = names
    .filter((name) => name.startsWith("@perpkit/"))
    .map((name) => name.slice("@perpkit/".length));
  return [...new Set([library, ...ours.flatMap(withImports)])];
}

export function checkLint(scratch: Scratch): string {
  lint(scratch.tarball(), true);
  return "The tarball lints clean";
}

export function checkLibraries(scratch: Scratch): string {
  scratch.needPnpm();
  const tarballOf = (library: string): string => join(scratch.root, `${library}.tgz`);
  // Only pnpm turns workspace ranges into versions.
  for (const library of libraries())
    run(join(scratch.clone(), "packages", library), "pnpm", "pack", "--out", tarballOf(library));
  for (const library of libraries()) {
    const { name, exports } = manifestOf(join(ROOT, "packages", library));
    lint(tarballOf(library), exports !== undefined);
    const app = scratch.app(`library-${library}`, ...withImports(library).map(tarballOf));
    assert.ok(existsSync(join(app, "node_modules", name, "LICENSE")), `${name} has no licence file.`);
    if (!exports) assert.match(run(app, "npx", "perpkit", "--help"), /doctor/);
    else assert.notEqual(run(app, "node", "--print", `Object.keys(require("${name}")).length`), "0");
    if (library === "connect") checkReport(app, name, "@perpkit/backtest");
  }
  return `Each of the ${libraries().length} separate packages packs, lints clean and loads by itself`;
}
