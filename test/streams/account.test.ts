import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { failureOf, INVERSE, LINEAR, VENUES, WIRE_VENUES } from "../support.js";
import { buy, collect, NEVER, openWatched, until } from "./support.js";

const ids = (rows: readonly { id: string }[]) => rows.map(({ id }) => id);
const statuses = (rows: readonly { status: string }[]) => rows.map(({ status }) => status);

/** A fill stream on bybit whose socket is known to be delivering. */
async function pushedFills(streams: object) {
  const opened = await openWatched("bybit", { streams });
  const fills = collect(opened.exchange.watchFills({ symbol: INVERSE }));
  const caughtUp = () =>
    until(() => expect(ids(fills.values).sort()).toEqual(ids(opened.engine.fills()).sort()));
  await until(() => expect(opened.replies("execution")).toBeGreaterThan(1));
  await until(() => expect(opened.states()).toContain("open"));
  return { ...opened, fills, caughtUp };
}

describe("a fill on bybit comes once", () => {
  test("when it happens while the socket is down, as soon as the socket returns", async () => {
    const { engine, simulator, states, caughtUp } = await pushedFills({ pollMs: NEVER, reconcileMs: NEVER });
    simulator.faults.dropConnections(60_000);
    await until(() => expect(states()).toContain("lost"));
    engine.placeOrder(buy());
    simulator.faults.clear();
    await caughtUp();
    simulator.faults.next("repeat_frame");
    engine.placeOrder(buy());
    engine.placeOrder(buy());
    await caughtUp();
    expect(engine.fills()).toHaveLength(3);
  });

  test("by polling, when the socket stays down", async () => {
    const { engine, simulator, caughtUp } = await pushedFills({ reconcileMs: NEVER });
    simulator.faults.dropConnections(NEVER);
    engine.placeOrder(buy());
    await caughtUp();
    expect(simulator.stats.openSockets).toBe(0);
  });

  test("when its topic has gone deaf, which is then subscribed again", async () => {
    const { engine, simulator, states, caughtUp } = await pushedFills({ reconcileMs: 50 });
    simulator.faults.next("silence_topic");
    await until(() => {
      engine.placeOrder(buy());
      expect(states()).toContain("resubscribing");
    });
    await caughtUp();
  });

  test("in a market that was listed after connecting", async () => {
    const { exchange, engine, states } = await openWatched("bybit", { streams: { reconcileMs: NEVER } });
    const fills = exchange.watchFills();
    await until(() => expect(states()).toContain("open"));
    const spec = {
      base: "SOL",
      quote: "USDT",
      settle: "USDT",
      price: "100",
      tickSize: "0.01",
      quantityStep: "1",
    };
    const { symbol } = engine.addMarket(spec);
    engine.placeOrder({ symbol, side: "buy", type: "market", quantity: "1" });
    expect((await fills.next()).value?.symbol).toBe("SOL/USDT:USDT");
  });
});

describe.each(WIRE_VENUES)("on %s", (venue) => {
  test("a fill during an outage of everything comes once afterwards", async () => {
    const { exchange, engine, simulator } = await openWatched(venue);
    const order = await exchange.placeOrder(buy("59000"));
    const fills = collect(exchange.watchFills());
    simulator.faults.set({ rate: 1, kinds: ["reset_before"] });
    simulator.faults.dropConnections(60_000);
    engine.trade(INVERSE, { side: "sell", price: "59000", quantity: "40" });
    await until(() => expect(simulator.stats.faults).toBeGreaterThan(4));
    simulator.faults.clear();
    await until(() => expect(fills.values).toHaveLength(1));
    engine.trade(INVERSE, { side: "sell", price: "59000", quantity: "60" });
    await until(() => expect(fills.values).toHaveLength(2));
    expect(fills.values.map(({ orderId, quantity }) => `${orderId} ${quantity}`)).toEqual([
      `${order.id} 40`,
      `${order.id} 60`,
    ]);
  });

  test("polling all four account streams flat out leaves room for orders, and is never throttled", async () => {
    const config = { rateLimit: true, streams: { pollMs: 1, reconcileMs: 1 } };
    const { exchange, engine, simulator } = await openWatched(venue, config, { rateLimits: true });
    const fills = collect(exchange.watchFills({ symbol: INVERSE }));
    const others = [exchange.watchOrders(), exchange.watchPositions(), exchange.watchAccount()];
    const readers = others.map((stream) => collect<unknown>(stream));
    // Long enough to fill a window of the limits. Unpaced, these polls are throttled.
    await sleep(1200);
    await exchange.placeOrder(buy());
    await until(() => expect(ids(fills.values)).toEqual(ids(engine.fills())));
    expect(simulator.stats.throttled).toBe(0);
    expect(readers.filter(({ ended }) => ended)).toEqual([]);
  });

  test("wrong keys end an account stream as auth", async () => {
    const { exchange } = await openWatched(venue, { apiSecret: "not-the-secret" });
    expect(await failureOf(exchange.watchFills().next())).toMatchObject({ kind: "auth", venue });
  });
});

