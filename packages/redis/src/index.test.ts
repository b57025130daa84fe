import { setTimeout as sleep } from "node:timers/promises";
import { inspect } from "node:util";
import type { Budget, Claim, Grant } from "@perpkit/core/adapter";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { claim, denied, drain, granted, MINUTE } from "./claims.fixture.js";
import { type RedisStoreOptions, redisStore } from "./index.js";
import { startRedis, WITHOUT_REDIS } from "./redis-server.fixture.js";

const PATIENT = { timeout: 20_000, interval: 20 };

/** A budget as one process would have it. */
function join(url: string, options: Partial<RedisStoreOptions> = {}) {
  const events: any[] = [];
  const store = redisStore({ url, timeoutMs: 10_000, ...options });
  const budget = store.open((event) => events.push(event));
  onTestFinished(() => budget.close());
  const reasons = () => events.map(({ reason }) => reason);
  const reports = (...expected: string[]) => vi.waitFor(() => expect(reasons()).toEqual(expected), PATIENT);
  return Object.assign(budget, { store, events, reports });
}

async function pair() {
  const redis = await startRedis();
  return { redis, a: join(redis.url), b: join(redis.url) };
}

/** Returns once Redis has run all that a budget has sent. */
async function flush(budget: Budget) {
  await budget.take([claim({ key: "flush", limit: 1000 })], 1);
}

/** For each request of a batch, "granted" or the bucket that denied it. */
async function outcomes(budget: Budget, ...requests: Claim[][]) {
  const answers = await budget.takeMany!(requests, MINUTE);
  return answers.map((answer) => (answer.granted ? "granted" : answer.key));
}

/** Requests for so many units each. */
function costing(...costs: number[]) {
  return costs.map((cost) => [claim({ cost })]);
}

function eventually(budget: Budget, wanted: Claim) {
  return vi.waitFor(() => granted(budget, [wanted]), PATIENT);
}

describe.skipIf(WITHOUT_REDIS)("while Redis answers (needs redis-server)", () => {
  test("racing clients get the limit between them, and another prefix has its own", async () => {
    const { redis, a, b } = await pair();
    const takes = Array.from({ length: 60 }, (_, n) => (n % 2 ? a : b).take([claim()], MINUTE));
    expect((await Promise.all(takes)).filter((taken) => taken.granted)).toHaveLength(20);
    expect(await drain(join(redis.url, { prefix: "other" }))).toBe(20);
    expect([...a.events, ...b.events]).toEqual([]);
  });

  test("a denial takes nothing from the buckets that had room", async () => {
    const { a, b } = await pair();
    await granted(a, [claim({ key: "address", cost: 20 })]);
    expect((await denied(b, [claim({ cost: 5 }), claim({ key: "address" })])).key).toBe("address");
    expect(await drain(a)).toBe(20);
  });

  test("units are held while in flight, and for one window after the release", async () => {
    const { a, b } = await pair();
    const all = claim({ cost: 20, windowMs: 200 });
    const grant = await granted(a, [all]);
    await sleep(300);
    expect((await denied(b, [all])).waitMs).toBeLessThanOrEqual(201);
    const releasedAt = performance.now();
    grant.release();
    await eventually(b, all);
    expect(performance.now() - releasedAt).toBeGreaterThanOrEqual(200);
  });

  test("units that are never released come free after the hold and a window", async () => {
    const { a, b } = await pair();
    const all = claim({ cost: 20, windowMs: 100 });
    await flush(a);
    const askedAt = performance.now();
    await granted(a, [all], 200);
    await eventually(b, all);
    expect(performance.now() - askedAt).toBeGreaterThanOrEqual(300);
  });

  test("closing releases what is in flight", async () => {
    const { a, b } = await pair();
    const all = claim({ cost: 20, windowMs: 50 });
    await granted(a, [all], 10 * MINUTE);
    await a.close();
    await eventually(b, all);
    expect(a.events).toEqual([]);
  });

  test.each([
    [15, 5],
    [2, 17],
    [999, 0],
  ])("with 3 units held and %i reported by the venue, %i are left", async (used, left) => {
    const { a, b } = await pair();
    await granted(b, [claim({ cost: 2 })]);
    (await granted(a, [claim(), claim({ key: "address" })])).release({ key: "orders", used });
    await flush(a);
    expect(await drain(b)).toBe(left);
    expect(await drain(b, claim({ key: "address" }))).toBe(19);
  });

  test("a pause reaches the others, and a shorter one does not cut it", async () => {
    const { a, b } = await pair();
    await flush(a);
    a.pause("orders", 10 * MINUTE + 0.5);
    a.pause("orders", 1);
    await flush(a);
    expect((await denied(b, [claim()])).waitMs).toBeGreaterThan(9 * MINUTE);
  });

  test("a dear claim is not starved by a stream of cheap ones", async () => {
    const { a, b } = await pair();
    await granted(a, [claim({ cost: 5 })]);
    await denied(b, [claim({ cost: 18 })]);
    expect(await drain(a)).toBe(0);
  });

  test("freed units go to whoever waited first, who loses the place by not returning", async () => {
    const { a, b } = await pair();
    const all = claim({ cost: 20, windowMs: 100 });
    const grant = await granted(a, [all]);
    const deniedAt = performance.now();
    await denied(b, [all]);
    grant.release();
    await eventually(a, all);
    expect(performance.now() - deniedAt).toBeGreaterThanOrEqual(100 + 500);
  });

  test("two clients that wait on two buckets do not block each other", async () => {
    const { a, b } = await pair();
    const [x, y] = ["x", "y"].map((key) => claim({ key, limit: 1, windowMs: 100 })) as [Claim, Claim];
    const grant = await granted(a, [x, y]);
    await denied(a, [x]);
    await denied(b, [y]);
    grant.release();
    const both = async (budget: Budget) =>
      (await vi.waitFor(() => granted(budget, [x, y]), PATIENT)).release();
    await Promise.all([both(a), both(b)]);
    expect([...a.events, ...b.events]).toEqual([]);
  });

  test("every key goes by itself", async () => {
    const { redis, a, b } = await pair();
    const all = claim({ cost: 20, windowMs: 100 });
    await granted(a, [all], 500);
    await b.take([all], 1);
    a.pause("orders", 100);
    await flush(a).then(() => redis.command("DEL", "perpkit:flush:units"));
    await vi.waitFor(async () => expect(await redis.command("KEYS", "*")).toEqual([]), PATIENT);
  });

  test("neither emptied scripts nor a stall of this process count as a loss", async () => {
    const redis = await startRedis();
    const a = join(redis.url, { timeoutMs: 1000 });
    await flush(a);
    await redis.command("SCRIPT", "FLUSH");
    await flush(a);
    const taking = granted(a, [claim()]);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1100);
    await taking;
    expect(await drain(a)).toBe(19);
    expect(a.events).toEqual([]);
  });
});

