import type { Capabilities, Exchange, Interval, SettingScope } from "@perpkit/core";
import { expectFailure, expectFields, type Group } from "../harness.js";
import { expect } from "../vitest.js";

const INTERVALS: readonly Interval[] = [
  "1m",
  "3m",
  "5m",
  "15m",
  "30m",
  "1h",
  "2h",
  "4h",
  "6h",
  "12h",
  "1d",
  "1w",
  "1M",
];

type Attempt = readonly [isOffered: unknown, call: () => Promise<unknown>];

export const unsupportedCases: Group = (test, { symbol, lots }) => {
  function attempts(exchange: Exchange, can: Required<Capabilities>): Attempt[] {
    const order = { symbol, side: "buy", type: "limit", quantity: lots(1), price: "50000" } as const;
    const scopes = (scope: SettingScope, set: (options: { symbol?: string }) => Promise<void>): Attempt[] => [
      [scope === "symbol", () => set({ symbol })],
      [scope === "account", () => set({})],
    ];
    return [
      [can.trades, () => exchange.getTrades(symbol)],
      [can.fundingRate, () => exchange.getFundingRate(symbol)],
      [can.fundingRate, () => exchange.getFundingRates()],
      [can.fundingHistory, () => exchange.getFundingHistory(symbol)],
      [can.feeRates, () => exchange.getFeeRates(symbol)],
      [can.leverageTiers, () => exchange.getLeverageTiers(symbol)],
      ...INTERVALS.map(
        (interval): Attempt => [
          can.candleIntervals.includes(interval),
          () => exchange.getCandles(symbol, { interval }),
        ],
      ),
      ...(["last", "mark", "index"] as const).map(
        (by): Attempt => [
          can.triggerSources.includes(by),
          () => exchange.placeOrder({ ...order, trigger: { price: "55000", direction: "falling", by } }),
        ],
      ),
      [can.amend, () => exchange.amendOrder({ symbol, id: "1" }, { price: "50000" })],
      [can.crossLeverage, () => exchange.setLeverage(symbol, 4)],
      ...scopes(can.marginMode, (options) => exchange.setMarginMode("isolated", options)),
      ...scopes(can.positionMode, (options) => exchange.setPositionMode("hedge", options)),
      [can.adjustMargin, () => exchange.adjustMargin(symbol, 1)],
      [can.stops, () => exchange.setStops(symbol, { stopLoss: "50000" })],
      [can.trailingStops, () => exchange.setStops(symbol, { trailingDistance: "100" })],
      [can.orderHistory, () => exchange.getOrderHistory()],
      [can.fills, () => exchange.getFills()],
      [can.fundingPayments, () => exchange.getFundingPayments()],
      [can.closedPnl, () => exchange.getClosedPnl()],
      [can.ledger, () => exchange.getLedger()],
      [can.streams.trades, () => exchange.watchTrades(symbol).next()],
      [can.streams.candles, () => exchange.watchCandles(symbol, { interval: "1m" }).next()],
      [can.streams.fills, () => exchange.watchFills().next()],
    ];
  }

  test("fails as unsupported wherever capabilities say no, and changes nothing", {}, async ({
    exchange,
    engine,
    capabilities,
  }) => {
    for (const [isOffered, call] of attempts(exchange, capabilities))
      if (!isOffered) await expectFailure(call(), "unsupported");
    expect(engine.orders()).toEqual([]);
    expectFields(engine.settings(symbol), { leverage: "10", marginMode: "cross", positionMode: "one_way" });
  });

  test("takes one-way mode on a venue that has no other", {
    needs: ({ positionMode }) => !positionMode,
  }, async ({ exchange }) => {
    await expect(exchange.setPositionMode("one_way")).resolves.toBeUndefined();
  });
};
