import { expect, it } from "vitest";
import { createOrder, setLeverage } from "./endpoints/index.js";
import { classify } from "./errors.js";

it.each([
  ["auth", [10003, 10004, 10005, 10010, 33004]],
  ["timeout", [10007]],
  ["clock", [10002]],
  ["rate_limited", [10006, 10018, 30035]],
  ["invalid_request", [-101, 10001, 20003, 20023, 20031, 20070, 20071, 20084, 30003, 30005, 30007, 30008]],
  ["insufficient_funds", [30010, 30021, 30031, 30042, 30049, 30067]],
  ["not_found", [20001, 30034, 30009, 30041]],
  ["not_open", [30032, 30037]],
  ["duplicate", [20094, 30001]],
  ["rejected", [-1, 30006, 30011, 30017, 30033, 30063, 30076, 30078]],
  ["unavailable", [10000, 10016, 20002, 39999]],
])("reads these codes as %s", (kind, codes) => {
  for (const code of codes.map(String))
    expect(classify({ ret_code: code, ret_msg: "Why" }, createOrder)).toEqual({ kind, code, message: "Why" });
});

it("takes an unchanged setting as a success, but only where a setting is made", () => {
  for (const ret_code of ["34015", "34026", "34036", "34040"]) {
    expect(classify({ ret_code }, setLeverage)).toBeUndefined();
    expect(classify({ ret_code }, createOrder)?.kind).toBe("rejected");
  }
});

it("says that the API is retired when something else answers", () => {
  expect(classify({ retCode: "0" }, createOrder)).toMatchObject({
    kind: "bad_reply",
    message: expect.stringContaining("retired"),
  });
});
