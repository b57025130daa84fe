import { expectFailure, expectFields, type Group } from "../harness.js";
import { expect } from "../vitest.js";

export const orderCases: Group = (test, { symbol, other, settle, lots, either }) => {
  test("places a limit order, and finds it by either id", {}, async ({ exchange, limit }) => {
    const terms = {
      clientOrderId: "mine1",
      symbol,
      side: "buy",
      type: "limit",
      quantity: lots(2),
      price: "50000",
      filled: "0",
    };
    const placed = await limit("buy", 2, "50000", { clientOrderId: "mine1" });
    expectFields(placed, { ...terms, id: expect.any(String), status: "pending" });

    const open = {
      ...terms,
      id: placed.id,
      status: "open",
      averagePrice: undefined,
      trigger: undefined,
      timeInForce: "gtc",
      reduceOnly: false,
    };
    expectFields(await exchange.getOrder({ symbol, id: placed.id }), open);
    expectFields(await exchange.getOrder({ symbol, clientOrderId: "mine1" }), open);
    expectFields(await exchange.getOpenOrders({ symbol }), [open]);
  });

  test("fills a market order for exactly its size, across levels", {}, async ({ engine, market }) => {
    const order = await market("buy", 20);
    expectFields(order, {
      type: "market",
      status: "filled",
      price: undefined,
      quantity: lots(20),
      filled: lots(20),
    });
    // Ten lots at each of 60000.1 and 60000.2. A venue that reports only a rounded value is a little off.
    expect(order.averagePrice?.sub("60000.15").abs().lt("0.01")).toBe(true);
    expectFields(engine.positions(), [{ side: "long", quantity: lots(20) }]);
  });

  test("reports a partial fill, and keeps it when the rest is canceled", {}, async ({
    exchange,
    engine,
    rest,
  }) => {
    const order = await rest("buy", 10, "50000");
    engine.trade(symbol, { side: "sell", price: "50000", quantity: lots(4) });
    expectFields(await exchange.getOrder(order), {
      status: "partially_filled",
      filled: lots(4),
      averagePrice: "50000",
    });
    await exchange.cancelOrder(order);
    expectFields(await exchange.waitForOrder(order), {
      status: "canceled",
      quantity: lots(10),
      filled: lots(4),
    });
  });

  test("honours each time in force", {}, async ({ exchange, limit }) => {
    const outcome = async (
      count: number,
      price: string,
      timeInForce: "ioc" | "fok" | "post_only",
    ): Promise<unknown> => exchange.waitForOrder(await limit("buy", count, price, { timeInForce }));
    expectFields(await outcome(1, "60000.1", "post_only"), {
      status: "canceled",
      filled: "0",
      timeInForce: "post_only",
    });
    expectFields(await outcome(15, "60000.1", "fok"), {
      status: "canceled",
      filled: "0",
      timeInForce: "fok",
    });
    expectFields(await outcome(15, "60000.1", "ioc"), {
      status: "canceled",
      filled: lots(10),
      timeInForce: "ioc",
    });
    expectFields(await outcome(5, "60000.2", "fok"), { status: "filled", filled: lots(5) });
    const resting = await limit("buy", 1, "50000", { timeInForce: "post_only" });
    expectFields(await exchange.getOrder(resting), { status: "open" });
  });

  test("lets a reduce-only order close a position and never open one", {}, async ({
    exchange,
    limit,
    market,
  }) => {
    await expectFailure(limit("sell", 1, "70000", { reduceOnly: true }), "rejected");
    await market("buy", 3);
    expectFields(await market("sell", 2, { reduceOnly: true }), { status: "filled", reduceOnly: true });
    expect(String(await exchange.getNetPosition(symbol))).toBe(lots(1));
  });

  test("refuses an order that the account cannot afford", {
    simulator: { balances: { [settle]: either("10", "0.0001") } },
  }, async ({ limit }) => {
    // Brands of one venue disagree on the code for this, and a code that is not known is a plain rejection.
    const error = await limit("buy", 10, "50000", { clientOrderId: "poor" }).catch(
      (thrown: unknown) => thrown,
    );
    expect(error).toMatchObject({
      kind: expect.stringMatching(/^(insufficient_funds|rejected)$/),
      clientOrderId: "poor",
    });
  });

  test("never places two orders under one client id", {}, async ({ engine, limit }) => {
    await limit("buy", 1, "50000", { clientOrderId: "once" });
    await expectFailure(limit("buy", 1, "50000", { clientOrderId: "once" }), "duplicate");
    expect(engine.orders()).toHaveLength(1);
  });

  test("gives not_found for an order that never was", {}, async ({ exchange }) => {
    await expectFailure(exchange.getOrder({ symbol, id: "1234567890123456789" }), "not_found");
    await expectFailure(exchange.cancelOrder({ symbol, id: "1234567890123456789" }), "not_found");
  });

  // Where no list shows triggers, any client id may be that of one which waits.
  test("gives not_found for a client id that never was", { sees: "trigger.list" }, async ({ exchange }) => {
    await expectFailure(exchange.getOrder({ symbol, clientOrderId: "never" }), "not_found");
  });

  test("waits until an order is final, or for as long as it is told", {}, async ({
    exchange,
    engine,
    rest,
  }) => {
    const order = await rest("sell", 1, "62500");
    await expectFailure(exchange.waitForOrder(order, { timeoutMs: 50 }), "timeout");
    const waiting = exchange.waitForOrder(order);
    engine.setPrice(symbol, "63000");
    expectFields(await waiting, { id: order.id, status: "filled", averagePrice: "62500" });
  });

  test("places a batch, with a result for each item in order", {}, async ({ exchange, engine }) => {
    const good = Array.from(
      { length: 12 },
      (_, index) =>
        ({ symbol, side: "buy", type: "limit", quantity: lots(1), price: String(50_000 + index) }) as const,
    );
    const offGrid = { ...good[0], price: "50000.01" } as (typeof good)[0];
    const nothingToReduce = {
      symbol,
      side: "sell",
      type: "limit",
      quantity: lots(1),
      price: "70000",
      reduceOnly: true,
    } as const;
    const placed = good.map(({ price }) => ({ ok: true, order: { price, status: "pending" } }));
    expect(
      JSON.parse(
        JSON.stringify(
          await exchange.placeOrders([offGrid, ...good.slice(0, 3), nothingToReduce, ...good.slice(3)]),
        ),
      ),
    ).toMatchObject([
      { ok: false, error: { kind: "invalid_request" } },
      ...placed.slice(0, 3),
      { ok: false, error: { kind: "rejected" } },
      ...placed.slice(3),
    ]);
    expectFields(
      engine.openOrders(),
      good.map(({ price }) => ({ price })),
    );
  });

  test("lists every open order, oldest first, by symbol or for the account", {}, async ({
    exchange,
    engine,
  }) => {
    const prices = Array.from({ length: 130 }, (_, index) => String(50_000 + index));
    for (const price of prices)
      engine.placeOrder({ symbol, side: "buy", type: "limit", quantity: lots(1), price });
    engine.advance(1000);
    engine.placeOrder({ ...other, side: "buy", type: "limit", price: "2500" });
    const ours = prices.map((price) => ({ symbol, price }));
    expectFields(await exchange.getOpenOrders({ symbol }), ours);
    expectFields(await exchange.getOpenOrders(), [...ours, { symbol: other.symbol, price: "2500" }]);
  });
};
