import fc from "fast-check";
import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { unwrap } from "../result.js";
import { Lifetime } from "../time/lifetime.js";
import type { Lane } from "./lanes.js";
import { LocalBudget } from "./local-budget.js";
import { BudgetQueue } from "./queue.js";

const WINDOW_MS = 1000;

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function queueOf(limit: number) {
  const lifetime = new Lifetime();
  const queue = new BudgetQueue(new LocalBudget(), lifetime, 1000, 10_000);
  const enter = (lane: Lane, { cost = 1, key = "a", maxWaitMs = 1e6 } = {}) =>
    queue.enter({ lane, claims: [{ key, limit, windowMs: WINDOW_MS, cost }], maxWaitMs, signal: undefined });
  return { enter, lifetime };
}

const after = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

it("shows no window of the venue's more than the limit, whatever the network's delays", async () => {
  const ms = fc.integer({ min: 0, max: 1500 });
  const request = fc.record({ start: ms, there: ms, back: ms, cost: fc.integer({ min: 1, max: 3 }) });
  const property = fc.asyncProperty(fc.array(request, { minLength: 10, maxLength: 30 }), async (requests) => {
    const { enter } = queueOf(5);
    const arrivals: number[] = [];
    const sending = requests.map(async ({ start, there, back, cost }) => {
      await after(start);
      const grant = unwrap(await enter("write", { cost }));
      await after(there);
      arrivals.push(...Array(cost).fill(performance.now()));
      await after(back);
      grant.release();
    });
    await vi.runAllTimersAsync();
    await Promise.all(sending);
    for (const [index, time] of arrivals.slice(5).entries())
      expect(time - arrivals[index]!).toBeGreaterThanOrEqual(WINDOW_MS);
  });
  await fc.assert(property, { seed: 1, numRuns: 20 });
});

it("uses the whole limit", async () => {
  const { enter } = queueOf(10);
  let passed = 0;
  for (let count = 0; count < 100; count++) {
    void enter("write").then((grant) => {
      unwrap(grant).release();
      passed++;
    });
  }
  await vi.advanceTimersByTimeAsync(4.5 * WINDOW_MS);
  expect(passed).toBe(50);
});

it("serves by lane, then by arrival, and lets other buckets pass", async () => {
  const { enter } = queueOf(1);
  unwrap(await enter("read")).release();
  const served: string[] = [];
  const wait = async (name: string, lane: Lane, key = "a") => {
    unwrap(await enter(lane, { key })).release();
    served.push(name);
  };
  void Promise.all([
    wait("poll", "poll"),
    wait("first read", "read"),
    wait("second read", "read"),
    wait("write", "write"),
    wait("cancel", "cancel"),
    wait("elsewhere", "poll", "b"),
  ]);
  await vi.runAllTimersAsync();
  expect(served).toEqual(["elsewhere", "cancel", "write", "first read", "second read", "poll"]);
});

it("refuses at once what cannot pass by its deadline, and says when there is room", async () => {
  const { enter } = queueOf(1);
  unwrap(await enter("write")).release();
  expect(await enter("write", { maxWaitMs: 999 })).toMatchObject({
    left: { kind: "rate_limited", retryAfterMs: WINDOW_MS },
  });
});

it("keeps no timer after a close", async () => {
  const { enter, lifetime } = queueOf(1);
  await enter("write");
  const waiting = enter("write");
  await vi.advanceTimersByTimeAsync(1);
  lifetime.close();
  expect(await waiting).toMatchObject({ left: { kind: "aborted" } });
  expect(vi.getTimerCount()).toBe(0);
});
