import { type AsyncResult, fail, isLeft, isRecord, ok, setting, type Venue } from "@perpkit/core/adapter";
import type { VenueName } from "./config.js";

/** An adapter is loaded only when a config names it. */
const LOADERS: Readonly<Record<VenueName, () => Promise<Venue>>> = {
  bybit: async () => (await import("@perpkit/bybit")).bybit,
  "bybit-legacy": async () => (await import("@perpkit/bybit/legacy")).bybitLegacy,
  futuresopenapi: async () => (await import("@perpkit/futuresopenapi")).futuresOpenApi,
  paper: async () => (await import("@perpkit/simulator/paper")).paper,
};

export const VENUE_NAMES: readonly VenueName[] = Object.keys(LOADERS) as VenueName[];

/** Finds the venue that a config's `venue` field names or holds. */
export async function loadVenue(value: unknown, field: string): AsyncResult<Venue> {
  if (isRecord(value) && typeof value.create === "function") return ok(value as unknown as Venue);
  if (value === undefined)
    return fail("config", `${field} is missing. Use one of: ${VENUE_NAMES.join(", ")}.`);
  const name = setting.choice("The venue", VENUE_NAMES).read(value, field);
  return isLeft(name) ? name : ok(await LOADERS[name.right]());
}
