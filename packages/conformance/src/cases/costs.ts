import { expectFailure, expectFields, type Group, readUntil } from "../harness.js";
import { expect } from "../vitest.js";

const HOUR = 3_600_000;
const SETTLEMENTS = 450;

export const costCases: Group = (test, { symbol, other, marketOf, symbolOf }) => {
  // The rate of hour n is n millionths, negative when n is odd. The clock stands at the last of them.
  const start = Math.floor(Date.now() / HOUR - SETTLEMENTS) * HOUR;
  const rateAt = (hour: number): string =>
    `${hour % 2 ? "-" : ""}0.${String(hour).padStart(6, "0").replace(/0+$/, "")}`;
  const hours = (first: number, count: number): object[] =>
    Array.from({ length: count }, (_, index) => ({
      symbol,
      rate: rateAt(first + index),
      time: start + (first + index) * HOUR,
    }));

  test("reads past funding rates across pages, by range and by count", {
    needs: ({ fundingHistory }) => fundingHistory,
    simulator: { clock: () => start },
    before(engine) {
      for (let hour = 1; hour <= SETTLEMENTS; hour++) {
        engine.advance(HOUR);
        engine.settleFunding(symbol, rateAt(hour));
      }
    },
  }, async ({ exchange }) => {
    const [since, until] = [start + 10 * HOUR, start + 440 * HOUR];
    expectFields(await exchange.getFundingHistory(symbol, { since: start }), hours(1, SETTLEMENTS));
    expectFields(await exchange.getFundingHistory(symbol, { since, until }), hours(10, 430));
    expectFields(await exchange.getFundingHistory(symbol, { since: since + 1, limit: 3 }), hours(11, 3));
    expectFields(await exchange.getFundingHistory(symbol, { until, limit: 3 }), hours(437, 3));
    expectFields(await exchange.getFundingHistory(symbol, { limit: 250 }), hours(201, 250));
    // Seven days are 168 hours.
    expectFields(await exchange.getFundingHistory(symbol, { until }), hours(272, 168));
    expect(await exchange.getFundingHistory(other.symbol)).toEqual([]);
    await expectFailure(
      exchange.getFundingHistory(symbol, { since: until, until: since }),
      "invalid_request",
    );
  });

  test("reads fee rates, of which a rebate is negative", {
    needs: ({ feeRates }) => feeRates,
    simulator: { markets: [marketOf("SOL", "150", { makerFee: "-0.00025", takerFee: "0.00075" })] },
  }, async ({ exchange }) => {
    expectFields(await exchange.getFeeRates(symbol), { maker: "0.0002", taker: "0.00055" });
    expectFields(await exchange.getFeeRates(symbolOf("SOL")), { maker: "-0.00025", taker: "0.00075" });
  });

  test("reads leverage tiers that run on from zero, in quote currency and as fractions", {
    needs: ({ leverageTiers }) => leverageTiers,
    simulator: { markets: [marketOf("SOL", "150", { maxLeverage: 25, maintenanceRate: "0.02" })] },
  }, async ({ exchange, engine }) => {
    for (const [name, maxLeverage, maintenanceMarginRate] of [
      [symbol, "100", "0.005"],
      [symbolOf("SOL"), "25", "0.02"],
    ] as const) {
      const tiers = await exchange.getLeverageTiers(name);
      expectFields(tiers[0], { minNotional: "0", maxLeverage, maintenanceMarginRate });
      const bounds = tiers.map(({ maxNotional }) => String(maxNotional));
      expect(tiers.slice(1).map(({ minNotional }) => String(minNotional))).toEqual(bounds.slice(0, -1));
      // A bound that had been left in coin would be far below the largest order.
      const market = engine.market(name);
      const largest = market.notional(market.maxQuantity, market.firstPrice);
      expect(tiers.at(-1)?.maxNotional?.gte(largest) ?? true).toBe(true);
    }
  });

  test("tells a liquidation from an order's fill, on reads and pushes alike", {
    needs: ({ fills }) => fills,
    simulator: { marginMode: "isolated" },
  }, async ({ exchange, engine, enter }) => {
    const stream = exchange.watchFills({ symbol });
    await enter("buy", 10, "50000");
    const [entry] = await exchange.getFills({ symbol });
    expect(["order", undefined]).toContain(entry?.cause);
    // A venue need not say what caused a fill.
    if (!entry?.cause) return;
    const entered = await readUntil(stream, ({ side }) => side === "buy");
    engine.setPrice(symbol, "44000");
    const expected = [{ cause: "order" }, { cause: "liquidation" }];
    expectFields([...entered, ...(await readUntil(stream, ({ side }) => side === "sell"))], expected);
    expectFields(await exchange.getFills({ symbol }), expected);
  });
};
