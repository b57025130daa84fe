import {
  type Adapter,
  type AdapterContext,
  createNative,
  fail,
  type NativeOf,
  ok,
  type Result,
  type Traits,
} from "@perpkit/core/adapter";
import { SHARED_TRAITS } from "../common.js";
import { historyCalls } from "./calls/history.js";
import { marketDataCalls } from "./calls/market-data.js";
import { orderCalls } from "./calls/orders.js";
import { positionCalls } from "./calls/positions.js";
import * as endpoints from "./endpoints/index.js";
import { createProtocol } from "./protocol.js";

const HOSTS = { live: "https://api.bybit.com", testnet: "https://api-testnet.bybit.com", demo: undefined };

const TRAITS: Traits = {
  ...SHARED_TRAITS,
  linear: false,
  batchSize: 1,
  crossLeverage: false,
  marginMode: "symbol",
  positionMode: false,
  attachesStops: true,
  attachesNoStopsToTriggers: true,
  maxBookDepth: 25,
  listsByMarket: true,
  timeResolutionMs: 1000,
};

export function createAdapter({
  config,
  markets,
  pipeline,
  clock,
  sleep,
}: AdapterContext<object>): Result<Adapter<NativeOf<typeof endpoints>>> {
  const baseUrl = config.baseUrl ?? HOSTS[config.environment ?? "live"];
  if (!baseUrl) return fail("config", 'environment cannot be "demo": the legacy API never had one.');
  if (config.apiSecret?.startsWith("-----BEGIN"))
    return fail("config", "apiSecret must be an HMAC secret: the legacy API has no RSA keys.");
  const session = { api: pipeline(createProtocol(baseUrl)), markets, clock, sleep };
  return ok({
    traits: TRAITS,
    native: createNative("bybit-legacy", session.api, endpoints),
    ...marketDataCalls(session),
    ...orderCalls(session),
    ...positionCalls(session),
    ...historyCalls(session),
  });
}
