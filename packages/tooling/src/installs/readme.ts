// The README's install lines, as typed.

import assert from "node:assert";
import { lstatSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { checkDoctor } from "../check-doctor.js";
import { run } from "../run.js";
import { ROOT } from "../workspace.js";
import { commandOf, type } from "./page.js";
import { fixture, type Scratch } from "./scratch.js";
import { checkUse } from "./use.js";

const MAX_INSTALL_BYTES = 15_000_000;

function filesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) => join(folder, file));
}

function checkSize(app: string): string {
  const bytes = filesIn(join(app, "node_modules"))
    .map((file) => lstatSync(file))
    .reduce((sum, stat) => sum + (stat.isFile() ? stat.size : 0), 0);
  assert.ok(bytes <= MAX_INSTALL_BYTES, `The install has ${bytes} bytes.`);
  return `${(bytes / 1e6).toFixed(1)} MB with its dependencies`;
}

/** The source maps tell which libraries the build really took in. */
function checkLicences(installed: string): void {
  assert.match(readFileSync(join(installed, "LICENSE"), "utf8"), /^MIT License\s+.*the perpkit authors/);
  const inlined = filesIn(join(installed, "dist"))
    .filter((file) => file.endsWith(".js.map"))
    .flatMap((file): string[] => JSON.parse(readFileSync(file, "utf8")).sources)
    .flatMap((source) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(source)?.[1] ?? []);
  assert.ok(inlined.includes("big.js"));
  const notices = readFileSync(join(installed, "dist/THIRD-PARTY-LICENSES.md"), "utf8");
  for (const name of new Set([...inlined, "uplot"]))
    assert.ok(notices.includes(`# ${name}\n`), `The package has ${name} in it, but not its licence.`);
}

export async function checkNpm(scratch: Scratch): Promise<string> {
  const app = scratch.install(scratch.app("npm-app"));
  checkUse(app);
  checkLicences(join(app, "node_modules/perpkit"));
  run(app, "node", fixture(app, "without-libraries.mjs"));
  run(app, "npx", "perpkit", "demo");
  await checkDoctor(app);
  return `npm installs the tarball: ${checkSize(app)}`;
}

export function checkPnpm(scratch: Scratch): string {
  const app = scratch.install(scratch.app("pnpm-app"), "pnpm");
  checkUse(app);
  run(app, "node", fixture(app, "without-libraries.mjs"));
  return "pnpm installs the tarball";
}

function installFromGit(scratch: Scratch, manager: string): string {
  const app = scratch.app(`${manager}-git`);
  const line = commandOf("README.md", new RegExp(`^${manager} (install|add) .*git\\+`))
    .replaceAll("<url>", pathToFileURL(ROOT).href)
    .replaceAll("<commit>", run(ROOT, "git", "rev-parse", "HEAD"));
  type(app, line);
  checkUse(app);
  return app;
}

export function checkNpmGit(scratch: Scratch): string {
  return `npm installs the git URL: ${checkSize(installFromGit(scratch, "npm"))}`;
}

export function checkPnpmGit(scratch: Scratch): string {
  scratch.needPnpm();
  installFromGit(scratch, "pnpm");
  return "pnpm installs the git URL";
}
