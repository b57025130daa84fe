import { expect, it } from "vitest";
import { BRANDS, UNKNOWN_BRAND } from "./brands.js";
import { classifierFor } from "./errors.js";

const classify = classifierFor(UNKNOWN_BRAND);

it.each([
  ["auth", [-1002, -1004, -1022, -1023, -1024, -2014, -2015, -3001]],
  ["forbidden", [-2016, -1207]],
  ["clock", [-1021]],
  ["rate_limited", [-1003]],
  ["invalid_request", [-1014, -1017, -1100, -1102, -1106, -1111, -1116, -1121, -1136, -1137, -2100]],
  ["insufficient_funds", [-2017]],
  ["not_found", [-2013, -1196]],
  ["not_open", [-1145]],
  ["unsupported", [-1020]],
  ["rejected", [-1015, -1112, -1138, -1140, -1188, -1206, 10010, 10015]],
  ["timeout", [-1007]],
  ["unavailable", [-1000, -1001, -1006, -1016, -9999, 200]],
])("reads these codes as %s on every brand", (kind, codes) => {
  for (const brand of [UNKNOWN_BRAND, ...Object.values(BRANDS)])
    for (const code of codes.map(String))
      expect(classifierFor(brand)({ code, msg: "Why" })).toEqual({ kind, code, message: "Why" });
});

it.each([
  ["-1147", "insufficient_funds", "invalid_request", "invalid_request", "rejected"],
  ["-1160", "forbidden", "rejected", "rejected", "rejected"],
  ["-2200", "unavailable", "auth", "auth", "unavailable"],
  ["35", "unavailable", "unavailable", "forbidden", "unavailable"],
])("reads %s as %s on ZKE, %s on Koinbay, %s on FameEX and %s on an unknown brand", (code, ...kinds) => {
  const brands = [BRANDS.zke, BRANDS.koinbay, BRANDS.fameex, UNKNOWN_BRAND];
  expect(brands.map((brand) => classifierFor(brand)({ code })?.kind)).toEqual(kinds);
});

it("lets configured codes override the brand's and the shared ones", () => {
  const configured = classifierFor(BRANDS.koinbay, {
    "-1147": "insufficient_funds",
    "-1145": "rejected",
    77: "auth",
  });
  expect(["-1147", "-1145", "77", "-1021"].map((code) => configured({ code })?.kind)).toEqual([
    "insufficient_funds",
    "rejected",
    "auth",
    "clock",
  ]);
});

it("takes a bare reply or code 0 as a success, whatever the message", () => {
  for (const body of [[], {}, { orderId: "1", status: "NEW" }, { code: "0", msg: "error", data: null }])
    expect(classify(body)).toBeUndefined();
});

it("takes neither an unreadable code nor the web framework's error as a success", () => {
  for (const code of [null, "", "OK", {}]) expect(classify({ code })?.kind).toBe("bad_reply");
  const framework = { timestamp: "1", status: "500", error: "Internal Server Error", path: "/fapi/v1/index" };
  expect(classify(framework)).toEqual({
    kind: "unavailable",
    code: undefined,
    message: "Internal Server Error",
  });
});
