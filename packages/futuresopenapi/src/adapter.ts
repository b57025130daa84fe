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
import { candleCalls } from "./calls/candles.js";
import { discover, methodsOn } from "./calls/discovery.js";
import { historyCalls } from "./calls/history.js";
import { marketDataCalls } from "./calls/market-data.js";
import { orderCalls } from "./calls/orders.js";
import { positionCalls } from "./calls/positions.js";
import { stopCalls } from "./calls/stops.js";
import * as endpoints from "./endpoints/index.js";
import { classifierFor, NOT_CLOSABLE } from "./errors.js";
import { Extras } from "./extras.js";
import { LATENESS } from "./lateness.js";
import { CANDLE_INTERVALS } from "./mappers/markets.js";
import { MarginCoins } from "./margin-coins.js";
import { OwnOrders } from "./own-orders.js";
import { OwnTriggers } from "./own-triggers.js";
import { createProtocol } from "./protocol.js";
import type { Session } from "./session.js";
import type { CheckedSettings } from "./settings.js";
import { guessedSocket } from "./streams/guessed.js";
import { createStreams } from "./streams/index.js";
import { socketProtocol } from "./streams/protocol.js";
import { Unanswered } from "./unanswered.js";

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
  oversizedCloseCodes: NOT_CLOSABLE,
  maxBookDepth: 100,
  listsByMarket: true,
  timeResolutionMs: 1000,
  lateness: LATENESS,
};

/** The native calls that are not in the specification. */
const OPTIONAL = [
  endpoints.getAllTickers,
  endpoints.createProfitLossOrders,
  endpoints.cancelTriggerOrder,
  endpoints.cancelAllOrders,
  endpoints.getTriggerOrders,
  endpoints.getPositions,
  endpoints.getPositionList,
  endpoints.getTransactions,
  endpoints.setLeverage,
  endpoints.setMarginMode,
  endpoints.setPositionMode,
  endpoints.changePositionMargin,
];

export function createAdapter({
  config,
  markets,
  pipeline,
  socket,
  emit,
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
  const api = pipeline(createProtocol(baseUrl, versionHeader, classifierFor(brand, config.errorCodes)));
  const missing = new Set<keyof Adapter>();
  const session: Session = {
    api,
    extras: new Extras(api, markets, (path) => {
      for (const method of methodsOn(path)) missing.add(method);
    }),
    markets,
    clock,
    now,
    sleep,
    brand,
    habits: {},
    hasKey: config.apiKey !== undefined,
    recvWindowMs: config.recvWindowMs,
    maxSlippage: config.maxSlippage ?? Decimal.from("0.01"),
    versionHeader,
    marginCoins: new MarginCoins(),
    marginModes: new Map(),
    modeSetAt: new Map(),
    defaultMarginMode: config.marginMode ?? "cross",
    ownOrders: new OwnOrders(),
    ownTriggers: new OwnTriggers(),
    unanswered: new Unanswered(),
  };
  const hasSocket = !config.brand || brand.streamUrl !== undefined || config.streamUrl !== undefined;
  const streamUrl = hasSocket ? (ownStreamUrl(config) ?? brand.streamUrl) : undefined;
  const pushes =
    streamUrl === undefined
      ? undefined
      : createStreams(socket(socketProtocol(streamUrl, config.heartbeat ?? brand.heartbeat)), emit);
  const isGuessed = config.baseUrl !== undefined && config.streamUrl === undefined;
  const guessed =
    pushes && isGuessed ? guessedSocket(pushes, clock, () => missing.add("streams")) : undefined;
  // A socket would bypass a `fetch` of the user's own, so none is opened unasked.
  const trySocket = config.fetch && !config.openSocket ? undefined : guessed?.probe;
  return ok({
    traits: TRAITS,
    native: createNative("futuresopenapi", session.extras.pipelineFor(OPTIONAL), endpoints),
    streams: guessed?.streams ?? pushes,
    missing,
    discover: (call) => discover(session, config.risk?.readOnly === true, trySocket, call),
    ...marketDataCalls(session, (method) => missing.add(method)),
    ...candleCalls(session),
    ...orderCalls(session),
    ...cancelCalls(session),
    ...positionCalls(session),
    ...stopCalls(session),
    ...historyCalls(session),
  });
}
