import { describe, expect, test } from "vitest";
import { CALLS, countOf, on } from "../faults/support.js";
import { failureOf, INVERSE, VENUES, WIRE_VENUES } from "../support.js";
import { buy, collect, NEVER, pricesOf } from "./support.js";
import { HOUR, ids, MINUTE, NO_KEYS, openMeddled } from "./virtual-support.js";

describe.each(WIRE_VENUES)("after two hours' sleep without keys, on %s", (venue) => {
  async function opened() {
    const all = await openMeddled(venue, { config: NO_KEYS });
    let price = 60_000;
    return { ...all, move: () => all.engine.setPrice(INVERSE, ++price) };
  }

  test.each(["before", "during"])("getCandles is current, if the sleep came %s the call", async (when) => {
    const { time, exchange, engine, suspend, move } = await opened();
    const read = () => exchange.getCandles(INVERSE, { interval: "1m", limit: 3 });
    const early = when === "during" ? read() : undefined;
    if (early) await time.run(time.sleep(1));
    suspend(2 * HOUR, move);
    move();
    const candles = await time.run(early ?? read());
    expect(engine.now() - candles.at(-1)!.time).toBeLessThan(MINUTE);
    expect(String(candles.at(-1)!.close)).toBe("60013");
  });

  test("getCandles fails rather than give old candles, while the venue's time cannot be read", async () => {
    const { time, exchange, simulator, suspend } = await opened();
    suspend(2 * HOUR);
    simulator.faults.next("error_before", on(CALLS[venue].time, { times: 4 }));
    const read = () => exchange.getCandles(INVERSE, { interval: "1m" });
    expect((await time.run(failureOf(read()))).kind).toBe("unavailable");
    await time.run(read());
  });

  test.each([5000, 0])("watchCandles fills the gap, when it had run for %i ms", async (ranMs) => {
    const { time, exchange, engine, pass, suspend, move } = await opened();
    const since = engine.now() - (engine.now() % MINUTE);
    const candles = collect(exchange.watchCandles(INVERSE, { interval: "1m" }));
    await pass(ranMs);
    suspend(2 * HOUR, move);
    move();
    await pass(5000);
    const whole = await time.run(exchange.getCandles(INVERSE, { interval: "1m", since }));
    const latest = new Map(candles.values.filter(({ time }) => time >= since).map((row) => [row.time, row]));
    expect(whole.length).toBeGreaterThan(12);
    expect([...latest.values()]).toEqual(whole);
    expect(new Set(candles.values.map((row) => JSON.stringify(row))).size).toBe(candles.values.length);
  });

  test("a book and a ticker are current within seconds", async () => {
    const { exchange, pass, suspend, move } = await opened();
    const books = collect(exchange.watchOrderBook(INVERSE, { depth: 1 }));
    const tickers = collect(exchange.watchTicker(INVERSE));
    await pass(1000);
    suspend(2 * HOUR, move);
    await pass(4000);
    expect(pricesOf(books.values.at(-1))).toBe("60011.9 | 60012.1");
    expect(String(tickers.values.at(-1)?.last)).toBe("60012");
  });
});

test.each(["bybit", "bybit-legacy"] as const)("the trades of a sleep come once on %s", async (venue) => {
  const { exchange, engine, pass, suspend } = await openMeddled(venue, { config: NO_KEYS });
  await pass(2000);
  let price = 0;
  const print = () => engine.trade(INVERSE, { side: "buy", price: ++price, quantity: "10" });
  const trades = collect(exchange.watchTrades(INVERSE));
  await pass(2000);
  suspend(HOUR, print);
  const later = collect(exchange.watchTrades(INVERSE));
  await pass(4000);
  print();
  await pass(2000);
  expect(trades.values.map((trade) => String(trade.price))).toEqual([..."1234567"]);
  expect(later.values.map((trade) => String(trade.price))).toEqual(["7"]);
});

