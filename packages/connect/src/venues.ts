import { type AsyncResult, fail, isLeft, isRecord, ok, setting, type Venue } from "@perpkit/core/adapter";
import type { VenueName } from "./config.js";

/** An adapter is loaded only when a config names it. */
const LOADERS: Readonly<Record<VenueName, () => Promise<Venue>>> = {
  bybit: async () => (await import("@perpkit/bybit")).bybit,
  "bybit-legacy": async () => (await import("@perpkit/bybit/legacy")).bybitLegacy,
  futuresopenapi: async () => (await import("@perpkit/futuresopenapi")).futuresOpenApi,
  binance: async () => (await import("@perpkit/binance")).binance,
  okx: async () => (await import("@perpkit/okx")).okx,
  paper: async () => (await import("@perpkit/simulator/paper")).paper,
  backtest: async () => (await import("@perpkit/backtest/venue")).backtest,
};

export const VENUE_NAMES: readonly VenueName[] = Object.keys(LOADERS) as VenueName[];

/** The venues that `paper` can follow. */
export const WIRE_VENUE_NAMES: readonly VenueName[] = VENUE_NAMES.filter(
  (name) => name !== "paper" && name !== "backtest",
);

export function venueNamed(name: VenueName): Promise<Venue> {
  return LOADERS[name]();
}

/** Finds the venue that a config's `venue` field names or holds. `prefix` starts the field's name in messages. */
export async function loadVenue(
  config: Readonly<Record<string, unknown>>,
  prefix: string,
  names: readonly VenueName[] = VENUE_NAMES,
): AsyncResult<Venue> {
  const { venue } = config;
  if (isRecord(venue) && typeof venue.create === "function") return ok(venue as unknown as Venue);
  if (venue === undefined) {
    const typo = Object.keys(config).find((name) => name !== "venue" && setting.didYouMean(name, ["venue"]));
    const advice = typo ? `Did you mean "venue" for "${typo}"?` : `Use one of: ${names.join(", ")}.`;
    return fail("config", `${prefix}venue is missing. ${advice}`);
  }
  const name = setting.choice("The venue", names).read(venue, `${prefix}venue`);
  return isLeft(name) ? name : ok(await venueNamed(name.right));
}
