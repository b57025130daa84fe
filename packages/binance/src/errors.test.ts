import { expect, it } from "vitest";
import { ENDPOINTS } from "./endpoints/index.js";
import { classify, classifyFailure } from "./errors.js";

const { linear, inverse } = ENDPOINTS;

it.each([
  ["auth", [-1002, -1022, -2014, -2015]],
  ["clock", [-1021, -5028, -4188]],
  ["rate_limited", [-1003, -1008, -1015]],
  ["invalid_request", [-1111, -1121, -2021, -4014, -4164]],
  ["insufficient_funds", [-2018, -2019, -4050]],
  ["not_found", [-2011, -2013]],
  ["duplicate", [-4116]],
  ["rejected", [-2022, -4061, -4131, -5021, -5022]],
  ["rejected", [-4049, -4183, -4203, -4210, -4211, -4403, -4531]],
  ["forbidden", [-1109, -4411]],
  ["invalid_request", [-2026, -4055, -4062]],
  ["unavailable", [-1000, -1001, -1006, -1007, -2012, -4083, -9999]],
])("reads codes as %s", (kind, codes) => {
  for (const code of codes)
    expect(classify({ code: String(code), msg: "No" }, linear.newOrder)).toEqual({
      kind,
      code: String(code),
      message: "No",
    });
});

it("reads a code by its family", () => {
  expect(classify({ code: "-4088" }, linear.newOrder)?.kind).toBe("forbidden");
  expect(classify({ code: "-4088" }, inverse.getKlines)?.kind).toBe("invalid_request");
});

it.each([[{ code: "200", msg: "success" }], [[{ code: "-2022" }]], [{}]])(
  "takes %j for a success",
  (body) => {
    expect(classify(body, linear.newOrder)).toBeUndefined();
  },
);

it.each([
  [503, { code: "-1008", msg: "Request throttled by system-level protection." }, "rate_limited"],
  [503, { msg: "Service Unavailable." }, "rate_limited"],
  [
    503,
    { code: "-1001", msg: "Internal error; unable to process your request. Please try again." },
    "rate_limited",
  ],
  [
    503,
    { code: "-1000", msg: "Unknown error, please check your request or try again later." },
    "unavailable",
  ],
  [500, { code: "-2019", msg: "Margin is insufficient." }, "unavailable"],
  [503, undefined, undefined],
  [451, { code: "0", msg: "Service unavailable from a restricted location." }, "forbidden"],
  [403, undefined, undefined],
])("judges HTTP %d with %j as %s", (status, body, kind) => {
  expect(classifyFailure(status, body, linear.newOrder)?.kind).toBe(kind);
});
