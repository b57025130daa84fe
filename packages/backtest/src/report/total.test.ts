import { expect, it } from "vitest";
import { D } from "./run.fixture.js";
import { Total } from "./total.js";

it("adds terms and products of any size and sign exactly", () => {
  const total = new Total();
  for (const term of ["0.1", "0.2", "-0.05", "0", "9007199254740993", "1e-24"]) total.add(D(term));
  total.addProduct(D("-0.003"), D("1.5"));
  expect(String(total.value())).toBe("9007199254740993.245500000000000000000001");
  expect(String(new Total().value())).toBe("0");
});
