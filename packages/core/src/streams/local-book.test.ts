import fc from "fast-check";
import { expect, test } from "vitest";
import { Decimal } from "../decimal.js";
import type { BookLevel } from "../model/market-data.js";
import { LocalBook } from "./local-book.js";

type Level = [price: number, quantity: number];

const levelsOf = (levels: Level[]): BookLevel[] =>
  levels.map(([price, quantity]) => ({ price: Decimal.from(price), quantity: Decimal.from(quantity) }));
const numbersOf = (levels: readonly BookLevel[]) =>
  levels.map(({ price, quantity }) => [price.toNumber(), quantity.toNumber()]);

test("each view is the book after its own delta, whatever came later", () => {
  // Halves from 0.5 to 15, so that prices differ in their number of digits.
  const price = fc.integer({ min: 1, max: 30 }).map((halves) => halves / 2);
  const deltas = fc.array(fc.array(fc.tuple(price, fc.nat(3))));
  const property = fc.property(deltas, (changes) => {
    const book = new LocalBook("X");
    const views = changes.map((delta) => {
      book.apply(levelsOf(delta), levelsOf(delta));
      return book.view(undefined);
    });
    views.forEach(({ bids, asks }, index) => {
      const sizes = new Map(changes.slice(0, index + 1).flat());
      const rising = [...sizes].filter(([, size]) => size > 0).sort(([a], [b]) => a - b);
      expect(numbersOf(asks)).toEqual(rising);
      expect(numbersOf(bids)).toEqual(rising.toReversed());
    });
  });
  fc.assert(property, { seed: 1 });
});

test("prices that are the same float stay apart and in order", () => {
  const [low, middle, high] = ["1.00000000000000000001", "1.00000000000000000002", "1.00000000000000000003"];
  const level = (price: string, size = "1") => ({ price: Decimal.from(price), quantity: Decimal.from(size) });
  const book = new LocalBook("X");
  const delta = [level(middle), level(high), level(low), level(middle, "0")];
  book.apply(delta, delta);
  const { bids, asks } = book.view(undefined);
  expect(bids.map(({ price }) => String(price))).toEqual([high, low]);
  expect(asks.map(({ price }) => String(price))).toEqual([low, high]);
});

test("a book is crossed once the best bid reaches the best ask", () => {
  const book = new LocalBook("X");
  book.apply(levelsOf([[9, 1]]), []);
  expect(book.isCrossed()).toBe(false);
  book.apply([], levelsOf([[10, 1]]));
  expect(book.isCrossed()).toBe(false);
  book.apply(levelsOf([[10, 1]]), []);
  expect(book.isCrossed()).toBe(true);
});
