import { setImmediate as nextTurn } from "node:timers/promises";
import { connect, type Exchange, type Order } from "perpkit";
import type { Claim } from "perpkit/adapter";
import { describe, expect, it, onTestFinished } from "vitest";
import { failureOf, INVERSE, ONE_API_VENUES } from "../support.js";
import { BID, CALLS, countOf, nameOf, on, start, turnstile, until } from "./support.js";

type WireVenue = (typeof ONE_API_VENUES)[number];

/** Both sides keep the venue's documented limits. */
function limited(venue: WireVenue, config: object = {}, overrides = {}) {
  return start(venue, { rateLimit: true, ...config }, { rateLimits: { overrides } });
}

async function twinOf(config: any): Promise<Exchange> {
  const twin = await connect(config);
  onTestFinished(() => twin.close());
  return twin;
}

const times = <A>(count: number, call: (index: number) => A): A[] =>
  Array.from({ length: count }, (_, index) => call(index));

/** A call, and how many of it the venue takes in one window of a second or two. */
const TIGHTEST = {
  bybit: { call: (exchange: Exchange) => exchange.placeOrder(BID), limit: 10 },
  "bybit-legacy": { call: (exchange: Exchange) => exchange.placeOrder(BID), limit: 25 },
  futuresopenapi: { call: (exchange: Exchange) => exchange.getAccount(), limit: 20 },
  okx: { call: (exchange: Exchange) => exchange.getAccount(), limit: 10 },
};

describe.each(ONE_API_VENUES)("rate limits on %s", (venue) => {
  const { call, limit } = TIGHTEST[venue];

  it("never let two Exchanges on one key be throttled, though the network bunches their requests", async () => {
    const { exchange, simulator, config } = await limited(venue);
    const twin = await twinOf(config);
    // The first window's requests arrive late, just when a client that counts from sending starts the next.
    simulator.faults.next("delay", { times: limit, delayMs: 500 });
    await Promise.all(times(limit + 5, (index) => call(index % 2 ? exchange : twin)));
    expect(simulator.stats.throttled).toBe(0);
  });

  it("are what stands between that traffic and a throttle", async () => {
    const { exchange, simulator } = await limited(venue, { rateLimit: false, recoveryMs: 1 });
    const calls = times(3 * limit, () => call(exchange).catch(() => undefined));
    await until(() => simulator.stats.throttled > 0);
    await exchange.close();
    await Promise.all(calls);
    expect(simulator.stats.throttled).toBeGreaterThan(0);
  });

  // OKX documents no bans.
  if (venue !== "okx")
    it("silence every user of the address after a ban, and say why", async () => {
      const { exchange, simulator, config, events } = await limited(venue);
      const twin = await twinOf(config);
      simulator.faults.next("ban");
      const first = await failureOf(exchange.getTicker(INVERSE));
      const sent = simulator.stats.requests;
      const code = venue === "futuresopenapi" ? "HTTP 418" : "HTTP 403";
      expect(first).toMatchObject({
        kind: "forbidden",
        code,
        message: expect.stringContaining("barred this address"),
      });
      expect(first.retryAfterMs).toBe(venue === "futuresopenapi" ? 120_000 : 600_000);
      expect(await failureOf(exchange.placeOrder(BID))).toMatchObject({ kind: "forbidden", code });
      expect((await failureOf(twin.placeOrder(BID))).kind).toBe("rate_limited");
      expect(simulator.stats.requests).toBe(sent);
      expect(events).toContainEqual(expect.objectContaining({ type: "throttle", reason: "ban" }));
    });
});

describe.each(ONE_API_VENUES)("behind 200 queued reads on %s", (venue) => {
  const WRITES = {
    "a cancel": (exchange: Exchange, order: Order) => exchange.cancelOrder(order),
    "a cancel by client id": (exchange: Exchange) =>
      exchange.cancelOrder({ symbol: INVERSE, clientOrderId: "a" }),
    "cancel-all": (exchange: Exchange) => exchange.cancelAllOrders({ symbol: INVERSE }),
    "a halt": (exchange: Exchange) => exchange.halt(),
  };

  it.each(Object.entries(WRITES))("%s goes first", async (_, write) => {
    const { state, store } = turnstile();
    const { exchange, simulator, engine } = await start(venue, { rateLimit: { store } });
    const order = await exchange.placeOrder({ ...BID, clientOrderId: "a" });
    state.isShut = true;
    const reads = times(200, () => exchange.getOrderBook(INVERSE).catch(() => undefined));
    const writing = write(exchange, order);
    await nextTurn();
    state.isShut = false;
    await writing;
    expect(engine.order(order)?.status).toBe("canceled");
    const names = simulator.requests.map(nameOf);
    const cancelAt = names.findIndex((name) => name.includes("cancel"));
    // A read may slip between two steps of a call, as the next is not known until the last has ended.
    const steps = names.slice(0, cancelAt).filter((name) => name !== CALLS[venue].book).length;
    expect(cancelAt - steps).toBeLessThanOrEqual(write === WRITES["a cancel"] ? 0 : steps);
    await exchange.close();
    await Promise.all(reads);
  });
});

it("moves to a position ahead of reads that wait", async () => {
  const { state, store } = turnstile();
  const { exchange, simulator } = await start("bybit", { rateLimit: { store } });
  state.isShut = true;
  const reads = times(200, () => exchange.getOrderBook(INVERSE).catch(() => undefined));
  const moving = exchange.moveToPosition(INVERSE, "100");
  await nextTurn();
  state.isShut = false;
  await moving;
  const names = simulator.requests.map(nameOf);
  const before = names.slice(0, names.indexOf(CALLS.bybit.place));
  // One read may slip in after each of its two steps: the positions and the margin mode.
  expect(before.filter((name) => name === CALLS.bybit.book).length).toBeLessThanOrEqual(2);
  await exchange.close();
  await Promise.all(reads);
});

