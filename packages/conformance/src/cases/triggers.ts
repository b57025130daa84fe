import type { Capabilities } from "@perpkit/core";
import { expectFailure, expectFields, type Group } from "../harness.js";
import { expect } from "../vitest.js";

const needs = ({ triggerSources }: Capabilities): boolean => triggerSources.includes("last");
const FALLING = { price: "55000", direction: "falling" } as const;

export const triggerCases: Group = (test, { symbol, lots, marketOf, symbolOf }) => {
  const ada = marketOf("ADA", "0.5134", {
    tickSize: "0.0001",
    quantityStep: "1",
    contractSize: "10",
    levelQuantity: "10000",
  });
  const simulator = { markets: [ada], balances: { USDT: 100_000, ADA: 100_000 } };
  for (const side of ["buy", "sell"] as const) {
    for (const [direction, price, wrongWay] of [
      ["falling", "0.5", "0.53"],
      ["rising", "0.53", "0.5"],
    ] as const) {
      test(`holds a ${side} until the price has been ${direction} to its trigger`, {
        needs,
        simulator,
      }, async ({ exchange, engine, inBook }) => {
        const market = symbolOf("ADA");
        const order = await exchange.placeOrder({
          symbol: market,
          side,
          type: "market",
          quantity: 120,
          trigger: { price, direction },
        });
        await inBook();
        engine.setPrice(market, wrongWay);
        expectFields(await exchange.getOrder(order), {
          status: "untriggered",
          side,
          type: "market",
          trigger: { price, direction },
        });
        engine.setPrice(market, price);
        expectFields(await exchange.waitForOrder(order), { status: "filled", filled: "120" });
        expect(String(await exchange.getNetPosition(market))).toBe(side === "buy" ? "120" : "-120");
      });
    }
  }

  test("lets a protective stop close a position, even through a gap", { needs }, async ({
    exchange,
    engine,
    market,
    inBook,
  }) => {
    await market("buy", 2);
    const stop = await exchange.placeOrder({
      symbol,
      side: "sell",
      type: "market",
      quantity: lots(2),
      reduceOnly: true,
      trigger: FALLING,
    });
    await inBook();
    engine.setPrice(symbol, "54500");
    expectFields(await exchange.waitForOrder(stop), { status: "filled", filled: lots(2) });
    expect(await exchange.getPositions()).toEqual([]);
  });

  test("refuses a trigger that is already met", { needs }, async ({ engine, limit }) => {
    await expectFailure(
      limit("buy", 1, "50000", { trigger: { price: "55000", direction: "rising" } }),
      "invalid_request",
    );
    expect(engine.orders()).toEqual([]);
  });

  test("watches the mark price if asked to", {
    needs: ({ triggerSources }) => triggerSources.includes("mark"),
  }, async ({ exchange, engine, rest }) => {
    const order = await rest("buy", 1, "50000", { trigger: { ...FALLING, by: "mark" } });
    engine.setPrice(symbol, "54000", { mark: "56000" });
    expectFields(await exchange.getOrder(order), { status: "untriggered", trigger: { by: "mark" } });
    engine.setPrice(symbol, "56000", { mark: "54000" });
    expectFields(await exchange.getOrder(order), { status: "open" });
  });

  test("lists, finds and cancels a trigger order from before a restart, with no flag", {
    needs,
    sees: "trigger.list",
  }, async ({ exchange, engine }) => {
    const request = {
      symbol,
      side: "buy",
      type: "limit",
      quantity: lots(1),
      price: "54000",
      trigger: FALLING,
    } as const;
    engine.placeOrder({ ...request, clientOrderId: "early1" });
    engine.placeOrder({ ...request, clientOrderId: "early2" });
    const waiting = {
      status: "untriggered",
      price: "54000",
      quantity: lots(1),
      trigger: FALLING,
      positionStop: undefined,
    };
    const listed = await exchange.getOpenOrders({ symbol });
    expectFields(listed, [waiting, waiting]);
    const ref = { symbol, id: listed[0]?.id ?? "" };
    expectFields(await exchange.getOrder(ref), waiting);

    await exchange.cancelOrder(ref);
    expect(engine.openOrders()).toHaveLength(1);
    expectFields(await exchange.waitForOrder(ref), { status: "canceled" });
    await expectFailure(exchange.cancelOrder(ref), "not_open");
  });

  test("cancels a trigger order from before a restart by its client id", {
    needs,
    sees: "trigger.clientOrderId",
  }, async ({ exchange, engine }) => {
    const terms = { symbol, side: "buy", type: "market", quantity: lots(1), trigger: FALLING } as const;
    engine.placeOrder({ ...terms, clientOrderId: "early1" });
    engine.placeOrder({ ...terms, clientOrderId: "early2" });
    await exchange.cancelOrder({ symbol, clientOrderId: "early2" });
    expectFields(engine.openOrders(), [{ clientOrderId: "early1" }]);
  });

  test("cancels a trigger order that has fired and now rests", { needs }, async ({
    exchange,
    engine,
    rest,
  }) => {
    const order = await rest("buy", 1, "50000", { trigger: FALLING });
    engine.setPrice(symbol, "55000");
    expectFields(await exchange.getOpenOrders({ symbol }), [{ status: "open", price: "50000" }]);
    await exchange.cancelOrder(order);
    expectFields(await exchange.waitForOrder(order), { status: "canceled" });
  });

  test("keeps a finished trigger order under its id", {
    needs: (can) => needs(can) && can.finishedTriggers,
  }, async ({ exchange, engine }) => {
    engine.placeOrder({
      symbol,
      side: "buy",
      type: "limit",
      quantity: lots(1),
      price: "54000",
      trigger: FALLING,
    });
    const [{ id } = { id: "" }] = await exchange.getOpenOrders({ symbol });
    engine.cancelOrders(engine.openOrders());
    expectFields(await exchange.getOrder({ symbol, id }), { id, status: "canceled" });
  });

  test("amends a trigger order, before and after it fires", {
    needs: (can) => needs(can) && can.amendTriggers,
  }, async ({ exchange, engine, rest }) => {
    const order = await rest("buy", 1, "50000", { trigger: FALLING });
    await exchange.amendOrder(order, { triggerPrice: "54000", quantity: lots(2) });
    engine.setPrice(symbol, "54500");
    expectFields(await exchange.getOrder(order), {
      status: "untriggered",
      quantity: lots(2),
      trigger: { price: "54000" },
    });
    engine.setPrice(symbol, "54000");
    await exchange.amendOrder(order, { price: "51000" });
    expectFields(await exchange.getOrder(order), { status: "open", price: "51000", quantity: lots(2) });
  });

  test("amends a trigger order only once it has fired", {
    needs: (can) => needs(can) && can.amend && !can.amendTriggers,
  }, async ({ exchange, engine, rest, caughtUp }) => {
    const order = await rest("buy", 1, "50000", { trigger: FALLING });
    await expectFailure(
      exchange.amendOrder(order, { triggerPrice: "54000" }),
      "unsupported",
      /amendTriggers/,
    );
    engine.setPrice(symbol, "55000");
    // Until a read or a push shows that it has fired, nothing tells it from one that still waits.
    await caughtUp();
    await exchange.amendOrder(order, { price: "51000" });
    expectFields(await exchange.getOrder(order), { id: order.id, status: "open", price: "51000" });
  });

  test("cancels trigger orders with all the rest, but not a position's own stops", {
    needs: (can) => needs(can) && can.stops,
  }, async ({ exchange, limit, market }) => {
    await market("buy", 2);
    await exchange.setStops(symbol, { stopLoss: "55000" });
    await limit("buy", 1, "50000");
    await limit("buy", 1, "50000", { trigger: FALLING });
    await exchange.cancelAllOrders({ symbol });
    await exchange.cancelAllOrders();
    expectFields(await exchange.getOpenOrders(), [{ positionStop: "stop_loss" }]);
  });
};
