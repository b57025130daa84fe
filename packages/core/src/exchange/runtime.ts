import type { CommonSettings } from "../config/common.js";
import type { Adapter } from "../contract/adapter.js";
import type { Emit } from "../events.js";
import type { Markets } from "../markets.js";
import type { Capabilities } from "../model/capabilities.js";
import type { Order } from "../model/order.js";
import type { AsyncResult } from "../result.js";
import type { Clock } from "../time/clock.js";
import type { Lifetime } from "../time/lifetime.js";
import type { VenueClock } from "../time/venue-clock.js";
import type { ExchangeCalls } from "./api.js";
import type { OrderMemory } from "./order-memory.js";

/** What the parts of one Exchange share. */
export interface Runtime {
  readonly venue: string;
  readonly config: CommonSettings;
  readonly adapter: Adapter;
  readonly capabilities: Capabilities;
  readonly markets: Markets;
  readonly lifetime: Lifetime;
  readonly clock: Clock;
  readonly venueClock: VenueClock;
  readonly emit: Emit;
  readonly memory: OrderMemory;
  /** The open `watchOrders` streams, by the symbol that each is narrowed to. */
  readonly orderStreams: Set<{ readonly symbol: string | undefined }>;
  /** Told of every order that one of those streams delivers. */
  readonly orderListeners: Set<(order: Order) => void>;
  /** The venue's time in epoch milliseconds. */
  now(): number;
}

/** The calls as they are implemented. Both public faces are derived from these. */
export type Operations = {
  readonly [K in keyof ExchangeCalls]: (
    ...args: Parameters<ExchangeCalls[K]>
  ) => AsyncResult<Awaited<ReturnType<ExchangeCalls[K]>>>;
};
