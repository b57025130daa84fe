import type { Runtime } from "../exchange/runtime.js";

/**
 * How long after its signing a lost write may still land. `ordinary` is the placing or amending of an order that
 * has no trigger.
 */
export function writeLifeMs(
  { adapter, config }: Pick<Runtime, "adapter" | "config">,
  kind: "ordinary" | "other",
): number {
  const otherMs = kind === "other" ? adapter.traits.otherWritesLiveMs : undefined;
  return Math.max(config.recvWindowMs, otherMs ?? 0);
}
