import fc from "fast-check";
import { expect, test } from "vitest";
import { Decimal } from "../decimal.js";
import { startRange } from "./position-bounds.js";

const step = (delta: number, from: number, to: number) => ({ delta: Decimal.from(delta), from, to });
const textOf = (net: number, steps: ReturnType<typeof step>[]) => {
  const { low, high } = startRange(Decimal.from(net), { from: 10, to: 20 }, steps);
  return `${low} to ${high}`;
};

test("a reading shows the trades before its span, none after it, and perhaps those within", () => {
  expect(textOf(7, [step(2, 1, 2), step(100, 21, 22)])).toBe("5 to 5");
  expect(textOf(7, [step(2, 1, 2), step(3, 12, 13)])).toBe("2 to 5");
});

test("a sell that came after a buy is never shown without it", () => {
  expect(textOf(0, [step(3, 11, 12), step(-3, 13, 14)])).toBe("-3 to 0");
  expect(textOf(0, [step(3, 11, 14), step(-3, 12, 13)])).toBe("-3 to 3");
});

test("the true start is always within the range", () => {
  const small = fc.integer({ min: 0, max: 4 });
  const trade = fc.record({
    delta: fc.integer({ min: -9, max: 9 }),
    at: fc.integer({ min: 0, max: 30 }),
    before: small,
    after: small,
  });
  const property = fc.property(fc.array(trade), fc.integer({ min: 10, max: 19 }), (trades, moment) => {
    const shown = trades.reduce((net, { delta, at }) => (at <= moment ? net + delta : net), 50);
    const steps = trades.map(({ delta, at, before, after }) => step(delta, at - before, at + after));
    const { low, high } = startRange(Decimal.from(shown), { from: 10, to: 20 }, steps);
    expect([low.lte(50), high.gte(50)]).toEqual([true, true]);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
