import type { MarginMode, Market } from "@perpkit/core";
import type { Clock, Emit, MarketDirectory, Pipeline } from "@perpkit/core/adapter";
import type { SendOrder } from "./order-entry.js";

/** The config fields that only `bybit` has. */
export interface BybitSettings {
  /** `socket` places, amends and cancels over the trade socket. Defaults to `rest`. */
  readonly orderEntry?: "rest" | "socket" | undefined;
}

/** What the calls of one V5 adapter share. */
export interface Session {
  readonly api: Pipeline;
  readonly markets: MarketDirectory;
  readonly clock: Clock;
  readonly emit: Emit;
  /** Sends an order, an amendment or a cancel, over REST or the trade socket. */
  readonly sendOrder: SendOrder;
  /** The markets last seen in hedge mode, by id. A wrong entry costs one refused order, and is then corrected. */
  readonly hedged: Set<string>;
  /** The account's margin mode, and when it was read. */
  margin: { readonly mode: MarginMode | undefined; readonly readAt: number } | undefined;
  /** Demo trading has no batch calls for inverse contracts. */
  takesBatches(market: Market): boolean;
  now(): number;
}
