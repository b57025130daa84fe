// Runs the programs of test/runtimes, and the command, on the packed library under Bun and Deno.

import assert from "node:assert";
import { spawn } from "node:child_process";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { runToEnd, withApp } from "./fixture-app.js";

interface Runtime {
  /** The makers' npm package. */
  readonly spec: string;
  /** The scope of the packages that hold its binaries, and a binary's path in one. */
  readonly scope: string;
  readonly binary: string;
  /** These keep it from fetching modules. */
  readonly flags: readonly string[];
}

const RUNTIMES: readonly Runtime[] = [
  { spec: "bun@1.5.0", scope: "@oven", binary: "bin/bun", flags: ["--no-install"] },
  {
    spec: "deno@2.9.6",
    scope: "@deno",
    binary: "deno",
    flags: [
      ...["run", "--cached-only", "--no-remote", "--node-modules-dir=manual", "--no-prompt"],
      ...["--allow-net=127.0.0.1", "--allow-env", "--allow-read=.", "--allow-write=."],
    ],
  },
];

const PROGRAMS = ["in-process", "loopback", "faults", "proxy", "unclosed"];
const COMMAND = "node_modules/perpkit/dist/cli.js";

/** No update checks, crash reports or telemetry. Nothing is inherited, so neither is a proxy. */
const QUIET = {
  DENO_NO_UPDATE_CHECK: "1",
  DO_NOT_TRACK: "1",
  BUN_ENABLE_CRASH_REPORTING: "0",
  NO_COLOR: "1",
};

/** Install scripts are off, as Bun's may download, so the binary is taken from where npm put it. */
function binaryOf(app: string, { spec, scope, binary }: Runtime): string {
  const folder = join(app, "node_modules", scope);
  const names = existsSync(folder) ? readdirSync(folder).sort() : [];
  const found = names.map((name) => join(folder, name, binary)).find((path) => existsSync(path));
  assert.ok(found, `${spec} has no binary for this platform.`);
  return found;
}

function check(app: string, runtime: Runtime): void {
  const start = (...args: string[]): string =>
    runToEnd(app, [binaryOf(app, runtime), ...runtime.flags, ...args], {
      ...QUIET,
      HOME: join(app, "home"),
      TMPDIR: app,
    });
  for (const name of PROGRAMS) assert.equal(start(`${name}.ts`), "done", `${name}.ts under ${runtime.spec}`);
  assert.equal(JSON.parse(start(COMMAND, "demo", "--json")).agree, true);
  console.log(`${runtime.spec} runs ${PROGRAMS.join(", ")} and the demo, and exits by itself`);
}

await withApp(
  "test/runtimes",
  RUNTIMES.map(({ spec }) => spec),
  async (app) => {
    const args = [COMMAND, "simulate", "--json", "--tick", "0"];
    const simulate = spawn("node", args, { cwd: app, stdio: ["ignore", "pipe", "ignore"] });
    try {
      const { value } = await createInterface(simulate.stdout)[Symbol.asyncIterator]().next();
      assert.ok(value, "perpkit simulate printed nothing.");
      writeFileSync(join(app, "served.json"), JSON.stringify(JSON.parse(value).configs));
      for (const runtime of RUNTIMES) check(app, runtime);
    } finally {
      simulate.kill();
    }
  },
);
