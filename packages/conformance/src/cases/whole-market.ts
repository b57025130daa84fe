import type { Ticker } from "@perpkit/core";
import { expectFailure, expectFields, type Group } from "../harness.js";
import { expect } from "../vitest.js";

const HOUR = 3_600_000;

export const wholeMarketCases: Group = (test, { symbol, other, lots, marketOf, symbolOf }) => {
  const symbolsOf = (rows: readonly { readonly symbol: string }[]): string[] => rows.map((row) => row.symbol);

  test("reads the ticker of every active market, by symbol", {
    simulator: { markets: [marketOf("SOL", "150", { active: false })] },
  }, async ({ exchange, engine, market }) => {
    await market("buy", 3);
    engine.setPrice(other.symbol, "3100");
    const tickers = await exchange.getTickers();
    expect(symbolsOf(tickers)).toEqual(symbolsOf(exchange.markets.filter(({ active }) => active)).sort());
    expect(symbolsOf(tickers)).not.toContain(symbolOf("SOL"));
    const tickerOf = (name: string): Ticker | undefined => tickers.find((ticker) => ticker.symbol === name);
    expectFields(tickerOf(symbol), { last: "60000" });
    expect([lots(3), undefined]).toContain(tickerOf(symbol)?.volume?.toString());
    expectFields(tickerOf(other.symbol), { last: "3100" });
  });

  test("reads the funding rate of every active perpetual, by symbol", {
    needs: ({ fundingRate }) => fundingRate,
  }, async ({ exchange, engine }) => {
    engine.setFundingRate(symbol, "-0.00025");
    engine.setFundingRate(other.symbol, "0");
    const rates = await exchange.getFundingRates();
    const perpetuals = exchange.markets.filter(({ active, expiry }) => active && expiry === undefined);
    expect(symbolsOf(rates)).toEqual(symbolsOf(perpetuals).sort());
    expectFields(
      rates.filter((rate) => [symbol, other.symbol].includes(rate.symbol)),
      [{ rate: "-0.00025" }, { rate: "0" }],
    );
  });

  test("gives each market's own funding interval, or none", {
    needs: ({ fundingRate }) => fundingRate,
    simulator: { markets: [marketOf("SOL", "150", { fundingIntervalMs: HOUR })] },
  }, async ({ exchange }) => {
    const rates = await exchange.getFundingRates();
    for (const [name, intervalMs] of [
      [symbol, 8 * HOUR],
      [symbolOf("SOL"), HOUR],
    ] as const) {
      for (const rate of [await exchange.getFundingRate(name), rates.find((each) => each.symbol === name)]) {
        expectFields(rate, { rate: "0.0001" });
        expect([intervalMs, undefined]).toContain(rate?.intervalMs);
      }
    }
  });

  test("refuses an option that the whole-market reads do not have", {}, async ({ exchange }) => {
    await expectFailure(exchange.getTickers({ symbol } as object), "invalid_request", /symbol/);
  });
};
