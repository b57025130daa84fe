import fc from "fast-check";
import { expect, test } from "vitest";
import { Decimal } from "../decimal.js";
import type { Order, OrderStatus } from "../model/order.js";
import { advance, type Progress } from "./order-progress.js";

function reading(status: OrderStatus, filled = 0, price = 100, updatedAt?: number): Order {
  const amounts = { quantity: Decimal.from(10), filled: Decimal.from(filled), price: Decimal.from(price) };
  return { id: "1", symbol: "X", status, updatedAt, ...amounts } as Order;
}

function updatesOf(readings: Order[]): Order[] {
  let known: Progress | undefined;
  return readings.flatMap((each) => {
    const next = advance(known, each);
    known = next ?? known;
    return next?.order ?? [];
  });
}

const textsOf = (...readings: Order[]) =>
  updatesOf(readings).map(({ status, filled, price }) => `${status} ${filled} at ${price}`);

test("readings in any order, with repeats, give only steps forwards", () => {
  const life = [
    reading("untriggered", 0, 100, 1),
    reading("open", 0, 100, 2),
    reading("open", 0, 101, 3),
    reading("partially_filled", 2, 101, 4),
    reading("partially_filled", 4, 101, 5),
    reading("canceling", 4, 101, 6),
    reading("canceled", 5, 101, 7),
  ];
  const property = fc.property(fc.array(fc.constantFrom(...life), { minLength: 1 }), (readings) => {
    const steps = updatesOf(readings).map((update) => life.indexOf(update));
    expect(steps).toEqual([...new Set(steps)].sort());
    expect(steps.at(-1)).toBe(Math.max(...readings.map((each) => life.indexOf(each))));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("a fill during a cancel is reported without the status going back", () => {
  expect(textsOf(reading("canceling"), reading("partially_filled", 3))).toEqual([
    "canceling 0 at 100",
    "canceling 3 at 100",
  ]);
});

test("an unknown status does not open the way back", () => {
  expect(textsOf(reading("canceling"), reading("unknown"), reading("open"))).toEqual([
    "canceling 0 at 100",
    "unknown 0 at 100",
  ]);
});
