import { expect, test } from "vitest";
import { seeded } from "../random.js";
import { createVirtualTime } from "./virtual-time.js";

const HOUR = 3_600_000;

test("timers fire by due time, then in the order set, and a canceled one never does", async () => {
  const { clock, run, sleep } = createVirtualTime();
  const random = seeded(7);
  const fired: number[] = [];
  const timers = Array.from({ length: 500 }, (_, id) => {
    const ms = 1 + Math.floor(random() * 50);
    return { id, ms, cancel: clock.after(ms, () => fired.push(id)) };
  });
  for (const { id, cancel } of timers) if (id % 3 === 0) cancel();
  await run(sleep(50));
  const kept = timers.filter(({ id }) => id % 3 !== 0).sort((a, b) => a.ms - b.ms);
  expect(fired).toEqual(kept.map(({ id }) => id));
});

test("time stands still outside a run, and stops where the work settles", async () => {
  const { clock, run, sleep } = createVirtualTime({ start: 1000 });
  void sleep(5 * HOUR);
  await new Promise((resolve) => setTimeout(resolve, 5));
  expect(clock.wall()).toBe(1000);
  expect(await run(() => sleep(2 * HOUR).then(() => "done"))).toBe("done");
  expect([clock.wall(), clock.monotonic()]).toEqual([1000 + 2 * HOUR, 2 * HOUR]);
  await expect(run(Promise.reject(new Error("its own")))).rejects.toThrow("its own");
});

test("what a timer sets off runs before the next timer, also when runs overlap", async () => {
  const { clock, run, sleep } = createVirtualTime();
  const chain = async () => {
    for (let step = 0; step < 10; step++) await sleep(1).then(() => new Promise(process.nextTick));
    return clock.monotonic();
  };
  expect(await Promise.all([run(chain), run(sleep(100))])).toEqual([10, undefined]);
});

test("in a suspension the wall clock and the venue go on, and the client's timers do not", async () => {
  const { clock, venueClock, run, sleep, suspend } = createVirtualTime({ start: 0 });
  const fired: unknown[] = [];
  clock.after(100, () => fired.push(["client", clock.wall()]));
  venueClock.after(100, () => fired.push(["venue", venueClock.wall()]));
  await run(sleep(40));
  suspend(60_000);
  expect([clock.wall(), clock.monotonic(), venueClock.monotonic()]).toEqual([60_040, 40, 60_040]);
  await run(sleep(60));
  expect(fired).toEqual([
    ["venue", 100],
    ["client", 60_100],
  ]);
});

test("a seed fixes the random numbers", () => {
  const first = (seed: number) => createVirtualTime({ seed }).clock.random();
  expect(first(1)).toBe(first(1));
  expect(first(1)).not.toBe(first(2));
});

test("work that nothing can settle is a deadlock, with or without a heartbeat", async () => {
  const never = new Promise(() => {});
  const { clock, run } = createVirtualTime();
  await expect(run(never)).rejects.toThrow(/^Deadlock in virtual time.*no timer is set/);
  const beat = () => clock.after(20_000, beat, { detached: true });
  beat();
  await expect(run(never)).rejects.toThrow(/^Deadlock in virtual time.*only background timers/);
});

test("limitMs ends work that polls for ever", async () => {
  const { clock, run, sleep } = createVirtualTime();
  const poll = async () => {
    for (;;) await sleep(300);
  };
  await expect(run(poll, { limitMs: 1000 })).rejects.toThrow("did not settle within limitMs");
  expect(clock.monotonic()).toBe(900);
});

test("bad numbers are refused by name", () => {
  expect(() => createVirtualTime({ seed: 0.5 })).toThrow("seed must be a whole number, not 0.5.");
  expect(() => createVirtualTime({ start: -1 })).toThrow("start must be");
  expect(() => createVirtualTime().suspend(Number.NaN)).toThrow("not NaN");
});
