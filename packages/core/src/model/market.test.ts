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

it.each([
  // 1000 / 30000 is 0.0333…, and 0.034 would be worth 1020.
  ["1000", "30000", "0.033"],
  ["990", "30000", "0.033"],
  ["989.999999999999999999999999999", "30000", "0.032"],
  // In floats, 0.3 / 0.1 is just under 3.
  [0.3, 0.1, "3"],
  ["29.99", "30000", "0"],
  [0, 30_000, "0"],
  ["1000000000", "0.00000003", "33333333333333333.333"],
])("fits into %s USDT at %s a linear quantity of %s", (notional, price, quantity) => {
  expect(String(linear.quantityFor(notional, price))).toBe(quantity);
});

it("fits an inverse quantity into a value whatever the price", () => {
  const market = marketWith({ ...INVERSE, quantityStep: Decimal.from(100) });
  expect(["1299.99", "1300", "99"].map((value) => String(market.quantityFor(value, 7)))).toEqual([
    "1200",
    "1300",
    "0",
  ]);
  expect(String(market.quantityFor("1300", 70_000))).toBe("1300");
});

it("keeps to a step that is no power of ten, and leaves the market's limits to the order's checks", () => {
  const limits = { minQuantity: Decimal.from(5), maxQuantity: Decimal.from(10) };
  const market = marketWith({ quantityStep: Decimal.from("0.25"), ...limits });
  expect([10, 100].map((value) => String(market.quantityFor(value, 3)))).toEqual(["3.25", "33.25"]);
});

it.each([
  [-1, 100, "notional must not be negative"],
  [100, 0, "price must be above zero"],
  [100, -5, "price must be above zero"],
  [Number.NaN, 100, "NaN"],
  [100, "cheap", "cheap"],
])("gives no quantity for %s at %s", (notional, price, cause) => {
  for (const market of [linear, inverse])
    expect(() => market.quantityFor(notional, price)).toThrow(
      expect.objectContaining({ kind: "invalid_request", message: expect.stringContaining(cause) }),
    );
});

it("values an inverse position in its base currency", () => {
  expect(`${inverse.value(1000, 50_000)} ${inverse.notional(1000, 50_000)}`).toBe("0.02 1000");
  expect(String(inverse.pnl("long", 1000, 40_000, 50_000))).toBe("0.005");
  expect(String(inverse.pnl("short", 1000, 40_000, 50_000))).toBe("-0.005");
  expect(() => inverse.value(1000, 0)).toThrow("Cannot divide 1000 by zero");
});
