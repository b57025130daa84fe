import { getEventListeners } from "node:events";
import { expect, it, vi } from "vitest";
import { Lifetime } from "./lifetime.js";

it("tells a listener once, even one that closes it again", () => {
  const lifetime = new Lifetime();
  const listener = vi.fn(() => lifetime.close());
  lifetime.onEnd(undefined, listener);
  lifetime.close();
  expect(listener).toHaveBeenCalledTimes(1);
});

it("puts one listener on a signal that many calls share, and ends them all", async () => {
  const lifetime = new Lifetime();
  const controller = new AbortController();
  const waits = Array.from({ length: 20 }, () => lifetime.sleep(3_600_000, { signal: controller.signal }));
  waits.push(lifetime.race(new Promise(() => {}), controller.signal));
  expect(getEventListeners(controller.signal, "abort")).toHaveLength(1);
  controller.abort();
  for (const result of await Promise.all(waits)) expect(result).toMatchObject({ left: { kind: "aborted" } });
});
