import { connect, type Exchange } from "perpkit";
import { createSimulator, createVirtualTime, type Lag, type SimulatorOptions } from "perpkit/simulator";
import type { VenueName } from "./support.js";

// Virtual time takes a slow import for a deadlock, so what `connect` loads on demand is loaded before it runs.
await Promise.all([
  import("@perpkit/binance"),
  import("@perpkit/bybit"),
  import("@perpkit/bybit/legacy"),
  import("@perpkit/futuresopenapi"),
  import("@perpkit/okx"),
  import("@perpkit/simulator/paper"),
  import("../packages/core/src/http/ky-transport.js"),
]);

export interface VirtualOptions {
  seed?: number;
  lag?: Lag;
  /** Overrides the client's config. */
  config?: object;
  simulator?: SimulatorOptions;
}

/**
 * Starts a simulator in virtual time and connects to it in memory. A hop takes 1 to 5 ms, and rate limits are off
 * on both sides, unless the options say otherwise. Every call that waits must be under `time.run`. There is
 * nothing real to close afterwards.
 */
export async function openVirtual(venue: VenueName, options: VirtualOptions = {}) {
  const { seed = 1, lag } = options;
  const time = options.simulator?.time ?? createVirtualTime({ seed });
  const simulator = createSimulator({
    seed,
    time,
    lag,
    latencyMs: [1, 5],
    rateLimits: false,
    ...options.simulator,
  });
  const { engine, fetch, openSocket } = simulator;
  const base = venue === "paper" ? { venue, engine } : { ...simulator.config(venue), fetch, openSocket };
  const config: any = { ...base, clock: time.clock, rateLimit: false, ...options.config };
  /** Connects one more Exchange to the same account, from the same machine. */
  const connectAnother = (overrides: object = {}) =>
    time.run(connect({ ...config, ...overrides })) as Promise<Exchange<any>>;
  return { time, simulator, engine, exchange: await connectAnother(), config, connectAnother };
}
