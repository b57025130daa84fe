import { gzipSync } from "node:zlib";
import { merge } from "perpkit";
import { describe, expect, test } from "vitest";
import { failureOf, INVERSE, VENUES } from "../support.js";
import {
  bookOf,
  buy,
  collect,
  openWatched,
  pricesOf,
  SOCKET_VENUES,
  scriptedSocket,
  until,
} from "./support.js";

const FIRST = bookOf(["100", "99"], ["101", "102"]);
const MOVED = bookOf(["103", "99"], ["104"]);

async function watching(...args: Parameters<typeof openWatched>) {
  const opened = await openWatched(...args);
  opened.engine.setBook(INVERSE, FIRST);
  const books = collect(opened.exchange.watchOrderBook(INVERSE));
  const shows = (prices: string) => until(() => expect(pricesOf(books.values.at(-1))).toBe(prices));
  await shows("100 99 | 101 102");
  return { ...opened, books, shows };
}

describe.each(SOCKET_VENUES)("a pushed book on %s", (venue) => {
  test("is never built on a lost frame", async () => {
    const { engine, simulator, books, shows, states } = await watching(venue);
    simulator.faults.next("lose_frame");
    engine.setBook(INVERSE, bookOf(["100"], ["101", "102"]));
    engine.setBook(INVERSE, bookOf(["100"], ["102"]));
    await shows("100 | 102");
    expect(books.values.map(pricesOf)).toEqual(["100 99 | 101 102", "100 | 102"]);
    expect(states().includes("resubscribing")).toBe(venue !== "futuresopenapi");
  });

  test("is subscribed again when it goes silent on a socket that still answers", async () => {
    const { engine, simulator, shows, connections } = await watching(venue, { streams: { silenceMs: 500 } });
    simulator.faults.next("silence_topic");
    engine.setBook(INVERSE, MOVED);
    await shows("103 99 | 104");
    expect(connections()).toContainEqual(
      expect.objectContaining({
        state: "resubscribing",
        reason: expect.stringContaining("silent for 500 ms"),
      }),
    );
    expect(simulator.stats.connections).toBe(1);
  });

  test("ends with a timeout if it is neither confirmed nor refused", async () => {
    const { exchange, simulator } = await openWatched(venue, { streams: { silenceMs: 200 } });
    simulator.faults.set({ rate: 1, kinds: ["ignore_subscribe"] });
    const error = await failureOf(exchange.watchOrderBook(INVERSE).next());
    expect(error).toMatchObject({ kind: "timeout", venue });
    expect(error.message).toContain("neither confirmed nor refused");
    await until(() => expect(simulator.stats.openSockets).toBe(0));
  });

  test("gets one new connection when it dies for good, and then an error", async () => {
    const { simulator, books } = await watching(venue, { streams: { silenceMs: 200 } });
    simulator.faults.set({ rate: 1, kinds: ["ignore_subscribe"] });
    await until(() => expect(books.error?.kind).toBe("timeout"));
    expect(simulator.stats.connections).toBe(2);
  });

  test("is withdrawn unread when the socket drops", async () => {
    const { exchange, engine, simulator, states, shows } = await watching(venue);
    const unread = exchange.watchOrderBook(INVERSE);
    simulator.faults.dropConnections(60_000);
    await until(() => expect(states()).toContain("lost"));
    const read = unread.next();
    engine.setBook(INVERSE, MOVED);
    simulator.faults.clear();
    expect(pricesOf((await read).value)).toBe("103 99 | 104");
    await shows("103 99 | 104");
  });
});

describe.each(VENUES)("a book on %s", (venue) => {
  test("does not change under its reader, and a slow reader gets the latest", async () => {
    const { exchange, engine, shows } = await watching(venue);
    const slow = exchange.watchOrderBook(INVERSE);
    const { value: first } = await slow.next();
    const asHandedOut = JSON.stringify(first);

    engine.setBook(INVERSE, { ...FIRST, bids: [{ price: "100", quantity: "50" }] });
    await shows("100 | 101 102");
    engine.setBook(INVERSE, MOVED);
    await shows("103 99 | 104");

    expect(JSON.stringify(first)).toBe(asHandedOut);
    // A polled stream has its own requests, so it can be a poll behind the other.
    if (venue !== "bybit-legacy") expect(pricesOf((await slow.next()).value)).toBe("103 99 | 104");
  });
});

