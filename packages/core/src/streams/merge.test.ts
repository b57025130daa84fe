import { expect, test } from "vitest";
import { ExchangeError } from "../errors.js";
import { Channel } from "./channel.js";
import { merge } from "./merge.js";

function merged() {
  const state = new Channel<number>(undefined, "latest");
  const queue = new Channel<number>(undefined, 100);
  return { state, queue, events: merge({ state: state.stream(), queue: queue.stream() }) };
}

test("streams take turns and lose nothing, the library's own or not", async () => {
  const own = new Channel<number>(undefined, 100);
  for (const value of [1, 2, 3]) own.push(value);
  own.finish();
  async function* other() {
    yield* ["a", "b"];
  }
  const seen = { own: [] as unknown[], other: [] as unknown[] };
  for await (const { name, value } of merge({ own: own.stream(), other: other() })) seen[name].push(value);
  expect(seen).toEqual({ own: [1, 2, 3], other: ["a", "b"] });
});

test("a long queue does not starve a state, which is read at its latest", async () => {
  const { state, queue, events } = merged();
  for (const value of [1, 2, 3]) queue.push(value);
  await events.next();
  state.push(10);
  state.push(20);
  expect((await events.next()).value).toEqual({ name: "state", value: 20 });
});

test("a state that is withdrawn before its turn is not delivered", async () => {
  const { state, queue, events } = merged();
  queue.push(1);
  await events.next();
  state.push(10);
  state.retract();
  queue.push(2);
  expect((await events.next()).value).toEqual({ name: "queue", value: 2 });
  state.push(20);
  expect((await events.next()).value).toEqual({ name: "state", value: 20 });
});

test("a failure in one stream ends the others", async () => {
  const { state, queue, events } = merged();
  const read = events.next();
  queue.fail(new ExchangeError("auth", "No."));
  await expect(read).rejects.toMatchObject({ kind: "auth" });
  expect(state.open).toBe(false);
});

test("returning ends a waiting read and every stream", async () => {
  const { state, queue, events } = merged();
  const read = events.next();
  await events.return();
  expect([(await read).done, state.open, queue.open]).toEqual([true, false, false]);
});

test("a failure comes after all that is queued, in a merge inside a merge too", async () => {
  const { state, queue, events } = merged();
  const failing = new Channel<number>(undefined, 100);
  for (const value of [1, 2, 3, 4, 5]) queue.push(value);
  failing.push(0);
  failing.fail(new ExchangeError("auth", "No."));
  const seen: string[] = [];
  const read = async () => {
    for await (const { name } of merge({ failing: failing.stream(), events })) seen.push(name);
  };
  await expect(read()).rejects.toMatchObject({ kind: "auth" });
  expect([seen.sort(), state.open]).toEqual([[...Array(5).fill("events"), "failing"], false]);
});

test("a failure does not wait for a generator that has nothing to give", async () => {
  const failing = new Channel<number>(undefined, 100);
  async function* quiet() {
    yield await new Promise(() => {});
  }
  const events = merge({ quiet: quiet(), failing: failing.stream() });
  const read = events.next();
  failing.fail(new ExchangeError("auth", "No."));
  await expect(read).rejects.toMatchObject({ kind: "auth" });
  expect((await events.next()).done).toBe(true);
});
