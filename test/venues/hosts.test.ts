import { describe, expect, it } from "vitest";
import { stubbed, type WireVenue } from "../native/stub.js";
import { failureOf } from "../support.js";

/** Where a private call would go. The stub answers it in process, and no socket is opened. */
async function addressOf(venue: WireVenue, config: object) {
  const { exchange, sent } = await stubbed(venue, {}, { config: { baseUrl: undefined, ...config } });
  await exchange.getAccount();
  return [...new Set(sent.map(({ url }) => url.href.replace(/\/(api\/v5|v5|v2|fapi)\/.*/, "")))].join(" ");
}

it.each([
  ["bybit", "live", "https://api.bybit.com"],
  ["bybit", "testnet", "https://api-testnet.bybit.com"],
  ["bybit", "demo", "https://api-demo.bybit.com"],
  ["bybit-legacy", "live", "https://api.bybit.com"],
  ["bybit-legacy", "testnet", "https://api-testnet.bybit.com"],
  ["okx", "live", "https://openapi.okx.com"],
  ["okx", "demo", "https://openapi.okx.com"],
] as const)("addresses %s in environment %s", async (venue, environment, address) => {
  expect(await addressOf(venue, { environment })).toBe(address);
});

describe("futuresopenapi", () => {
  it.each([
    ["koinbay", "https://futuresopenapi.koinbay.com"],
    ["fameex", "https://futuresopenapi.fameex.com"],
    ["idax", "https://futuresopenapi.idax.exchange"],
    ["xme", "https://futuresopenapi.x.me"],
    ["aivora", "https://openapi.aivora.com/futures/open"],
    ["bitbaby", "https://openapi.bitbaby.com/futures/open"],
  ])("addresses the brand %s, and signs no prefix", async (brand, address) => {
    expect(await addressOf("futuresopenapi", { brand, environment: "live" })).toBe(address);
  });

  it("reads a brand's own codes as the config says", async () => {
    const replies = { "/fapi/v1/account": { code: "-1147", msg: "?" } };
    const kindWith = async (config: object) =>
      (await failureOf((await stubbed("futuresopenapi", replies, { config })).exchange.getAccount())).kind;
    expect(await kindWith({})).toBe("rejected");
    expect(await kindWith({ brand: "koinbay" })).toBe("invalid_request");
    expect(await kindWith({ brand: "koinbay", errorCodes: { "-1147": "insufficient_funds" } })).toBe(
      "insufficient_funds",
    );
  });
});

it.each([
  ["bybit-legacy", { environment: "demo" }, "never had one"],
  ["futuresopenapi", { environment: "live" }, "baseUrl is missing"],
  ["futuresopenapi", { environment: "testnet", brand: "koinbay" }, "needs baseUrl"],
] as const)("does not fall back on a live host for %s with %j", async (venue, config, words) => {
  expect(await failureOf(addressOf(venue, config))).toMatchObject({
    kind: "config",
    message: expect.stringContaining(words),
  });
});
