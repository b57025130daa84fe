// Follows a page as its reader would: saves its files, types its commands and compares what they print.
//
// A block whose first line names a file is saved. Each line of an `sh` block is run, and a `text` block
// after it is what they must print. There `…` stands for any text in a line, or on its own for any lines,
// and `^C` is where the reader presses Ctrl-C. An `sh` block can be marked:
//   background  it is left running, as in another terminal
//   fails       its exit code is not 0
//   no-run      it is not run, as it needs a real venue
// A block that begins with `npm` installs something, and is left to the package check.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Block, Page } from "./pages.js";

/** The moment at which the pages' dates were printed. */
const START = Date.UTC(2026, 0, 15, 12, 0, 1);
const COMMAND_MS = 90_000;

function patternOf(shown: string): string {
  const lineOf = (line: string) => line.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replaceAll("…", ".*");
  return shown.replace(/^(.*)\n/gm, (_, line) => (line === "…" ? "(?:.*\\n)*?" : `${lineOf(line)} *\\n`));
}

function start(commands: string, cwd: string, shiftMs: number) {
  const shift = `const{now}=Date;Date.now=()=>now()+${shiftMs}`;
  // The last command replaces the shell, so that Ctrl-C and the exit code are its own.
  const script = commands.replaceAll("\\\n", "").replace(/^npx /gm, "").replace(/.*\n$/, "exec $&");
  const child = spawn("sh", ["-ec", `exec 2>&1\n${script}`], {
    cwd,
    timeout: COMMAND_MS,
    killSignal: "SIGKILL",
    stdio: ["ignore", "pipe", "inherit"],
    env: {
      PATH: [join(cwd, "../node_modules/.bin"), join(process.execPath, ".."), process.env.PATH].join(
        delimiter,
      ),
      NO_COLOR: "1",
      NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(shift)}`,
    },
  });
  let output = "";
  child.stdout.setEncoding("utf8").on("data", (text) => {
    output += text;
  });
  const ended = once(child, "close");
  return {
    child,
    ended,
    output: () => output,
    /** Resolves once it has printed this, or has ended. */
    async prints(shown: string): Promise<void> {
      const pattern = new RegExp(`^${patternOf(shown)}`);
      let isOver = false;
      while (!isOver && !pattern.test(output))
        isOver = await Promise.race([ended.then(() => true), once(child.stdout, "data").then(() => false)]);
    },
  };
}

/** Returns how many blocks of commands it ran. */
export async function follow({ path, blocks }: Page, folder: string): Promise<number> {
  const running: ReturnType<typeof start>[] = [];
  let shiftMs = 0;
  let count = 0;

  async function type({ text, marks, line }: Block, shown: string): Promise<void> {
    // Each command starts at the same moment, unless it must share a server's clock.
    if (running.length === 0) shiftMs = START - Date.now();
    const command = start(text, folder, shiftMs);
    const [before = "", after] = shown.split("^C\n");
    const staysUp = marks.includes("background");
    if (staysUp) running.push(command);
    if (staysUp || after !== undefined) await command.prints(before);
    if (after !== undefined) command.child.kill("SIGINT");
    const [code] = staysUp ? [command.child.exitCode ?? 0] : await command.ended;
    const matches = new RegExp(`^${patternOf(before + (after ?? ""))}$`).test(command.output());
    if (!matches || (code !== 0) !== marks.includes("fails"))
      throw new Error(
        `${path}:${line} ended with ${code}. The page shows:\n${shown}\nIt printed:\n${command.output()}`,
      );
    count++;
  }

  try {
    for (const [index, block] of blocks.entries()) {
      const next = blocks[index + 1];
      if (block.language !== "sh") {
        if (block.file) writeFileSync(join(folder, block.file), block.text);
      } else if (!block.marks.includes("no-run") && !block.text.startsWith("npm ")) {
        await type(block, next?.language === "text" ? next.text : "");
      }
    }
    return count;
  } finally {
    for (const { child } of running) child.kill("SIGINT");
    await Promise.all(running.map(({ ended }) => ended));
  }
}
