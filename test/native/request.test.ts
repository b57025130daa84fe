import { describe, expect, it } from "vitest";
import { failureOf, ONE_API_VENUES, open } from "../support.js";
import { stubbed } from "./stub.js";

const CALLS = {
  bybit: {
    write: {
      path: "/v5/position/set-leverage",
      params: { category: "inverse", symbol: "BTCUSD", buyLeverage: "7", sellLeverage: "7" },
    },
    envelope: '"retCode":0',
  },
  "bybit-legacy": {
    write: { path: "/user/leverage/save", params: { symbol: "BTCUSD", leverage: "7" } },
    envelope: '"ret_code":0',
  },
  futuresopenapi: {
    write: { path: "/fapi/v1/edit_lever", params: { contractName: "E-BTC-USD", nowLevel: 7 } },
    envelope: '"code":0',
  },
  okx: {
    write: {
      path: "/api/v5/account/set-leverage",
      params: { instId: "BTC-USD-SWAP", mgnMode: "cross", lever: "7" },
    },
    envelope: '"code":"0"',
  },
};

describe.each(ONE_API_VENUES)("native.request on %s", (venue) => {
  const { write, envelope } = CALLS[venue];

  it("is signed, and reports the venue's refusal as a typed error", async () => {
    const { exchange, engine } = await open(venue);
    await exchange.native.request({ method: "POST", ...write });
    expect(String(engine.settings("BTC/USD:BTC").leverage)).toBe("7");

    const stranger = await open(venue, { config: { apiSecret: "wrong" } });
    expect(await failureOf(stranger.exchange.native.request({ method: "POST", ...write }))).toMatchObject({
      kind: "auth",
      venue,
    });
  });

  it("reaches a path that is not listed, and keeps every digit of the reply", async () => {
    const { native, sent } = await stubbed(venue, {
      "/new/path": `{${envelope},"id":8389766036995847940,"fee":1.10}`,
    });
    const body = await native.request({ method: "GET", path: "/new/path", params: { note: "a b,c" } });
    expect(body).toMatchObject({ id: "8389766036995847940", fee: "1.10" });
    expect(sent.at(-1)?.url.searchParams.get("note")).toBe("a b,c");
  });

  it("sends an unlisted POST once, even if its reply is unreadable", async () => {
    const { native, sent } = await stubbed(venue, { "/new/path": "<html>" });
    expect((await failureOf(native.request({ method: "POST", path: "/new/path" }))).kind).toBe(
      "outcome_unknown",
    );
    expect(sent.filter(({ url }) => url.pathname === "/new/path")).toHaveLength(1);
  });

  it("refuses a float, a query in the path and another method before sending", async () => {
    const { native, sent } = await stubbed(venue, {});
    const before = sent.length;
    for (const request of [
      { method: "POST", path: "/new/path", params: { qty: 0.1 } },
      { method: "GET", path: "/new/path?a=1" },
      { method: "DELETE", path: "/new/path" },
    ])
      expect((await failureOf(native.request(request))).kind).toBe("invalid_request");
    expect(sent).toHaveLength(before);
  });
});

it.each([
  ["bybit", "getApiKey"],
  ["bybit-legacy", "getApiKeys"],
] as const)("blanks the key that %s repeats in %s", async (venue, name) => {
  const { exchange, config } = await open(venue);
  const text = JSON.stringify(await exchange.native[name]());
  expect(text).toContain("simulator");
  expect(text).not.toContain(config.apiKey);
});
