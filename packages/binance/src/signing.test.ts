import { createPrivateKey, generateKeyPairSync, verify } from "node:crypto";
import { isLeft, type Result } from "@perpkit/core/adapter";
import { describe, expect, it } from "vitest";
import { listenKeyEndpoint } from "./endpoints/account.js";
import { ENDPOINTS } from "./endpoints/index.js";
import { createProtocol } from "./protocol.js";
import { signerFor } from "./signing.js";

const ORDER = "symbol=BTCUSDT&side=BUY&type=MARKET&quantity=0.01&recvWindow=5000&timestamp=1700000000000";
const PARAMS = { symbol: "BTCUSDT", side: "BUY", type: "MARKET", quantity: "0.01" };
const SIGNER = { apiKey: "test_api_key", apiSecret: "", timestamp: 1_700_000_000_000, recvWindowMs: 5000 };

/** The key of RFC 8032's first test, in a PKCS#8 wrapper. */
const ED25519 = createPrivateKey({
  key: Buffer.from(
    "302e020100300506032b6570042204209d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60",
    "hex",
  ),
  format: "der",
  type: "pkcs8",
}).export({ format: "pem", type: "pkcs8" }) as string;

function value<A>(result: Result<A>): A {
  if (isLeft(result)) throw result.left;
  return result.right;
}

const encode = (secret: string, endpoint: any, params: object) =>
  value(createProtocol("", value(signerFor(secret))).encode(endpoint, params, SIGNER));

describe("an HMAC secret", () => {
  it.each([
    [ORDER, "94a2ec71a477ac6c16b3daf600dc285579742d127265f1e4cdd6c6526090e855"],
    [
      "symbol=%E5%B8%81%E5%AE%89%E4%BA%BA%E7%94%9FUSDT&origClientOrderId=a%3Ab%2Fc&timestamp=1700000000000",
      "9e4733e2aab5b14f72affc602c2542c321b9a16c56aaa2e85d5a42f94c95fd10",
    ],
    [
      "apiKey=test_api_key&quantity=0.01&side=BUY&symbol=BTCUSDT&timestamp=1700000000000&type=MARKET",
      "f16fe06d1f76a81dacdc99724747c78ab1d68bd5f39e550023c1909d5fd8a6d4",
    ],
  ])("signs %s", (text, signature) => expect(value(signerFor("test_secret"))(text)).toBe(signature));

  it("puts the signature last in the query, and the key in a header", () => {
    expect(encode("test_secret", ENDPOINTS.linear.newOrder, PARAMS)).toEqual({
      query: `${ORDER}&signature=94a2ec71a477ac6c16b3daf600dc285579742d127265f1e4cdd6c6526090e855`,
      headers: { "X-MBX-APIKEY": "test_api_key" },
      body: undefined,
    });
  });

  it("signs text as it is sent, after escaping", () => {
    const { query } = encode("test_secret", ENDPOINTS.linear.getOrder, {
      symbol: "币安人生USDT",
      origClientOrderId: "a:b/c",
    });
    const text =
      "symbol=%E5%B8%81%E5%AE%89%E4%BA%BA%E7%94%9FUSDT&origClientOrderId=a%3Ab%2Fc&recvWindow=5000&timestamp=1700000000000";
    expect(query).toBe(`${text}&signature=${value(signerFor("test_secret"))(text)}`);
  });
});

describe("a private key", () => {
  it.each([ED25519, ED25519.replaceAll("\n", "\\n")])("signs with Ed25519, and escapes the base64", (pem) => {
    expect(encode(pem, ENDPOINTS.linear.newOrder, PARAMS).query).toBe(
      `${ORDER}&signature=ltBOmbrX0i%2F5s%2FuXcLcnCSVEOFVTJC7F%2BzWNWN4y%2BECLfA1jfHHUydDNHBUQBC%2F5gqfd4VgT%2FUiSRr6SApkACw%3D%3D`,
    );
  });

  it("signs with RSA", () => {
    const { privateKey, publicKey } = generateKeyPairSync("rsa", { modulusLength: 1024 });
    const signature = value(signerFor(privateKey.export({ format: "pem", type: "pkcs8" }) as string))(ORDER);
    expect(verify("sha256", Buffer.from(ORDER), publicKey, Buffer.from(signature, "base64"))).toBe(true);
  });

  it("is refused if it is of another kind, or broken", () => {
    const curve = generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey.export({
      format: "pem",
      type: "pkcs8",
    });
    expect(() => value(signerFor(curve as string))).toThrow(/neither an RSA nor an Ed25519/);
    expect(() => value(signerFor(ED25519.slice(0, 50)))).toThrow(/not a whole/);
  });
});

it("sends a listen key's request with the header alone", () => {
  expect(encode("test_secret", listenKeyEndpoint("inverse"), {})).toMatchObject({
    query: "",
    headers: { "X-MBX-APIKEY": "test_api_key" },
  });
});

it("spells a batch's fields as text, and a list of ids with every digit", () => {
  const sent = (endpoint: object, params: object) => new URLSearchParams(encode("s", endpoint, params).query);
  const batchOrders = [{ symbol: "BTCUSDT", reduceOnly: true, price: undefined, goodTillDate: 5 }];
  expect(sent(ENDPOINTS.linear.newOrders, { batchOrders }).get("batchOrders")).toBe(
    '[{"symbol":"BTCUSDT","reduceOnly":"true","goodTillDate":"5"}]',
  );
  expect(
    sent(ENDPOINTS.linear.cancelOrders, { orderIdList: ["8389765739703625592", "7"] }).get("orderIdList"),
  ).toBe("[8389765739703625592,7]");
});
