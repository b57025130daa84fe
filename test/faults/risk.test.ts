import { describe, expect, it } from "vitest";
import { failureOf, INVERSE, LINEAR, VENUES, WIRE_VENUES } from "../support.js";
import { BID, CALLS, MARKET_BUY, nativeOrders, on, start } from "./support.js";

const ASK = { ...BID, side: "sell", price: "61000" } as const;

async function expectBreach(call: Promise<unknown>, limit: string): Promise<void> {
  expect(await failureOf(call)).toMatchObject({
    kind: "risk_limit",
    message: expect.stringContaining(limit),
  });
}

// On the inverse market a quantity is its own value in USD.
// Some sizes below are part of one of Binance's contracts.
describe.each(VENUES.filter((venue) => venue !== "binance"))("risk limits on %s", (venue) => {
  it("hold an order to maxOrderValue", async () => {
    const { exchange, engine } = await start(venue, { risk: { maxOrderValue: 100 } });
    await exchange.placeOrder(BID);
    await expectBreach(exchange.placeOrder({ ...BID, quantity: "110" }), "maxOrderValue");
    await expectBreach(exchange.placeOrder({ ...MARKET_BUY, quantity: "110" }), "maxOrderValue");
    expect(engine.orders()).toHaveLength(1);
  });

  it("hold a price to maxPriceDeviation from the mark, or from its trigger", async () => {
    const { exchange, engine } = await start(venue, { risk: { maxPriceDeviation: "0.05" } });
    engine.setPrice(INVERSE, "60000", { mark: "58000" });
    // 5% of 58000 is 2900.
    await exchange.placeOrders([
      { ...BID, price: "55100" },
      { ...ASK, price: "60900" },
    ]);
    await expectBreach(exchange.placeOrder({ ...BID, price: "55099.9" }), "maxPriceDeviation");
    await expectBreach(exchange.placeOrder({ ...ASK, price: "60900.1" }), "maxPriceDeviation");
    await exchange.placeOrder({ ...BID, price: "70100", trigger: { price: "70000", direction: "rising" } });
    expect(engine.orders()).toHaveLength(3);
  });

  it("count the position, open orders and triggers on one side, and free what is canceled", async () => {
    const { exchange, engine } = await start(venue, { risk: { maxPositionValue: 400 } });
    engine.placeOrder(MARKET_BUY);
    engine.placeOrder(BID);
    engine.placeOrder({ ...MARKET_BUY, trigger: { price: "61000", direction: "rising" } });
    const last = await exchange.placeOrder(BID);
    await expectBreach(exchange.placeOrder({ ...BID, quantity: "10" }), "could reach 410 USD");
    await exchange.placeOrder({ ...ASK, quantity: "500" });
    await exchange.cancelOrder(last);
    await exchange.placeOrder(BID);
  });

  it("give the same headroom to no two orders, concurrent or in a batch", async () => {
    const { exchange, engine } = await start(venue, { risk: { maxPositionValue: 300 } });
    await Promise.allSettled(Array.from({ length: 6 }, () => exchange.placeOrder(BID)));
    expect(engine.orders()).toHaveLength(3);

    const results = await exchange.placeOrders([ASK, { ...ASK, quantity: "300" }, ASK, ASK, ASK]);
    expect(results.map(({ ok }) => ok)).toEqual([true, false, true, true, false]);
  });

  it("always allow reducing, but not a reversal", async () => {
    const risk = { maxOrderValue: 10, maxPositionValue: 10, maxPriceDeviation: "0.001" };
    const { exchange, engine } = await start(venue, { risk });
    engine.placeOrder({ ...MARKET_BUY, quantity: "1000" });
    await exchange.placeOrder({ ...ASK, quantity: "300", reduceOnly: true });
    await exchange.placeOrder({ ...MARKET_BUY, side: "sell", quantity: "500" });
    await expectBreach(
      exchange.placeOrder({ ...MARKET_BUY, side: "sell", quantity: "600" }),
      "maxOrderValue",
    );
    expect(String(await exchange.getNetPosition(INVERSE))).toBe("500");
  });

  it("see that a reduce-only order may close the position before a reversal does", async () => {
    const { exchange, engine } = await start(venue, { risk: { maxPositionValue: 100 } });
    engine.placeOrder(MARKET_BUY);
    await exchange.placeOrder({ ...ASK, reduceOnly: true });
    await expectBreach(
      exchange.placeOrder({ ...ASK, quantity: "200", price: "62000" }),
      "could reach 200 USD",
    );
  });

  it("refuse every write when read-only", async () => {
    const { exchange, engine } = await start(venue, { risk: { readOnly: true } });
    engine.placeOrder(MARKET_BUY);
    const { id } = engine.placeOrder(BID);
    const ref = { symbol: INVERSE, id };
    const writes = [
      () => exchange.placeOrder({ ...ASK, reduceOnly: true }),
      () => exchange.placeOrders([BID]),
      () => exchange.amendOrder(ref, { price: "58000" }),
      () => exchange.cancelOrder(ref),
      () => exchange.cancelAllOrders(),
      () => exchange.moveToPosition(INVERSE, 0),
      () => exchange.setLeverage(INVERSE, 5),
      () => exchange.setMarginMode("isolated"),
      () => exchange.setPositionMode("hedge"),
      () => exchange.adjustMargin(INVERSE, 1),
      () => exchange.setStops(INVERSE, { stopLoss: "50000" }),
      () => exchange.halt(),
    ];
    for (const write of writes) await expectBreach(write(), "readOnly");
    expect(await exchange.getOpenOrders({ symbol: INVERSE })).toMatchObject([{ id }]);
  });
});