describe.skipIf(WITHOUT_REDIS)("weights (needs redis-server)", () => {
  const weight = (cost: number) => claim({ key: "weight", limit: 100, cost });

  test("every count in a reply is held against the other processes", async () => {
    const { a, b } = await pair();
    const counts = [
      { key: "orders", used: 17 },
      { key: "weight", used: 90 },
    ];
    (await granted(a, [claim(), weight(5)])).release(counts[0], counts);
    await flush(a);
    expect([await drain(b), await drain(b, weight(1))]).toEqual([3, 10]);
  });

  test("a claim of nothing takes nothing, and is denied in a pause", async () => {
    const { a, b } = await pair();
    (await granted(a, [weight(0)])).release();
    await granted(a, [weight(100)]);
    await granted(b, [weight(0)]);
    a.pause("weight", MINUTE);
    await flush(a);
    expect(await denied(b, [weight(0)])).toMatchObject({ key: "weight" });
  });
});

describe.skipIf(WITHOUT_REDIS)("claims that travel together (needs redis-server)", () => {
  test("racing batches get the limit between them", async () => {
    const { a, b } = await pair();
    const requests = costing(...Array(15).fill(1));
    const all = await Promise.all([outcomes(a, ...requests), outcomes(b, ...requests)]);
    expect(all.flat().filter((outcome) => outcome === "granted")).toHaveLength(20);
  });

  test("a cheap request does not overtake a dear one, and other buckets pass", async () => {
    const { a, b } = await pair();
    const [address, paused] = [claim({ key: "address" }), claim({ key: "paused" })];
    a.pause("paused", MINUTE);
    const answers = await outcomes(
      a,
      ...costing(15, 10),
      [address, claim()],
      [address, paused],
      [address],
      [],
    );
    expect(answers).toEqual(["granted", "orders", "orders", "paused", "granted", "granted"]);
    expect(await drain(b, address)).toBe(19);
  });

  test("a refund frees its own units at once, and no others", async () => {
    const { a, b } = await pair();
    const [first] = await a.takeMany!(costing(12, 8), MINUTE);
    (first as Grant).refund!();
    await flush(a);
    expect(await drain(b)).toBe(12);
  });

  test("a batch heeds, and leaves, keys in the form that earlier versions use", async () => {
    const { redis, a } = await pair();
    const ends = (await redis.command("TIME"))[0] * 1000 + MINUTE;
    const place = { since: "000000000001000000", cost: 17, ends };
    await redis.command("ZADD", "perpkit:orders:units", String(ends), "earlier:1:1");
    await redis.command("HSET", "perpkit:orders:line", "earlier", JSON.stringify(place));
    expect(await outcomes(a, ...costing(2, 1))).toEqual(["granted", "orders"]);
    expect(await redis.command("ZCOUNT", "perpkit:orders:units", String(ends), "+inf")).toBe(3);
    const places = (await redis.command("HVALS", "perpkit:orders:line")).map((text: string) =>
      JSON.parse(text),
    );
    expect(places).toContainEqual(place);
    expect(places).toContainEqual({
      since: expect.stringMatching(/^\d{18}$/),
      cost: 1,
      ends: expect.any(Number),
    });
  });

  test("a batch that Redis runs too late keeps to the share, in order, and holds only what it used", async () => {
    const redis = await startRedis();
    const a = join(redis.url, { timeoutMs: 1000 });
    await flush(a);
    redis.freeze();
    expect(await outcomes(a, ...costing(3, 4, 1, 12))).toEqual(["granted", "orders"]);
    redis.thaw();
    await a.reports("store_lost", "store_restored");
    expect(await drain(join(redis.url))).toBe(17);
  });
});