describe.each(VENUES)("on %s", (venue) => {
  test("fills since a moment come from markets that this Exchange never traded in", async () => {
    const { exchange, engine } = await openWatched(venue);
    const since = engine.now();
    for (const side of ["buy", "sell"] as const) engine.placeOrder({ ...buy(), symbol: "ETH/USD:ETH", side });
    const fills = collect(exchange.watchFills({ since }));
    engine.placeOrder(buy());
    await until(() => expect(ids(fills.values).sort()).toEqual(ids(engine.fills()).sort()));
    expect(fills.values).toHaveLength(3);
  });

  test("a trigger order can be followed by its client id from waiting to filled", async () => {
    const { exchange, engine } = await openWatched(venue);
    const trigger = { price: "61000", direction: "rising" } as const;
    const { clientOrderId } = await exchange.placeOrder({ ...buy(), trigger });
    const orders = collect(exchange.watchOrders({ symbol: INVERSE }));
    const seen = () => statuses(orders.values.filter((order) => order.clientOrderId === clientOrderId));
    await until(() => expect(seen()).toEqual(["untriggered"]));
    engine.setPrice(INVERSE, "61000");
    await until(() => expect(seen().at(-1)).toBe("filled"));
  });

  test("a flip of a position never shows as flat or as two", async () => {
    const { exchange, engine } = await openWatched(venue);
    engine.placeOrder(buy());
    const positions = collect(exchange.watchPositions());
    const seen = () => [...new Set(positions.values.map((legs) => legs.map(({ side }) => side).join()))];
    await until(() => expect(seen()).toEqual(["long"]));
    engine.placeOrder({ ...buy(undefined, "300"), side: "sell" });
    await until(() => expect(seen()).toEqual(["long", "short"]));
  });

  test("a reader that falls too far behind gets every queued fill and then an error", async () => {
    const { exchange, engine } = await openWatched(venue, { streams: { maxQueue: 3 } });
    const fills = exchange.watchFills({ symbol: INVERSE });
    for (let count = 0; count < 5; count++) engine.placeOrder(buy());
    const read = collect(fills);
    await until(() => expect(read.error?.message).toContain("raise streams.maxQueue"));
    expect(ids(read.values).slice(0, 3)).toEqual(ids(engine.fills()).slice(0, 3));
  });
});

test("positions and balances on bybit catch up after a gap", async () => {
  const streams = { pollMs: NEVER, reconcileMs: NEVER };
  const { exchange, engine, simulator, states } = await openWatched("bybit", { streams });
  const positions = collect(exchange.watchPositions());
  const accounts = collect(exchange.watchAccount());
  await until(() => expect(states()).toContain("open"));
  simulator.faults.dropConnections();
  engine.placeOrder({ symbol: LINEAR, side: "buy", type: "market", quantity: "0.5" });
  engine.deposit("ETH", "1");
  await until(() => expect(String(positions.values.at(-1)?.[0]?.quantity)).toBe("0.5"));
  const ether = () => accounts.values.at(-1)?.balances.find(({ currency }) => currency === "ETH");
  await until(() => expect(String(ether()?.total)).toBe("1001"));
});

test("waitForOrder takes its answer from an open stream, and asks nothing more", async () => {
  const streams = { pollMs: NEVER, reconcileMs: NEVER };
  const { exchange, engine, simulator, replies } = await openWatched("bybit", { streams });
  const orders = collect(exchange.watchOrders({ symbol: INVERSE }));
  await until(() => expect(replies("order/history")).toBe(2));
  const order = await exchange.placeOrder(buy("59000"));
  await until(() => expect(statuses(orders.values)).toEqual(["open"]));

  const lookups = replies("order/realtime");
  const final = exchange.waitForOrder(order);
  await until(() => expect(replies("order/realtime")).toBe(lookups + 1));
  const { requests } = simulator.stats;
  engine.setPrice(INVERSE, "58000");
  expect((await final).status).toBe("filled");
  expect(simulator.stats.requests).toBe(requests);
});
