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

/** ccxt's ids that are not ours. Core, which has the rest of its habits, names no venue. */
const CCXT_IDS: ReadonlyMap<string, string> = new Map([
  ["binanceusdm", 'Use "binance", where a symbol such as BTC/USDT:USDT is a USDⓈ-M market.'],
  ["binancecoinm", 'Use "binance", where a symbol such as BTC/USD:BTC is a COIN-M market.'],
  ["myokx", 'Use "okx" with region: "eea".'],
  ["okxus", 'Use "okx" with region: "us".'],
]);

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
    const typo = Object.keys(config).find(
      (name) =>
        /^(exchange|exchangeId|id)$/.test(name) || (name !== "venue" && setting.didYouMean(name, ["venue"])),
    );
    const advice = typo ? `Did you mean "venue" for "${typo}"?` : `Use one of: ${names.join(", ")}.`;
    return fail("config", `${prefix}venue is missing. ${advice}`);
  }
  const id = typeof venue === "string" ? venue.trim().toLowerCase() : "";
  if (CCXT_IDS.has(id)) return fail("config", `${prefix}venue cannot be "${id}". ${CCXT_IDS.get(id)}`);
  const name = setting.choice("The venue", names).read(venue, `${prefix}venue`);
  return isLeft(name) ? name : ok(await venueNamed(name.right));
}
