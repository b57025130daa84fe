import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PassThrough, Writable } from "node:stream";
import { stripVTControlCharacters } from "node:util";
import { createSimulator, type SimulatorOptions, type WireVenue } from "@perpkit/simulator";
import { expect, onTestFinished, vi } from "vitest";
import { run } from "./program.js";

export const WIRE_VENUES = ["bybit", "bybit-legacy", "futuresopenapi", "okx", "binance"] as const;
export const INVERSE = "BTC/USD:BTC";
export const LINEAR = "BTC/USDT:USDT";

export const ETHER = "ETH/USD:ETH";

export const market = (symbol: string, side: "buy" | "sell", quantity: number) =>
  ({ symbol, side, type: "market", quantity }) as const;
export const bid = (symbol: string) =>
  ({ symbol, side: "buy", type: "limit", price: 1000, quantity: 10 }) as const;

export function scratch(): string {
  const folder = mkdtempSync(join(tmpdir(), "perpkit-cli-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

export function configFile(config: object): string {
  const file = join(scratch(), "venue.json");
  writeFileSync(file, JSON.stringify(config));
  return file;
}

/** Joins the lines that were broken to fit, so that a test of wording does not depend on a path's length. */
export function unwrapped(text: string): string {
  return text.replace(/(?<=^(.+))\n(?: {2}| {30})(?=((?:\S*\d )*\S+))/gm, (gap, line, next) =>
    `${line} ${next}`.length > 80 ? " " : gap,
  );
}

/** What a command printed. Every test of one also checks that only JSON, or a lone word, passes 80 columns. */
export function printed(seen: { out: string; err: string }) {
  const lines = stripVTControlCharacters(`${seen.out}\n${seen.err}`.replaceAll("\x1b[H", "\n")).split(
    /[\r\n]/,
  );
  expect(lines.filter((line) => line.length > 80 && !/^[[{]|^\s*(# )?\S+$/.test(line))).toEqual([]);
  return {
    out: unwrapped(seen.out),
    err: unwrapped(seen.err),
    exact: seen,
    json: () => JSON.parse(seen.out),
  };
}

/** Starts a command on a terminal that a test can read, type into and interrupt. */
export function start(args: string[], isTTY = false) {
  vi.stubEnv("TERM", "xterm").stubEnv("NO_COLOR", "1").stubEnv("PERPKIT_CONFIG", undefined);
  const seen = { out: "", err: "" };
  const sink = (name: "out" | "err") => {
    const write = (chunk: Buffer, _: unknown, done: () => void) => {
      seen[name] += chunk;
      done();
    };
    return Object.assign(new Writable({ write }), { isTTY });
  };
  const interrupt = new AbortController();
  const stdin = Object.assign(new PassThrough(), { isTTY });
  const terminal = { stdin, stdout: sink("out"), stderr: sink("err"), signal: interrupt.signal };
  const done = run(args, terminal, "1.2.3").then((code) => ({ code, ...printed(seen) }));
  onTestFinished(async () => {
    interrupt.abort();
    await done;
  });
  const shown = (text: string) => vi.waitUntil(() => unwrapped(seen.out + seen.err).includes(text), 30_000);
  return { seen, stdin, done, shown, interrupt: () => interrupt.abort() };
}

export function perpkit(...args: string[]) {
  return start(args).done;
}

/** A simulator on loopback, and the command with a config for it. */
export async function serve(venue: WireVenue, options: SimulatorOptions = {}, fields: object = {}) {
  const simulator = createSimulator({ rateLimits: false, ...options });
  const server = await simulator.listen();
  onTestFinished(() => server.close());
  const file = configFile({ ...server.config(venue), rateLimit: false, ...fields });
  const cli = (...args: string[]) => perpkit(...args, "-c", file);
  return { simulator, engine: simulator.engine, faults: simulator.faults, server, file, cli };
}
