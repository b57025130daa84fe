import { expectFailure, expectFields, type Group } from "../harness.js";
import { expect } from "../vitest.js";

const MINUTE = 60_000;

export const marketDataCases: Group = (test, { kind, symbol, settle, lots, either, marketOf, symbolOf }) => {
  test("describes a market", {}, async ({ exchange }) => {
    const market = exchange.market(symbol);
    expectFields(market, {
      symbol,
      base: "BTC",
      quote: either("USDT", "USD"),
      settle,
      kind,
      active: true,
      tickSize: "0.1",
    });
    expect(String(market.roundQuantity(lots(1), "down"))).toBe(lots(1));
    expect(String(market.value(lots(10), 50_000))).toBe(either("50000", "0.2"));
  });

  test("finds a market by its id and in any letter case, and never gives two one symbol", {}, async ({
    exchange,
  }) => {
    const market = exchange.market(symbol);
    expect(exchange.market(symbol.toLowerCase())).toBe(market);
    expect(exchange.market(market.id.toLowerCase())).toBe(market);
    expect(new Set(exchange.markets.map((each) => each.symbol)).size).toBe(exchange.markets.length);
  });

  const many = Array.from({ length: 1031 }, (_, index) => marketOf(`C${index}X`, "100"));
  test("lists more markets than fit on a page", { simulator: { markets: many } }, async ({ exchange }) => {
    expect(exchange.markets.filter(({ base }) => /^C\d+X$/.test(base))).toHaveLength(1031);
  });

  test("reloads markets", {}, async ({ exchange, engine }) => {
    engine.addMarket(marketOf("NEW", "100"));
    expect((await exchange.reloadMarkets()).map((market) => market.symbol)).toContain(symbolOf("NEW"));
    expectFields(await exchange.getTicker(symbolOf("NEW")), { last: "100" });
  });

  test("finds a market that was listed after connecting", {}, async ({ exchange, engine }) => {
    await expectFailure(exchange.getTicker(symbolOf("NEW")), "invalid_request");
    engine.addMarket(marketOf("NEW", "100"));
    expectFields(await exchange.getTicker(symbolOf("NEW")), { last: "100" });
  });

  test("reads a ticker", {}, async ({ exchange, engine }) => {
    engine.setPrice(symbol, "61000", { mark: "61005" });
    expectFields(await exchange.getTicker(symbol), {
      symbol,
      last: "61000",
      bid: "60999.9",
      ask: "61000.1",
      markPrice: "61005",
    });
  });

  test("reads a book, best first and in the market's unit", {}, async ({ exchange }) => {
    const quantity = lots(10);
    expectFields(await exchange.getOrderBook(symbol, { depth: 2 }), {
      symbol,
      bids: [
        { price: "59999.9", quantity },
        { price: "59999.8", quantity },
      ],
      asks: [
        { price: "60000.1", quantity },
        { price: "60000.2", quantity },
      ],
    });
  });

  test("reads the latest trades, oldest first", { needs: ({ trades }) => trades }, async ({
    exchange,
    market,
  }) => {
    await market("buy", 1);
    await market("sell", 2);
    await market("buy", 3);
    expectFields(await exchange.getTrades(symbol, { limit: 2 }), [
      { symbol, side: "sell", price: "59999.9", quantity: lots(2) },
      { symbol, side: "buy", price: "60000.1", quantity: lots(3) },
    ]);
  });

  // The price in minute n is 50000 + n, and the clock stands one second into minute 1200.
  const start = Math.floor(Date.now() / MINUTE - 1201) * MINUTE;
  test("reads candles across pages, by range and by count", {
    needs: ({ candleIntervals }) => candleIntervals.includes("1m"),
    sees: "candles.old",
    simulator: { clock: () => start + 1000 },
    before(engine) {
      for (let minute = 1; minute <= 1200; minute++) {
        engine.advance(MINUTE);
        engine.setPrice(symbol, 50_000 + minute);
      }
    },
  }, async ({ exchange }) => {
    const minutes = (first: number, count: number): object[] =>
      Array.from({ length: count }, (_, index) => ({
        time: start + (first + index) * MINUTE,
        close: String(50_000 + first + index),
      }));
    const [interval, since] = ["1m" as const, start + 10 * MINUTE];
    expectFields(
      await exchange.getCandles(symbol, { interval, since, until: since + 1100 * MINUTE }),
      minutes(10, 1100),
    );
    expectFields(await exchange.getCandles(symbol, { interval, since: since + 1, limit: 3 }), minutes(11, 3));
    expectFields(await exchange.getCandles(symbol, { interval, until: since, limit: 3 }), minutes(7, 3));
    expectFields(await exchange.getCandles(symbol, { interval, limit: 3 }), minutes(1198, 3));
  });

  test("reads a candle of every interval that it offers", {
    needs: ({ candleIntervals }) => candleIntervals.length,
  }, async ({ exchange, capabilities }) => {
    for (const interval of capabilities.candleIntervals) {
      expectFields(await exchange.getCandles(symbol, { interval, limit: 1 }), [{ close: "60000" }]);
    }
  });

  test("reads the funding rate", { needs: ({ fundingRate }) => fundingRate }, async ({
    exchange,
    engine,
  }) => {
    engine.setFundingRate(symbol, "-0.00025");
    expectFields(await exchange.getFundingRate(symbol), { symbol, rate: "-0.00025" });
  });
};
