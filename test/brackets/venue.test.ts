import { describe, expect, it } from "vitest";
import { both, ENTRY, playBracket, symbol } from "./support.js";

const TRIGGER = { price: 61_000, direction: "rising" } as const;

describe.each(["bybit", "bybit-legacy", "paper"] as const)("stops that %s holds", (venue) => {
  const config = { clientStops: false };

  it("outlast the program", () =>
    playBracket(venue, { config }, async ({ exchange, engine, pause, stops, news }) => {
      await exchange.placeOrder({ ...ENTRY, type: "limit", price: 59_000 });
      await exchange.close();
      await pause();
      engine.setPrice(symbol, 59_000);
      expect([stops(), news]).toEqual([both(100), []]);
    }));

  it("stop a position out if the price gaps through entry and stop together", () =>
    playBracket(venue, { config }, async ({ exchange, engine, pause, stops, net }) => {
      await exchange.placeOrder({ ...ENTRY, type: "limit", price: 59_000 });
      await pause();
      engine.setPrice(symbol, 54_000);
      expect([engine.fills().length, net(), stops()]).toEqual([2, "0", []]);
    }));

  it("stop it out if the price passes the stop while a market order is on its way", () =>
    playBracket(venue, { config }, async ({ exchange, engine, pause, stops, net }) => {
      await exchange.placeOrder(ENTRY);
      engine.setPrice(symbol, 54_000);
      await pause();
      expect([engine.fills().length, net(), stops()]).toEqual([2, "0", []]);
    }));
});

it("sends the stops again with an order whose request was lost", () =>
  playBracket("bybit", {}, async ({ exchange, simulator, pause, stops }) => {
    simulator.faults.next("reset_before", { match: "POST /v5/order/create" });
    await exchange.placeOrder(ENTRY);
    await pause();
    expect(stops()).toEqual(both(100));
  }));

it("checks a trigger entry's stops against its trigger, when placing and when amending", () =>
  playBracket("bybit", {}, async ({ exchange, engine, pause, stops }) => {
    await expect(exchange.placeOrder({ ...ENTRY, trigger: TRIGGER, takeProfit: 60_500 })).rejects.toThrow(
      "takeProfit 60500 must be above the trigger price of a buy, 61000.",
    );
    const order = await exchange.placeOrder({ ...ENTRY, trigger: TRIGGER, stopLoss: 60_500 });
    await expect(exchange.amendOrder(order, { triggerPrice: 60_400 })).rejects.toThrow(/stopLoss 60500/);
    await pause();
    engine.setPrice(symbol, 61_000);
    expect(stops()).toEqual(["sell 100 at 60500", "sell 100 at 65000"]);
  }));

describe("a trigger order on the legacy API, which has no fields for its stops", () => {
  it("is refused without clientStops", () =>
    playBracket("bybit-legacy", { config: { clientStops: false } }, ({ exchange }) =>
      expect(exchange.placeOrder({ ...ENTRY, trigger: TRIGGER })).rejects.toMatchObject({
        kind: "unsupported",
        message: expect.stringMatching(/trigger order.*clientStops/),
      }),
    ));

  it("gets them from perpkit with it", () =>
    playBracket("bybit-legacy", {}, async ({ exchange, engine, pause, stops, news }) => {
      await exchange.placeOrder({ ...ENTRY, trigger: TRIGGER });
      await pause();
      engine.setPrice(symbol, 61_000);
      await pause();
      expect(stops()).toEqual(both(100));
      engine.setPrice(symbol, 65_000);
      await pause();
      expect(news.map(({ step }) => step)).toEqual(["set", "set", "removed", "removed"]);
    }));

  it("does not undo the stops of a later order that the venue holds", () =>
    playBracket("bybit-legacy", {}, async ({ exchange, engine, pause, stops }) => {
      await exchange.placeOrder({ ...ENTRY, trigger: TRIGGER });
      await pause();
      engine.setPrice(symbol, 61_000);
      await pause();
      await exchange.placeOrder({ ...ENTRY, stopLoss: 58_000 });
      await pause();
      expect(stops()).toEqual(["sell 200 at 58000", "sell 200 at 65000"]);
    }));
});

it.each(["bybit-legacy", "futuresopenapi", "binance", "okx"] as const)(
  "on %s, removing a long's stops leaves those of the short that has replaced it",
  (venue) =>
    playBracket(venue, {}, async ({ exchange, engine, other, pause, stops }) => {
      await exchange.placeOrder(ENTRY);
      await pause();
      other("sell", 100, true);
      other("sell", 100);
      engine.setStops(symbol, { stopLoss: 62_000 });
      await pause();
      expect(stops()).toEqual(["buy 100 at 62000"]);
    }),
);
