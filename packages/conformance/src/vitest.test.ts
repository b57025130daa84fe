import { beforeEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { describeConformance } from "./index.js";
import * as bound from "./vitest.js";

// The global itself cannot be replaced or removed.
beforeEach(() => {
  const { get } = Reflect;
  const spy = vi
    .spyOn(Reflect, "get")
    .mockImplementation((target, key, ...rest) =>
      key === "__vitest_index__" ? undefined : get(target, key, ...rest),
    );
  return () => spy.mockRestore();
});

it("finds the running vitest as a package if its workers no longer offer it", () => {
  bound.bindVitest(describeConformance);
  expect(bound.describe).toBe(describe);
  expect(bound.expect).toBe(expect);
  expect(bound.it).toBe(it);
  expect(bound.onTestFinished).toBe(onTestFinished);
});

it("refuses outside vitest, even where it is installed", () => {
  vi.stubEnv("VITEST", undefined);
  expect(() => describeConformance("mine", () => Promise.reject())).toThrow(
    expect.objectContaining({ kind: "config", message: expect.stringContaining("that vitest runs") }),
  );
});
