import { type Fields, Params } from "../../wire/params.js";
import { ACCOUNT } from "./account.js";
import { ALGO_ORDERS } from "./algo-orders.js";
import { BATCHES } from "./batches.js";
import type { Binance, Endpoint, Endpoints, Family } from "./context.js";
import { failureOf, RULES } from "./errors.js";
import { HISTORY } from "./history.js";
import { LISTEN_KEYS } from "./listen-key.js";
import { MARKET_DATA } from "./market-data.js";
import type { Meter } from "./meter.js";
import { ORDERS } from "./orders.js";
import { SETTINGS } from "./settings.js";

export const ROUTES: Endpoints = {
  ...MARKET_DATA,
  ...ORDERS,
  ...BATCHES,
  ...ALGO_ORDERS,
  ...ACCOUNT,
  ...SETTINGS,
  ...HISTORY,
  ...LISTEN_KEYS,
};

export function routeOf(family: Family, key: string): Endpoint | undefined {
  const endpoint = Object.hasOwn(ROUTES, key) ? ROUTES[key] : undefined;
  return (endpoint?.only ?? family) === family ? endpoint : undefined;
}

/** A reply before REST or the socket API has dressed it. */
export interface Outcome {
  readonly status: number;
  readonly body: unknown;
  readonly reason?: string | undefined;
}

/** Runs an endpoint. The weight is the address's, so it is spent before `admit` checks who is asking. */
export function run(
  binance: Binance,
  meter: Meter,
  endpoint: Endpoint,
  fields: Fields,
  admit: (params: Params) => void,
): Outcome {
  const { weight, orders } = endpoint;
  try {
    const params = new Params(fields, RULES);
    meter.spendWeight(typeof weight === "number" ? weight : weight(params, binance.family));
    admit(params);
    if (orders) meter.spendOrders(orders);
    return { status: 200, body: endpoint.run(binance, params) };
  } catch (error) {
    return failureOf(error, binance.family === "dapi");
  }
}
