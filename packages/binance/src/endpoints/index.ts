import type { MarketKind } from "@perpkit/core";
import { type AccountEndpoints, accountEndpoints, getSymbolConfig } from "./account.js";
import { type MarketEndpoints, marketEndpoints } from "./market.js";
import { type OrderEndpoints, orderEndpoints } from "./orders.js";

/** The calls that both families have. */
export interface Endpoints extends MarketEndpoints, OrderEndpoints, AccountEndpoints {}

export interface LinearEndpoints extends Endpoints {
  /** The leverage and margin type that are set, for one symbol or all. Calls `symbolConfig`. */
  readonly getSymbolConfig: typeof getSymbolConfig;
}

function endpointsOf(kind: MarketKind): Endpoints {
  return { ...marketEndpoints(kind), ...orderEndpoints(kind), ...accountEndpoints(kind) };
}

export const ENDPOINTS: { readonly linear: LinearEndpoints; readonly inverse: Endpoints } = {
  linear: { ...endpointsOf("linear"), getSymbolConfig },
  inverse: endpointsOf("inverse"),
};