describe.skipIf(WITHOUT_REDIS)("when Redis goes away (needs redis-server)", () => {
  test("absent from the start, it leaves a quarter of the limit until it comes", async () => {
    const redis = await startRedis();
    await redis.kill();
    const a = join(redis.url);
    expect(await drain(a)).toBe(5);
    expect(a.events[0].message).toMatch(/ECONNREFUSED.*1\/4 of each rate limit/);
    await redis.start();
    await a.reports("store_lost", "store_restored");
    expect(await drain(join(redis.url))).toBe(15);
  });

  test("what all had spent, and their pauses, still count after the loss", async () => {
    const { redis, a, b } = await pair();
    await granted(a, [claim({ cost: 11 })]);
    a.pause("cancels", MINUTE);
    await flush(a);
    await granted(b, [claim()]);
    await denied(b, [claim({ key: "cancels" })]);
    await redis.kill();
    expect(await drain(b)).toBe(2);
    expect(await drain(b, claim({ key: "cancels" }))).toBe(0);
    await b.reports("store_lost");
  });

  test("back and empty, it is told of earlier grants, local grants and pauses", async () => {
    const redis = await startRedis();
    const a = join(redis.url);
    (await granted(a, [claim({ cost: 8 })])).release();
    await redis.kill();
    await granted(a, [claim({ cost: 3 })]);
    a.pause("cancels", MINUTE);
    await redis.start();
    await a.reports("store_lost", "store_restored");
    const b = join(redis.url);
    expect(await drain(b)).toBe(9);
    expect(await drain(b, claim({ key: "cancels" }))).toBe(0);
  });

  test("the share still holds just after the return, and then lapses", async () => {
    const redis = await startRedis();
    await redis.kill();
    const a = join(redis.url);
    await a.reports("store_lost");
    vi.useFakeTimers({ toFake: ["performance"] });
    onTestFinished(() => void vi.useRealTimers());
    await redis.start();
    while (a.events.length < 2) await sleep(20);
    expect(await drain(a)).toBe(5);
    vi.advanceTimersByTime(2001);
    await eventually(a, claim({ cost: 15 }));
    expect(await drain(a)).toBe(0);
  });

  test("frozen, it holds up one claim and no more, and counts nothing twice on waking", async () => {
    const redis = await startRedis();
    const a = join(redis.url, { timeoutMs: 1000 });
    (await granted(a, [claim({ cost: 4 })])).release();
    await flush(a);
    redis.freeze();
    await granted(a, [claim()]);
    expect(a.events[0].message).toContain("no answer within 1000 ms");
    expect(await Promise.race([drain(a), sleep(0, "held up")])).toBe(3);
    redis.thaw();
    await a.reports("store_lost", "store_restored");
    expect(await drain(join(redis.url))).toBe(12);
  });

  test("a server that refuses writes is not used", async () => {
    const redis = await startRedis();
    await redis.command("CONFIG", "SET", "maxmemory", "1");
    const a = join(redis.url);
    expect(await drain(a)).toBe(5);
    expect(a.events).toMatchObject([{ reason: "store_lost", message: expect.stringContaining("OOM") }]);
  });

  test("a database that does not exist is not swapped for another", async () => {
    const redis = await startRedis();
    expect(await drain(join(`${redis.url}/99`))).toBe(5);
    expect(await redis.command("KEYS", "*")).toEqual([]);
  });

  test("a wrong password is named as the cause, and shown nowhere", async () => {
    const redis = await startRedis();
    const a = join(redis.url.replace("s3cret", "s3cret2"));
    expect(await drain(a)).toBe(5);
    expect(a.events[0].message).toContain("WRONGPASS");
    expect(inspect(a, { depth: null, showHidden: true })).not.toContain("s3cret");
  });
});
