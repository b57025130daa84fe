import { Decimal } from "@perpkit/core";
import {
  type Adapter,
  type AdapterContext,
  createNative,
  fail,
  type NativeOf,
  ok,
  ownStreamUrl,
  type Result,
  type Traits,
} from "@perpkit/core/adapter";
import { BRANDS, UNKNOWN_BRAND } from "./brands.js";
import { cancelCalls } from "./calls/cancels.js";
import { historyCalls } from "./calls/history.js";
import { marketDataCalls } from "./calls/market-data.js";
import { orderCalls } from "./calls/orders.js";
import { positionCalls } from "./calls/positions.js";
import { stopCalls } from "./calls/stops.js";
import * as endpoints from "./endpoints/index.js";
import { classifierFor } from "./errors.js";
import { LATENESS } from "./lateness.js";
import { CANDLE_INTERVALS } from "./mappers/markets.js";
import { OwnOrders } from "./own-orders.js";
import { OwnTriggers } from "./own-triggers.js";
import { createProtocol } from "./protocol.js";
import type { Session } from "./session.js";
import type { CheckedSettings } from "./settings.js";
import { createStreams } from "./streams/index.js";
import { socketProtocol } from "./streams/protocol.js";

const TRAITS: Traits = {
  linear: true,
  inverse: true,
  candleIntervals: CANDLE_INTERVALS,
  triggerSources: ["last"],
  finishedTriggers: false,
  batchSize: 1,
  uniqueClientOrderIds: false,
  crossLeverage: true,
  marginMode: "symbol",
  positionMode: "account",
  trailingStops: false,
  // Nothing says whether a query is signed before or after its escapes are undone, so ids need none.
  // History gives "0" for an order without a client id.
  clientOrderId: {
    pattern: /^(?!0$)[\w-]{1,31}$/,
    rule: 'up to 31 letters, digits, hyphens and underscores, other than "0"',
  },
  maxBookDepth: 100,
  listsByMarket: true,
  timeResolutionMs: 1000,
  lateness: LATENESS,
};

export function createAdapter({
  config,
  markets,
  pipeline,
  socket,
  clock,
  now,
  sleep,
}: AdapterContext<CheckedSettings>): Result<Adapter<NativeOf<typeof endpoints>>> {
  const brand = config.brand ? BRANDS[config.brand] : UNKNOWN_BRAND;
  const isLive = (config.environment ?? "live") === "live";
  const baseUrl = config.baseUrl ?? (isLive ? brand.baseUrl : undefined);
  if (!baseUrl)
    return fail(
      "config",
      isLive
        ? "baseUrl is missing. Set it, or set brand."
        : `environment "${config.environment}" needs baseUrl: no brand publishes one.`,
    );

  const versionHeader = config.versionHeader ?? false;
  const session: Session = {
    api: pipeline(createProtocol(baseUrl, versionHeader, classifierFor(brand, config.errorCodes))),
    markets,
    clock,
    now,
    sleep,
    brand,
    maxSlippage: config.maxSlippage ?? Decimal.from("0.01"),
    versionHeader,
    marginModes: new Map(),
    defaultMarginMode: config.marginMode ?? "cross",
    ownOrders: new OwnOrders(),
    ownTriggers: new OwnTriggers(),
  };
  const hasSocket = !config.brand || brand.streamUrl !== undefined || config.streamUrl !== undefined;
  const streamUrl = hasSocket ? (ownStreamUrl(config) ?? brand.streamUrl) : undefined;
  return ok({
    traits: TRAITS,
    native: createNative("futuresopenapi", session.api, endpoints),
    streams:
      streamUrl === undefined
        ? undefined
        : createStreams(socket(socketProtocol(streamUrl, config.heartbeat ?? brand.heartbeat))),
    ...marketDataCalls(session),
    ...orderCalls(session),
    ...cancelCalls(session),
    ...positionCalls(session),
    ...stopCalls(session, config.recvWindowMs),
    ...historyCalls(session),
  });
}
