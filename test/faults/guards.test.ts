import type { ServerResponse } from "node:http";
import { connect } from "perpkit";
import { createSimulator } from "perpkit/simulator";
import { describe, expect, it, onTestFinished } from "vitest";
import { failureOf, INVERSE, WIRE_VENUES } from "../support.js";
import { BID, nativeOrders, serve, start } from "./support.js";

const MIB = 1 << 20;
const TRANSPORTS = [
  ["ky", { transport: "ky" }],
  ["direct", { transport: "direct" }],
  ["a user's fetch", { fetch }],
] as const;

/** Connects to a simulated Bybit, but lets `answer` reply to every POST. */
async function answering(answer: (response: ServerResponse) => void, config: object) {
  const simulator = createSimulator();
  const { url } = await serve(async (request, response) => {
    if (request.method === "POST") return answer(response);
    response.end(await (await simulator.fetch(url + request.url)).text());
  });
  const exchange = await connect({ ...simulator.config("bybit", url), ...config });
  onTestFinished(() => exchange.close());
  return () => failureOf(exchange.native.request({ method: "POST", path: "/v5/order/create" }));
}

describe.each(TRANSPORTS)("over %s", (_, transport) => {
  it("a reply that declares more than 32 MiB is refused before its body", async () => {
    const post = await answering((response) => {
      response.writeHead(200, { "content-length": 32 * MIB + 1 }).write("{");
    }, transport);
    expect((await post()).message).toContain("larger than 33554432 bytes");
  });

  it("an endless reply is cut off", async () => {
    const chunk = Buffer.alloc(MIB, " ");
    const post = await answering((response) => {
      response.on("drain", () => response.write(chunk)).write(chunk);
    }, transport);
    expect(await post()).toMatchObject({
      kind: "outcome_unknown",
      message: expect.stringContaining("larger than"),
    });
  });

  it("a redirect is not followed", async () => {
    let visits = 0;
    const elsewhere = await serve((_request, response) => response.end(String(++visits)));
    const post = await answering(
      (response) => response.writeHead(307, { location: elsewhere.url }).end(),
      transport,
    );
    expect(await post()).toMatchObject({
      code: "HTTP 307",
      message: expect.stringContaining("never followed"),
    });
    expect(visits).toBe(0);
  });
});

describe.each(WIRE_VENUES)("%s", (venue) => {
  it.each([
    ["nests too deep", (body: string) => `${"[".repeat(100_000)}${body}`, "deeper than 256"],
    ["has a decimal that is too long", (body: string) => body.replace("59999.9", "9".repeat(201)), "decimal"],
    ["has a huge exponent", (body: string) => body.replace("59999.9", "1e999999999"), "decimal"],
  ])("refuses a reply that %s", async (_, spoil, words) => {
    const { exchange } = await start(venue, {
      async fetch(request: Request) {
        const body = await (await fetch(request)).text();
        return new Response(/book|depth/i.test(request.url) ? spoil(body) : body);
      },
    });
    const error = await failureOf(exchange.getOrderBook(INVERSE));
    expect(error).toMatchObject({ kind: "bad_reply", message: expect.stringContaining(words) });
    expect(error.message.length).toBeLessThan(600);
  });

  it("refuses such amounts from the caller", async () => {
    const { exchange, engine } = await start(venue);
    for (const quantity of ["1".repeat(201), "1e101", "1e-999999999"])
      expect((await failureOf(exchange.placeOrder({ ...BID, quantity }))).kind).toBe("invalid_request");
    expect(engine.orders()).toEqual([]);
  });

  // Requests go to the in-process simulator, so no name here is ever looked up.
  it.each(["http://venue.invalid", "http://127.0.0.1.invalid", "http://localhost.invalid"])(
    "sends no key to %s unless the config says so",
    async (baseUrl) => {
      const simulator = createSimulator();
      const config = { ...simulator.config(venue, baseUrl), fetch: simulator.fetch };
      const error = await failureOf(connect(config));
      expect(error).toMatchObject({ kind: "config", message: expect.stringContaining("allowInsecure") });
      expect(simulator.stats.requests).toBe(0);
      await (await connect({ ...config, allowInsecure: true })).close();
      expect(simulator.stats.requests).toBeGreaterThan(0);
    },
  );

  const TEXTS = ["a&symbol=ETHUSD", "a#b", "a%26b", "a+b'c", 'a","qty":"9', "a\\", "../x?y=1"];

  it("keeps a client id as one value in a signed query, or refuses it unsent", async () => {
    const { exchange, simulator } = await start(venue);
    for (const clientOrderId of TEXTS) {
      const sent = simulator.requests.length;
      const error = await failureOf(exchange.getOrder({ symbol: INVERSE, clientOrderId }));
      const [request] = simulator.requests.slice(sent);
      // A signature that did not match would give `auth`.
      expect(request ? ["not_found", "invalid_request"] : ["invalid_request"]).toContain(error.kind);
      if (request) expect([...new URLSearchParams(request.query).values()]).toContain(clientOrderId);
      else expect([venue, clientOrderId]).toEqual(["bybit-legacy", TEXTS[0]]);
    }
  });

  it("keeps text as one value in a signed body, or refuses it unsent", async () => {
    const { exchange, simulator } = await start(venue);
    for (const note of [...TEXTS, "a\r\nX-Extra: 1", "é 中"]) {
      const sent = simulator.requests.length;
      const error = await failureOf(nativeOrders(exchange).cancelOrder({ note }));
      const [request] = simulator.requests.slice(sent);
      expect(error.kind).toBe("invalid_request");
      // Binance takes a write's parameters in the query.
      if (request && venue === "binance") expect(new URLSearchParams(request.query).get("note")).toBe(note);
      else if (request) expect(JSON.parse(request.body).note).toBe(note);
      else expect([venue, note]).toEqual(["bybit-legacy", TEXTS[0]]);
    }
  });

  it("refuses what would not reach the wire as given", async () => {
    const { exchange, simulator } = await start(venue);
    const sent = simulator.stats.requests;
    const calls = [
      exchange.placeOrder({ ...BID, clientOrderId: "a&b=c" }),
      exchange.native.request(undefined),
      exchange.native.request({ method: "GET", path: "/a?b=c" }),
      exchange.native.request({ method: "GET", path: "/a/../b" }),
      exchange.native.request({ method: "GET", path: "/a", param: { b: "c" } }),
      nativeOrders(exchange).createOrder({ "a=b&c": "d" }),
      nativeOrders(exchange).createOrder({ qty: 0.1 }),
      nativeOrders(exchange).createOrder({ note: "\ud800" }),
      nativeOrders(exchange).createOrder({}, { signal: "soon" }),
    ];
    for (const error of await Promise.all(calls.map(failureOf))) expect(error.kind).toBe("invalid_request");
    expect(simulator.stats.requests).toBe(sent);
  });
});
