import { expect, test } from "vitest";
import { createSimulator, type SimulatorOptions } from "../simulator.js";
import { createVirtualTime } from "../time/virtual-time.js";
import type { Engine } from "./engine.js";

const HOUR = 3_600_000;
const MIDNIGHT = Date.UTC(2025, 0, 1);
const BTC = "BTC/USDT:USDT";

/** Long 0.1 at a mark of 60000, which pays 0.6 at the default rate of 0.01%. */
function holding(options: SimulatorOptions) {
  const { engine } = createSimulator({ scheduledFunding: true, ...options });
  engine.placeOrder({ symbol: BTC, side: "buy", type: "market", quantity: "0.1" });
  return engine;
}

const paid = (engine: Engine) =>
  engine.fundingPayments().map(({ time, amount }) => `${(time - MIDNIGHT) / HOUR}h ${amount}`);

test("advance pays at every funding time that it passes, and listeners hear it then", () => {
  const engine = holding({ clock: () => MIDNIGHT });
  const heard: number[] = [];
  engine.subscribe(({ type }) => type === "funding" && heard.push((engine.now() - MIDNIGHT) / HOUR));
  engine.advance(17 * HOUR);
  engine.setFundingRate(BTC, "-0.0002");
  engine.advance(7 * HOUR);
  expect(paid(engine)).toEqual(["8h -0.6", "16h -0.6", "24h 1.2"]);
  expect(heard).toEqual([8, 16, 24]);
  expect(engine.now()).toBe(MIDNIGHT + 24 * HOUR);
});

test("virtual time pays to the millisecond, after an advance too", async () => {
  const time = createVirtualTime({ start: MIDNIGHT });
  const engine = holding({ time });
  engine.advance(8 * HOUR - 1500);
  await time.run(time.sleep(1499));
  expect(paid(engine)).toEqual([]);
  await time.run(time.sleep(1));
  expect(paid(engine)).toEqual(["8h -0.6"]);
});

test("real time pays while nothing else happens", async () => {
  const engine = holding({ startTime: MIDNIGHT + 7 * HOUR });
  engine.advance(MIDNIGHT + 8 * HOUR - 50 - engine.now());
  await expect.poll(() => paid(engine)).toEqual(["8h -0.6"]);
});

test("a payment that is overdue comes before the next change", () => {
  let now = MIDNIGHT;
  const engine = holding({ clock: () => now });
  now += 9 * HOUR;
  engine.placeOrder({ symbol: BTC, side: "sell", type: "market", quantity: "0.1" });
  expect(paid(engine)).toEqual(["8h -0.6"]);
});

test("each perpetual keeps its own times, and a dated or delisted contract has none", () => {
  const spec = { quote: "USDT", price: 4 };
  const markets = [
    { ...spec, base: "FAST", fundingIntervalMs: 4 * HOUR },
    { ...spec, base: "DATED", expiry: Date.UTC(2025, 5, 27) },
    { ...spec, base: "GONE" },
  ];
  const { engine } = createSimulator({ clock: () => MIDNIGHT, scheduledFunding: true, markets });
  engine.delistMarket("GONE/USDT:USDT");
  engine.advance(12 * HOUR);
  const counts = engine.markets().map(({ symbol }) => engine.fundingHistory(symbol).length);
  expect(counts.slice(-4)).toEqual([1, 3, 0, 0]);
});

test("nothing is paid without the option", () => {
  const engine = holding({ clock: () => MIDNIGHT, scheduledFunding: undefined });
  engine.advance(24 * HOUR);
  expect(paid(engine)).toEqual([]);
});
