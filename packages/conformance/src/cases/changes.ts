import { expectFailure, expectFields, type Group } from "../harness.js";
import { expect } from "../vitest.js";

export const changeCases: Group = (test, { symbol, other, lots }) => {
  test("cancels by either id", {}, async ({ exchange, limit }) => {
    const first = await limit("buy", 1, "50000");
    const second = await limit("buy", 1, "50001", { clientOrderId: "second" });
    await exchange.cancelOrder({ symbol, id: first.id });
    await exchange.cancelOrder({ symbol, clientOrderId: "second" });
    for (const order of [first, second])
      expectFields(await exchange.waitForOrder(order), { status: "canceled", filled: "0" });
  });

  test("gives not_open for canceling a finished order", {}, async ({ exchange, limit, market }) => {
    const canceled = await limit("buy", 1, "50000");
    await exchange.cancelOrder(canceled);
    await expectFailure(exchange.cancelOrder(canceled), "not_open");
    await expectFailure(exchange.cancelOrder({ symbol, id: (await market("buy", 1)).id }), "not_open");
  });

  test("cancels all of one symbol's orders and no other's, then the account's", {}, async ({
    exchange,
    engine,
    limit,
  }) => {
    await limit("buy", 1, "50000");
    await limit("sell", 1, "70000");
    await exchange.placeOrder({ ...other, side: "buy", type: "limit", price: "2500" });
    await exchange.cancelAllOrders({ symbol });
    expectFields(engine.openOrders(), [{ symbol: other.symbol }]);
    await exchange.cancelAllOrders({ symbol });
    await exchange.cancelAllOrders();
    expect(engine.openOrders()).toEqual([]);
  });

  const needs = ({ amend }: { amend: boolean }): boolean => amend;

  test("amends a price and a total quantity", { needs }, async ({ exchange, engine, rest }) => {
    const order = await rest("buy", 5, "50000", { clientOrderId: "moved" });
    engine.trade(symbol, { side: "sell", price: "50000", quantity: lots(2) });
    expectFields(await exchange.amendOrder(order, { price: "51000" }), {
      id: order.id,
      price: "51000",
      quantity: lots(5),
    });
    await exchange.amendOrder({ symbol, clientOrderId: "moved" }, { quantity: lots(8) });
    await exchange.amendOrder({ symbol, id: order.id }, { quantity: lots(8), price: "51000" });
    expectFields(await exchange.getOrder(order), {
      id: order.id,
      price: "51000",
      quantity: lots(8),
      filled: lots(2),
    });
    await expectFailure(
      exchange.amendOrder({ symbol, id: order.id }, { quantity: lots(2) }),
      "invalid_request",
      /filled/,
    );
  });

  test("gives not_open for amending a finished order", { needs }, async ({ exchange, engine, rest }) => {
    const order = await rest("buy", 1, "50000");
    engine.setPrice(symbol, "49000");
    await expectFailure(exchange.amendOrder(order, { price: "48000" }), "not_open");
    await expectFailure(exchange.amendOrder({ symbol, id: order.id }, { price: "48000" }), "not_open");
  });

  test("halts: cancels and refuses what adds exposure, and leaves what protects", {}, async ({
    exchange,
    engine,
    limit,
    market,
  }) => {
    await market("buy", 2);
    await limit("buy", 1, "50000");
    await limit("sell", 1, "71000");
    await limit("sell", 1, "70000", { reduceOnly: true });
    await exchange.halt();
    expectFields(engine.openOrders(), [{ price: "70000", reduceOnly: true }]);
    await expectFailure(limit("buy", 1, "50000"), "risk_limit", /halted/);
    expectFields(await market("sell", 1, { reduceOnly: true }), { status: "filled" });
  });
};