test("a slow reader of merged streams gets the latest book", async () => {
  const { exchange, engine } = await openWatched("paper");
  const events = merge({ fill: exchange.watchFills(), book: exchange.watchOrderBook(INVERSE) });
  await events.next();
  const reading = events.next();
  engine.placeOrder(buy());
  expect((await reading).value?.name).toBe("fill");
  engine.setBook(INVERSE, MOVED);
  expect(pricesOf((await events.next()).value?.value as any)).toBe("103 99 | 104");
});

test("a polled book is withdrawn unread while polls fail, and comes back unchanged", async () => {
  const { exchange, engine, simulator, replies } = await openWatched("bybit-legacy");
  engine.setBook(INVERSE, FIRST);
  const books = exchange.watchOrderBook(INVERSE);
  await until(() => expect(replies("orderBook")).toBeGreaterThan(1));
  simulator.faults.set({ rate: 1, kinds: ["error_before"] });
  // One poll makes four attempts.
  await until(() => expect(simulator.stats.faults).toBeGreaterThan(4));
  const read = books.next();
  expect(await Promise.race([read, new Promise((resolve) => setImmediate(resolve, "nothing"))])).toBe(
    "nothing",
  );
  simulator.faults.clear();
  expect(pricesOf((await read).value)).toBe("100 99 | 101 102");
});

describe("Bybit's deltas", () => {
  const frame = (type: string, u: number, b: string[][], a: string[][] = []) => ({
    topic: "orderbook.50.BTCUSD",
    type,
    ts: 1,
    data: { s: "BTCUSD", b, a, u },
  });

  async function scripted() {
    const venue = await scriptedSocket();
    const { exchange } = await openWatched("bybit", { streamUrl: venue.streamUrl });
    const books = exchange.watchOrderBook(INVERSE);
    const subscriptions = (count: number) =>
      until(() => expect(venue.received.filter(({ op }) => op === "subscribe")).toHaveLength(count));
    const bookAfter = async (...frames: object[]) => {
      for (const each of frames) venue.send(each);
      return pricesOf((await books.next()).value);
    };
    await subscriptions(1);
    await bookAfter(frame("snapshot", 50, [["100", "1"]], [["101", "1"]]));
    return { ...venue, subscriptions, bookAfter };
  }

  test("skip a repeat, and start afresh at update 1", async () => {
    const { bookAfter, subscriptions } = await scripted();
    const delta = frame("delta", 51, [["99", "1"]]);
    expect(await bookAfter(delta)).toBe("100 99 | 101");
    expect(await bookAfter(delta, frame("delta", 52, [["100", "0"]]))).toBe("99 | 101");
    expect(await bookAfter(frame("delta", 1, [["7", "1"]], [["8", "1"]]))).toBe("7 | 8");
    await subscriptions(1);
  });

  test.each([
    ["skip a number", frame("delta", 52, [["99", "1"]])],
    ["go back, as after a restart whose first frame was lost", frame("delta", 2, [["99", "1"]])],
    ["cross the book", frame("delta", 51, [["101", "1"]])],
    ["cannot be read", frame("delta", 51, [["99", "many"]])],
  ])("lead to a new snapshot when they %s", async (_, bad) => {
    const { send, bookAfter, subscriptions } = await scripted();
    const read = bookAfter(bad, frame("delta", 51, [["98", "1"]]));
    await subscriptions(2);
    send(frame("snapshot", 60, [["90", "1"]], [["91", "1"]]));
    expect(await read).toBe("90 | 91");
  });
});

test("futuresopenapi's placeholder and crossed books are not handed out", async () => {
  const venue = await scriptedSocket();
  const { exchange } = await openWatched("futuresopenapi", { streamUrl: venue.streamUrl });
  const read = exchange.watchOrderBook(INVERSE).next();
  await until(() => expect(venue.received).toHaveLength(1));
  const { channel } = venue.received[0].params;
  const send = (ts: number, buys: number[][], asks: number[][]) =>
    venue.send(gzipSync(JSON.stringify({ channel, ts, tick: { buys, asks } })));
  send(0, [], []);
  send(1, [[101, 1]], [[101, 1]]);
  send(2, [[100, 3]], [[101, 1]]);
  const { value } = await read;
  expect(pricesOf(value)).toBe("100 | 101");
  expect(String(value?.bids[0]?.quantity)).toBe("30");
});
