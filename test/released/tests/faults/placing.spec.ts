import { connect } from "perpkit";
import { describe, expect, it, onTestFinished } from "vitest";
import { failureOf, INVERSE, VENUES, WIRE_VENUES } from "../support.js";
import { BID, CALLS, countOf, MARKET_BUY, on, start, until } from "./support.js";

const STOP = { ...MARKET_BUY, trigger: { price: "61000", direction: "rising" } } as const;

describe.each(WIRE_VENUES)("placing on %s", (venue) => {
  const { place } = CALLS[venue];
  const resends = venue !== "futuresopenapi";

  it.each(["hang_after", "reset_after", "error_after", "garbled", "no_id"] as const)(
    "finds the one order that the venue accepted before %s",
    async (fault) => {
      const { exchange, simulator, engine, events } = await start(venue, { timeoutMs: 700 });
      simulator.faults.next(fault, on(place));
      const order = await exchange.placeOrder(BID);
      expect(engine.orders()).toMatchObject([{ id: order.id, clientOrderId: order.clientOrderId }]);
      expect(order.status).toBe("open");
      expect(countOf(simulator, place)).toBe(1);
      const steps = events.flatMap((event) => (event.type === "recovery" ? [event.step] : []));
      expect(steps).toEqual(["started", "settled"]);
    },
  );

  it("finds a trigger order whose acknowledgement was lost", async () => {
    const { exchange, simulator, engine } = await start(venue);
    simulator.faults.next("reset_after", { match: "POST" });
    const order = await exchange.placeOrder(STOP);
    expect(order.status).toBe("untriggered");
    expect(engine.orders()).toMatchObject([{ id: order.id }]);
  });

  it("ends with one order when the first copy arrives after a lookup has missed it", async () => {
    const { exchange, simulator, engine } = await start(venue);
    simulator.faults.next("late_reset", on(place, { delayMs: 300 }));
    const order = await exchange.placeOrder(BID);
    await new Promise((resolve) => setTimeout(resolve, 300));
    expect(engine.orders()).toMatchObject([{ id: order.id }]);
  });

  it("does not take the refusal of a second copy for the fate of the first", async () => {
    const { exchange, simulator, engine } = await start(venue);
    simulator.faults.next("late_reset", on(place, { delayMs: 300 }));
    simulator.faults.next("throttle", on(place, { times: 100 }));
    const order = await exchange.placeOrder(BID);
    expect(engine.orders()).toMatchObject([{ id: order.id }]);
  });

  it(resends ? "sends a lost order again under its id" : "never sends a lost order again", async () => {
    const { exchange, simulator, engine } = await start(venue, resends ? {} : { recoveryMs: 500 });
    simulator.faults.next("reset_before", on(place));
    const placing = exchange.placeOrder({ ...BID, clientOrderId: "once" });
    if (resends) expect((await placing).id).toBe(engine.order({ clientOrderId: "once" })?.id);
    else expect(await failureOf(placing)).toMatchObject({ kind: "outcome_unknown", clientOrderId: "once" });
    expect(countOf(simulator, place)).toBe(resends ? 2 : 1);
    expect(engine.orders()).toHaveLength(resends ? 1 : 0);
  });

  it("gives outcome_unknown with the client id when the reply is lost and every lookup fails", async () => {
    const { exchange, simulator, engine } = await start(venue, { recoveryMs: 400 });
    simulator.faults.next("reset_after", on(place));
    simulator.faults.set({ rate: 1, kinds: ["error_before"] });
    const error = await failureOf(exchange.placeOrder(BID));
    expect(error).toMatchObject({ kind: "outcome_unknown", venue });
    expect(countOf(simulator, place)).toBe(1);

    simulator.faults.clear();
    const clientOrderId = error.clientOrderId!;
    const found = await exchange.getOrder({ symbol: INVERSE, clientOrderId });
    expect((await failureOf(exchange.placeOrder({ ...BID, clientOrderId }))).kind).toBe("duplicate");
    expect(engine.orders()).toMatchObject([{ id: found.id, clientOrderId }]);
  });

  it("never calls an order failed while its status cannot be read, and then reports the fill", async () => {
    const { exchange, simulator, engine } = await start(venue, { streams: { pollMs: 50 } });
    const order = await exchange.placeOrder(BID);
    simulator.faults.set({ rate: 1, kinds: ["error_before", "reset_before", "garbled", "throttle"] });
    const waiting = exchange.waitForOrder(order);
    // More failures than one read has attempts.
    await until(() => simulator.stats.faults >= 5);
    engine.setPrice(INVERSE, "58900");
    simulator.faults.clear();
    const final = await waiting;
    expect([final.status, String(final.filled)]).toEqual(["filled", "100"]);
  });

  it("sends nothing if aborted first, and gives outcome_unknown if aborted in flight", async () => {
    const { exchange, simulator, engine } = await start(venue);
    const early = await failureOf(exchange.placeOrder(BID, { signal: AbortSignal.abort() }));
    expect([early.kind, countOf(simulator, place)]).toEqual(["aborted", 0]);

    const controller = new AbortController();
    simulator.faults.next("hang_after", on(place));
    const placing = failureOf(exchange.placeOrder(BID, { signal: controller.signal }));
    await until(() => engine.orders().length === 1);
    controller.abort();
    const { clientOrderId } = engine.orders()[0]!;
    expect(await placing).toMatchObject({ kind: "outcome_unknown", clientOrderId });
  });

  it("knows that an order was not placed when no connection could be made", async () => {
    const { exchange, server } = await start(venue);
    await server.close();
    // This read uses up the connections that were open.
    await failureOf(exchange.getTicker(INVERSE));
    expect((await failureOf(exchange.placeOrder(BID))).kind).toBe("unavailable");
  });

  it("does not report another process's older order under the same id as the new one", async () => {
    const { exchange, simulator, engine } = await start(venue, resends ? {} : { recoveryMs: 500 });
    engine.placeOrder({ ...BID, quantity: "50", clientOrderId: "used" });
    simulator.faults.next("reset_before", on(place));
    const error = await failureOf(exchange.placeOrder({ ...BID, clientOrderId: "used" }));
    expect(error.kind).toBe(resends ? "duplicate" : "outcome_unknown");
    expect(engine.orders()).toHaveLength(1);
  });

  it("knows its own order when the clock was corrected between the call and the lost reply", async () => {
    const { exchange, simulator, engine } = await start(venue, { recoveryMs: 5000 });
    simulator.faults.skewClock(-60_000);
    simulator.faults.next("delay", on(place, { delayMs: 0 }));
    simulator.faults.next("reset_after", on(place));
    const order = await exchange.placeOrder({ ...BID, clientOrderId: "mine" });
    expect(engine.orders()).toMatchObject([{ id: order.id }]);
  });

  it("gives each item of a batch its own true result when a reply is lost", async () => {
    const { exchange, simulator, engine } = await start(venue);
    simulator.faults.next("reset_after", { match: place });
    const results = await exchange.placeOrders([BID, { ...BID, quantity: "0" }, { ...BID, price: "58000" }]);
    const [first, second] = engine.orders();
    expect(results).toMatchObject([
      { ok: true, order: { id: first!.id } },
      { ok: false, error: { kind: "invalid_request" } },
      { ok: true, order: { id: second!.id } },
    ]);
    expect(engine.orders()).toHaveLength(2);
  });

  it("places one order when a batch names a client id twice and its reply is lost", async () => {
    const { exchange, simulator, engine } = await start(venue);
    simulator.faults.next("reset_after", { match: place });
    const twin = { ...BID, clientOrderId: "twin" };
    const results = await exchange.placeOrders([twin, { ...twin, price: "58000" }]);
    expect(results).toMatchObject([{ ok: true }, { ok: false, error: { kind: "duplicate" } }]);
    expect(engine.orders()).toHaveLength(1);
  });
});

