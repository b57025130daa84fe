import type { Config } from "@perpkit/connect";
import { venueNamed } from "@perpkit/connect/venues";
import type { Lateness } from "@perpkit/core/adapter";

export type { Lateness };

/** As the venue states it. A command starts with no memory of the account, so time is its only evidence. */
export async function latenessOf(name: Config["venue"]): Promise<Lateness> {
  const { lateness, keyless } = await venueNamed(name);
  const usualMs = keyless ? 0 : 5000;
  return lateness ?? { ordersMs: usualMs, positionsMs: usualMs };
}
