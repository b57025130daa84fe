// The client under test, and the two flawed ones that the audit must catch.

import { bybit } from "@perpkit/bybit";
import { bybitLegacy } from "@perpkit/bybit/legacy";
import { futuresOpenApi } from "@perpkit/futuresopenapi";
import { connect, type Exchange, type ExchangeEvent } from "perpkit";
import { map, type Venue } from "perpkit/adapter";
import type { Scene } from "./scene.js";

/** `trusting` is perpkit on an adapter that claims never to be late. `retrying` places anew after any error. */
export type Client = "perpkit" | "trusting" | "retrying";

const VENUES = { bybit, "bybit-legacy": bybitLegacy, futuresopenapi: futuresOpenApi };

function neverLate(venue: Venue<any, any>): Venue<any, any> {
  const lateness = { ordersMs: 0, positionsMs: 0 };
  return {
    ...venue,
    create: async (context) =>
      map(await venue.create(context), (adapter) => ({
        ...adapter,
        traits: { ...adapter.traits, lateness },
      })),
  };
}

function describeEvent({ venue: _venue, time: _time, type, ...fields }: ExchangeEvent): string {
  return `  ${type} ${Object.values(fields).filter(Boolean).join(" ")}`;
}

export function connectClient(
  client: Client,
  { conditions, simulator, time, journal }: Scene,
): Promise<Exchange> {
  const { venue, risk, rateLimits, ordersBySocket } = conditions;
  const config: any = {
    ...simulator.config(venue),
    fetch: simulator.fetch,
    openSocket: simulator.openSocket,
    clock: time.clock,
    risk,
    rateLimit: rateLimits,
    onEvent: (event: ExchangeEvent) => journal.note(describeEvent(event)),
    ...(ordersBySocket && { orderEntry: "socket" }),
    ...(client === "trusting" && { venue: neverLate(VENUES[venue]) }),
    ...(client === "retrying" && { recoveryMs: 1 }),
  };
  return connect(config);
}
