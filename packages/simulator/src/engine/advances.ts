// Those in this process who wait for a time on an engine's clock, and so must hear when it is moved by hand.

import { sharedByCopies } from "@perpkit/core/internal";

const listeners = sharedByCopies("advanceListeners", () => new WeakMap<object, Set<() => void>>());

/** Calls back after each `advance` of an engine. Returns the way to stop. */
export function onAdvance(engine: object, listener: () => void): () => void {
  const its = listeners.get(engine) ?? new Set();
  listeners.set(engine, its.add(listener));
  return () => void its.delete(listener);
}

export function announceAdvance(engine: object): void {
  for (const listener of listeners.get(engine) ?? []) listener();
}
