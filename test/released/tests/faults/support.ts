import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import type { ExchangeEvent } from "perpkit";
import type { Budget } from "perpkit/adapter";
import type { SimulatedRequest, Simulator, SimulatorOptions } from "perpkit/simulator";
import { onTestFinished, vi } from "vitest";
import { INVERSE, open, type VenueName } from "../support.js";

/** A buy that rests 1000 below the price. */
export const BID = { symbol: INVERSE, side: "buy", type: "limit", quantity: "100", price: "59000" } as const;
export const MARKET_BUY = { symbol: INVERSE, side: "buy", type: "market", quantity: "100" } as const;

/** Each API's requests, as `METHOD path`. */
export const CALLS = {
  bybit: {
    time: "GET /v5/market/time",
    book: "GET /v5/market/orderbook",
    place: "POST /v5/order/create",
    amend: "POST /v5/order/amend",
    cancel: "POST /v5/order/cancel",
    cancelAll: "POST /v5/order/cancel-all",
    margin: "POST /v5/position/add-margin",
    leverage: "POST /v5/position/set-leverage",
  },
  "bybit-legacy": {
    time: "GET /v2/public/time",
    book: "GET /v2/public/orderBook/L2",
    place: "POST /v2/private/order/create",
    amend: "POST /open-api/order/replace",
    cancel: "POST /v2/private/order/cancel",
    cancelAll: "POST /v2/private/order/cancelAll",
    margin: "POST /position/change-position-margin",
    leverage: "POST /user/leverage/save",
  },
  futuresopenapi: {
    time: "GET /fapi/v1/time",
    book: "GET /fapi/v1/depth",
    place: "POST /fapi/v1/order",
    amend: "none",
    cancel: "POST /fapi/v1/cancel",
    cancelAll: "POST /fapi/v1/cancel",
    margin: "POST /fapi/v1/edit_position_margin",
    leverage: "POST /fapi/v1/edit_lever",
  },
} as const;

export const nameOf = ({ method, path }: SimulatedRequest): string => `${method} ${path}`;

/** Fault options that strike one kind of request, and none whose path merely starts the same. */
export const on = (call: string, more: { times?: number; delayMs?: number } = {}) => ({
  match: (request: SimulatedRequest) => nameOf(request) === call,
  ...more,
});

export const countOf = (simulator: Simulator, call: string): number =>
  simulator.requests.filter((request) => nameOf(request) === call).length;

export const until = (condition: () => unknown) => vi.waitUntil(condition, { timeout: 30_000, interval: 5 });

/** `open`, with the events kept. */
export async function start(venue: VenueName, config: object = {}, simulator: SimulatorOptions = {}) {
  const events: ExchangeEvent[] = [];
  const onEvent = (event: ExchangeEvent) => events.push(event);
  return { ...(await open(venue, { simulator, config: { onEvent, ...config } })), events };
}

/** A loopback HTTP server that lives as long as the test. */
export async function serve(listener?: RequestListener) {
  const server = createServer(listener);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

/** A budget that lets nothing through while it is shut, and then one request at a time, in the queue's order. */
export function turnstile() {
  const state = { isShut: false, isBusy: false };
  const budget: Budget = {
    async take(claims) {
      if (state.isShut || state.isBusy) return { granted: false, key: claims.at(-1)!.key, waitMs: 5 };
      state.isBusy = true;
      const release = () => void setImmediate(() => Object.assign(state, { isBusy: false }));
      return { granted: true, release };
    },
    pause() {},
    close() {},
  };
  return { state, store: { open: () => budget } };
}
