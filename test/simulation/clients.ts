// The client under test, and the flawed ones that the audit must catch.

import { binance } from "@perpkit/binance";
import { bybit } from "@perpkit/bybit";
import { bybitLegacy } from "@perpkit/bybit/legacy";
import { futuresOpenApi } from "@perpkit/futuresopenapi";
import { okx } from "@perpkit/okx";
import { connect, type Exchange, type ExchangeEvent } from "perpkit";
import { map, type Venue } from "perpkit/adapter";
import type { Scene } from "./scene.js";

/**
 * `trusting` is perpkit on an adapter that claims never to be late. `retrying` places anew after any error.
 * `careless` sets an order's stops itself, once.
 */
export type Client = "perpkit" | "trusting" | "retrying" | "careless";

const VENUES = { bybit, "bybit-legacy": bybitLegacy, futuresopenapi: futuresOpenApi, binance, okx };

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

function settingStopsOnce(exchange: Exchange): Exchange {
  const placeOrder: Exchange["placeOrder"] = async ({ stopLoss, takeProfit, ...request }, options) => {
    const order = await exchange.placeOrder(request, options);
    if (stopLoss || takeProfit)
      exchange
        .waitForOrder(order)
        .then(
          ({ filled }) => filled.isPositive() && exchange.setStops(order.symbol, { stopLoss, takeProfit }),
        )
        .catch(() => {});
    return order;
  };
  return Object.create(exchange, { placeOrder: { value: placeOrder } });
}

export async function connectClient(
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
    clientStops: true,
    onEvent(event: ExchangeEvent) {
      const at = journal.note(describeEvent(event));
      if (event.type === "client_stop") journal.stopNews.push({ at, event });
    },
    ...(ordersBySocket && { orderEntry: "socket" }),
    ...(client === "trusting" && { venue: neverLate(VENUES[venue]) }),
    ...(client === "retrying" && { recoveryMs: 1 }),
  };
  const exchange = await connect(config);
  return client === "careless" ? settingStopsOnce(exchange) : exchange;
}
