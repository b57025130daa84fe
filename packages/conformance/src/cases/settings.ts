import { expectFailure, expectFields, type Group } from "../harness.js";
import { expect } from "../vitest.js";

const ISOLATED = { marginMode: "isolated" } as const;

export const settingCases: Group = (test, { symbol, other, lots, either }) => {
  test("sets leverage for one symbol, twice over", {
    needs: ({ leverage }) => leverage,
    simulator: ISOLATED,
  }, async ({ exchange, engine, enter }) => {
    await exchange.setLeverage(symbol, 4);
    await exchange.setLeverage(symbol, "4");
    await expectFailure(exchange.setLeverage(symbol, "0.5"), "invalid_request");
    await enter("buy", 10, "50000");
    // A quarter of 50000 USDT, or of 0.2 BTC.
    expectFields(await exchange.getPositions(), [
      { leverage: "4", marginMode: "isolated", margin: either("12500", "0.05") },
    ]);
    expectFields(engine.settings(other.symbol), { leverage: "10" });
  });

  test("sets leverage under cross margin without leaving it", {
    needs: ({ crossLeverage }) => crossLeverage,
  }, async ({ exchange, engine }) => {
    await exchange.setLeverage(symbol, 4);
    expectFields(engine.settings(symbol), { leverage: "4", marginMode: "cross" });
  });

  test("sets the margin mode within its scope, twice over", {
    needs: (can) => can.marginMode && !can.marginModeByOrder,
  }, async ({ exchange, engine, capabilities, scoped }) => {
    const options = scoped(capabilities.marginMode);
    for (const marginMode of ["isolated", "isolated", "cross", "cross"] as const) {
      await exchange.setMarginMode(marginMode, options);
      expectFields(engine.settings(symbol), { marginMode });
      expectFields(engine.settings(other.symbol), { marginMode: options.symbol ? "cross" : marginMode });
    }
  });

  test("opens each position in the margin mode that was set last", {
    needs: ({ marginMode }) => marginMode,
  }, async ({ exchange, engine, capabilities, scoped, market }) => {
    for (const marginMode of ["isolated", "cross"] as const) {
      await exchange.setMarginMode(marginMode, scoped(capabilities.marginMode));
      await market("buy", 1);
      expectFields(engine.settings(symbol), { marginMode });
      await market("sell", 1, { reduceOnly: true });
      expect(await exchange.getPositions()).toEqual([]);
    }
  });

  test("adds margin and takes it away", {
    needs: ({ adjustMargin }) => adjustMargin,
    simulator: ISOLATED,
  }, async ({ exchange, enter }) => {
    await expectFailure(exchange.adjustMargin(symbol, "1"), "not_found", /no open position/);
    await enter("buy", 10, "50000");
    await exchange.adjustMargin(symbol, either("300", "0.003"));
    await exchange.adjustMargin(symbol, either("-100", "-0.001"));
    // A tenth of 50000 USDT, or of 0.2 BTC, and the difference.
    expectFields(await exchange.getPositions(), [{ margin: either("5200", "0.022") }]);
  });

  test("reports a liquidation price, and the liquidation", { simulator: ISOLATED }, async ({
    exchange,
    engine,
    enter,
    ifReported,
  }) => {
    await enter("buy", 10, "50000");
    const [position] = await exchange.getPositions();
    // At leverage 10 the margin is gone about a tenth below the entry.
    const isNear = position?.liquidationPrice?.sub(45_500).abs().lt(500);
    expect(isNear).toBe(ifReported("position.liquidationPrice", true));
    engine.setPrice(symbol, "44000");
    expect(await exchange.getPositions()).toEqual([]);
  });

  test("sets, moves and removes stops, and leaves the one not named", {
    needs: ({ stops }) => stops,
  }, async ({ exchange, market }) => {
    const stops = async (): Promise<unknown> =>
      (await exchange.getOpenOrders({ symbol })).sort((a, b) =>
        String(a.positionStop).localeCompare(String(b.positionStop)),
      );
    const closing = { side: "sell", status: "untriggered", reduceOnly: true, quantity: lots(2) };
    const takeProfit = {
      ...closing,
      positionStop: "take_profit",
      trigger: { price: "70000", direction: "rising" },
    };
    await market("buy", 2);
    await exchange.setStops(symbol, { takeProfit: "70000", stopLoss: "55000" });
    await exchange.setStops(symbol, { stopLoss: "56000" });
    await exchange.setStops(symbol, { stopLoss: "56000" });
    expectFields(await stops(), [
      { ...closing, positionStop: "stop_loss", trigger: { price: "56000", direction: "falling" } },
      takeProfit,
    ]);
    await exchange.setStops(symbol, { stopLoss: null });
    expectFields(await stops(), [takeProfit]);
  });

  test("closes a short at its stop-loss", { needs: ({ stops }) => stops }, async ({
    exchange,
    engine,
    market,
  }) => {
    await market("sell", 2);
    await exchange.setStops(symbol, { stopLoss: "62000" });
    engine.setPrice(symbol, "58000");
    expect(await exchange.getPositions()).toHaveLength(1);
    engine.setPrice(symbol, "62000");
    expect(await exchange.getPositions()).toEqual([]);
  });

  test("trails a stop behind the best price", { needs: ({ trailingStops }) => trailingStops }, async ({
    exchange,
    engine,
    market,
  }) => {
    await market("buy", 2);
    await exchange.setStops(symbol, { trailingDistance: "1000" });
    for (const price of ["63000", "62001"]) engine.setPrice(symbol, price);
    expect(await exchange.getPositions()).toHaveLength(1);
    engine.setPrice(symbol, "62000");
    expect(await exchange.getPositions()).toEqual([]);
  });
};
