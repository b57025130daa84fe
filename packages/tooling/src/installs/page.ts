// The checks take their commands and files from the manual, so that it cannot drift from what works.

import assert from "node:assert";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { run } from "../run.js";
import { ROOT } from "../workspace.js";

/** A line of an `sh` block. */
export interface Typed {
  readonly command: string;
  readonly comment: string | undefined;
}

export function commandsOf(page: string): Typed[] {
  const blocks = [...readFileSync(join(ROOT, page), "utf8").matchAll(/^```sh\b.*\n((?:.*\n)*?)```$/gm)];
  return blocks
    .flatMap(([, body = ""]) => body.trim().split(/(?<!\\)\n/))
    .map((line) => line.split(/\s+# /))
    .map(([command = "", comment]) => ({ command, comment }));
}

/** The one command of a page that matches. */
export function commandOf(page: string, pattern: RegExp): string {
  const [found, ...others] = new Set(
    commandsOf(page).flatMap(({ command }) => (pattern.test(command) ? command : [])),
  );
  assert.ok(found && others.length === 0, `${page} must have exactly one command that matches ${pattern}.`);
  return found;
}

/** Runs a command as a shell would. Its comment, if given, must be a line of its output. */
export function type(folder: string, command: string, comment?: string): string {
  const output = run(folder, "sh", "-c", command);
  assert.ok(!comment || output.split("\n").includes(comment), `${command} printed:\n${output}`);
  return output;
}

/** Writes each block that follows a line of file names, such as "`a/b.json`, `c.json`:". */
export function writeFilesOf(page: string, folder: string): void {
  const blocks = readFileSync(join(ROOT, page), "utf8").matchAll(/^`(.+)`:\n\n```.*\n((?:.*\n)*?)```$/gm);
  for (const [, names = "", text = ""] of blocks) {
    for (const name of names.split("`, `")) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text);
    }
  }
}
