import { expect, it } from "vitest";
import { Decimal } from "../decimal.js";
import { INVERSE, marketWith } from "./market.fixture.js";

const linear = marketWith();
const inverse = marketWith(INVERSE);

it("builds its symbol from its currencies, expiry and variant", () => {
  expect(linear.symbol).toBe("BTC/USDT:USDT");
  expect(marketWith({ ...INVERSE, expiry: Date.UTC(2027, 2, 26, 8) }).symbol).toBe("BTC/USD:BTC-270326");
  expect(marketWith({ base: "btc", variant: "s" }).symbol).toBe("BTC/USDT:USDT-S");
});

it("takes the step as its least quantity, and leaves other limits absent", () => {
  expect(String(linear.minQuantity)).toBe("0.001");
  expect([linear.maxQuantity, linear.maxMarketQuantity, linear.minNotional]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
  expect(String(marketWith({ maxQuantity: Decimal.from(9) }).maxMarketQuantity)).toBe("9");
});

it("rounds onto its grids in the direction asked", () => {
  const ways = ["down", "up", "nearest"] as const;
  expect(ways.map((way) => linear.roundPrice("100.3", way)).join(" ")).toBe("100 100.5 100.5");
  expect(ways.map((way) => linear.roundQuantity(0.0124, way)).join(" ")).toBe("0.012 0.013 0.012");
});

it("values a linear position in its quote currency", () => {
  expect(`${linear.value("0.5", 50_000)} ${linear.notional("0.5", 50_000)}`).toBe("25000 25000");
  expect(String(linear.pnl("long", "0.5", 40_000, 50_000))).toBe("5000");
  expect(String(linear.pnl("short", "0.5", 40_000, 50_000))).toBe("-5000");
});

it("values an inverse position in its base currency", () => {
  expect(`${inverse.value(1000, 50_000)} ${inverse.notional(1000, 50_000)}`).toBe("0.02 1000");
  expect(String(inverse.pnl("long", 1000, 40_000, 50_000))).toBe("0.005");
  expect(String(inverse.pnl("short", 1000, 40_000, 50_000))).toBe("-0.005");
  expect(() => inverse.value(1000, 0)).toThrow("Cannot divide 1000 by zero");
});
