import { constants, createHash, generateKeyPairSync, publicDecrypt } from "node:crypto";
import { describe, expect, it } from "vitest";
import { createOrder, getOpenOrders } from "./endpoints/orders.js";
import { createProtocol } from "./protocol.js";
import { signerFor } from "./signing.js";
import { socketProtocol } from "./streams/protocol.js";

const signer = {
  apiKey: "test_api_key",
  apiSecret: "test_secret",
  timestamp: 1_700_000_000_000,
  recvWindowMs: 5000,
};
const signWith = (secret: string) => (signerFor(secret) as any).right;
const protocol = (secret = signer.apiSecret) => createProtocol("http://127.0.0.1:2", signWith(secret));
const encode = (endpoint: any, params: object, secret?: string) =>
  (protocol(secret).encode(endpoint, params, signer) as any).right;

describe("an HMAC secret", () => {
  it.each([
    [
      { category: "linear", symbol: "BTCUSDT" },
      "category=linear&symbol=BTCUSDT",
      "fd4f31228a46109dc6673062328693696df9a96c7ff04e6491a45e7f63a0fdd7",
    ],
    [{ symbol: undefined }, "", "cfffd774219bfa1d400476f699f830daaedcd3c41faa1dbdda95a8f4dd8170cc"],
    [
      { category: "linear", cursor: "4485383%3A0%2C4485383%3A0" },
      "category=linear&cursor=4485383%3A0%2C4485383%3A0",
      "3301909907871fe2e8fb42f2ded08c160269b3cfe98502e738ac9f06b65efe88",
    ],
  ])("signs the query of %j", (params, query, signature) => {
    expect(encode(getOpenOrders, params)).toEqual({
      query,
      body: undefined,
      headers: {
        "X-BAPI-API-KEY": "test_api_key",
        "X-BAPI-TIMESTAMP": "1700000000000",
        "X-BAPI-RECV-WINDOW": "5000",
        "X-BAPI-SIGN": signature,
      },
    });
  });

  it("signs a body", () => {
    const body =
      '{"category":"inverse","symbol":"BTCUSD","side":"Buy","orderType":"Limit","qty":"100","price":"30000.5","reduceOnly":false}';
    expect(encode(createOrder, JSON.parse(body))).toMatchObject({
      query: "",
      body,
      headers: {
        "Content-Type": "application/json",
        "X-BAPI-SIGN": "3c8519ea20a9238927e22efabdd98f5a2184e4c6bb3733e87d8b7b654f0bbb90",
      },
    });
  });

  it("signs the socket login, which expires ten seconds on", () => {
    const socket = socketProtocol("private", "ws://127.0.0.1:2", signWith(signer.apiSecret));
    expect(JSON.parse(socket.login!({ ...signer, timestamp: 1_699_999_990_000 }))).toEqual({
      op: "auth",
      args: [
        "test_api_key",
        1_700_000_000_000,
        "bacffe7500499eb829bb58c45d36d1b3e5ac67c14eaeba91df5e99ccee013925",
      ],
    });
  });
});

describe("an RSA key", () => {
  const { privateKey, publicKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const pem = String(privateKey.export({ type: "pkcs8", format: "pem" }));

  it.each([
    ["PKCS#8", pem],
    ["PKCS#1", String(privateKey.export({ type: "pkcs1", format: "pem" }))],
    ["one-line", pem.replaceAll("\n", "\\n")],
  ])("in %s form signs the SHA-256 digest with PKCS#1 v1.5 padding, in base64", (_form, secret) => {
    const signature = encode(getOpenOrders, { category: "linear" }, secret).headers["X-BAPI-SIGN"];
    const digest = createHash("sha256").update("1700000000000test_api_key5000category=linear").digest("hex");
    const opened = publicDecrypt(
      { key: publicKey, padding: constants.RSA_PKCS1_PADDING },
      Buffer.from(signature, "base64"),
    );
    expect(signature).toHaveLength(344);
    expect(opened.toString("hex")).toBe(`3031300d060960864801650304020105000420${digest}`);
  });

  it("is refused if it is cut short or of another kind", () => {
    const other = generateKeyPairSync("ed25519").privateKey.export({ type: "pkcs8", format: "pem" });
    for (const secret of [pem.slice(0, 200), String(other)])
      expect(signerFor(secret)).toMatchObject({ left: { kind: "config" } });
  });
});

it("sends a base64 cursor untouched, and escapes one that would add a parameter", () => {
  expect(encode(getOpenOrders, { cursor: "eyJhIjoxfQ==" }).query).toBe("cursor=eyJhIjoxfQ==");
  expect(encode(getOpenOrders, { cursor: "a&limit=1" }).query).toBe("cursor=a%26limit%3D1");
});

it("reads the allowance from the headers, unless they are not numbers", () => {
  const usage = (limit: string, left: string, reset: string) => {
    const headers: any = {
      "x-bapi-limit": limit,
      "x-bapi-limit-status": left,
      "x-bapi-limit-reset-timestamp": reset,
    };
    return protocol().usage!({ status: 200, body: "", header: (name) => headers[name] }, {});
  };
  expect(usage("10", "0", "1711001595208")).toEqual({ limit: 10, remaining: 0, resetAt: 1_711_001_595_208 });
  expect(usage("10", "9", "Infinity")).toEqual({ limit: 10, remaining: 9, resetAt: undefined });
  expect([usage("ten", "9", ""), usage("10", "x", ""), usage("0", "0", "")]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});