it("waits for an order through a ban", async () => {
  const { exchange, simulator } = await start("bybit");
  const order = await exchange.placeOrder(BID);
  simulator.faults.next("ban");
  await failureOf(exchange.getTicker(INVERSE));
  expect((await failureOf(exchange.waitForOrder(order, { timeoutMs: 300 }))).kind).toBe("timeout");
});

it("settles an order whose reply is lost on the trade socket", async () => {
  const { exchange, simulator, engine } = await start("bybit", { orderEntry: "socket" });
  simulator.faults.next("reset_after", { match: "order.create" });
  const order = await exchange.placeOrder(BID);
  expect(simulator.stats.faults).toBe(1);
  expect(engine.orders()).toMatchObject([{ id: order.id }]);
});

describe.each(VENUES)("client ids on %s", (venue) => {
  it("refuses one that is in use, even by a call still in flight", async () => {
    const { exchange, engine } = await start(venue);
    const request = { ...BID, clientOrderId: "same" };
    const [, error] = await Promise.all([
      exchange.placeOrder(request),
      failureOf(exchange.placeOrder(request)),
    ]);
    expect(error).toMatchObject({ kind: "duplicate", clientOrderId: "same" });
    expect(engine.orders()).toHaveLength(1);
  });

  it("frees one whose order was refused", async () => {
    const { exchange, engine } = await start(venue, {}, { balances: { BTC: "0.0001" } });
    const request = { ...BID, clientOrderId: "again" };
    expect((await failureOf(exchange.placeOrder(request))).kind).not.toBe("outcome_unknown");
    engine.deposit("BTC", "1");
    await exchange.placeOrder(request);
    expect(engine.orders()).toHaveLength(1);
  });

  it("generates different ones in two Exchanges", async () => {
    const { exchange, config } = await start(venue);
    const other = await connect(config);
    onTestFinished(() => other.close());
    const orders = await Promise.all([exchange, other].map((one) => one.placeOrder(BID)));
    expect(new Set(orders.map(({ clientOrderId }) => clientOrderId)).size).toBe(2);
  });
});
