import { createHmac } from "node:crypto";
import { Decimal } from "@perpkit/core";
import { expect, it } from "vitest";
import { createOrder, getOrders } from "./endpoints/orders.js";
import { createProtocol } from "./protocol.js";
import { signature } from "./signing.js";

// The example key of Bybit's documentation.
const signer = {
  apiKey: "B2Rou0PLPpGqcU0Vu2",
  apiSecret: "t7T0YlFnYXk0Fx3JswQsDrViLg1Gh3DUU5Mr",
  timestamp: 1_542_434_791_000,
  recvWindowMs: 5000,
};
const protocol = createProtocol("http://127.0.0.1:2");
const hmac = (text: string) => createHmac("sha256", signer.apiSecret).update(text).digest("hex");

it.each([
  [{ symbol: "BTCUSD", leverage: 100 }, "670e3e4aa32b243f2dedf1dafcec2fd17a440e71b05681550416507de591d908"],
  [{ symbol: undefined }, "6c0641b9af0df68d899810c8bacc032d2f1907170b9271f69111fc287ec99eff"],
  [
    {
      symbol: "BTCUSD",
      side: "Sell",
      qty: Decimal.from("10.0"),
      price: Decimal.from("8000.50"),
      order_type: "Limit",
      time_in_force: "GoodTillCancel",
      reduce_only: true,
    },
    "2e5b6b6747bb7a0f20b3235630cbfc8acd072118bf62d573dedca86b2f1b4645",
  ],
])("signs %j in name order", (params, expected) => {
  expect(
    signature(signer.apiSecret, { timestamp: signer.timestamp, ...params, api_key: signer.apiKey }),
  ).toBe(expected);
});

it("signs a comma as it is, and sends it escaped", () => {
  const sign = hmac(
    "api_key=B2Rou0PLPpGqcU0Vu2&order_status=New,Filled&recv_window=5000&timestamp=1542434791000",
  );
  const query = `order_status=New%2CFilled&api_key=B2Rou0PLPpGqcU0Vu2&timestamp=1542434791000&recv_window=5000&sign=${sign}`;
  expect(protocol.encode(getOrders, { order_status: "New,Filled" }, signer)).toMatchObject({
    right: { query, body: undefined },
  });
});

it("puts the credentials of a POST in its body, where a Decimal is a bare number in plain notation", () => {
  const sign = hmac("api_key=B2Rou0PLPpGqcU0Vu2&price=0.00000001&recv_window=5000&timestamp=1542434791000");
  const body = `{"price":0.00000001,"api_key":"B2Rou0PLPpGqcU0Vu2","timestamp":1542434791000,"recv_window":5000,"sign":"${sign}"}`;
  expect(protocol.encode(createOrder, { price: Decimal.from(1e-8) }, signer)).toMatchObject({
    right: { query: "", body },
  });
});

it.each([{ order_link_id: "a&qty=9" }, { timestamp: 1 }, { sign: "x" }, { ids: ["1"] }, { nested: {} }])(
  "refuses %j, which cannot be signed as given",
  (params) => {
    expect(protocol.encode(createOrder, params, signer)).toMatchObject({ left: { kind: "invalid_request" } });
  },
);

it("reads the allowance from the body, whether its reset is in milliseconds or microseconds", () => {
  for (const rate_limit_reset_ms of ["1575111823449", "1575111823448987"]) {
    const usage = protocol.usage!(undefined as never, {
      rate_limit: "100",
      rate_limit_status: "99",
      rate_limit_reset_ms,
    });
    expect(usage).toEqual({ limit: 100, remaining: 99, resetAt: 1_575_111_823_449 });
  }
  expect(protocol.usage!(undefined as never, { rate_limit_status: "0" })).toBeUndefined();
});
