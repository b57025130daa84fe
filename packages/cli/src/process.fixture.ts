import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { LINEAR, printed, scratch, unwrapped } from "./cli.fixture.js";

export const BUILT = join(import.meta.dirname, "../../../dist/cli.js");
export const START = Date.UTC(2025, 0, 1);

/** Flat one-minute candles at 100, 101, 102 and so on. */
export const rising = (count: number) =>
  ["time,open,high,low,close,volume"]
    .concat(
      Array.from({ length: count }, (_, n) => [START + n * 60_000, ...Array(4).fill(100 + n), 5].join()),
    )
    .join("\n");

const BACKTEST = `venue: backtest
history:
  - symbol: ${LINEAR}
    candles: candles.csv
    tickSize: 0.1
    quantityStep: 0.001
fees: { maker: 0, taker: 0 }
slippageTicks: 0
`;

/** A user's folder, with no package.json and no node_modules, and the built command to run in it. */
export function project(files: Record<string, string> = {}, command = [process.execPath, BUILT]) {
  const folder = scratch();
  const all = {
    "paper.yaml": "venue: paper",
    "backtest.yaml": BACKTEST,
    "candles.csv": rising(10),
    ...files,
  };
  for (const [name, text] of Object.entries(all)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  function launch(...args: string[]) {
    const child = spawn(command[0]!, [...command.slice(1), ...args], { cwd: folder });
    const seen = { out: "", err: "" };
    child.stdout.on("data", (chunk) => (seen.out += chunk));
    child.stderr.on("data", (chunk) => (seen.err += chunk));
    const done = once(child, "close").then(([code, signal]) => ({ code, signal, ...printed(seen) }));
    onTestFinished(async () => {
      child.kill("SIGKILL");
      await done;
    });
    const shown = (text: string) => vi.waitUntil(() => unwrapped(seen.out + seen.err).includes(text), 30_000);
    return { child, done, shown };
  }
  const run = (file: string, config: string, ...args: string[]) =>
    launch("run", file, "-c", config, ...args).done;
  return { folder, launch, run, path: (name: string) => join(folder, name) };
}
