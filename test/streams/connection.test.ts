import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { failureOf, INVERSE, LINEAR } from "../support.js";
import { collect, openWatched, pricesOf, SOCKET_VENUES, scriptedSocket, until } from "./support.js";

const MIB = 1024 * 1024;

describe.each(SOCKET_VENUES)("the socket of %s", (venue) => {
  test("is shared, and closes with its last stream", async () => {
    const { exchange, engine, simulator, states } = await openWatched(venue);
    const [first, second] = [
      exchange.watchOrderBook(INVERSE),
      exchange.watchOrderBook(INVERSE, { depth: 2 }),
    ];
    const ticker = exchange.watchTicker("ETH/USD:ETH");
    await Promise.all([first.next(), second.next(), ticker.next()]);
    await first.return();
    engine.setPrice(INVERSE, "50000");
    expect(pricesOf((await second.next()).value)).toBe("49999.9 49999.8 | 50000.1 50000.2");
    expect(simulator.stats.connections).toBe(1);

    await Promise.all([second.return(), ticker.return()]);
    await until(() => expect(simulator.stats.openSockets).toBe(0));
    expect(states()).toEqual(["connecting", "open", "closed"]);
    expect((await exchange.watchOrderBook(INVERSE).next()).done).toBe(false);
  });

  test("backs off while it is refused, and reports each step", async () => {
    const { exchange, simulator, connections, states } = await openWatched(venue);
    await exchange.watchOrderBook(INVERSE).next();
    simulator.faults.dropConnections(60_000);
    await until(() => expect(states().filter((state) => state === "lost").length).toBeGreaterThan(2));
    simulator.faults.clear();
    await until(() => expect(states().at(-1)).toBe("open"));

    const steps = connections().slice(2, 8);
    expect(steps.map(({ state }) => state)).toEqual(Array(3).fill(["lost", "connecting"]).flat());
    expect(steps[2]?.reason).toBe("HTTP 503");
    // The pauses are at least 50, 100 and 200 ms.
    expect(Number(steps[5]?.time) - Number(steps[0]?.time)).toBeGreaterThan(340);
  });

  test("gives up on an address that has never opened", async () => {
    const { exchange, simulator } = await openWatched(venue, { streams: { silenceMs: 100 } });
    simulator.faults.dropConnections(60_000);
    // Where the address is a guess, futuresopenapi polls a book instead. It cannot poll trades.
    const stream =
      venue !== "futuresopenapi" ? exchange.watchOrderBook(INVERSE) : exchange.watchTrades(INVERSE);
    const error = await failureOf(stream.next());
    expect(error.kind).toBe("unavailable");
    expect(error.message).toContain("HTTP 503. Check streamUrl");
  });

  test.each([
    ["too large", () => Buffer.alloc(8 * MIB + 1), "larger than 8388608 bytes"],
    ["too large once inflated", () => gzipSync(Buffer.alloc(16 * MIB + 1)), "inflates beyond 16777216 bytes"],
    ["not JSON", () => "{", "unreadable"],
  ])("is replaced after a frame that is %s", async (_, frame, reason) => {
    const { streamUrl, received, send } = await scriptedSocket();
    const { exchange, connections } = await openWatched(venue, { streamUrl });
    const books = collect(exchange.watchOrderBook(INVERSE));
    await until(() => expect(received).toHaveLength(1));
    send(frame());
    await until(() => expect(received).toHaveLength(2));
    expect(connections().find(({ state }) => state === "lost")?.reason).toContain(reason);
    expect(books.ended).toBe(false);
  });
});

test("streams of one topic share one subscription, and a latecomer gets the current value", async () => {
  const { streamUrl, received, send } = await scriptedSocket();
  const { exchange } = await openWatched("bybit", { streamUrl });
  const first = exchange.watchOrderBook(INVERSE);
  await until(() => expect(received).toHaveLength(1));
  send({ topic: "orderbook.50.BTCUSD", type: "snapshot", data: { b: [["1", "1"]], a: [["2", "1"]], u: 9 } });
  await first.next();
  expect(pricesOf((await exchange.watchOrderBook(INVERSE).next()).value)).toBe("1 | 2");
  exchange.watchTrades(INVERSE);
  await until(() =>
    expect(received.flatMap(({ args }) => args)).toEqual(["orderbook.50.BTCUSD", "publicTrade.BTCUSD"]),
  );
});

test("bybit has a socket for each kind of market, and one for the whole account", async () => {
  const { exchange, connections } = await openWatched("bybit");
  exchange.watchFills();
  exchange.watchOrders();
  exchange.watchTicker(INVERSE);
  exchange.watchTicker(LINEAR);
  const opened = () => connections().flatMap(({ state, name }) => (state === "open" ? [name] : []));
  await until(() => expect(opened().sort()).toEqual(["private", "public inverse", "public linear"]));
});

