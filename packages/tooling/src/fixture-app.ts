// An app outside the checkout, made of a folder of fixtures and the packed library.

import assert from "node:assert";
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { run } from "./run.js";
import { ROOT } from "./workspace.js";

const PATIENCE_MS = 300_000;

/** Installs the tarball that the command line names, or else a new one, and removes the app after its use. */
export async function withApp(
  fixtures: string,
  packages: readonly string[],
  use: (app: string) => Promise<void> | void,
): Promise<void> {
  const app = mkdtempSync(join(tmpdir(), "perpkit-app-"));
  try {
    const given = process.argv[2];
    const tarball = given
      ? resolve(given)
      : join(app, run(ROOT, "npm", "pack", "--silent", "--pack-destination", app));
    cpSync(join(ROOT, fixtures), app, { recursive: true });
    writeFileSync(join(app, "package.json"), '{ "type": "module" }');
    run(app, "npm", "install", "--prefer-offline", "--ignore-scripts", "--no-audit", tarball, ...packages);
    await use(app);
  } finally {
    rmSync(app, { recursive: true, force: true });
  }
}

/** Runs a program that must succeed without a warning and exit by itself, and returns what it printed. */
export function runToEnd(
  app: string,
  command: readonly string[],
  env: NodeJS.ProcessEnv = process.env,
): string {
  const [file = "", ...args] = command;
  const options = { cwd: app, env, encoding: "utf8", timeout: PATIENCE_MS, killSignal: "SIGKILL" } as const;
  const { status, error, stdout, stderr } = spawnSync(file, args, options);
  const outcome = error ? `did not end by itself (${error.message})` : `exited with ${status}`;
  assert.ok(status === 0 && stderr === "", `${command.join(" ")} ${outcome}:\n${stdout}${stderr}`);
  return stdout.trim();
}
