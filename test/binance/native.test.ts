import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { COINM } from "../native/binance.js";
import { stubbed } from "../native/stub.js";
import { gives, SIMULATOR, withHistory } from "../native/tour.js";

const connect = (config = {}) => stubbed("binance" as any, {}, { simulator: SIMULATOR, config });

it.each(Object.entries(COINM))("coinm.%s", async (name, step) => {
  expect.hasAssertions();
  const { native, engine } = await connect();
  await step(native.coinm[name], { ...withHistory(engine), native });
});

it("has a step above and a line on its page for every call, and the same calls on USDⓈ-M", async () => {
  const { native } = await connect();
  expect(Object.keys(native.coinm).sort()).toEqual(Object.keys(COINM).sort());
  expect(Object.keys(native.usdm)).toEqual([...Object.keys(native.coinm), "getSymbolConfig"]);
  const page = readFileSync(new URL("../../docs/venues/binance.md", import.meta.url), "utf8");
  expect(Object.keys(native.usdm).filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});

it("signs a request to any path, with numbers as text", async () => {
  const { native } = await connect();
  const request = { method: "GET", path: "/fapi/v1/symbolConfig", params: { symbol: "BTCUSDT" } };
  await gives(native.request(request), [{ leverage: "10", marginType: "ISOLATED" }]);
});

// The stub answers in process, whatever the host.
it.each([
  ["live", "fapi.binance.com", "dapi.binance.com"],
  ["demo", "demo-fapi.binance.com", "demo-dapi.binance.com"],
  ["testnet", "demo-fapi.binance.com", "demo-dapi.binance.com"],
])("addresses each family's own host in environment %s", async (environment, linear, inverse) => {
  const empty = { symbols: [], assets: [], serverTime: Date.now() };
  const paths = [
    "/fapi/v1/time",
    "/fapi/v1/exchangeInfo",
    "/dapi/v1/exchangeInfo",
    "/fapi/v3/account",
    "/dapi/v1/account",
  ];
  const replies = Object.fromEntries(paths.map((path) => [path, empty]));
  const { exchange, sent } = await stubbed("binance" as any, replies, {
    config: { baseUrl: undefined, environment },
  });
  await exchange.getAccount();
  const addresses = new Set(sent.map(({ url }) => url.origin + url.pathname.slice(0, 5)));
  expect([...addresses].sort()).toEqual([`https://${inverse}/dapi`, `https://${linear}/fapi`]);
});
