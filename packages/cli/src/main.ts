#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { run } from "./program.js";

const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));

const SIGNALS = ["SIGINT", "SIGTERM"];
/** Under npx, one Ctrl-C arrives twice: from the terminal, and passed on by npm. */
const ECHO_MS = 100;
/** How long what a strategy left running may keep the process alive. */
const LINGER_MS = 1000;

// The first Ctrl-C lets a command report where it stands. With no listener left, the second ends the process
// even if it is stuck in a loop.
const interrupt = new AbortController();
function onSignal(): void {
  setTimeout(() => {
    for (const signal of SIGNALS) process.removeAllListeners(signal);
    interrupt.abort();
  }, ECHO_MS);
}
for (const signal of SIGNALS) process.on(signal, onSignal);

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

setInterval(() => {
  if (stdout.writableLength + stderr.writableLength === 0) process.exit();
}, LINGER_MS).unref();
