import { fork } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { createSimulator } from "perpkit/simulator";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { startRedis, WITHOUT_REDIS } from "../../packages/redis/src/redis-server.fixture.js";
import { bundled } from "../bundled.js";
import type { ONE_API_VENUES } from "../support.js";

/** Bybit's documented limit on new orders. */
const ORDERS_PER_SECOND = 10;

function until(condition: () => boolean) {
  return vi.waitUntil(condition, { timeout: 45_000, interval: 20 });
}

function forkTrader(job: object) {
  const child = fork(bundled("test/redis/trader.fixture.ts"), [JSON.stringify(job)], {
    execArgv: [],
    stdio: ["ignore", "pipe", "pipe", "ipc"],
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  const messages: unknown[] = [];
  child.on("message", (message) => messages.push(message));
  const ended = Promise.all([text(child.stdout!), text(child.stderr!), once(child, "exit")]);

  /** The process must end by itself, and without a complaint. */
  async function stop(): Promise<{ done: string[]; failures: string[] }> {
    if (child.connected) child.send("stop", () => {});
    const [output, errors, [code]] = await ended;
    expect({ errors, code }).toEqual({ errors: "", code: 0 });
    return JSON.parse(output);
  }
  return { child, messages, stop };
}

/** Sets some processes going at the same moment, on one key, against the venue's documented limits. */
async function race(venue: (typeof ONE_API_VENUES)[number], count: number, work: string, url?: string) {
  const simulator = createSimulator({ orderCaps: false });
  const server = await simulator.listen();
  onTestFinished(() => server.close());
  const job = { config: server.config(venue), store: url && { url, timeoutMs: 10_000 }, work };
  const traders = Array.from({ length: count }, () => forkTrader(job));
  const allSay = (word: string) => until(() => traders.every(({ messages }) => messages.includes(word)));
  await allSay("ready");
  for (const { child } of traders) child.send("start");
  return {
    simulator,
    traders,
    allSay,
    ordersReach: (total: number) => until(() => simulator.engine.orders().length >= total),
    stop: () => Promise.all(traders.map((trader) => trader.stop())),
  };
}

test("two processes that share nothing are throttled", async () => {
  const { simulator } = await race("bybit", 2, "orders");
  await until(() => simulator.stats.throttled > 0);
  expect(simulator.stats.throttled).toBeGreaterThan(0);
});

describe.skipIf(WITHOUT_REDIS)("processes on one key and one Redis (needs redis-server)", () => {
  test.each([
    ["bybit", "orders", "/order/create", 30],
    ["futuresopenapi", "account", "/account", 50],
  ] as const)("two are never throttled by %s", async (venue, work, path, calls) => {
    const { simulator, stop } = await race(venue, 2, work, (await startRedis()).url);
    await until(() => simulator.requests.filter((request) => request.path.endsWith(path)).length >= calls);
    for (const { done, failures } of await stop()) {
      expect(failures).toEqual([]);
      expect(done.length).toBeGreaterThan(0);
    }
    expect(simulator.stats.throttled).toBe(0);
  });

  test("two are never throttled by bybit-legacy, and stop at its 100 orders a minute", async () => {
    const { simulator, ordersReach, stop } = await race(
      "bybit-legacy",
      2,
      "orders",
      (await startRedis()).url,
    );
    await ordersReach(100);
    for (const { done, failures } of await stop()) {
      expect(failures.filter((message) => !message.startsWith("Not sent"))).toEqual([]);
      expect(done.length).toBeGreaterThan(0);
    }
    expect(simulator.engine.orders()).toHaveLength(100);
    expect(simulator.stats.throttled).toBe(0);
  });

  test("four are never throttled, all get turns, and they use 80% of the budget", async () => {
    const { simulator, ordersReach, stop } = await race("bybit", 4, "orders", (await startRedis()).url);
    // The opening burst is left out, and the span is whole windows' worth, so that no burst flatters the rate.
    const [first, last] = [ORDERS_PER_SECOND, 9 * ORDERS_PER_SECOND];
    await ordersReach(last + 1);
    const reports = await stop();

    const orders = [...simulator.engine.orders()].sort((a, b) => a.createdAt! - b.createdAt!);
    const seconds = (orders[last]!.createdAt! - orders[first]!.createdAt!) / 1000;
    const use = (last - first) / seconds / ORDERS_PER_SECOND;
    const measured = new Set(orders.slice(first, last).map(({ id }) => id));
    const turns = reports.map(({ done }) => done.filter((id) => measured.has(id)).length);
    console.log(`Four processes used ${(100 * use).toFixed(1)}% of the budget. Orders: ${turns.join(", ")}.`);

    expect(reports.flatMap(({ failures }) => failures)).toEqual([]);
    expect(simulator.stats.throttled).toBe(0);
    expect(use).toBeGreaterThanOrEqual(0.8);
    expect(Math.min(...turns)).toBeGreaterThanOrEqual(4);
  });

  test("killing Redis in mid-run, and starting it again, loses no order", async () => {
    const redis = await startRedis();
    const { simulator, traders, allSay, ordersReach, stop } = await race("bybit", 4, "orders", redis.url);
    const more = (count: number) => ordersReach(simulator.engine.orders().length + count);
    await more(25);
    await redis.kill();
    await allSay("store_lost");
    await more(20);
    await redis.start();
    await allSay("store_restored");
    await more(35);
    const reports = await stop();

    expect(reports.flatMap(({ failures }) => failures)).toEqual([]);
    const atVenue = simulator.engine.orders().map(({ id }) => id);
    expect(reports.flatMap(({ done }) => done).sort()).toEqual(atVenue.sort());
    expect(simulator.stats.throttled).toBe(0);
    for (const { messages } of traders) expect(messages).toEqual(["ready", "store_lost", "store_restored"]);
  });

  test.each(["kill", "freeze"] as const)("a process trades and exits after a %s of Redis", async (fault) => {
    const redis = await startRedis();
    await redis[fault]();
    const simulator = createSimulator();
    const server = await simulator.listen();
    onTestFinished(() => server.close());
    const trader = forkTrader({ config: server.config("bybit"), store: { url: redis.url }, work: "orders" });
    await until(() => trader.messages.includes("ready"));
    trader.child.send("start");
    await until(() => simulator.engine.orders().length > 0);
    expect((await trader.stop()).failures).toEqual([]);
    expect(trader.messages).toEqual(["store_lost", "ready"]);
  });
});
