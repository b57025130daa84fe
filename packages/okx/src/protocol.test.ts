import { describe, expect, it } from "vitest";
import * as endpoints from "./endpoints/index.js";
import { hostsFor } from "./hosts.js";
import { createProtocol } from "./protocol.js";
import { socketProtocol } from "./streams/protocol.js";

const signer = {
  apiKey: "key",
  apiSecret: "test_secret",
  passphrase: "phrase",
  timestamp: 1_700_000_000_000,
  recvWindowMs: 5000,
};
const protocol = createProtocol("http://127.0.0.1:2", false);
const encode = (endpoint: any, params: object) => (protocol.encode(endpoint, params, signer) as any).right;
const instId = "BTC-USDT-SWAP";

describe("signing", () => {
  it("covers the path and the query", () => {
    expect(encode(endpoints.getOrder, { instId, ordId: undefined, clOrdId: "a1" })).toEqual({
      query: "instId=BTC-USDT-SWAP&clOrdId=a1",
      body: undefined,
      headers: {
        "OK-ACCESS-KEY": "key",
        "OK-ACCESS-PASSPHRASE": "phrase",
        "OK-ACCESS-TIMESTAMP": "2023-11-14T22:13:20.000Z",
        "OK-ACCESS-SIGN": "ksb8LJKy+uv98kiaxNaoJSXlMEswIMSn7hu3zCkgXD0=",
      },
    });
  });

  it("covers the body, and gives an order a deadline", () => {
    const body =
      '{"instId":"BTC-USDT-SWAP","tdMode":"cross","clOrdId":"a1","side":"buy","ordType":"market","sz":"0.01"}';
    expect(encode(endpoints.createOrder, JSON.parse(body))).toMatchObject({
      body,
      headers: { "OK-ACCESS-SIGN": "WpcnqlgkD51NUIkqUku5xGNgkZNUQyEd12E1FgrVW4I=", expTime: "1700000005000" },
    });
    expect(encode(endpoints.createAlgo, {}).headers.expTime).toBeUndefined();
  });

  it("dates the socket login in seconds", () => {
    const login = socketProtocol("private", "ws://127.0.0.1:2", true).login!({
      ...signer,
      timestamp: 1_700_000_000_999,
    });
    expect(JSON.parse(login)).toEqual({
      op: "login",
      args: [
        {
          apiKey: "key",
          passphrase: "phrase",
          timestamp: "1700000000",
          sign: "DEw2aeeERPFSK37pukYB5dZYKfsBHsXjYcJF3lAVSNM=",
        },
      ],
    });
  });
});

it("marks demo's public calls too", () => {
  const demo = createProtocol("http://127.0.0.1:2", true).encode(endpoints.getTime, {}, undefined);
  expect(demo).toMatchObject({ right: { headers: { "x-simulated-trading": "1" } } });
});

it("sends a batch as a bare list", () => {
  expect(encode(endpoints.cancelOrders, { orders: [{ ordId: "1" }] }).body).toBe('[{"ordId":"1"}]');
  expect(protocol.encode(endpoints.cancelOrders, { ordId: "1" }, signer)).toMatchObject({
    left: { kind: "invalid_request" },
  });
});

it("counts orders by instrument, and a batch of one as a single order", () => {
  const charged = (endpoint: any, params: object) =>
    protocol.charges!(endpoint, params).map(({ bucket, cost }) => `${cost} of ${bucket.limit}`);
  expect(charged(endpoints.createOrders, { orders: [{ instId }, { instId: "other" }, { instId }] })).toEqual([
    "2 of 300",
    "1 of 300",
    "3 of 1000",
  ]);
  expect(protocol.charges!(endpoints.createOrders, { orders: [{ instId }] })).toEqual(
    protocol.charges!(endpoints.createOrder, { instId }),
  );
  expect(charged(endpoints.cancelOrder, { instId })).toEqual(["1 of 60"]);
  expect(charged(endpoints.createAlgo, { instId })).toEqual(["1 of 20"]);
});

it.each([endpoints.getMarkPrices, endpoints.getFundingRates, endpoints.getFundingHistory])(
  "counts $path by address and instrument",
  (endpoint: any) => {
    const [one, other] = [instId, "other"].map(
      (id) => protocol.charges!(endpoint, { instId: id })[0]!.bucket,
    );
    expect(endpoint.bucket).toBeUndefined();
    expect(one).toMatchObject({ limit: 10, windowMs: 2000, scope: "address" });
    expect(one!.name).not.toBe(other!.name);
  },
);

it.each([
  [429, "50013", "unavailable"],
  [429, "50011", "rate_limited"],
  [400, "50004", "unavailable"],
  [403, "50035", "auth"],
  [410, "50005", "unsupported"],
  [401, "50102", "clock"],
  [404, "404", "invalid_request"],
  [429, "429", undefined],
  [403, "12345", undefined],
  [500, "51008", undefined],
])("reads HTTP %i with the code %s as %s", (status, code, kind) => {
  expect(protocol.classifyFailure!(status, { code, msg: "", data: [] }, endpoints.createOrder)?.kind).toBe(
    kind,
  );
});

it.each([
  ["1", "51008", "insufficient_funds"],
  ["0", "51008", "insufficient_funds"],
  ["1", "51149", "unavailable"],
  ["1", "59999", "unavailable"],
  ["1", "0", "unavailable"],
  ["0", "0", undefined],
])("reads the code %s with the verdict %s on one order as %s", (code, sCode, kind) => {
  expect(protocol.classify({ code, data: [{ sCode }] }, endpoints.createOrder)?.kind).toBe(kind);
});

it.each([
  [{}, "openapi", "ws"],
  [{ environment: "demo" }, "openapi", "wspap"],
  [{ region: "eea" }, "eea", "wseea"],
  [{ region: "eea", environment: "demo" }, "eea", "wseeapap"],
  [{ region: "us" }, "us", "wsus"],
  [{ region: "us", environment: "demo" }, "us", "wsuspap"],
  [{ region: "tr" }, "tr", "ws"],
] as const)("addresses %j", (config, rest, stream) => {
  expect(hostsFor(config)).toEqual({ rest: `https://${rest}.okx.com`, stream: `wss://${stream}.okx.com` });
});

it("sends sockets to the host of baseUrl, never to a built-in one", () => {
  expect(hostsFor({ region: "eea", baseUrl: "http://127.0.0.1:2" })).toEqual({
    rest: "http://127.0.0.1:2",
    stream: "ws://127.0.0.1:2",
  });
});
