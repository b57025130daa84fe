import { merge } from "perpkit";
import { describe, expect, test } from "vitest";
import { CALLS, countOf } from "../faults/support.js";
import { failureOf, INVERSE, VENUES, WIRE_VENUES } from "../support.js";
import { buy, collect, pricesOf, SOCKET_VENUES } from "./support.js";
import { ids, MINUTE, openMeddled } from "./virtual-support.js";

const PARAMS_ERROR = { op: "auth", success: false, ret_msg: "Params Error" };

/** Gives a value so many times, and nothing after. */
function times<A>(count: number, value: () => A): () => A | undefined {
  let left = count;
  return () => (left-- > 0 ? value() : undefined);
}

describe("a login on bybit", () => {
  test.each(["first", "later"])(
    "that is the %s, and gets just Params Error, is made again",
    async (which) => {
      const { exchange, engine, simulator, meddling, pass } = await openMeddled("bybit", {
        config: { streams: { pollMs: 60 * MINUTE, reconcileMs: 60 * MINUTE } },
      });
      const fills = collect(exchange.watchFills());
      if (which === "later") await pass(5000);
      const readings = countOf(simulator, CALLS.bybit.time);
      const refuse = times(1, () => PARAMS_ERROR);
      meddling.answer = ({ op }) => (op === "auth" ? refuse() : undefined);
      if (which === "later") simulator.faults.dropConnections();
      await pass(2000);
      engine.placeOrder(buy());
      await pass(100);
      expect([ids(fills.values), fills.ended]).toEqual([ids(engine.fills()), false]);
      expect(countOf(simulator, CALLS.bybit.time)).toBe(readings + 1);
    },
  );

  test("on the trade socket that gets just Params Error is made again", async () => {
    const { time, exchange, meddling } = await openMeddled("bybit", { config: { orderEntry: "socket" } });
    const refuse = times(1, () => ({ op: "auth", retCode: 10001, retMsg: "Params Error" }));
    meddling.answer = ({ op }) => (op === "auth" ? refuse() : undefined);
    await time.run(exchange.placeOrder(buy()));
  });

  test("that always gets Params Error ends the stream as auth", async () => {
    const { time, exchange, meddling } = await openMeddled("bybit");
    meddling.answer = () => PARAMS_ERROR;
    expect((await time.run(failureOf(exchange.watchFills().next()), { limitMs: 3000 })).kind).toBe("auth");
  });

  test("is not held against the keys while the clock cannot be read", async () => {
    const { exchange, simulator, meddling, pass } = await openMeddled("bybit");
    meddling.answer = () => PARAMS_ERROR;
    simulator.faults.set({ rate: 1, kinds: ["error_before"], match: CALLS.bybit.time });
    const fills = collect(exchange.watchFills());
    await pass(2 * MINUTE);
    expect(fills.ended).toBe(false);
  });

  test("with keys that have worked outlasts a few refusals, but not a revocation", async () => {
    const { exchange, simulator, pass } = await openMeddled("bybit");
    const fills = collect(exchange.watchFills());
    await pass(5000);
    simulator.faults.next("refuse_login", { times: 5 });
    simulator.faults.dropConnections();
    await pass(MINUTE);
    expect([fills.ended, simulator.stats.openSockets]).toEqual([false, 1]);
    simulator.faults.set({ rate: 1, kinds: ["refuse_login"] });
    simulator.faults.dropConnections();
    await pass(30_000);
    expect(fills.error?.kind).toBe("auth");
  });
});

test("fills keep coming by push while a 403 on a check silences REST", async () => {
  const { exchange, engine, simulator, pass } = await openMeddled("bybit");
  const fills = collect(exchange.watchFills());
  await pass(1000);
  simulator.faults.next("ban", { match: "execution" });
  await pass(20_000);
  const { requests, faults } = simulator.stats;
  engine.placeOrder(buy());
  simulator.faults.next("lose_frame", { match: "execution" });
  engine.placeOrder(buy());
  await pass(9 * MINUTE);
  expect([faults, fills.values.length, simulator.stats.requests]).toEqual([1, 1, requests]);
  await pass(2 * MINUTE);
  expect(ids(fills.values).sort()).toEqual(ids(engine.fills()).sort());
});