describe.each(["bybit", "futuresopenapi", "paper"] as const)("on the linear market of %s", (venue) => {
  it("a sell far below the mark is valued at the mark, where it would fill", async () => {
    const { exchange } = await start(venue, { risk: { maxOrderValue: 1000 } });
    const sell = { symbol: LINEAR, side: "sell", type: "limit", quantity: "0.1", price: "6000" } as const;
    await expectBreach(exchange.placeOrder(sell), "worth 6000 USDT");
    await exchange.placeOrder({ ...sell, side: "buy" });
  });
});

describe.each(["bybit", "bybit-legacy", "paper"] as const)("an amendment on %s", (venue) => {
  it("counts at its new size in place of the old", async () => {
    const { exchange } = await start(venue, { risk: { maxPositionValue: 300 } });
    const order = await exchange.placeOrder(BID);
    await expectBreach(exchange.amendOrder(order, { quantity: "310" }), "could reach 310 USD");
    await exchange.amendOrder(order, { quantity: "300" });
    await exchange.amendOrder(order, { quantity: "100" });
    await exchange.placeOrder({ ...BID, quantity: "200" });
    await expectBreach(exchange.placeOrder(BID), "could reach 400 USD");
  });

  it("is held to the price limit, unless it only shrinks the order", async () => {
    const { exchange, engine } = await start(venue, { risk: { maxPriceDeviation: "0.05" } });
    const order = await exchange.placeOrder(BID);
    await expectBreach(exchange.amendOrder(order, { price: "50000" }), "maxPriceDeviation");
    engine.setPrice(INVERSE, "70000");
    await exchange.amendOrder(order, { quantity: "50" });
  });
});

describe.each(WIRE_VENUES)("risk limits over the wire to %s", (venue) => {
  const { place } = CALLS[venue];

  it("count an order that is still on its way", async () => {
    const { exchange, simulator } = await start(venue, { risk: { maxPositionValue: 100 } });
    simulator.faults.next("hang_before", on(place));
    void exchange.placeOrder(BID).catch(() => undefined);
    await expectBreach(exchange.placeOrder(BID), "could reach 200 USD");
  });

  it("count an order whose outcome is unknown", async () => {
    const { exchange, simulator } = await start(venue, { risk: { maxPositionValue: 100 }, recoveryMs: 50 });
    simulator.faults.next("reset_before", on(place, { times: 100 }));
    expect((await failureOf(exchange.placeOrder(BID))).kind).toBe("outcome_unknown");
    await expectBreach(exchange.placeOrder(BID), "could reach 200 USD");
  });

  it("send no order that could not be checked, but still one that is reduce-only", async () => {
    const { exchange, simulator, engine } = await start(venue, { risk: { maxPositionValue: 1000 } });
    engine.placeOrder(MARKET_BUY);
    simulator.faults.set({ rate: 1, kinds: ["error_before"], match: "GET" });
    expect((await failureOf(exchange.placeOrder(BID))).kind).toBe("unavailable");
    await exchange.placeOrder({ ...ASK, reduceOnly: true });
    expect(engine.openOrders()).toMatchObject([{ side: "sell" }]);
  });

  it("refuse native writes when read-only", async () => {
    const { exchange, simulator } = await start(venue, { risk: { readOnly: true } });
    const sent = simulator.stats.requests;
    await expectBreach(nativeOrders(exchange).createOrder({}), "readOnly");
    await expectBreach(nativeOrders(exchange).cancelOrder({}), "readOnly");
    await expectBreach(exchange.native.request({ method: "POST", path: "/unlisted" }), "readOnly");
    expect(simulator.stats.requests).toBe(sent);
  });
});
