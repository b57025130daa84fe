import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { failureOf, INVERSE, WIRE_VENUES } from "../support.js";
import { BID, CALLS, countOf, MARKET_BUY, on, start } from "./support.js";

/** A copy that is this late still falls within the signature's window. */
const LATE = { delayMs: 400 };
const SHORT_WINDOW = { recvWindowMs: 1000 };

describe.each(WIRE_VENUES)("a lost reply on %s", (venue) => {
  const calls = CALLS[venue];

  it.each(["reset_before", "reset_after", "garbled"] as const)("cancels through %s", async (fault) => {
    const { exchange, simulator, engine } = await start(venue);
    const order = await exchange.placeOrder(BID);
    simulator.faults.next(fault, on(calls.cancel));
    await exchange.cancelOrder(order);
    expect([simulator.stats.faults, engine.order(order)?.status]).toEqual([1, "canceled"]);
  });

  it("does not report a cancel for an order that filled meanwhile", async () => {
    const { exchange, simulator, engine } = await start(venue);
    const order = await exchange.placeOrder(BID);
    engine.setPrice(INVERSE, "58900");
    simulator.faults.next("reset_before", on(calls.cancel));
    const error = await failureOf(exchange.cancelOrder(order));
    expect(error).toMatchObject({ kind: "not_open", message: expect.stringContaining("100 of 100 filled") });
  });

  it("leaves a cancel that nothing can settle as outcome_unknown", async () => {
    const { exchange, simulator } = await start(venue, { recoveryMs: 300 });
    const order = await exchange.placeOrder(BID);
    simulator.faults.set({ rate: 1, kinds: ["error_before"] });
    const { clientOrderId } = order;
    expect(await failureOf(exchange.cancelOrder(order))).toMatchObject({
      kind: "outcome_unknown",
      clientOrderId,
    });
  });

  it("cancels all, and lets no late copy take the next order", async () => {
    const { exchange, simulator, engine } = await start(venue, SHORT_WINDOW);
    await exchange.placeOrders([BID, BID]);
    simulator.faults.next("late_reset", on(calls.cancelAll, LATE));
    await exchange.cancelAllOrders({ symbol: INVERSE });
    const next = await exchange.placeOrder(BID);
    await sleep(LATE.delayMs);
    expect(simulator.stats.faults).toBe(1);
    expect(engine.openOrders()).toMatchObject([{ id: next.id }]);
  });

  it("repeats a setting, and lets no late copy undo the next one", async () => {
    const { exchange, simulator, engine } = await start(venue, SHORT_WINDOW, { marginMode: "isolated" });
    simulator.faults.next("late_reset", on(calls.leverage, LATE));
    await exchange.setLeverage(INVERSE, 20);
    await exchange.setLeverage(INVERSE, 5);
    await sleep(LATE.delayMs);
    expect([simulator.stats.faults, String(engine.settings(INVERSE).leverage)]).toEqual([1, "5"]);
  });

  it("never adds margin twice", async () => {
    const { exchange, simulator, engine } = await start(venue, {}, { marginMode: "isolated" });
    engine.placeOrder(MARKET_BUY);
    const before = engine.positions()[0]!.margin;
    simulator.faults.next("reset_after", on(calls.margin));
    expect((await failureOf(exchange.adjustMargin(INVERSE, "0.5"))).kind).toBe("outcome_unknown");
    expect(countOf(simulator, calls.margin)).toBe(1);
    expect(String(engine.positions()[0]!.margin.sub(before))).toBe("0.5");
  });

  it("never repeats a native write", async () => {
    const { exchange, simulator } = await start(venue);
    simulator.faults.next("error_before", on(calls.place));
    const call = exchange.native.request({ method: "POST", path: calls.place.slice("POST ".length) });
    expect((await failureOf(call)).kind).toBe("outcome_unknown");
    expect(countOf(simulator, calls.place)).toBe(1);
  });
});

describe.each(["bybit", "bybit-legacy"] as const)("amending on %s", (venue) => {
  const { amend } = CALLS[venue];

  it("confirms by a lookup when the reply is lost", async () => {
    const { exchange, simulator } = await start(venue);
    const order = await exchange.placeOrder(BID);
    simulator.faults.next("reset_after", on(amend));
    const amended = await exchange.amendOrder(order, { price: "58000" });
    expect([amended.status, String(amended.price), countOf(simulator, amend)]).toEqual(["open", "58000", 1]);
  });

  it("sends again once the lost request has expired", async () => {
    const { exchange, simulator, engine } = await start(venue, SHORT_WINDOW);
    const order = await exchange.placeOrder(BID);
    simulator.faults.next("reset_before", on(amend));
    await exchange.amendOrder(order, { price: "58000" });
    expect([String(engine.order(order)?.price), countOf(simulator, amend)]).toEqual(["58000", 2]);
  });

  it("lets no late copy undo the next amendment", async () => {
    const { exchange, simulator, engine } = await start(venue);
    const order = await exchange.placeOrder(BID);
    simulator.faults.next("late_reset", on(amend, LATE));
    await exchange.amendOrder(order, { price: "58000" });
    await exchange.amendOrder(order, { price: "57000" });
    await sleep(LATE.delayMs);
    expect(String(engine.order(order)?.price)).toBe("57000");
  });

  it("tries again when the order was not in the book yet", async () => {
    const field = venue === "bybit" ? { retCode: 110001 } : { ret_code: 20001 };
    let isQueued = true;
    const { exchange, engine } = await start(venue, {
      fetch(request: Request) {
        if (!isQueued || !amend.endsWith(new URL(request.url).pathname)) return fetch(request);
        isQueued = false;
        return Response.json(field);
      },
    });
    const order = await exchange.placeOrder(BID);
    await exchange.amendOrder(order, { price: "58000" });
    expect([isQueued, String(engine.order(order)?.price)]).toEqual([false, "58000"]);
  });
});