describe.each(WIRE_VENUES)("on %s", (venue) => {
  async function watching() {
    const opened = await openMeddled(venue, { config: { streams: { pollMs: 5000, reconcileMs: 5000 } } });
    const { exchange } = opened;
    const fills = collect(exchange.watchFills({ symbol: INVERSE }));
    const own = [exchange.watchOrders(), exchange.watchPositions(), exchange.watchAccount()];
    const market = [exchange.watchOrderBook(INVERSE), exchange.watchCandles(INVERSE, { interval: "1m" })];
    const read = (streams: AsyncIterable<unknown>[]) => streams.map((stream) => collect(stream));
    const account = [fills, ...read(own)];
    return { ...opened, fills, account, all: [...account, ...read(market)] };
  }

  test.each([400, 401, 403, 404, 200])("streams outlive six seconds of HTTP %i", async (status) => {
    const { engine, meddling, pass, fills, all } = await watching();
    await pass(4000);
    meddling.reply = () => new Response("<html></html>", { status });
    engine.placeOrder(buy());
    await pass(6000);
    meddling.reply = undefined;
    engine.placeOrder(buy());
    await pass(status === 403 ? 11 * MINUTE : 20_000);
    expect(all.filter(({ ended }) => ended)).toEqual([]);
    expect(ids(fills.values).sort()).toEqual(ids(engine.fills()).sort());
  });

  test("streams outlive a refusal of their very first poll", async () => {
    const { meddling, pass, all } = await watching();
    meddling.reply = () => new Response("", { status: 401 });
    await pass(20);
    meddling.reply = undefined;
    await pass(20_000);
    expect(all.filter(({ ended }) => ended)).toEqual([]);
  });

  test("keys that are revoked end the account's streams as auth", async () => {
    const { meddling, pass, account } = await watching();
    await pass(4000);
    meddling.reply = () => new Response("", { status: 401 });
    await pass(15_000);
    expect(account.map(({ error }) => error?.kind)).toEqual(Array(4).fill("auth"));
  });
});

test.each([
  ["execution", 1],
  ["orderbook", 4],
])("the subscription to %s on bybit outlives %i refusals", async (topic, count) => {
  const { exchange, engine, meddling, pass } = await openMeddled("bybit");
  const refuse = times(count, () => ({ op: "subscribe", success: false, ret_msg: "error:internal" }));
  meddling.answer = ({ op, args, req_id }) => {
    const refusal = op === "subscribe" && args[0].startsWith(topic) ? refuse() : undefined;
    return refusal && { ...refusal, req_id };
  };
  const [fills, books] = [collect(exchange.watchFills()), collect(exchange.watchOrderBook(INVERSE))];
  await pass(3000);
  engine.placeOrder(buy());
  await pass(100);
  expect([fills.values.length, books.values.length > 0, fills.ended, books.ended]).toEqual([
    1,
    true,
    false,
    false,
  ]);
});

test.each(SOCKET_VENUES)("a stream that joins a dead socket on %s gets a new one", async (venue) => {
  const { time, exchange, killSockets, pass } = await openMeddled(venue, { config: { timeoutMs: 2000 } });
  exchange.watchTrades(INVERSE);
  await pass(1000);
  killSockets();
  expect((await time.run(exchange.watchOrderBook(INVERSE).next())).done).toBe(false);
});

test.each(VENUES)("merge on %s gives the queued fills before another stream's error", async (venue) => {
  const { exchange, engine, pass } = await openMeddled(venue);
  const fill = exchange.watchFills({ symbol: INVERSE });
  await pass(1000);
  for (let count = 0; count < 5; count++) engine.placeOrder(buy());
  await pass(2000);
  const events = collect(merge({ book: exchange.watchOrderBook(INVERSE, { depth: 0 }), fill }));
  await pass(1);
  expect([events.values.length, events.error?.kind]).toEqual([5, "invalid_request"]);
});

test.each(SOCKET_VENUES)(
  "a book on %s outlives seconds of unusable frames, but not a minute",
  async (venue) => {
    const { exchange, engine, events, meddling, pass } = await openMeddled(venue);
    const books = collect(exchange.watchOrderBook(INVERSE, { depth: 1 }));
    const spoil = async (price: number, ms: number) => {
      meddling.garble = (frame) =>
        frame.topic || frame.tick || frame.action ? { ...frame, data: {}, tick: {} } : undefined;
      engine.setPrice(INVERSE, price);
      await pass(ms);
      meddling.garble = undefined;
      await pass(3000);
    };
    await pass(1000);
    await spoil(59_000, 6000);
    expect(pricesOf(books.values.at(-1))).toBe("58999.9 | 59000.1");
    expect(events.filter(({ type }) => type === "connection").length).toBeLessThan(15);
    await spoil(58_000, MINUTE);
    expect(books.error?.kind).toBe("bad_reply");
  },
);

test.each(SOCKET_VENUES)(
  "a first socket on %s outlives seconds of refusal, but not a minute",
  async (venue) => {
    const read = async (refusedMs: number) => {
      // Without a stated address, futuresopenapi would poll instead.
      const config = venue === "futuresopenapi" ? { streamUrl: "ws://127.0.0.1:1/kline-api/ws" } : {};
      const { time, exchange, simulator } = await openMeddled(venue, { config });
      simulator.faults.dropConnections(refusedMs);
      return time.run(exchange.watchOrderBook(INVERSE).next(), { limitMs: 13_000 });
    };
    expect((await read(7000)).done).toBe(false);
    expect((await failureOf(read(MINUTE))).kind).toBe("unavailable");
  },
);
