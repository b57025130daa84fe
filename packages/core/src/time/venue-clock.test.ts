import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { fail, ok } from "../result.js";
import { Lifetime } from "./lifetime.js";
import { VenueClock } from "./venue-clock.js";

const AHEAD_MS = 50_000;
const venueTime = () => Date.now() + AHEAD_MS;

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** Each sample takes so many milliseconds on the way there, and on the way back. */
function clockWith(...samples: ([there: number, back: number] | "fails")[]) {
  const read = vi.fn(async () => {
    const sample = samples.shift() ?? "fails";
    if (sample === "fails") return fail("unavailable", "No time.");
    vi.advanceTimersByTime(sample[0]);
    const time = venueTime();
    vi.advanceTimersByTime(sample[1]);
    return ok(time);
  });
  return { read, clock: new VenueClock(read, () => {}, new Lifetime()) };
}

it("takes one quick sample, and is behind by its way back", async () => {
  const { clock, read } = clockWith([10, 20]);
  await Promise.all([clock.sync(), clock.sync()]);
  expect([venueTime() - clock.now(), read.mock.calls.length]).toEqual([20, 1]);
});

it("does not take a first sample for slow that only waited for its handshakes", async () => {
  const { clock, read } = clockWith([500, 100], [500, 100], [10, 20]);
  await clock.sync();
  expect([venueTime() - clock.now(), read.mock.calls.length]).toEqual([100, 1]);
  await clock.sync();
  expect([venueTime() - clock.now(), read.mock.calls.length]).toEqual([20, 3]);
});

it("outvotes a slow sample", async () => {
  const { clock } = clockWith([10, 8000], [10, 20]);
  await clock.sync();
  expect(venueTime() - clock.now()).toBe(20);
});

it("is never ahead, and takes the best of three slow samples", async () => {
  const { clock, read } = clockWith([9000, 300], [10, 400], [10, 7000]);
  await clock.sync();
  expect([venueTime() - clock.now(), read.mock.calls.length]).toEqual([300, 3]);
});

it("does not follow a step in this machine's time", async () => {
  const { clock } = clockWith([0, 0]);
  await clock.sync();
  const before = clock.now();
  vi.setSystemTime(Date.now() - 3_600_000);
  expect(clock.now()).toBe(before);
});

it("reads again if the machine sleeps while a reply is on its way", async () => {
  const { clock, read } = clockWith([0, 0]);
  read.mockImplementationOnce(async () => {
    const time = venueTime();
    vi.setSystemTime(Date.now() + 3_600_000);
    return ok(time);
  });
  await clock.sync();
  expect([clock.now(), clock.isTrusted()]).toEqual([venueTime(), true]);
});

it.each([
  ["slow", [0, 3000]],
  ["failing", "fails"],
] as const)("is read again after ten minutes, and is not set back by %s samples", async (_, sample) => {
  const { clock, read } = clockWith([0, 20], ...(Array(3).fill(sample) as "fails"[]));
  await clock.sync();
  vi.advanceTimersByTime(600_001);
  clock.timestamp();
  await vi.advanceTimersByTimeAsync(0);
  expect(read.mock.calls.length).toBeGreaterThan(1);
  expect(venueTime() - clock.now()).toBe(20);
});
