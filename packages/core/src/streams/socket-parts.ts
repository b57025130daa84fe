import type { CommonSettings } from "../config/common.js";
import type { Emit } from "../events.js";
import type { Network } from "../http/network.js";
import type { Scrub } from "../http/secrets.js";
import type { Lifetime } from "../time/lifetime.js";
import type { VenueClock } from "../time/venue-clock.js";

/** What a socket is built on. */
export interface SocketParts {
  readonly config: CommonSettings;
  readonly lifetime: Lifetime;
  readonly emit: Emit;
  readonly scrub: Scrub;
  readonly venueClock: VenueClock;
  readonly network: Network;
}
