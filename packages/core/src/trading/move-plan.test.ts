import fc from "fast-check";
import { expect, it } from "vitest";
import { Decimal } from "../decimal.js";
import { INVERSE, marketWith } from "../model/market.fixture.js";
import { unwrap } from "../result.js";
import { planMove } from "./move-plan.js";

const d = Decimal.from;
const sizesOf = (spec: object, from: string, to: string, price?: string) =>
  unwrap(planMove(marketWith(spec), d(from), [], d(to), price ? d(price) : undefined)).map(
    ({ quantity, reduceOnly }) => `${reduceOnly ? "close" : "open"} ${quantity}`,
  );

it("leaves a last part that is worth the least value, though the price falls by 5%", () => {
  // 5 / 3.8 is 1.32, or 1.4 on the grid.
  const spec = { quantityStep: d("0.1"), maxQuantity: d(3600), minNotional: d(5) };
  expect(sizesOf(spec, "0", "3600.5", "4")).toEqual(["open 3599.1", "open 1.4"]);
});

it("keeps each part under the cap by value, though the price rises by 5%", () => {
  // 500,000 / 63,000 is 7.9365.
  const spec = { maxNotional: d(500_000) };
  expect(sizesOf(spec, "-8", "10", "60000")).toEqual([
    "close 7.936",
    "close 0.064",
    "open 7.936",
    "open 2.064",
  ]);
});

it("needs no price on an inverse market", () => {
  const spec = { ...INVERSE, quantityStep: d(10), maxMarketNotional: d(1000) };
  expect(sizesOf(spec, "0", "2500")).toEqual(["open 1000", "open 1000", "open 500"]);
});

it("closes in as many parts as it takes, and closes a rest that is off the grid", () => {
  expect(sizesOf({ maxQuantity: d(1) }, "150", "0")).toHaveLength(150);
  expect(sizesOf({ quantityStep: d(1) }, "0.4", "0")).toEqual(["close 0.4"]);
});

it("makes parts that add up, and that each meet every bound, wherever a cap is twice the least", () => {
  const whole = (min: number, max: number) => fc.integer({ min, max });
  const property = fc.property(whole(1, 20), whole(0, 50), whole(0, 1000), (least, slack, extra) => {
    const [most, target] = [2 * least + slack, least + (extra % (40 * least))];
    const spec = { quantityStep: d(1), minQuantity: d(least), maxQuantity: d(most) };
    const sizes = sizesOf(spec, "0", String(target)).map((part) => Number(part.split(" ")[1]));
    expect(sizes.reduce((a, b) => a + b)).toBe(target);
    expect(sizes.filter((size) => size < least || size > most)).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
