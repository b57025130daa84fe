import { afterEach, expect, test, vi } from "vitest";
import { Bucket } from "./limits.js";

afterEach(() => vi.restoreAllMocks());

test("a window rolls, with no burst at its edge", () => {
  const clock = vi.spyOn(performance, "now");
  const bucket = new Bucket(2, 1000);
  const takeAt = (time: number) => {
    clock.mockReturnValue(time);
    return bucket.take();
  };
  expect([0, 900, 999, 1000, 1001].map(takeAt)).toEqual([true, true, false, true, false]);
  expect(bucket.resetInMs()).toBe(899);
  expect([5000, 5000, 5000].map(takeAt)).toEqual([true, true, false]);
});
