import {
  type Adapter,
  type AdapterContext,
  createNative,
  fail,
  isLeft,
  type NativeOf,
  ok,
  type Result,
  type Traits,
} from "@perpkit/core/adapter";
import { SHARED_TRAITS } from "../common.js";
import { cancelCalls } from "./calls/cancels.js";
import { historyCalls } from "./calls/history.js";
import { ledgerCalls } from "./calls/ledger.js";
import { marketDataCalls } from "./calls/market-data.js";
import { marketCalls } from "./calls/markets.js";
import { orderCalls } from "./calls/orders.js";
import { positionCalls } from "./calls/positions.js";
import * as endpoints from "./endpoints/index.js";
import { hostsFor } from "./hosts.js";
import { overSocket, type SendOrder } from "./order-entry.js";
import { createProtocol } from "./protocol.js";
import type { BybitSettings, Session } from "./session.js";
import { signerFor } from "./signing.js";
import { armingDisconnectCancel, disconnectCancelCalls } from "./streams/disconnect-cancel.js";
import { createStreams } from "./streams/index.js";
import { socketProtocol } from "./streams/protocol.js";

const TRAITS: Traits = {
  ...SHARED_TRAITS,
  linear: true,
  // Bybit takes 20, but items beyond the base allowance of 10 a second would fail.
  batchSize: 10,
  crossLeverage: true,
  marginMode: "account",
  positionMode: "symbol",
  reportsWholeOrders: true,
  attachesStops: true,
  maxBookDepth: 1000,
  listsByMarket: false,
  timeResolutionMs: 1,
};

export function createAdapter(
  context: AdapterContext<BybitSettings>,
): Result<Adapter<NativeOf<typeof endpoints>>> {
  const { config, markets, now, clock, emit } = context;
  const usesSocket = config.orderEntry === "socket";
  if (usesSocket && config.environment === "demo")
    return fail("config", 'orderEntry cannot be "socket": demo has no trade socket.');
  const sign = signerFor(config.apiSecret ?? "");
  if (isLeft(sign)) return sign;

  const hosts = hostsFor(config);
  const api = context.pipeline(createProtocol(hosts.rest, sign.right));
  const sendOrder: SendOrder = usesSocket
    ? overSocket(
        api,
        context.socket(socketProtocol("trade", `${hosts.privateStream}/v5/trade`, sign.right)),
        context,
      )
    : (endpoint, params, call) => api.send(endpoint, params, call);
  const session: Session = {
    api,
    markets,
    now,
    clock,
    emit,
    sendOrder,
    hedged: new Set(),
    margin: undefined,
    takesBatches: ({ kind }) => kind === "linear" || config.environment !== "demo",
  };
  const privateSocket = context.socket(
    socketProtocol("private", `${hosts.privateStream}/v5/private`, sign.right),
  );
  // Bybit takes a socket that has fallen silent for alive until it closes it, by default after ten minutes.
  const lifeline = socketProtocol("dcp", `${hosts.privateStream}/v5/private?max_active_time=30s`, sign.right);
  return ok({
    traits: TRAITS,
    missing: new Set<keyof Adapter>(config.environment === "demo" ? ["getFeeRates", "armDeadManSwitch"] : []),
    native: createNative("bybit", armingDisconnectCancel(api, lifeline, context), endpoints),
    streams: createStreams(session, privateSocket, context.socket, hosts),
    ...marketCalls(session),
    ...marketDataCalls(session),
    ...orderCalls(session),
    ...cancelCalls(session),
    ...positionCalls(session),
    ...historyCalls(session),
    ...ledgerCalls(session),
    ...disconnectCancelCalls(api, lifeline, context),
  });
}
