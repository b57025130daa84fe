import { expect, it } from "vitest";
import { breaches } from "./surface.js";

it.each([
  ["perpkit Fill type id", "perpkit Fill type cause? id", []],
  ['perpkit Side type "buy"', 'perpkit Side type "buy" "sell"', []],
  ["perpkit Exchange type close", "perpkit Exchange type close sleep", []],
  ["perpkit Market value id", "perpkit Market value id symbol", []],
  ["perpkit Fill type id", "perpkit FillRow type id", ["perpkit no longer exports Fill."]],
  ["perpkit Fill type id", "perpkit/adapter Fill type id", ["perpkit no longer exports Fill."]],
  ["perpkit Market value id", "perpkit Market class id", ["perpkit exports Market as a type alone."]],
  ["perpkit Fill type id", "perpkit Fill type id?", ["Fill of perpkit no longer has id as it was."]],
  ['perpkit Side type "buy"', 'perpkit Side type "bid"', ['Side of perpkit no longer has "buy" as it was.']],
  ["perpkit Fill type id", "perpkit Fill type id x", ["Fill of perpkit now requires x. Make it optional."]],
])("judges the change from %s to %s", (released, built, expected) => {
  expect(breaches([released], [built])).toEqual(expected);
});
