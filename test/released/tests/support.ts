import { connect, type Exchange, ExchangeError } from "perpkit";
import { createSimulator, type SimulatorOptions } from "perpkit/simulator";
import { onTestFinished } from "vitest";

export const WIRE_VENUES = ["bybit", "bybit-legacy", "futuresopenapi"] as const;
export const VENUES = [...WIRE_VENUES, "paper"] as const;

export type VenueName = (typeof VENUES)[number];

/** The market that all four venues have, and one that all but the legacy API have. */
export const INVERSE = "BTC/USD:BTC";
export const LINEAR = "BTC/USDT:USDT";

/**
 * Starts a simulator on loopback and connects to it. Rate limits are off on both sides unless the options
 * turn them on. Both are closed when the test ends.
 */
export async function open(
  venue: VenueName,
  options: { simulator?: SimulatorOptions; config?: object } = {},
) {
  const simulator = createSimulator({ rateLimits: false, ...options.simulator });
  const server = await simulator.listen();
  onTestFinished(() => server.close());
  const base = venue === "paper" ? { venue, engine: simulator.engine } : server.config(venue);
  const config: any = { ...base, rateLimit: false, ...options.config };
  const exchange = (await connect(config)) as Exchange<any>;
  onTestFinished(() => exchange.close());
  return { simulator, engine: simulator.engine, server, exchange, config };
}

/** The ExchangeError with which a call fails. */
export async function failureOf(call: Promise<unknown>): Promise<ExchangeError> {
  const outcome = await call.then(
    () => new Error("The call succeeded."),
    (error) => error,
  );
  if (outcome instanceof ExchangeError) return outcome;
  throw outcome;
}