test("a refused subscription ends its own stream and no other", async () => {
  const { streamUrl } = await scriptedSocket(({ op, req_id, args }, socket) => {
    const success = !args[0].startsWith("tickers");
    socket.send(JSON.stringify({ op, req_id, success, ret_msg: success ? "" : "error:handler not found" }));
  });
  const { exchange } = await openWatched("bybit", { streamUrl });
  const trades = collect(exchange.watchTrades(INVERSE));
  const error = await failureOf(exchange.watchTicker(INVERSE).next());
  expect(error.kind).toBe("invalid_request");
  expect(error.message).toContain("handler not found");
  expect(trades.ended).toBe(false);
});

describe("heartbeats", () => {
  test("bybit is pinged, and a socket that answers nothing is replaced", async () => {
    const { streamUrl, received } = await scriptedSocket(({ op, req_id }, socket) => {
      if (op === "subscribe") socket.send(JSON.stringify({ op, req_id, success: true }));
    });
    const config = { streamUrl, timeoutMs: 1000, streams: { silenceMs: 300 } };
    const { exchange, connections } = await openWatched("bybit", config);
    exchange.watchTrades(INVERSE);
    await until(() =>
      expect(connections().map(({ reason }) => reason)).toContain("nothing heard for 1600 ms"),
    );
    expect(received).toContainEqual({ op: "ping" });
  });

  test("a futuresopenapi server's ping is answered with the same number", async () => {
    const { streamUrl, received, send } = await scriptedSocket();
    const { exchange } = await openWatched("futuresopenapi", { streamUrl });
    exchange.watchTrades(INVERSE);
    await until(() => expect(received).toHaveLength(1));
    send(gzipSync('{"ping":1700000000}'));
    await until(() => expect(received[1]).toEqual({ pong: 1_700_000_000 }));
  });

  test("in the reversed style the client says pong first, and never answers the ping", async () => {
    const { streamUrl, received } = await scriptedSocket((frame, socket) => {
      if ("pong" in frame) socket.send(gzipSync('{"ping":7}'));
    });
    const config = { streamUrl, heartbeat: "client", streams: { silenceMs: 50 } };
    const { exchange } = await openWatched("futuresopenapi", config);
    exchange.watchTrades(INVERSE);
    await until(() => expect(received.filter((frame) => "pong" in frame).length).toBeGreaterThan(2));
    expect(received.filter((frame) => "ping" in frame || frame.pong === 7)).toEqual([]);
  });
});

describe("the login", () => {
  test("is the only thing sent until it is accepted", async () => {
    const { streamUrl, received, send } = await scriptedSocket();
    const { exchange, replies } = await openWatched("bybit", { streamUrl });
    exchange.watchFills();
    await until(() => expect(received).not.toEqual([]));
    exchange.watchAccount();
    await until(() => expect(replies("wallet-balance")).toBeGreaterThan(1));
    expect(received.map(({ op }) => op)).toEqual(["auth"]);
    send({ op: "auth", success: true });
    await until(() => expect(received.slice(1).flatMap(({ args }) => args)).toEqual(["execution", "wallet"]));
  });

  test("ends every account stream as auth when it is refused, and shows no key", async () => {
    const { streamUrl } = await scriptedSocket(({ args }, socket) =>
      socket.send(JSON.stringify({ op: "auth", success: false, ret_msg: `Invalid apikey ${args[0]}` })),
    );
    const { exchange, events, states } = await openWatched("bybit", { streamUrl });
    const errors = await Promise.all(
      [exchange.watchFills().next(), exchange.watchOrders().next()].map(failureOf),
    );
    expect(errors.map(({ kind }) => kind)).toEqual(["auth", "auth"]);
    expect(JSON.stringify([errors, events])).not.toContain("simulator-key");
    expect(states()).toEqual(["connecting", "closed"]);
  });

  test("is tried again with a fresh clock when it has expired", async () => {
    const { exchange, simulator, states } = await openWatched("bybit", { orderEntry: "socket" });
    simulator.faults.skewClock(60_000);
    await exchange.placeOrder({ symbol: INVERSE, side: "buy", type: "market", quantity: "100" });
    expect(states()).toContain("lost");
    expect(simulator.engine.fills()).toHaveLength(1);
  });

  test("is not tried without keys", async () => {
    const { exchange, simulator } = await openWatched("bybit", { apiKey: undefined, apiSecret: undefined });
    expect((await failureOf(exchange.watchFills().next())).kind).toBe("auth");
    expect(simulator.stats.connections).toBe(0);
  });
});
