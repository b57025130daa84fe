import { readFileSync } from "node:fs";
import { brotliCompressSync, constants, deflateSync, gzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { BID } from "../faults/support.js";
import { failureOf, INVERSE } from "../support.js";
import { type Answer, gateway, TRANSPORTS } from "./support.js";

const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
const PACKERS = {
  gzip: gzipSync,
  deflate: deflateSync,
  br: (bytes: Buffer) => brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } }),
};
const packed =
  (encoding: keyof typeof PACKERS, change = (body: Buffer) => body): Answer =>
  (response, body) =>
    response.setHeader("content-encoding", encoding).end(PACKERS[encoding](change(body)));
const padTo = (size: number) => (body: Buffer) =>
  Buffer.concat([body, Buffer.alloc(size - body.length, " ")]);
const LIMIT = 32 * 1024 * 1024;

describe.each([
  ...TRANSPORTS.map((transport) => [transport, { transport }] as const),
  ["fetch", { fetch }] as const,
])("over %s", (_, way) => {
  it.each(["gzip", "deflate", "br"] as const)("replies in %s are read", async (encoding) => {
    const venue = await gateway("bybit");
    venue.state.answer = packed(encoding);
    const exchange = await venue.open(way);
    const order = await exchange.placeOrder(BID);
    expect(await exchange.getOpenOrders({ symbol: INVERSE })).toMatchObject([{ id: order.id }]);
    for (const { headers } of venue.requests)
      expect(headers).toMatchObject({
        "accept-encoding": expect.stringContaining("gzip"),
        "user-agent": `perpkit/${version}`,
      });
  });

  it.each(["gzip", "br"] as const)("the size limit counts a reply in %s once inflated", async (encoding) => {
    const venue = await gateway("bybit");
    const exchange = await venue.open(way);
    venue.state.answer = packed(encoding, padTo(LIMIT));
    expect(String((await exchange.getOrderBook(INVERSE)).bids[0]?.price)).toBe("59999.9");
    venue.state.answer = packed(encoding, padTo(LIMIT + 1));
    const error = await failureOf(
      exchange.native.createOrder({
        category: "inverse",
        symbol: "BTCUSD",
        side: "Buy",
        orderType: "Market",
        qty: "100",
      }),
    );
    expect([error.kind, error.message]).toEqual([
      "outcome_unknown",
      expect.stringContaining(`larger than ${LIMIT}`),
    ]);
  });
});

describe.each(TRANSPORTS)("over %s", (transport) => {
  it("an order whose reply is cut inside its compression is found, and not sent again", async () => {
    const venue = await gateway("futuresopenapi");
    const exchange = await venue.open({ transport });
    venue.state.answer = (response, body, { method }) =>
      response
        .setHeader("content-encoding", "gzip")
        .end(gzipSync(body).subarray(0, method === "POST" ? 20 : undefined));
    const order = await exchange.placeOrder(BID);
    expect(venue.engine.orders()).toMatchObject([{ id: order.id }]);
  });

  it.each([
    [403, "forbidden"],
    [999, "unavailable"],
    [304, "bad_reply"],
  ])("HTTP %i is %s, whatever its body", async (status, kind) => {
    const venue = await gateway("bybit");
    const exchange = await venue.open({ transport });
    venue.state.answer = (response) =>
      response.writeHead(status, { "content-encoding": "gzip" }).end("plain");
    expect((await failureOf(exchange.getOrderBook(INVERSE))).kind).toBe(kind);
  });
});

describe.each(TRANSPORTS)("over %s, an odd reply is read:", (transport) => {
  it("one that starts with a byte order mark", async () => {
    const venue = await gateway("bybit");
    venue.state.answer = (response, body) => response.end(`\uFEFF${body}`);
    expect((await (await venue.open({ transport })).placeOrder(BID)).status).toBe("pending");
  });

  it("one that repeats Retry-After, beside a web framework whose Response keeps only the headers it is made with", async () => {
    const venue = await gateway("bybit");
    const exchange = await venue.open({ transport });
    class Light extends Response {
      #init: any;
      constructor(body: any, init: any) {
        super(body, init);
        this.#init = init;
      }
      get headers() {
        return new Headers(this.#init?.headers);
      }
    }
    vi.stubGlobal("Response", Light);
    onTestFinished(() => void vi.unstubAllGlobals());
    venue.state.answer = (response) => response.writeHead(403, { "retry-after": ["3000", "3000"] }).end();
    expect((await failureOf(exchange.getOrderBook(INVERSE))).retryAfterMs).toBe(3_000_000);
  });
});
