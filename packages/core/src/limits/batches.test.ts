import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { done, fail, unwrap } from "../result.js";
import { systemClock } from "../time/clock.js";
import { Lifetime } from "../time/lifetime.js";
import type { Budget, Denial, Grant } from "./budget.js";
import { GuardedBudget } from "./guarded-budget.js";
import type { Lane } from "./lanes.js";
import { BudgetQueue, type Ticket } from "./queue.js";

const TIMEOUT_MS = 10_000;

beforeEach(() => void vi.useFakeTimers());
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

const pass = (ms = 0) => vi.advanceTimersByTimeAsync(ms);
const grant = () => ({ granted: true, release: vi.fn(), refund: vi.fn() }) as const;
const denial = (key: string, waitMs: number): Denial => ({ granted: false, key, waitMs });

/** A queue on a store that the test answers for. A request is known by the one bucket that it claims. */
function remoteQueue() {
  const batches: string[][] = [];
  let reply = (_: (Grant | Denial)[]) => {};
  const budget: Budget = {
    take: () => expect.unreachable(),
    takeMany(requests) {
      batches.push(requests.map(([claim]) => claim!.key));
      return new Promise((resolve) => {
        reply = resolve;
      });
    },
    pause() {},
    close() {},
  };
  const guarded = new GuardedBudget({ open: () => budget }, systemClock, () => {}, TIMEOUT_MS);
  const queue = new BudgetQueue(guarded, new Lifetime(), 1000, TIMEOUT_MS);
  const enter = (key: string, lane: Lane = "read", changes: Partial<Ticket> = {}) => {
    const claims = [{ key, limit: 10, windowMs: 1000, cost: 1 }];
    return queue.enter({ lane, claims, maxWaitMs: 1e6, signal: undefined, ...changes });
  };
  const answer = (...answers: (Grant | Denial)[]) => {
    reply(answers);
    return pass();
  };
  return { queue, batches, enter, answer };
}

it("orders a batch by lane and arrival, even if the cancel comes many promises later", async () => {
  const { batches, enter } = remoteQueue();
  void [enter("poll", "poll"), enter("first"), enter("second"), enter("write", "write")];
  for (let depth = 0; depth < 50; depth++) await undefined;
  void enter("cancel", "cancel");
  await pass();
  expect(batches).toEqual([["cancel", "write", "first", "second", "poll"]]);
});

it("has one batch out at a time, and asks again for what went unanswered", async () => {
  const { batches, enter, answer } = remoteQueue();
  void [enter("a"), enter("b")];
  await pass();
  void [enter("c"), enter("cancel", "cancel")];
  await pass();
  expect(batches).toHaveLength(1);
  await answer(grant());
  expect(batches[1]).toEqual(["cancel", "b", "c"]);
});

it("splits a long queue", async () => {
  const { batches, enter, answer } = remoteQueue();
  for (let count = 0; count < 300; count++) void enter("a");
  await pass();
  await answer(...Array.from({ length: 256 }, grant));
  expect(batches.map(({ length }) => length)).toEqual([256, 44]);
});

it.each([0, 500])("leaves a bucket alone that is full for %i ms, and refuses who cannot wait", async (ms) => {
  const { batches, enter, answer } = remoteQueue();
  void enter("a", "cancel");
  const hasty = enter("a", "read", { maxWaitMs: 0 });
  await pass();
  await answer(denial("a", ms), denial("a", ms));
  expect(await hasty).toMatchObject({ left: { kind: "rate_limited", retryAfterMs: ms || 1 } });
  await pass(ms);
  expect(batches).toHaveLength(1);
  await pass(2);
  expect(batches[1]).toEqual(["a"]);
});

it("gives back the grants of those who left by a deadline, a signal or a guard", async () => {
  const { queue, enter, answer } = remoteQueue();
  const controller = new AbortController();
  const guard = vi.fn(() => done);
  const leavers = [
    enter("a", "write", { maxWaitMs: 2000 }),
    enter("a", "write", { signal: controller.signal }),
    enter("a", "write", { guard }),
  ];
  const stayer = enter("a");
  await pass(2000);
  controller.abort();
  guard.mockReturnValue(fail("config", "No."));
  queue.recheckGuards();
  const kinds = ["rate_limited", "aborted", "config"];
  expect(await Promise.all(leavers)).toMatchObject(kinds.map((kind) => ({ left: { kind } })));

  const grants = [grant(), grant(), { granted: true, release: vi.fn() }, grant()] as const;
  await answer(...grants);
  expect(unwrap(await stayer).granted).toBe(true);
  expect(grants.map(({ release }) => release.mock.calls.length)).toEqual([0, 0, 1, 0]);
  expect([grants[0], grants[1], grants[3]].map(({ refund }) => refund.mock.calls.length)).toEqual([1, 1, 0]);
});

it("counts by itself when a batch goes unanswered, and gives back the late grants", async () => {
  vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  const { batches, enter, answer } = remoteQueue();
  let passed = 0;
  for (let count = 0; count < 15; count++) void enter("late").then(() => passed++);
  await pass(TIMEOUT_MS + 1);
  await vi.waitUntil(() => passed >= 10, { interval: 1 });
  const late = [grant(), grant()];
  await answer(...late);
  expect([passed, batches.length]).toEqual([10, 1]);
  for (const { refund } of late) expect(refund).toHaveBeenCalledOnce();
});
