import { expect, it } from "vitest";
import { unknown } from "../codecs/scalars.js";
import { ExchangeError } from "../errors.js";
import { explain, inDoubt, judge } from "./verdict.js";

const protocol: any = {
  json: "native",
  classify: ({ code }: any) => code && { kind: "insufficient_funds", code, message: "" },
};
const write = { method: "POST", path: "/order", signed: true, effect: "write", reply: unknown } as const;

it.each([
  [200, "", "outcome_unknown"],
  [200, '{"id":', "outcome_unknown"],
  [200, "<html>", "outcome_unknown"],
  [200, '{"code":"7"}', "insufficient_funds"],
  [302, "", "outcome_unknown"],
  [400, '{"code":"7"}', "insufficient_funds"],
  [400, '{"code":"500', "outcome_unknown"],
  [400, "<html>", "invalid_request"],
  [401, "", "auth"],
  [403, "<html>", "forbidden"],
  [404, "", "invalid_request"],
  [407, "", "config"],
  [408, "", "outcome_unknown"],
  [418, "", "forbidden"],
  [429, "", "rate_limited"],
  [500, '{"code":"7"}', "outcome_unknown"],
  [504, "<html>", "outcome_unknown"],
])("a write answered by HTTP %i with %j fails as %s", (status, body, kind) => {
  const { refusal } = judge(protocol, write, { status, body, header: () => undefined });
  expect(inDoubt(new ExchangeError(refusal!.kind, refusal!.message)).kind).toBe(kind);
});

it.each([
  ["51280", "Above the last price (code 51280)."],
  ["-2021", "Above the last price (code -2021)."],
  ["HTTP 400", "Above the last price (HTTP 400)."],
  [undefined, "Above the last price."],
])("shows the code %s so that it cannot be taken for an amount", (code, text) => {
  expect(explain({ kind: "rejected", code, message: "Above the last price." })).toBe(text);
});
