import { expect, it } from "vitest";
import { amendOrder, createOrder, setLeverage } from "./endpoints/index.js";
import { classify } from "./errors.js";

it.each([
  ["auth", [10003, 10004, 10005, 10007, 10010, 33004]],
  ["forbidden", [10008, 10009, 10024, 10027, 10028, 100028, 110088, 110123, 110124, 110125, 110132]],
  ["clock", [10002]],
  ["rate_limited", [10006, 10018, 10403, 20003]],
  ["insufficient_funds", [110004, 110006, 110007, 110012, 110014, 110044, 110045, 110051, 110052, 110053]],
  ["invalid_request", [10001, 10017, 10029, 110018, 110019, 110032, 110050, 110092, 110093, 110094, 181017]],
  ["not_found", [110001]],
  ["not_open", [110008, 110010]],
  ["duplicate", [110072, 110030, 10014, 20006]],
  ["unsupported", [110029]],
  ["rejected", [110003, 30208, 110017, 110020, 110011, 30228, 110024, 3400045]],
  ["timeout", [10000]],
  ["unavailable", [10016, 10019, 429, 10429, 500000, 110079, 40004]],
])("reads these codes as %s", (kind, codes) => {
  for (const retCode of codes)
    expect(classify({ retCode, retMsg: "Why" }, createOrder)).toEqual({
      kind,
      code: String(retCode),
      message: "Why",
    });
});

it("does not take an unknown system code as proof that a write did nothing", () => {
  for (const retCode of [-1, 500, 10099, 500001, 119999, 110081, 3499999])
    expect(classify({ retCode }, createOrder)?.kind).toBe("unavailable");
});

it("takes an unchanged setting as a success, but only where a setting is made", () => {
  for (const retCode of [110043, 110025, 110026, 110027, 110075, 34040]) {
    expect(classify({ retCode }, setLeverage)).toBeUndefined();
    expect(classify({ retCode }, createOrder)?.kind).toBe("rejected");
  }
  expect(
    classify({ retCode: 10001, retMsg: "The order remains unchanged as the parameters match" }, amendOrder),
  ).toBeUndefined();
});

it("goes by retCode alone, and needs one", () => {
  expect(classify({ retCode: 0, retMsg: "" })).toBeUndefined();
  for (const body of [{}, [], null, { retCode: null }, { retCode: "OK" }, { ret_code: 0 }])
    expect(classify(body)?.kind).toBe("bad_reply");
});