it("sends a cancel ahead of reads that wait for the same real limit", async () => {
  const { exchange, simulator } = await limited("bybit");
  const order = await exchange.placeOrder(BID);
  // 600 requests in 5 s is the address's limit, so about 200 of these wait.
  const reads = Promise.all(times(800, () => exchange.getOrderBook(INVERSE, { depth: 1 })));
  await exchange.cancelOrder(order);
  await reads;
  const names = simulator.requests.map(nameOf);
  expect(names.length - names.indexOf(CALLS.bybit.cancel)).toBeGreaterThan(150);
  expect(simulator.stats.throttled).toBe(0);
});

it.each(["bybit", "bybit-legacy"] as const)(
  "every endpoint's limit on %s is the one that its replies state",
  async (venue) => {
    let limits: number[] = [];
    const take = ([own]: readonly Claim[]) => {
      limits.push(own!.limit);
      return { granted: true, release() {} };
    };
    const store = { open: () => ({ take, pause() {}, close() {} }) };
    const roomy = { limit: 1000 };
    const overrides = { "bybit-legacy ip GET": roomy, "bybit-legacy ip POST": roomy };
    const { exchange, simulator } = await limited(venue, { rateLimit: { store } }, overrides);
    const { request: _, ...endpoints } = exchange.native;
    for (const [name, call] of Object.entries<any>(endpoints)) {
      limits = [];
      // The second call claims what the reply to the first has said.
      for (let count = 0; count < 2; count++) await call().catch(() => undefined);
      expect(limits, name).toEqual([limits[0], limits[0]]);
    }
    expect(simulator.stats.throttled).toBe(0);
  },
);

describe("replies correct the budget", () => {
  it("for a limit that is lower than documented", async () => {
    const { exchange, simulator } = await limited("bybit", {}, { "bybit /v5/order/create": { limit: 3 } });
    await exchange.placeOrder(BID);
    await Promise.all(times(4, () => exchange.placeOrder(BID)));
    expect(simulator.stats.throttled).toBe(0);
  });

  it.each([
    ["bybit", { "bybit /v5/order/create": { limit: 10 } }],
    ["bybit-legacy", { "bybit-legacy orders": { limit: 10, windowMs: 60_000 } }],
  ] as const)("for what someone else has spent on %s", async (venue, overrides) => {
    const { exchange, simulator, config } = await limited(venue, { rateLimit: { maxWaitMs: 1 } }, overrides);
    const outsider = await twinOf({ ...config, rateLimit: false });
    await Promise.all(times(8, () => outsider.placeOrder(BID)));
    await exchange.placeOrder(BID);
    await Promise.allSettled(times(9, () => exchange.placeOrder(BID)));
    expect(simulator.stats.throttled).toBe(0);
  });

  it("for a throttle, after which the endpoint rests", async () => {
    const { exchange, simulator } = await limited("bybit", { rateLimit: { maxWaitMs: 1 } });
    simulator.faults.next("throttle", on(CALLS.bybit.place));
    expect(await failureOf(exchange.placeOrder(BID))).toMatchObject({ code: "10006", retryAfterMs: 1000 });
    expect(await failureOf(exchange.placeOrder(BID))).toMatchObject({
      kind: "rate_limited",
      code: undefined,
    });
    expect(countOf(simulator, CALLS.bybit.place)).toBe(1);
  });
});

describe("an order that waits for its turn", () => {
  const outcomes = async (calls: Promise<unknown>[]) =>
    (await Promise.allSettled(calls)).map((one) => (one.status === "rejected" ? one.reason.kind : "placed"));

  it("is signed after the wait", async () => {
    const { exchange, simulator } = await limited("bybit");
    await Promise.all(times(11, () => exchange.placeOrder(BID)));
    const stamps = simulator.requests.flatMap(({ method, headers }) =>
      method === "POST" ? [Number(headers["x-bapi-timestamp"])] : [],
    );
    expect(Math.max(...stamps) - Math.min(...stamps)).toBeGreaterThanOrEqual(1000);
  });

  it("is refused unsent when the wait would pass its deadline", async () => {
    const { exchange, engine } = await limited("bybit", { rateLimit: { maxWaitMs: 100 } });
    const kinds = await outcomes(times(12, () => exchange.placeOrder(BID)));
    expect(kinds).toEqual([...times(10, () => "placed"), "rate_limited", "rate_limited"]);
    expect(engine.orders()).toHaveLength(10);
  });

  it("is refused unsent when the queue is full, which does not hold back a cancel", async () => {
    const { state, store } = turnstile();
    const { exchange, engine } = await start("bybit", { rateLimit: { store, maxQueue: 2 } });
    const order = await exchange.placeOrder(BID);
    state.isShut = true;
    const all = outcomes([...times(3, () => exchange.placeOrder(BID)), exchange.cancelOrder(order)]);
    await nextTurn();
    state.isShut = false;
    expect(await all).toEqual(["placed", "placed", "rate_limited", "placed"]);
    expect(engine.openOrders()).toHaveLength(2);
  });

  it("is aborted unsent, and not left in doubt", async () => {
    const { state, store } = turnstile();
    const { exchange, simulator } = await start("bybit", { rateLimit: { store } });
    state.isShut = true;
    const error = await failureOf(exchange.placeOrder(BID, { signal: AbortSignal.timeout(20) }));
    expect([error.kind, countOf(simulator, CALLS.bybit.place)]).toEqual(["aborted", 0]);
  });
});
