import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Duplex } from "node:stream";
import { connect } from "perpkit";
import { createSimulator } from "perpkit/simulator";
import { describe, expect, it, onTestFinished } from "vitest";
import { bundled } from "../bundled.js";
import { failureOf, INVERSE, WIRE_VENUES } from "../support.js";
import { BID, CALLS, on, serve, start, turnstile, until } from "./support.js";

describe.each(WIRE_VENUES)("close on %s", (venue) => {
  it("leaves a sent order in doubt, and aborts the rest unsent", async () => {
    const { store } = turnstile();
    const { exchange, simulator, engine } = await start(venue, { rateLimit: { store } });
    simulator.faults.next("hang_after", on(CALLS[venue].place));
    const calls = [exchange.placeOrder(BID), exchange.placeOrder(BID), exchange.getTicker(INVERSE)].map(
      failureOf,
    );
    await until(() => engine.orders().length === 1);
    await exchange.close();
    const errors = await Promise.all([...calls, failureOf(exchange.placeOrder(BID))]);
    expect(errors.map(({ kind }) => kind)).toEqual(["outcome_unknown", "aborted", "aborted", "aborted"]);
    expect(engine.orders()).toMatchObject([{ status: "open" }]);
  });
});

it("starts no request after close, at whichever tick of a call that comes", async () => {
  const { config, simulator } = await start("bybit");
  simulator.faults.set({ rate: 1, kinds: ["hang_before"], match: "POST" });
  for (let ticks = 0; ticks < 20; ticks++) {
    const exchange = await connect({ ...config, timeoutMs: 3_600_000 });
    const placing = failureOf(exchange.placeOrder(BID));
    for (let tick = 0; tick < ticks; tick++) await undefined;
    await exchange.close();
    expect(["aborted", "outcome_unknown"]).toContain((await placing).kind);
  }
});

it("sends nothing when connecting is aborted beforehand", async () => {
  const simulator = createSimulator();
  const config = { ...simulator.config("bybit"), fetch: simulator.fetch };
  const error = await failureOf(connect(config, { signal: AbortSignal.abort() }));
  expect([error.kind, simulator.stats.requests]).toEqual(["aborted", 0]);
});

it("lets a process exit that had hung requests, queues, streams, waits and a silent proxy", async () => {
  const simulator = createSimulator({ rateLimits: false });
  const server = await simulator.listen();
  onTestFinished(() => server.close());
  const proxy = await serve();
  const tunnels: Duplex[] = [];
  proxy.server.on("connect", (_request, socket) => tunnels.push(socket.on("error", () => {})));
  onTestFinished(() => {
    for (const tunnel of tunnels) tunnel.destroy();
  });

  const configs = [
    ...WIRE_VENUES.map((venue) => server.config(venue)),
    { ...server.config("bybit"), transport: "direct", orderEntry: "socket", rateLimit: false },
    { venue: "paper", tickMs: 100 },
  ];
  const stuck = { ...server.config("bybit"), proxy: proxy.url, rateLimit: false };
  const script = bundled("test/faults/busy-then-close.ts");
  const child = spawn(process.execPath, [script, JSON.stringify({ configs, stuck })], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  onTestFinished(() => void child.kill());
  const exit = once(child, "exit");
  await Promise.race([once(child.stdout, "data"), exit]);

  simulator.faults.set({ rate: 1, kinds: ["hang_before", "stalled"] });
  child.stdin.write("go");
  await until(() => simulator.stats.faults >= 60 && tunnels.length > 0);
  child.stdin.end();
  expect(await exit).toEqual([0, null]);
});
