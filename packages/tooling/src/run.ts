import assert from "node:assert";
import { spawnSync } from "node:child_process";

/** Runs a command that must exit with a given code, and returns what it printed. */
export function runExpecting(code: number, cwd: string, command: string, ...args: string[]): string {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: "utf8" });
  assert.equal(status, code, `${command} ${args.join(" ")} exited with ${status}:\n${stdout}${stderr}`);
  return stdout.trim();
}

/** Runs a command that must succeed, and returns what it printed. */
export function run(cwd: string, command: string, ...args: string[]): string {
  return runExpecting(0, cwd, command, ...args);
}
