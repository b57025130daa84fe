import { expect, test, vi } from "vitest";
import { ExchangeError } from "../errors.js";
import { combinePushes } from "./combine.js";

const error = new ExchangeError("auth", "Refused.");

/** Joins three parts. `onStart` is what each does while it is being started. */
function combined(onStart: (sink: any, index: number) => void = () => {}) {
  const log: unknown[] = [];
  const sinks: any[] = [];
  const stops = [vi.fn(), vi.fn(), vi.fn()];
  const parts = stops.map((stop, index) => (sink: any) => {
    sinks.push(sink);
    onStart(sink, index);
    return { stop };
  });
  const subscription = combinePushes(
    parts,
    (...values) => (values[0] === "skip" ? undefined : values.join("")),
    {
      detached: true,
      next: (value) => log.push(value),
      live: () => log.push("live"),
      stale: () => log.push("stale"),
      fail: (failure) => log.push(failure),
    },
  );
  return { log, sinks, subscription, stopped: () => stops.map(({ mock }) => mock.calls.length) };
}

function begin(sink: any, value: unknown) {
  sink.live();
  sink.next(value);
}

test("it is live once all parts are, and gives a value whenever one does", () => {
  const { log, sinks } = combined();
  begin(sinks[0], "a");
  begin(sinks[1], 0);
  expect(log).toEqual([]);
  begin(sinks[2], "c");
  sinks[0].next("skip");
  sinks[0].next("A");
  expect(log).toEqual(["live", "a0c", "A0c"]);
  expect(sinks.map(({ detached }) => detached)).toEqual([true, true, true]);
});

test("the value of an interrupted part is not used again", () => {
  const { log, sinks } = combined(begin);
  sinks[1].stale();
  sinks[0].next("a");
  begin(sinks[1], "b");
  expect(log).toEqual(["live", "012", "stale", "live", "ab2"]);
});

test("stopping stops each part once, and nothing more is heard", () => {
  const { log, sinks, subscription, stopped } = combined(begin);
  subscription.stop();
  subscription.stop();
  sinks[0].stale();
  begin(sinks[0], "a");
  sinks[1].fail(error);
  expect([log, stopped()]).toEqual([
    ["live", "012"],
    [1, 1, 1],
  ]);
});

test("the first failure ends all parts", () => {
  const { log, sinks, stopped } = combined();
  sinks[1].fail(error);
  sinks[2].fail(error);
  expect([log, stopped()]).toEqual([[error], [1, 1, 1]]);
});

test("a part that fails as it starts keeps the later ones from starting", () => {
  const { log, sinks, stopped } = combined((sink, index) => index === 1 && sink.fail(error));
  expect([log, sinks.length, stopped()]).toEqual([[error], 2, [1, 1, 0]]);
});
