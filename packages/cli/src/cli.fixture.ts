import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PassThrough, Writable } from "node:stream";
import { createSimulator, type SimulatorOptions, type WireVenue } from "@perpkit/simulator";
import { onTestFinished, vi } from "vitest";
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
  const done = run(args, terminal, "1.2.3").then((code) => ({
    code,
    ...seen,
    json: () => JSON.parse(seen.out),
  }));
  onTestFinished(async () => {
    interrupt.abort();
    await done;
  });
  const shown = (text: string) => vi.waitUntil(() => (seen.out + seen.err).includes(text), 30_000);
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
