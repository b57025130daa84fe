import { createSimulator, type SimulatorOptions } from "@perpkit/simulator";
import { expect, onTestFinished } from "vitest";

/** The Binance front alone on a loopback port, at the root, as outside clients expect it. */
export async function serve(options: SimulatorOptions = {}) {
  const simulator = createSimulator(options);
  const server = await simulator.listen({ venue: "binance" });
  onTestFinished(() => server.close());
  return { simulator, engine: simulator.engine, ...server.config("binance") };
}

/** These clients fall back to the live hosts, so every address that one holds is checked before its first call. */
export function expectLoopback(addresses: unknown[]) {
  expect(addresses.length).toBeGreaterThan(0);
  for (const address of addresses) expect(address).toMatch(/^(http|ws):\/\/127\.0\.0\.1:\d+(\/|$)/);
}
