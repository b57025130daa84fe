import { once } from "node:events";
import { createServer } from "node:net";
import { inspect } from "node:util";
import { connect } from "perpkit";
import { describe, expect, it, onTestFinished } from "vitest";
import { BID } from "../faults/support.js";
import { failureOf, INVERSE } from "../support.js";
import { gateway, proxy, TRANSPORTS, trust } from "./support.js";

/** Ends every connection, and waits until the client has seen that. */
async function hangUp(sockets: any[]) {
  await Promise.all(
    sockets.filter(({ destroyed }) => !destroyed).map((socket) => once(socket.end(), "close")),
  );
  await new Promise((resolve) => setTimeout(resolve, 20));
}

describe.each(TRANSPORTS)("with the %s transport, through a proxy,", (transport) => {
  it.each([false, true])("one tunnel serves an https venue, in TLS (proxy in TLS: %s)", async (secure) => {
    trust();
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = 0;
    onTestFinished(() => void Object.assign(Error, { stackTraceLimit: limit }));
    const [venue, way] = [await gateway("bybit", { secure: true }), await proxy({ secure })];
    const exchange = await venue.open({ transport, proxy: way.url });
    const [tunnels, before] = [way.sockets.length, venue.requests.length];
    for (let count = 0; count < 5; count++) {
      await exchange.placeOrder(BID);
      await exchange.getOrderBook(INVERSE);
    }
    expect(way.sockets).toHaveLength(tunnels);
    expect(new Set(venue.requests.slice(before).map(({ socket }) => socket)).size).toBe(1);
    expect(venue.engine.orders()).toHaveLength(5);
    expect(way.state.seen.length).toBeGreaterThan(1000);
    expect(way.state.seen).not.toContain(venue.config.apiKey);
  });

  it.each([
    [403, "unavailable"],
    [503, "unavailable"],
    [407, "config"],
  ])("a refusal with HTTP %i is %s, sends nothing and bans nothing", async (status, kind) => {
    trust();
    const [venue, way] = [await gateway("bybit", { secure: true }), await proxy()];
    const exchange = await venue.open({
      transport,
      proxy: way.url.replace("//", "//me:hunter2@"),
      rateLimit: true,
    });
    const resting = await exchange.placeOrder(BID);
    way.state.status = status;
    await hangUp(way.sockets);

    const error = await failureOf(exchange.placeOrder(BID));
    expect([error.kind, error.message]).toEqual([
      kind,
      expect.stringMatching(`proxy refused.*HTTP ${status}`),
    ]);
    expect(inspect(error)).not.toContain("hunter2");
    way.state.status = 200;
    await exchange.cancelOrder(resting);
    expect(venue.engine.orders()).toMatchObject([{ status: "canceled" }]);
  });

  it("a certificate that is not trusted gets no request", async () => {
    const [venue, way] = [await gateway("bybit", { secure: true }), await proxy()];
    const error = await failureOf(venue.open({ transport, proxy: way.url }));
    expect([error.kind, error.message, venue.requests]).toEqual([
      "unavailable",
      expect.stringContaining("CERT"),
      [],
    ]);
  });
});

it("says why a socket got no tunnel", async () => {
  const [venue, way] = [await gateway("bybit"), await proxy()];
  const exchange = await venue.open({ proxy: way.url });
  way.state.status = 403;
  const error = await failureOf(exchange.watchOrderBook(INVERSE).next());
  expect(error.message).toContain("The proxy refused a tunnel to the venue (HTTP 403)");
});

it("knows that an order was not sent when its handshake never ended", async () => {
  trust();
  const venue = await gateway("futuresopenapi", { secure: true });
  const exchange = await connect({ ...venue.config, timeoutMs: 1500 } as any);
  onTestFinished(() => exchange.close());
  const { port } = new URL(venue.config.baseUrl);
  venue.server.close();
  await hangUp(venue.sockets);
  const mute = createServer((socket) => socket.resume().on("error", () => {}));
  await once(mute.listen(Number(port), "127.0.0.1"), "listening");
  onTestFinished(() => void mute.close());
  const error = await failureOf(exchange.placeOrder(BID));
  expect([error.kind, error.message]).toEqual([
    "unavailable",
    expect.stringContaining("Could not connect within"),
  ]);
});

it("takes a bare % in the password, and a tunnel whose answer has conflicting lengths", async () => {
  const [venue, way] = [await gateway("bybit"), await proxy()];
  way.state.headers = "Content-Length: 0\r\nTransfer-Encoding: chunked\r\n";
  await (await venue.open({ proxy: way.url.replace("//", "//m%40e:50%off@") })).placeOrder(BID);
  expect([way.state.login, venue.engine.orders().length]).toEqual([`Basic ${btoa("m@e:50%off")}`, 1]);
});
