import type { OrderRequest } from "@perpkit/core";
import { expectFailure, type Group } from "../harness.js";
import { expect } from "../vitest.js";

export const inputCases: Group = (test, { symbol, lots, either }) => {
  test("refuses a bad order and names the cause", {}, async ({ exchange, engine }) => {
    const good = { symbol, side: "buy", type: "limit", quantity: lots(1), price: "50000" };
    const faults: [object, RegExp][] = [
      [{ symbol: symbol.replace("/USD", "/UDS") }, /Unknown symbol.*Did you mean/],
      [{ quantity: either("0.100005", "1000.5") }, /quantity .* off the grid.*step is .*Nearest valid/],
      [{ quantity: "-1" }, /quantity must be above zero/],
      [{ quantity: 0 }, /quantity must be above zero/],
      [{ quantity: Number.NaN }, /quantity must be a decimal/],
      [{ price: "50000.05" }, /price 50000.05 is off the grid.*50000 or 50000.1/],
      [{ price: 0.1 + 0.2 }, /0.30000000000000004 is off the grid/],
      [{ price: undefined }, /needs a price/],
      [{ type: "market" }, /takes no price/],
      [{ side: "long" }, /side must be "buy" or "sell"/],
      [{ clientOrderId: "no spaces & symbols" }, /clientOrderId .* is not allowed/],
      [{ clientOrderId: "x".repeat(200) }, /clientOrderId .* is not allowed/],
      [{ reduceonly: true }, /Did you mean "reduceOnly"/],
    ];
    for (const [fault, cause] of faults) {
      await expectFailure(
        exchange.placeOrder({ ...good, ...fault } as OrderRequest),
        "invalid_request",
        cause,
      );
    }
    expect(engine.orders()).toEqual([]);
  });

  test("does not take a misplaced symbol for the whole account", {}, async ({ exchange, engine, limit }) => {
    await limit("buy", 1, "50000");
    await expectFailure(exchange.cancelAllOrders(symbol as never), "invalid_request", /must be an object/);
    await expectFailure(
      exchange.cancelAllOrders({ symbl: symbol } as never),
      "invalid_request",
      /Did you mean "symbol"/,
    );
    expect(engine.openOrders()).toHaveLength(1);
  });

  test("refuses an id that is a number, and a time in seconds", {}, async ({ exchange }) => {
    await expectFailure(
      exchange.getOrder({ symbol, id: 12 as never }),
      "invalid_request",
      /id must be a string/,
    );
    await expectFailure(exchange.getFills({ since: 1_700_000_000 }), "invalid_request", /epoch milliseconds/);
  });

  test("sends nothing once aborted or closed", {}, async ({ exchange, engine, limit }) => {
    const request = { symbol, side: "buy", type: "market", quantity: lots(1) } as const;
    await expectFailure(exchange.placeOrder(request, { signal: AbortSignal.abort() }), "aborted");
    await exchange.close();
    await expectFailure(limit("buy", 1, "50000"), "aborted", /closed/);
    expect(engine.orders()).toEqual([]);
  });

  test("gives the same results through fp, and runs nothing until asked", {}, async ({
    exchange,
    engine,
  }) => {
    const place = exchange.fp.placeOrder({
      symbol,
      side: "buy",
      type: "limit",
      quantity: lots(1),
      price: "50000",
    });
    expect(await exchange.fp.getTicker("nothing")()).toMatchObject({
      _tag: "Left",
      left: { kind: "invalid_request" },
    });
    expect(engine.orders()).toEqual([]);
    expect(await place()).toMatchObject({ _tag: "Right", right: { status: "pending" } });
    expect(engine.orders()).toHaveLength(1);
  });
};
