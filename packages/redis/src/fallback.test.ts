import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { claim, denied, drain, granted, MINUTE } from "./claims.fixture.js";
import { Fallback } from "./fallback.js";

beforeEach(() => void vi.useFakeTimers({ toFake: ["performance"] }));
afterEach(() => void vi.useRealTimers());

function afterLoss(held: number, quietMs = 0) {
  const fallback = new Fallback(4);
  fallback.sight("orders", held, MINUTE);
  vi.advanceTimersByTime(quietMs);
  fallback.noteLoss();
  return fallback;
}

test.each([
  [4, 20, 5],
  [4, 10, 2],
  [1, 10, 10],
  [4, 3, 1],
])("each of %i processes gets, of a limit of %i, %i", async (processes, limit, share) => {
  expect(await drain(new Fallback(processes), claim({ limit }))).toBe(share);
});

test("only what was left at the loss is shared, until the rest comes free", async () => {
  const fallback = afterLoss(12);
  expect(await drain(fallback)).toBe(2);
  vi.advanceTimersByTime(MINUTE + 250);
  expect(await drain(fallback)).toBe(5);
});

test("a bucket that was full stays shut for a window, and others do not", async () => {
  const fallback = afterLoss(20);
  expect((await denied(fallback, [claim()])).waitMs).toBe(MINUTE + 250);
  expect(await drain(fallback, claim({ key: "cancels" }))).toBe(5);
});

test("an old count does not start a new window at the loss", async () => {
  expect((await denied(afterLoss(20, 59_000), [claim()])).waitMs).toBe(1000 + 2000 + 250);
});

test("a low count is believed only once the peak before it is old", async () => {
  const fallback = afterLoss(20);
  fallback.sight("orders", 4, MINUTE);
  expect(await drain(fallback)).toBe(0);
  vi.advanceTimersByTime(2001);
  fallback.sight("orders", 4, MINUTE);
  expect(await drain(fallback)).toBe(4);
});

test("a request that outlives Redis counts for a window after its end", async () => {
  const fallback = afterLoss(20);
  vi.advanceTimersByTime(5000);
  fallback.noteEnd("orders");
  expect((await denied(fallback, [claim()])).waitMs).toBe(MINUTE);
});

test("a claim of four shares gets through, and is paid off over four windows", async () => {
  const fallback = new Fallback(4);
  (await granted(fallback, [claim({ cost: 20 })])).release();
  expect((await denied(fallback, [claim()])).waitMs).toBe(4 * MINUTE);
});

test("a claim dearer than the share waits if it would not fit beside what was spent", async () => {
  await granted(afterLoss(10), [claim({ cost: 10 })]);
  expect((await denied(afterLoss(11), [claim({ cost: 10 })])).key).toBe("orders");
});

test("a quarter of the venue's count is set against the share", async () => {
  const fallback = new Fallback(4);
  (await granted(fallback, [claim()])).release({ key: "orders", used: 12 });
  expect(await drain(fallback)).toBe(2);
});

test("each of the venue's counts is shared out among the processes", async () => {
  const fallback = new Fallback(4);
  const weight = claim({ key: "weight", limit: 100 });
  const counts = [
    { key: "orders", used: 8 },
    { key: "weight", used: 60 },
  ];
  (await granted(fallback, [claim(), weight])).release(counts[0], counts);
  expect([await drain(fallback), await drain(fallback, weight)]).toEqual([3, 10]);
});
