import type { CallOptions, Config, Exchange, Market } from "@perpkit/connect";
import { venueNamed } from "@perpkit/connect/venues";
import type { Doctor, VenueChecks } from "@perpkit/core/adapter";
import { type Finding, ok } from "./finding.js";

/** A venue's checks, with general ones in place of those that it lacks. */
export type Checks = VenueChecks & Required<Pick<VenueChecks, "key" | "permissions" | "accountMode">>;

export async function doctorOf({ venue }: Pick<Config, "venue">): Promise<Doctor | undefined> {
  return (await venueNamed(venue)).doctor?.();
}

export function checksOf(
  doctor: Doctor | undefined,
  exchange: Exchange,
  market: Market,
  call: CallOptions,
): Checks {
  return {
    key: () => exchange.getAccount(call),
    permissions: async () => ({
      status: "skip",
      detail: "The venue does not say. Only an order would show them.",
    }),
    accountMode: () => modeFromPositions(exchange, market, call),
    ...doctor?.checks(exchange, market, call),
  };
}

async function modeFromPositions(
  exchange: Exchange,
  { symbol }: Market,
  call: CallOptions,
): Promise<Finding> {
  const legs = await exchange.getPositions({ symbol, ...call });
  const margin = legs[0]?.marginMode;
  if (!margin) return { status: "skip", detail: `It shows only on a position, and ${symbol} has none.` };
  return ok(`${symbol} has ${margin} margin${legs.length > 1 ? " and is in hedge mode" : ""}.`);
}
