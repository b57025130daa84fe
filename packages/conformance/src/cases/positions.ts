import type { Capabilities } from "@perpkit/core";
import { expectFailure, expectFields, type Group, type Stage } from "../harness.js";
import { expect } from "../vitest.js";

export const positionCases: Group = (test, { kind, symbol, lots, either, marketOf, symbolOf }) => {
  test("reports a long, and leaves it out once flat", {}, async ({ exchange, engine, enter, market }) => {
    expect(await exchange.getPositions()).toEqual([]);
    await enter("buy", 10, "50000");
    engine.setPrice(symbol, "62500");
    // 1 × (62500 − 50000), or 10000 × (1/50000 − 1/62500).
    const long = {
      symbol,
      side: "long",
      quantity: lots(10),
      entryPrice: "50000",
      markPrice: "62500",
      unrealizedPnl: either("12500", "0.04"),
    };
    expectFields(await exchange.getPositions(), [long]);
    expectFields(await exchange.getPositions({ symbol }), [long]);
    await market("sell", 10, { reduceOnly: true });
    expect(await exchange.getPositions({ symbol })).toEqual([]);
  });

  test("reports a short with a positive quantity and a negative net", {}, async ({
    exchange,
    engine,
    enter,
  }) => {
    await enter("sell", 10, "62500");
    engine.setPrice(symbol, "64000");
    // 1 × (62500 − 64000), or 10000 × (1/64000 − 1/62500).
    expectFields(await exchange.getPositions(), [
      { side: "short", quantity: lots(10), unrealizedPnl: either("-1500", "-0.00375") },
    ]);
    expect(String(await exchange.getNetPosition(symbol))).toBe(`-${lots(10)}`);
  });

  const bases = Array.from({ length: 221 }, (_, index) => `C${index}X`);
  const balances = Object.fromEntries(["USDT", ...bases].map((currency) => [currency, 100_000]));
  test("lists more positions than fit on a page", {
    simulator: { markets: bases.map((base) => marketOf(base, "100")), balances },
  }, async ({ exchange, engine }) => {
    for (const base of bases)
      engine.placeOrder({ symbol: symbolOf(base), side: "buy", type: "market", quantity: 10 });
    expect((await exchange.getPositions()).map((position) => position.symbol)).toEqual(
      bases.map(symbolOf).sort(),
    );
  });

  const moves = async ({ exchange, engine }: Stage): Promise<void> => {
    const move = (target: string): Promise<unknown> => exchange.moveToPosition(symbol, target);
    expectFields(await move(lots(3)), [{ side: "buy", filled: lots(3), reduceOnly: false }]);
    expect(await move(lots(3))).toEqual([]);
    expectFields(await move(`-${lots(2)}`), [
      { side: "sell", filled: lots(3), reduceOnly: true },
      { side: "sell", filled: lots(2), reduceOnly: false },
    ]);
    expectFields(engine.positions(), [{ side: "short", quantity: lots(2) }]);
    await Promise.all([move("0"), move("0")]);
    expect(engine.positions()).toEqual([]);
  };
  test("moves to a position, closing before it opens", {}, moves);

  test("says how far a move got when the book runs out", {}, async ({ exchange, engine }) => {
    engine.setBook(symbol, {
      bids: [{ price: "59999.9", quantity: lots(1) }],
      asks: [{ price: "60000.1", quantity: lots(1) }],
    });
    await expectFailure(
      exchange.moveToPosition(symbol, lots(3)),
      "rejected",
      new RegExp(`position to ${lots(1)}, not ${lots(3)}`),
    );
  });

  // Not every venue that has hedge mode has it on inverse markets.
  if (kind === "inverse") return;
  const hedged = {
    needs: ({ positionMode }: Capabilities) => positionMode,
    simulator: { positionMode: "hedge" },
  } as const;

  test(
    "takes a plain order on a hedge account, and hedge mode again",
    hedged,
    async ({ exchange, capabilities, market, scoped }) => {
      expectFields(await market("buy", 1), { status: "filled" });
      await exchange.setPositionMode("hedge", scoped(capabilities.positionMode));
    },
  );

  test("shrinks only the long with a reduce-only sell", hedged, async ({ exchange, market }) => {
    await market("buy", 5);
    await market("sell", 3);
    await market("sell", 1, { reduceOnly: true });
    expectFields(await exchange.getPositions(), [
      { side: "long", quantity: lots(4) },
      { side: "short", quantity: lots(3) },
    ]);
    expect(String(await exchange.getNetPosition(symbol))).toBe(lots(1));
  });

  test("places a batch on a hedge account", hedged, async ({ exchange, engine, inBook }) => {
    const request = { symbol, type: "market", quantity: lots(1) } as const;
    expect(
      await exchange.placeOrders([
        { ...request, side: "buy" },
        { ...request, side: "sell" },
      ]),
    ).toMatchObject([{ ok: true }, { ok: true }]);
    await inBook();
    expectFields(engine.positions(), [
      { side: "long", quantity: lots(1) },
      { side: "short", quantity: lots(1) },
    ]);
  });

  test("moves to a position on a hedge account", hedged, moves);

  test("switches between the position modes", { needs: hedged.needs }, async ({
    exchange,
    engine,
    capabilities,
    market,
    scoped,
  }) => {
    await exchange.setPositionMode("hedge", scoped(capabilities.positionMode));
    await market("buy", 1);
    await market("sell", 1);
    expect(engine.positions()).toHaveLength(2);
    await expectFailure(exchange.setPositionMode("one_way", scoped(capabilities.positionMode)), "rejected");
    await market("sell", 1, { reduceOnly: true });
    await market("buy", 1, { reduceOnly: true });
    await exchange.setPositionMode("one_way", scoped(capabilities.positionMode));
    await market("buy", 2);
    await market("sell", 1);
    expectFields(engine.positions(), [{ side: "long", quantity: lots(1) }]);
  });

  test("needs the side to set stops on one of two legs", {
    ...hedged,
    needs: (can) => can.positionMode && can.stops,
  }, async ({ exchange, capabilities, market, scoped }) => {
    await exchange.setPositionMode("hedge", scoped(capabilities.positionMode));
    await market("buy", 1);
    await market("sell", 2);
    await expectFailure(
      exchange.setStops(symbol, { stopLoss: "65000" }),
      "invalid_request",
      /both a long and a short/,
    );
    await exchange.setStops(symbol, { stopLoss: "65000" }, { side: "short" });
    expectFields(await exchange.getOpenOrders({ symbol }), [
      { side: "buy", positionStop: "stop_loss", quantity: lots(2) },
    ]);
  });
};
