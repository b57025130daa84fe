import { redisStore } from "perpkit/redis";
import { describe, expect, test, vi } from "vitest";
import { startRedis, WITHOUT_REDIS } from "../../packages/redis/src/redis-server.fixture.js";
import { failureOf, INVERSE, open } from "../support.js";
import { linkTo } from "./link.fixture.js";

const READS = 200;
const PATIENT = { timeout: 20_000, interval: 20 };
/** The window of Bybit's limit on an address, which is all that a read of a book draws on. */
const WINDOW_MS = 5000;

/** An Exchange on a distant Redis. The venue answers no read of a book until `answer` is called. */
async function distant() {
  const redis = await startRedis();
  const link = await linkTo(redis.url);
  const sent: string[] = [];
  let answer = () => {};
  const answering = new Promise<void>((resolve) => {
    answer = resolve;
  });
  const gated: typeof fetch = async (input, init) => {
    const url = input instanceof Request ? input.url : String(input);
    if (url.includes("/orderbook")) {
      sent.push(url);
      await answering;
    }
    return fetch(input, init);
  };
  const store = redisStore({ url: link.url, timeoutMs: 30_000 });
  const { exchange } = await open("bybit", {
    config: { fetch: gated, timeoutMs: 60_000, rateLimit: { store } },
  });
  const [units] = await redis.command("KEYS", "*:address:*:units");

  /** A unit that has been released comes free within a window, and any other long after that. */
  const unreleased = async () => {
    const [seconds] = await redis.command("TIME");
    return redis.command("ZCOUNT", units, String(seconds * 1000 + 2 * WINDOW_MS), "+inf");
  };
  const unreleasedReach = (count: number) =>
    vi.waitFor(async () => expect(await unreleased()).toBe(count), PATIENT);
  await unreleasedReach(0);
  return {
    link,
    exchange,
    sent,
    answer,
    unreleasedReach,
    held: () => redis.command("ZCARD", units),
    read: (signal?: AbortSignal) =>
      Array.from({ length: READS }, () => exchange.getOrderBook(INVERSE, { signal })),
  };
}

describe.skipIf(WITHOUT_REDIS)("200 reads at once, with Redis 20 ms away (needs redis-server)", () => {
  test("are granted in one round trip, and released without waiting for any reply", async () => {
    const { link, sent, answer, read, unreleasedReach } = await distant();
    const before = { ...link.counts };
    const reads = read();
    await vi.waitUntil(() => sent.length === READS, PATIENT);
    expect(link.counts.roundTrips - before.roundTrips).toBeLessThanOrEqual(1);
    expect(link.counts.bytesSent - before.bytesSent).toBeLessThan(3000);
    await unreleasedReach(READS);

    const resume = link.withholdReplies();
    answer();
    expect(await Promise.all(reads)).toHaveLength(READS);
    await unreleasedReach(0);
    resume();
  });

  test.each(["a signal", "close"])("hold nothing if %s ends them while Redis is being asked", async (end) => {
    const { link, exchange, sent, read, held, unreleasedReach } = await distant();
    const before = await held();
    const controller = new AbortController();
    const resume = link.withholdReplies();
    const failures = Promise.all(read(controller.signal).map(failureOf));
    await unreleasedReach(READS);
    const ending = end === "close" ? exchange.close() : controller.abort();
    expect(new Set((await failures).map(({ kind }) => kind))).toEqual(new Set(["aborted"]));
    resume();
    await ending;
    await unreleasedReach(0);
    expect(await held()).toBeLessThanOrEqual(before);
    expect(sent).toEqual([]);
  });
});
