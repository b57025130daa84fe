// Values that a program or its tests write out by hand, and the ways that it builds a config.

import {
  type BybitConfig,
  type BybitNative,
  type Candle,
  type Capabilities,
  type Config,
  connect,
  Decimal,
  type Exchange,
  type Order,
  type PaperConfig,
  type VenueName,
} from "perpkit";
import type { SocketProtocol } from "perpkit/adapter";
import type { EngineOrder, Simulator, WireVenue } from "perpkit/simulator";

const one = Decimal.from(1);
export const candle: Candle = { time: 0, open: one, high: one, low: one, close: one, volume: one };

export const capabilities: Capabilities = {
  linear: true, inverse: false, trades: true, candleIntervals: ["1m"], fundingRate: false, triggerSources: [],
  finishedTriggers: false, amend: false, batchSize: 1, uniqueClientOrderIds: true, leverage: false,
  crossLeverage: false, marginMode: false, positionMode: false, adjustMargin: false, stops: false,
  trailingStops: false, orderHistory: true, fills: true, fundingPayments: false, closedPnl: false, ledger: false,
  streams: {
    orderBook: "poll", ticker: "poll", trades: "poll", candles: "poll", orders: "poll", fills: "poll",
    positions: "poll", account: "poll",
  },
};

export const engineOrder = (order: Order): EngineOrder => ({
  ...order, timeInForce: "gtc", reduceOnly: false, trigger: undefined, updatedAt: 0, leg: undefined, value: one,
  fee: one, fired: undefined, wholePosition: false, trailing: undefined, takeProfit: undefined,
  stopLoss: undefined, liquidation: false, endReason: undefined,
});

export const protocol: SocketProtocol = {
  name: "public", url: "wss://acme.example", json: "lossless", heartbeatMs: 1000,
  ping: () => "{}", subscribe: (topic) => topic, unsubscribe: (topic) => topic, route: () => ({ kind: "other" }),
};
export const ping: string | undefined = protocol.ping?.();

export const logging = (inner: Exchange): Exchange => ({
  ...inner,
  capabilities: { ...inner.capabilities, amend: false },
  placeOrder(request, options) {
    console.log(request);
    return inner.placeOrder(request, options);
  },
});
export const stub = { getTicker: async () => ({}) } as unknown as Exchange;

export const typed = (config: BybitConfig): Promise<Exchange<BybitNative>> => connect(config);
export const generic = <C extends Config>(config: C) => connect(config);
export const named = (venue: VenueName) => connect({ venue } as Config);
export const chosen = (venue: "bybit" | "paper") => connect({ venue });
export const either = (isLive: boolean, live: BybitConfig, paper: PaperConfig) => connect(isLive ? live : paper);
export const limited = (config: Config) => connect({ ...config, risk: { ...config.risk, readOnly: true } });
export const parsed = (text: string): Promise<Exchange> => connect(JSON.parse(text));
export const simulated = (simulator: Simulator, venue: WireVenue) =>
  connect({ ...simulator.config(venue), fetch: simulator.fetch });
