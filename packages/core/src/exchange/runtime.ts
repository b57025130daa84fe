import type { AccountState } from "../account/state.js";
import type { CommonSettings } from "../config/common.js";
import type { Adapter } from "../contract/adapter.js";
import type { Emit } from "../events.js";
import type { Markets } from "../markets.js";
import type { Capabilities } from "../model/capabilities.js";
import type { AsyncResult } from "../result.js";
import type { Clock } from "../time/clock.js";
import type { Lifetime } from "../time/lifetime.js";
import type { VenueClock } from "../time/venue-clock.js";
import type { ExchangeCalls } from "./api.js";

/** What the parts of one Exchange share. */
export interface Runtime {
  readonly venue: string;
  readonly config: CommonSettings;
  readonly adapter: Adapter;
  readonly capabilities: Required<Capabilities>;
  readonly markets: Markets;
  readonly lifetime: Lifetime;
  readonly clock: Clock;
  readonly venueClock: VenueClock;
  readonly emit: Emit;
  readonly account: AccountState;
  newClientId(): string;
  /** Asks the guards of queued writes again, so that those which will never be sent leave at once. */
  recheckQueue(): void;
  /** The venue's time in epoch milliseconds. */
  now(): number;
}

/** The calls as they are implemented. Both public faces are derived from these. */
export type Operations = {
  readonly [K in keyof ExchangeCalls]: (
    ...args: Parameters<ExchangeCalls[K]>
  ) => AsyncResult<Awaited<ReturnType<ExchangeCalls[K]>>>;
};
