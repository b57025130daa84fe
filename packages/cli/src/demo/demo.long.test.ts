import { readFileSync } from "node:fs";
import { createSimulator } from "@perpkit/simulator";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { perpkit, scratch, start } from "../cli.fixture.js";

vi.mock("@perpkit/simulator", { spy: true });
const actual = await vi.importActual<typeof import("@perpkit/simulator")>("@perpkit/simulator");
beforeEach(() => void vi.stubEnv("TMPDIR", scratch()));
afterEach(() => {
  vi.mocked(createSimulator).mockReset();
  vi.unstubAllEnvs();
});

test("the venues agree, over HTTP and with different contract sizes", async () => {
  const result = await perpkit("demo", "--json");
  const [inverse, linear] = result.json().markets;
  expect([result.code, result.json().agree]).toEqual([0, true]);
  expect(inverse.venues).toEqual(["bybit", "bybit-legacy", "futuresopenapi", "binance", "okx", "paper"]);
  expect(inverse.contractSizes).toEqual(["1 USD", "1 USD", "10 USD", "100 USD", "100 USD", "none"]);
  expect(linear.contractSizes).toEqual(["1 BTC", "0.0001 BTC", "1 BTC", "0.01 BTC", "none"]);
  for (const { orders, fills } of [inverse, linear])
    expect(Math.min(orders.length, fills.length)).toBeGreaterThan(10);
  const reached = vi
    .mocked(createSimulator)
    .mock.results.flatMap(({ value }) => value.requests[0]?.venue ?? []);
  const wires = inverse.venues.slice(0, -1);
  expect(reached).toEqual([...wires, ...wires]);

  const { report, fills } = result.json().backtest;
  expect(fills).toBeGreaterThan(10);
  expect(readFileSync(report, "utf8")).toContain("The history is generated");
});

test("it fails when one venue charges a slightly different fee", async () => {
  const dearer = {
    base: "BTC",
    quote: "USD",
    settle: "BTC",
    price: 60_000,
    tickSize: "0.1",
    makerFee: "0.000201",
  };
  let made = 0;
  vi.mocked(createSimulator).mockImplementation((options) =>
    actual.createSimulator(++made === 4 ? { ...options, markets: [dearer] } : options),
  );
  const { code, out } = await perpkit("demo");
  expect(code).toBe(1);
  expect(out).toMatch(/^Fees \(BTC\) .*DIFFERS$/m);
  expect(out).not.toMatch(/^(Position|Fees \(USDT\)).*DIFFERS$/m);
  expect(out).toContain("The venues differ");
  expect(out).toMatch(/on generated history.*\nReport: \S+report\.html\n$/s);
});

test("it shows progress on a terminal, and stops when interrupted", async () => {
  const demo = start(["demo"], true);
  await demo.shown("%");
  demo.interrupt();
  expect((await demo.done).code).toBe(130);
});