describe.each(VENUES)("after a sleep, on %s", (venue) => {
  test("every history reaches the present", async () => {
    const { time, exchange, engine, suspend } = await openMeddled(venue);
    const reads = ["getFills", "getOrderHistory", "getClosedPnl", "getLedger", "getFundingPayments"] as const;
    for (const read of reads) {
      suspend(2 * HOUR);
      const since = engine.now() - 1000;
      engine.deposit("BTC", "1");
      engine.placeOrder(buy());
      engine.settleFunding(INVERSE, "0.001");
      engine.placeOrder({ ...buy(), side: "sell" });
      const rows = await time.run<any>(
        exchange.fp[read]({ symbol: read === "getLedger" ? undefined : INVERSE })(),
      );
      if (rows.left?.kind === "unsupported") continue;
      expect(rows.right.at(-1).time ?? rows.right.at(-1).createdAt, read).toBeGreaterThanOrEqual(since);
    }
  });

  test("the account's streams catch up, with nothing repeated", async () => {
    const { time, exchange, engine, pass, suspend } = await openMeddled(venue);
    const resting = await time.run(exchange.placeOrder(buy("59000", "100")));
    const fills = collect(exchange.watchFills({ symbol: INVERSE }));
    const orders = collect(exchange.watchOrders({ symbol: INVERSE }));
    const positions = collect(exchange.watchPositions());
    await pass(3000);
    engine.placeOrder(buy());
    await pass(3000);
    suspend(HOUR, () => {
      engine.setPrice(INVERSE, "58000");
      engine.placeOrder(buy());
    });
    await pass(5000);
    expect(ids(fills.values).sort()).toEqual(ids(engine.fills()).sort());
    const filled = orders.values.filter(({ status }) => status === "filled");
    expect(ids(filled).sort()).toEqual(ids(engine.orders()).sort());
    expect(ids(filled)).toContain(resting.id);
    expect(String(positions.values.at(-1)?.[0]?.quantity)).toBe("800");
  });

  test("a stream that starts now leaves out what happened during it", async () => {
    const { exchange, engine, pass, suspend } = await openMeddled(venue);
    suspend(HOUR, () => engine.placeOrder(buy()));
    const fills = collect(exchange.watchFills({ symbol: INVERSE }));
    const orders = collect(exchange.watchOrders({ symbol: INVERSE }));
    const { id } = engine.placeOrder(buy());
    await pass(3000);
    expect(fills.values.map(({ orderId }) => orderId)).toEqual([id]);
    expect([...new Set(ids(orders.values))]).toEqual([id]);
  });
});

describe.each(WIRE_VENUES)("after a sleep, on %s", (venue) => {
  const { place, book, time: readTime } = CALLS[venue];

  test("the first order is signed with the right time", async () => {
    const { time, exchange, simulator, suspend } = await openMeddled(venue);
    suspend(HOUR);
    await time.run(exchange.placeOrder(buy("59000")));
    expect(countOf(simulator, place)).toBe(1);
  });

  test("that was only a step in the system's time, an order goes out though the time cannot be read", async () => {
    const { time, exchange, simulator, suspend } = await openMeddled(venue);
    suspend(HOUR);
    simulator.faults.skewClock(-HOUR);
    simulator.faults.set({ rate: 1, kinds: ["hang_before"], ...on(readTime) });
    await time.run(exchange.placeOrder(buy("59000")), { limitMs: 2500 });
  });

  // OKX documents no bans.
  if (venue !== "okx")
    test("a ban that has run out is over, and one that has not goes on", async () => {
      const { time, exchange, simulator, suspend } = await openMeddled(venue, {
        config: { rateLimit: true },
      });
      simulator.faults.next("ban", on(book));
      const { retryAfterMs = 0 } = await time.run(failureOf(exchange.getOrderBook(INVERSE)));
      suspend(retryAfterMs / 2);
      expect((await time.run(failureOf(exchange.getOrderBook(INVERSE)))).kind).toBe("forbidden");
      expect(countOf(simulator, book)).toBe(1);
      suspend(HOUR);
      await time.run(exchange.getOrderBook(INVERSE), { limitMs: 100 });
    });

  test("a queued order is stale and is not sent, while a read goes at once", async () => {
    const config = { rateLimit: true };
    const { time, exchange, engine, meddling, pass, suspend } = await openMeddled(venue, { config });
    const resting = await time.run(exchange.placeOrder(buy("59000")));
    meddling.reply = () => new Response("", { status: 429, headers: { "retry-after": "20" } });
    await time.run(failureOf(exchange.placeOrder(buy())));
    const read = exchange.getOrderBook(INVERSE);
    await pass(10);
    meddling.reply = undefined;
    const queued = failureOf(exchange.placeOrder(buy()));
    await pass(1000);
    suspend(HOUR);
    await time.run(Promise.all([read, exchange.getOrderBook(INVERSE)]), { limitMs: 100 });
    expect((await time.run(queued)).kind).toBe("rate_limited");
    expect(ids(engine.orders())).toEqual([resting.id]);
  });
});

test("after a sleep, an order is not lost in a trade socket that has died", async () => {
  const config = { orderEntry: "socket", timeoutMs: NEVER };
  const { time, exchange, engine, events, suspend } = await openMeddled("bybit", { config });
  await time.run(exchange.placeOrder(buy()));
  suspend(HOUR);
  await time.run(exchange.placeOrder(buy()), { limitMs: 1000 });
  expect(engine.orders()).toHaveLength(2);
  expect(events.filter(({ type }) => type === "retry" || type === "recovery")).toEqual([]);
});
