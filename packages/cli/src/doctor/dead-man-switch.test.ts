import { expect, test } from "vitest";
import { configFile, perpkit, serve } from "../cli.fixture.js";

async function findingOf(file: string) {
  const { json } = await perpkit("doctor", "--json", "-c", file, "--symbol", "BTC/USD:BTC");
  const { status, detail } = json().checks.find(({ name }: any) => name === "cancelAfterMs");
  return `${status}: ${detail}`;
}

test("it finds that the switch can be armed, and arms nothing", async () => {
  const { simulator, engine, file } = await serve(
    "bybit",
    { disconnectCancel: true },
    { cancelAfterMs: 3000 },
  );
  expect(await findingOf(file)).toMatch(/^ok: .*10 s.*will change/);
  expect(simulator.requests.filter(({ method }) => method !== "GET")).toEqual([]);
  expect(engine.orders()).toEqual([]);
});

test.each([
  ["bybit", { disconnectCancel: false }, {}, /not enabled/],
  ["bybit", { credentials: { readOnly: true } }, {}, /read-only key/],
  ["bybit", {}, { cancelAfterMs: 3500 }, /3500 ms/],
  ["bybit", {}, { risk: { readOnly: true } }, /risk.readOnly/],
  ["bybit", {}, { apiKey: undefined, apiSecret: undefined }, /needs a key/],
  ["bybit-legacy", {}, {}, /no dead man's switch/],
] as const)("it fails on %s with %o and %o", async (venue, options, fields, cause) => {
  const { file } = await serve(venue, options, { cancelAfterMs: 3000, ...fields });
  expect(await findingOf(file)).toMatch(new RegExp(`^fail: .*${cause.source}`));
});

test("it fails on a switch in follow, and leaves the followed account alone", async () => {
  const { simulator, server } = await serve("bybit");
  const follow = { ...server.config("bybit"), cancelAfterMs: 3000 };
  expect(await findingOf(configFile({ venue: "paper", follow }))).toMatch(/^fail: In follow/);
  expect(simulator.requests.filter(({ path }) => /dcp|disconnected/.test(path))).toEqual([]);
});
