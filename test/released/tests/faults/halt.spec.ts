import { setImmediate as nextTurn } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { failureOf, INVERSE, VENUES, WIRE_VENUES } from "../support.js";
import { BID, CALLS, MARKET_BUY, on, start, turnstile, until } from "./support.js";

const EXIT = { ...BID, side: "sell", price: "61000", quantity: "50", reduceOnly: true } as const;

describe.each(VENUES)("halt on %s", (venue) => {
  it("cancels what could add exposure, whoever placed it, and leaves what protects", async () => {
    const { exchange, engine } = await start(venue);
    engine.placeOrder(MARKET_BUY);
    engine.placeOrder({ ...BID, symbol: "ETH/USD:ETH", price: "2900" });
    await exchange.placeOrder(BID);
    await exchange.placeOrder({ ...MARKET_BUY, trigger: { price: "62000", direction: "rising" } });
    await exchange.placeOrder({ ...EXIT, reduceOnly: false, price: "63000" });
    const exit = await exchange.placeOrder(EXIT);
    const trigger = { price: "55000", direction: "falling" } as const;
    const stop = await exchange.placeOrder({ ...MARKET_BUY, side: "sell", reduceOnly: true, trigger });
    await exchange.setStops(INVERSE, { stopLoss: "54000" });

    await exchange.halt();
    expect(engine.openOrders()).toMatchObject([
      { id: exit.id },
      { id: stop.id },
      { positionStop: "stop_loss" },
    ]);
  });

  it("refuses new exposure afterwards, and still lets the position be closed", async () => {
    const { exchange, engine } = await start(venue);
    engine.placeOrder(MARKET_BUY);
    await exchange.halt();
    expect((await failureOf(exchange.placeOrder(BID))).kind).toBe("risk_limit");
    expect((await failureOf(exchange.moveToPosition(INVERSE, 200))).kind).toBe("risk_limit");
    expect(await exchange.placeOrders([BID, EXIT])).toMatchObject([{ ok: false }, { ok: true }]);
    await exchange.moveToPosition(INVERSE, 0);
    expect(engine.positions()).toEqual([]);
  });

  it("leaves nothing of orders that were started just before it", async () => {
    const { exchange, engine } = await start(venue);
    const placing = Promise.allSettled([exchange.placeOrder(BID), exchange.placeOrders([BID, BID])]);
    await nextTurn();
    await exchange.halt();
    expect(engine.openOrders()).toEqual([]);
    await placing;
    expect(engine.openOrders()).toEqual([]);
  });
});

describe.each(WIRE_VENUES)("halt over the wire to %s", (venue) => {
  const { place } = CALLS[venue];

  it("stops orders that wait for the rate budget, but not the reduce-only ones among them", async () => {
    const { state, store } = turnstile();
    const { exchange, engine } = await start(venue, { rateLimit: { store } });
    engine.placeOrder(MARKET_BUY);
    state.isShut = true;
    const placing = exchange.placeOrders([BID, EXIT]);
    await nextTurn();
    const halting = exchange.halt();
    state.isShut = false;
    expect(await placing).toMatchObject([{ error: { kind: "risk_limit" } }, { ok: true }]);
    await halting;
    expect(engine.orders()).toMatchObject([{ type: "market" }, { reduceOnly: true, status: "open" }]);
  });

  it("catches an order that lands after its call was given up", async () => {
    const { exchange, simulator, engine } = await start(venue, { recvWindowMs: 2000 });
    const controller = new AbortController();
    simulator.faults.next("late_hang", on(place, { delayMs: 400 }));
    const placing = failureOf(exchange.placeOrder(BID, { signal: controller.signal }));
    await until(() => simulator.stats.faults === 1);
    controller.abort();
    await placing;
    await exchange.halt();
    expect(engine.orders()).toMatchObject([{ status: "canceled" }]);
  });

  it("cancels an order in flight when it lands, though another hangs, and can be aborted", async () => {
    const { exchange, simulator, engine } = await start(venue, { timeoutMs: 3_600_000 });
    simulator.faults.next("hang_before", on(place));
    simulator.faults.next("delay", on(place, { delayMs: 300 }));
    void Promise.allSettled([exchange.placeOrder(BID), exchange.placeOrder(BID)]);
    await until(() => simulator.stats.faults === 2);
    const controller = new AbortController();
    const halting = failureOf(exchange.halt({ signal: controller.signal }));
    await until(() => engine.orders()[0]?.status === "canceled");
    controller.abort();
    expect((await halting).kind).toBe("aborted");
  });

  it("says so if it could not cancel, and refuses native orders all the same", async () => {
    const { exchange, simulator } = await start(venue, { recoveryMs: 100 });
    await exchange.placeOrder(BID);
    simulator.faults.set({ rate: 1, kinds: ["error_before"], match: "cancel" });
    expect((await failureOf(exchange.halt())).kind).toBe("outcome_unknown");
    expect((await failureOf(exchange.native.createOrder({}))).kind).toBe("risk_limit");
  });
});
