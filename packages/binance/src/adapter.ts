import type { Interval, Market, MarketKind } from "@perpkit/core";
import {
  type Adapter,
  type AdapterContext,
  type AsyncResult,
  type Call,
  concat,
  createNative,
  DAY_MS,
  INTERVAL_MS,
  isLeft,
  map,
  type NativeOf,
  ok,
  type Pipeline,
  type Result,
  type Socket,
  type Traits,
} from "@perpkit/core/adapter";
import { candleCalls } from "./calls/candles.js";
import { costCalls } from "./calls/costs.js";
import { historyCalls } from "./calls/history.js";
import { incomeCalls } from "./calls/income.js";
import { overAccount, withMarkets } from "./calls/lists.js";
import { marketDataCalls } from "./calls/market-data.js";
import { marketCalls } from "./calls/markets.js";
import { orderCalls } from "./calls/orders.js";
import { placingCalls } from "./calls/placing.js";
import { positionCalls } from "./calls/positions.js";
import { stopCalls } from "./calls/stops.js";
import { surveyCalls } from "./calls/survey.js";
import { triggerCalls } from "./calls/triggers.js";
import { createCountdowns } from "./countdowns.js";
import { ENDPOINTS, type Endpoints, type LinearEndpoints } from "./endpoints/index.js";
import { KILLED } from "./errors.js";
import { hostsFor } from "./hosts.js";
import { openApi } from "./protocol.js";
import { LATENESS, openSession, type Session } from "./session.js";
import { signerFor } from "./signing.js";
import { userProtocol } from "./streams/protocol.js";
import { publicStreams } from "./streams/public.js";
import { userStreams } from "./streams/user.js";

/** Binance's own endpoints, by family. COIN-M's quantities are numbers of contracts. */
export interface BinanceNative extends NativeOf<object> {
  /** The USDⓈ-M endpoints, under `/fapi`, for linear contracts. */
  readonly usdm: Omit<NativeOf<LinearEndpoints>, "request">;
  /** The COIN-M endpoints, under `/dapi`, for inverse contracts. Their quantities are contracts. */
  readonly coinm: Omit<NativeOf<Endpoints>, "request">;
}

/** Three months at their shortest. A request that reaches a moment past 90 days is refused whole. */
const KEPT_MS = 89 * DAY_MS;

const TRAITS: Traits = {
  linear: true,
  inverse: true,
  candleIntervals: Object.keys(INTERVAL_MS) as Interval[],
  triggerSources: ["last", "mark"],
  finishedTriggers: true,
  batchSize: 5,
  shufflesBatches: true,
  // An id is free again once its order has ended, so a market order that is sent twice trades twice.
  uniqueClientOrderIds: false,
  crossLeverage: true,
  marginMode: "symbol",
  positionMode: "account",
  // Binance trails by a percentage, and not by a distance.
  trailingStops: false,
  clientOrderId: { pattern: /^[\w.:/-]{1,36}$/, rule: "up to 36 letters, digits and any of . : / _ -" },
  reportsWholeOrders: true,
  killCodes: KILLED,
  ledgerLacksDeposits: true,
  amendMayCancel: true,
  refusalsAsCanceled: true,
  selfTradeCancelsMaker: true,
  maxBookDepth: 1000,
  listsByMarket: false,
  timeResolutionMs: 1,
  lateness: LATENESS,
  retention: { unfilledOrdersMs: 3 * DAY_MS, ordersMs: KEPT_MS, fillsMs: KEPT_MS, ledgerMs: KEPT_MS },
};

export function createAdapter(context: AdapterContext<object>): Result<Adapter<BinanceNative>> {
  const sign = signerFor(context.config.apiSecret ?? "");
  if (isLeft(sign)) return sign;
  const hosts = hostsFor(context.config);
  const api = openApi(context.pipeline, hosts, sign.right);
  const session = openSession(api, context);
  const countdowns = createCountdowns(session, context.deadManSwitch);
  const userSocket = (kind: MarketKind): Socket =>
    context.socket(userProtocol(kind, hosts[kind].stream, api));
  const { watchTriggers, ...user } = userStreams(session, {
    linear: userSocket("linear"),
    inverse: userSocket("inverse"),
  });
  const { getTriggerHistory, ...history } = historyCalls(session);
  return ok({
    traits: TRAITS,
    native: nativeOver(api),
    streams: { ...publicStreams(session, context.socket, hosts), ...user },
    triggerBook: { ...triggerCalls(session), getTriggerHistory, watchTriggers },
    armDeadManSwitch: countdowns.arm((call) => marketsWithOrders(session, call)),
    ...marketCalls(session),
    ...marketDataCalls(session),
    ...candleCalls(session),
    ...costCalls(session),
    ...placingCalls(session, countdowns),
    ...orderCalls(session),
    ...surveyCalls(session),
    ...positionCalls(session),
    ...stopCalls(session),
    ...history,
    ...incomeCalls(session),
  });
}

function nativeOver(api: Pipeline): BinanceNative {
  const { request: linear, ...usdm } = createNative("binance", api, ENDPOINTS.linear);
  const { request: inverse, ...coinm } = createNative("binance", api, ENDPOINTS.inverse);
  // Each table knows the weights of its own paths.
  const request: BinanceNative["request"] = (wanted, options) =>
    (String(wanted?.path).startsWith("/dapi/") ? inverse : linear)(wanted, options);
  return { usdm, coinm, request };
}

/** A market that has a position's stops and nothing else is left out, so that they outlive the process. */
async function marketsWithOrders(session: Session, call: Call): AsyncResult<Market[]> {
  const { api } = session;
  const rows = overAccount<{ readonly symbol: string }>(undefined, async (kind) => {
    const [orders, triggers] = await Promise.all([
      api.send(ENDPOINTS[kind].getOpenOrders, {}, call),
      api.send(ENDPOINTS[kind].getOpenAlgoOrders, {}, call),
    ]);
    return concat<{ readonly symbol: string }>([
      orders,
      map(triggers, (all) => all.filter((row) => !row.closePosition)),
    ]);
  });
  return map(await withMarkets(session, rows, (_row, market) => market, call), (all) => [...new Set(all)]);
}
