import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { systemClock } from "perpkit/adapter";
import { describe, expect, it, onTestFinished } from "vitest";
import { BID, until } from "../faults/support.js";
import { gateway, TRANSPORTS } from "./support.js";

const TIMEOUT_MS = 9999;

/** The machine's clock, but its detached timers wait for `pass`, which moves it on without waiting. */
function hastyClock() {
  let aheadMs = 0;
  const timers = new Set<{ at: number; callback(): void }>();
  const clock = {
    ...systemClock,
    wall: () => Date.now() + aheadMs,
    monotonic: () => performance.now() + aheadMs,
    after(ms: number, callback: () => void, options?: { detached?: boolean }) {
      // The deadlines of a ping and of its request stay real.
      if (!options?.detached || ms === 3000 || ms === TIMEOUT_MS)
        return systemClock.after(ms, callback, options);
      const timer = { at: aheadMs + ms, callback };
      timers.add(timer);
      return () => void timers.delete(timer);
    },
  };
  async function pass(seconds: number) {
    for (let count = 0; count < seconds; count++) {
      aheadMs += 1000;
      const before = timers.size;
      for (const timer of [...timers]) if (timer.at <= aheadMs && timers.delete(timer)) timer.callback();
      await until(() => timers.size >= before);
    }
  }
  return { clock, pass };
}

async function idle(config: object = {}) {
  const venue = await gateway("bybit");
  const { clock, pass } = hastyClock();
  const exchange = await venue.open({ timeoutMs: TIMEOUT_MS, clock, ...config });
  const before = venue.requests.length;
  return {
    ...venue,
    exchange,
    pass,
    pings: () => venue.requests.slice(before).filter(({ url }) => url === "/v5/market/time"),
  };
}

describe.each(TRANSPORTS)("with the %s transport", (transport) => {
  it("two connections each carry a ping every 18 s or so of silence", async () => {
    const { pass, pings } = await idle({ transport });
    await pass(16);
    expect(pings()).toEqual([]);
    await pass(62);
    const sockets = pings().map(({ socket }) => socket);
    expect([...new Set(sockets)].map((one) => sockets.filter((each) => each === one).length)).toEqual([4, 4]);
  });
});

it("has a connection free for an order while a ping is out", async () => {
  const { exchange, pass, state, sockets, engine } = await idle();
  await pass(20);
  const held: (() => void)[] = [];
  state.answer = (response, body, { method }) =>
    method === "GET" && held.length === 0 ? held.push(() => response.end(body)) : response.end(body);
  const passing = pass(18);
  await until(() => held.length > 0);
  const before = sockets.length;
  await exchange.placeOrder(BID);
  expect([sockets.length, engine.orders().length]).toEqual([before, 1]);
  held[0]?.();
  await passing;
});

it("opens a connection again that the venue has closed", async () => {
  const { exchange, pass, sockets } = await idle();
  for (const socket of sockets) socket.destroy();
  await sleep(50);
  const before = sockets.length;
  await pass(3);
  expect(sockets).toHaveLength(before + 1);
  await exchange.placeOrder(BID);
  expect(sockets).toHaveLength(before + 1);
});

it("pings sooner where the server announces a shorter life", async () => {
  const venue = await gateway("bybit");
  venue.server.keepAliveTimeout = 11_000;
  const { clock, pass } = hastyClock();
  await venue.open({ timeoutMs: TIMEOUT_MS, clock });
  const before = venue.requests.length;
  // Node takes a second off the 11, and 60% of the rest is 6 s.
  await pass(8);
  expect(venue.requests.length - before).toBe(2);
});

it("is warm again soon after an outage, with one request to a ping", async () => {
  const { pass, state, pings, sockets } = await idle();
  const { answer } = state;
  state.answer = (response) => response.writeHead(503, { connection: "close" }).end();
  await pass(60);
  // From 18 s on they are 2, 4, 8 and then 10 s apart, but not before a connection is due.
  expect(pings().length).toBeLessThanOrEqual(7);
  state.answer = answer;
  await pass(31);
  const before = pings().length;
  await pass(38);
  expect(
    new Set(
      pings()
        .slice(before)
        .map(({ socket }) => socket),
    ).size,
  ).toBe(2);
  for (const socket of sockets) socket.destroy();
  await sleep(50);
  const opened = sockets.length;
  await pass(3);
  expect(sockets.length).toBeGreaterThan(opened);
});

it("spaces out pings that keep no connection", async () => {
  const { pass, state, pings, sockets } = await idle();
  state.answer = (response, body) => response.setHeader("connection", "close").end(body);
  for (const socket of sockets) socket.destroy();
  await pass(120);
  expect(pings().length).toBeLessThanOrEqual(15);
});

it.each([
  ["keepWarm is false", { keepWarm: false }],
  ["it has no keys", { apiKey: undefined, apiSecret: undefined }],
  ["it is read-only", { risk: { readOnly: true } }],
  ["it has a fetch of its own", { fetch }],
])("sends nothing unasked if %s", async (_, config) => {
  const { pass, pings } = await idle(config);
  await pass(60);
  expect(pings()).toEqual([]);
});

it("lets a program end that never closed its Exchange, even while a ping hangs", async () => {
  const venue = await gateway("bybit");
  const script = `const { connect } = await import("./dist/index.js");
    await connect(${JSON.stringify({ ...venue.config, timeoutMs: 3_600_000 })});
    console.log("ready");
    process.stdin.resume();`;
  const child = spawn(process.execPath, ["--input-type=module", "-e", script], {
    cwd: join(import.meta.dirname, "../.."),
  });
  onTestFinished(() => void child.kill());
  const exit = once(child, "exit");
  await once(child.stdout, "data");
  const before = venue.requests.length;
  venue.state.answer = () => {};
  for (const socket of venue.sockets) socket.destroy();
  await until(() => venue.requests.length > before);
  child.stdin.end();
  expect(await exit).toEqual([0, null]);
});
