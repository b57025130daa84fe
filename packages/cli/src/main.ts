#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { run } from "./program.js";

const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));

// The first Ctrl-C lets a command report where it stands. The second ends the process as usual.
const interrupt = new AbortController();
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => interrupt.abort());

// A reader such as `head` has seen enough.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  interrupt.abort();
});

const { stdin, stdout, stderr } = process;
process.exitCode = await run(
  process.argv.slice(2),
  { stdin, stdout, stderr, signal: interrupt.signal },
  version,
);
