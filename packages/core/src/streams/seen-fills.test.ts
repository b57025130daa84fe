import { expect, test } from "vitest";
import { SeenFills } from "./seen-fills.js";

const fill = (symbol: string, id: string, time: number) => ({ symbol, id, time });

test("a fill is new once, and ids count within a market", () => {
  const seen = new SeenFills();
  const fills = [fill("A", "1", 10), fill("A", "1", 10), fill("B", "1", 10)];
  expect(fills.map((each) => seen.add(each))).toEqual([true, false, true]);
});

test("forgetting lets no repeat through, and turns away nothing that cannot be one", () => {
  const seen = new SeenFills();
  seen.add(fill("A", "1", 10));
  seen.forgetBefore(100);
  expect(seen.add(fill("A", "1", 10))).toBe(false);
  expect(seen.add(fill("A", "2", 11))).toBe(true);
  expect(seen.add(fill("B", "3", 5))).toBe(true);
});
