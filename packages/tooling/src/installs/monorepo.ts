// Builds the monorepo of the recipe from the files and commands on its page.

import assert from "node:assert";
import { spawn } from "node:child_process";
import { cpSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { checkTestLibraries, withRedis } from "./beside.js";
import { commandsOf, type, writeFilesOf } from "./page.js";
import { fixture, type Scratch, TARBALL } from "./scratch.js";

const PAGE = "docs/recipes/monorepo.md";
const SERVED = ["bybit", "okx"];

/** Runs the page's `perpkit simulate`, and all that it starts, for as long as `use` takes. */
async function serving(root: string, command: string, use: () => void): Promise<void> {
  const server = spawn("sh", ["-c", command], { cwd: root, stdio: "ignore", detached: true });
  try {
    for (
      let looks = 0;
      !SERVED.every((venue) => existsSync(join(root, `apps/bot/venues/${venue}.yaml`)));
      looks++
    ) {
      assert.ok(server.exitCode === null && looks < 600, `${command} wrote no configs.`);
      await setTimeout(200);
    }
    use();
  } finally {
    if (server.pid && server.exitCode === null) process.kill(-server.pid);
  }
}

export async function checkMonorepo(scratch: Scratch): Promise<string> {
  scratch.needPnpm();
  const root = scratch.app("monorepo");
  writeFilesOf(PAGE, root);
  cpSync(scratch.tarball(), join(root, "vendor", TARBALL));
  writeFileSync(join(root, ".npmrc"), "hoist=false\n");

  const commands = commandsOf(PAGE);
  const serves = commands.findIndex(({ command }) => command.includes("perpkit simulate"));
  const trades = commands.slice(serves + 1);
  assert.deepEqual(
    trades.map(({ comment }) => comment),
    SERVED.map((venue) => `Bought 0.01 BTC on ${venue}`),
  );
  for (const { command } of commands.slice(0, serves)) type(root, command);
  await serving(root, commands[serves]?.command ?? "", () => {
    for (const { command, comment } of trades) type(root, command, comment);
  });

  const installed = readdirSync(join(root, "node_modules/.pnpm"));
  const count = (name: string): number => installed.filter((folder) => folder.startsWith(`${name}@`)).length;
  assert.deepEqual([count("perpkit"), count("@types+node")], [1, 3]);
  assert.ok(!existsSync(join(root, "node_modules/.pnpm/node_modules/msw")), "pnpm has hoisted msw.");
  checkTestLibraries(join(root, "apps/lab"));
  // From the root, only the calling file leads to the app's ioredis.
  withRedis(root, join("apps/bot", fixture(join(root, "apps/bot"), "redis.mjs")));
  return "The monorepo has one copy of perpkit, type-checks, and trades on two venues";
}
