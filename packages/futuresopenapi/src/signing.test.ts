import { expect, it } from "vitest";
import { cancelAllOrders, createOrder, getContracts, getOrder, getTriggerOrders } from "./endpoints/index.js";
import { createProtocol } from "./protocol.js";
import { signature } from "./signing.js";

// The example secret of ChainUP's documentation.
const signer = {
  apiKey: "key",
  apiSecret: "902ae3cb34ecee2779aa4d3e1d226686",
  timestamp: 1_588_591_856_950,
  recvWindowMs: 5000,
};

function encode(
  endpoint: any,
  params: object,
  { baseUrl = "http://127.0.0.1:2", versionHeader = false, ...changes }: any = {},
) {
  const protocol = createProtocol(baseUrl, versionHeader, () => undefined);
  return (protocol.encode(endpoint, params, { ...signer, ...changes }) as any).right;
}

it("signs the published example of a body", () => {
  const params = { symbol: "BTCUSDT", price: "9300", volume: "1", side: "BUY", type: "LIMIT" };
  expect(encode({ method: "POST", path: "/sapi/v1/order/test" }, params).headers["X-CH-SIGN"]).toBe(
    "c50d0a74bb9427a9a03933d0eded03af9bf50115dc5b706882a4fcf07a26b761",
  );
});

it("signs no question mark when there is no query", () => {
  expect(
    encode(getContracts, {}, { apiSecret: "fixture-primary-secret", timestamp: 1234 }).headers["X-CH-SIGN"],
  ).toBe("ea3ed60ddfc11d27aa87ef6e7129f43b38ff0c9d9cb8dc08670fad5b968e78b9");
});

it.each(["http://127.0.0.1:2", "http://127.0.0.1:2/futures/open"])(
  "signs the same path and query under %s",
  (baseUrl) => {
    expect(
      encode(getOrder, { contractName: "E-BTC-USDT", orderId: "259396989397942275" }, { baseUrl }),
    ).toEqual({
      query: "contractName=E-BTC-USDT&orderId=259396989397942275",
      body: undefined,
      headers: {
        "Content-Type": "application/json",
        "admin-language": "en_US",
        "X-CH-APIKEY": "key",
        "X-CH-TS": "1588591856950",
        "X-CH-SIGN": "8f8e1433d0d2b6bfe65f28a21ecff34ecc7cd39d4371c4661a8b24e907883360",
      },
    });
  },
);

it("sends and signs {} for a POST without parameters", () => {
  const sign = signature(signer.apiSecret, signer.timestamp, "POST", "/fapi/v1/cancel_all", "{}");
  expect(encode(cancelAllOrders, {})).toMatchObject({ body: "{}", headers: { "X-CH-SIGN": sign } });
});

it("states recvWindow only when it is not the default", () => {
  expect(encode(getOrder, {}, { recvWindowMs: 9000 }).query).toBe("recvWindow=9000");
  expect(encode(createOrder, {}, { recvWindowMs: 9000 }).body).toBe('{"recvWindow":9000}');
});

it("sends the version header with an order only when told to, and never with a GET", () => {
  const versions = (versionHeader: boolean) =>
    [createOrder, getOrder, getTriggerOrders].map(
      (endpoint) => encode(endpoint, {}, { versionHeader }).headers["futures-version"],
    );
  expect(versions(false)).toEqual([undefined, undefined, "101"]);
  expect(versions(true)).toEqual(["101", undefined, "101"]);
});
