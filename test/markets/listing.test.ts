import { describe, expect, it } from "vitest";
import { play } from "../late/support.js";
import { failureOf, VENUES, WIRE_VENUES } from "../support.js";

const NEW = { base: "NEW", quote: "USD", settle: "NEW", price: 10, contractSize: 10 };
const SYMBOL = "NEW/USD:NEW";
const BID = { symbol: SYMBOL, side: "buy", type: "limit", quantity: 100, price: 9 } as const;
const PROMPT = { lag: undefined, simulator: { balances: { NEW: 1000, USDT: 100_000 } } };
const isMarketList = ({ path }: { path: string }) => /instruments|symbols|contracts|exchangeInfo/.test(path);

describe.each(VENUES)("a contract that %s lists after connecting", (venue) => {
  it.each<[string, (exchange: any) => Promise<unknown>, object]>([
    ["placeOrder", (exchange) => exchange.placeOrder(BID), { symbol: SYMBOL }],
    ["placeOrders", (exchange) => exchange.placeOrders([BID, BID]), [{ ok: true }, { ok: true }]],
    ["getTicker", (exchange) => exchange.getTicker(SYMBOL), { symbol: SYMBOL }],
    ["watchTicker", (exchange) => exchange.watchTicker(SYMBOL).next(), { value: { symbol: SYMBOL } }],
    ["moveToPosition", (exchange) => exchange.moveToPosition(SYMBOL, 100), [{ status: "filled" }]],
  ])("is found by %s", (_, call, result) =>
    play(venue, PROMPT, async ({ exchange, engine }) => {
      engine.addMarket(NEW);
      expect(await call(exchange)).toMatchObject(result);
    }),
  );

  it("is in the list within an hour, unasked", () =>
    play(venue, PROMPT, async ({ exchange, engine, time }) => {
      engine.addMarket(NEW);
      await time.sleep(3_601_000);
      expect(exchange.market(SYMBOL).base).toBe("NEW");
    }));

  it.each(["halt", "cancelAllOrders"] as const)(
    "gets no order that was waiting for the list when %s came",
    (way) =>
      play(venue, PROMPT, async ({ exchange, engine }) => {
        engine.addMarket(NEW);
        const placing = failureOf(exchange.placeOrder(BID));
        await exchange[way]();
        expect((await placing).kind).toBe(way === "halt" ? "risk_limit" : "aborted");
        expect(engine.orders()).toEqual([]);
      }),
  );
});

describe.each(WIRE_VENUES)("a symbol that %s does not have", (venue) => {
  it("costs a bounded number of requests, however often it is asked for", () =>
    play(venue, PROMPT, async ({ exchange, simulator, time }) => {
      const countLists = () => simulator.requests.filter(isMarketList).length;
      const perLoad = countLists();
      for (let count = 0; count < 600; count++) {
        expect((await failureOf(exchange.getTicker(SYMBOL))).message).toBe(`Unknown symbol "${SYMBOL}".`);
        await time.sleep(100);
      }
      // In a minute: the first load, three at once, one each ten seconds, and two searches among the delisted.
      expect(countLists()).toBeLessThanOrEqual(perLoad * (1 + 3 + 6) + 2 * 4);
    }));

  it("is not called unknown outright while the list cannot be read", () =>
    play(venue, PROMPT, async ({ exchange, simulator }) => {
      simulator.faults.set({ rate: 1, kinds: ["error_before"], match: isMarketList });
      expect((await failureOf(exchange.getTicker(SYMBOL))).message).toContain("It may be new");
    }));
});

describe.each(["bybit", "futuresopenapi", "paper"] as const)(
  "a move just past the largest order on %s",
  (venue) => {
    it("leaves a last part that is worth the least value", () => {
      const spec = {
        base: "LOW",
        quote: "USDT",
        price: 4,
        tickSize: "0.0001",
        quantityStep: "0.1",
        maxQuantity: 3600,
        minNotional: 5,
      };
      return play(venue, { lag: undefined, simulator: { markets: [spec] } }, async ({ exchange, engine }) => {
        await exchange.moveToPosition("LOW/USDT:USDT", "3600.5");
        expect(engine.positions().map(({ quantity }) => String(quantity))).toEqual(["3600.5"]);
      });
    });
  },
);
