import { describe, expect, it } from "vitest";
import { INVERSE, LINEAR, ONE_API_VENUES } from "../support.js";
import { bid, buy, ETHER, kindOf, openAdapter, RISING } from "./support.js";

const LISTS = {
  bybit: "/v5/order/realtime",
  "bybit-legacy": "/open-api/order/list",
  futuresopenapi: "/fapi/v1/openOrders",
  okx: "/api/v5/trade/orders-pending",
};
const CONTRACTS = {
  bybit: "/v5/market/instruments-info",
  "bybit-legacy": "/v2/public/symbols",
  futuresopenapi: "/fapi/v1/contracts",
  okx: "/api/v5/public/instruments",
};
const SOLANA = { base: "SOL", quote: "USD", settle: "SOL", price: 2000 };

const idsOf = (orders: readonly { id: string }[]) => orders.map(({ id }) => id).sort();

describe.each(ONE_API_VENUES)("a survey of %s", (venue) => {
  it("has ordinary orders, triggers and stops, over several pages", async () => {
    const { engine, adapter, run } = await openAdapter(venue);
    engine.placeOrder(buy());
    engine.setStops(INVERSE, { stopLoss: 50_000 });
    engine.placeOrder({ ...buy(), trigger: RISING });
    for (let count = 0; count < 120; count++) engine.placeOrder(bid(ETHER, 10));
    const { orders, gaps } = await run(adapter.surveyOpenOrders({}));
    // Core reads a trigger book itself.
    const apart = (await run(
      adapter.triggerBook?.getOpenTriggers(undefined, {}) ?? Promise.resolve({ right: [] }),
    )) as any;
    const all = [...orders, ...apart.right.map(({ order }: any) => order)];
    expect([idsOf(all), gaps]).toEqual([idsOf(engine.openOrders()), []]);
    expect(all).toHaveLength(122);
  });

  // On OKX one list holds them all.
  if (venue !== "okx")
    it("goes on past a list that fails, and names it", async () => {
      const { engine, adapter, run, rewrites } = await openAdapter(venue);
      engine.placeOrder(bid(ETHER));
      const other = engine.placeOrder(venue === "bybit" ? bid(LINEAR, 1) : bid());
      rewrites[LISTS[venue]] = (passOn, sent) => (/inverse|ETH-?USD(?!T)/.test(sent) ? "<html>" : passOn());
      const { orders, gaps } = await run(adapter.surveyOpenOrders({}));
      const what = {
        bybit: "any order in the inverse contracts",
        "bybit-legacy": "any ordinary order in ETHUSD",
        futuresopenapi: "any ordinary order in E-ETH-USD",
      }[venue];
      expect(idsOf(orders)).toEqual([other.id]);
      expect(gaps).toMatchObject([{ what, error: { kind: "bad_reply" } }]);
    });

  it("goes on past a row that it cannot read, and names its order", async () => {
    const { engine, adapter, run, rewrites } = await openAdapter(venue);
    const good = engine.placeOrder(bid());
    const bad = engine.placeOrder({ ...bid(), side: "sell", price: 70_000 });
    rewrites[LISTS[venue]] = async (passOn) => (await passOn()).replace(/"sell"/i, '"Sideways"');
    const { orders, gaps } = await run(adapter.surveyOpenOrders({}));
    expect(idsOf(orders)).toEqual([good.id]);
    expect(gaps).toMatchObject([{ what: expect.stringMatching(`^order ${bad.id} in `) }]);
  });

  it("finds an order in a contract that was listed after connecting, which can then be canceled", async () => {
    const { engine, adapter, exchange, run } = await openAdapter(venue, { balances: { SOL: 100 } });
    const { symbol } = engine.addMarket(SOLANA);
    const { id } = engine.placeOrder(bid(symbol));
    expect(await run(adapter.surveyOpenOrders({}))).toMatchObject({ orders: [{ id, symbol }], gaps: [] });
    const key = { market: exchange.market(symbol), id, clientOrderId: undefined, hasTrigger: false };
    expect(kindOf(await run(adapter.cancelOrder(key, {})))).toBe("done");
    expect(engine.openOrders()).toEqual([]);
  });

  it("names the orders in a contract that was skipped", async () => {
    const unreadable = async (passOn: () => Promise<string>) =>
      (await passOn()).replace(
        /("(?:tickSize|tick_size|tickSz)":)"?0\.001"?|("pricePrecision":)3/,
        '$1$2"?"',
      );
    const { engine, adapter, exchange, run } = await openAdapter(venue, {
      defaultMarkets: false,
      rewrites: { [CONTRACTS[venue]]: unreadable },
      markets: [
        { ...SOLANA, tickSize: "0.001" },
        { base: "BTC", quote: "USD", settle: "BTC", price: 60_000 },
      ],
      balances: { SOL: 100, BTC: 1 },
    });
    expect(exchange.markets.map(({ symbol }) => symbol)).not.toContain("SOL/USD:SOL");
    const { id } = engine.placeOrder(bid("SOL/USD:SOL"));
    const known = engine.placeOrder(bid());
    const { orders, gaps } = await run(adapter.surveyOpenOrders({}));
    expect(idsOf(orders)).toEqual([known.id]);
    expect(gaps).toMatchObject([{ what: expect.stringMatching(`^order ${id} in (E-)?SOL-?USD(-SWAP)?$`) }]);
  });
});

it.each(["bybit-legacy", "futuresopenapi"] as const)(
  "a survey of %s reads the known markets when the contract list fails",
  async (venue) => {
    const { engine, adapter, run, rewrites } = await openAdapter(venue);
    const { id } = engine.placeOrder(bid());
    rewrites[CONTRACTS[venue]] = () => "<html>";
    expect(await run(adapter.surveyOpenOrders({}))).toMatchObject({
      orders: [{ id }],
      gaps: [{ what: "any order in a contract that is new or was skipped" }],
    });
  },
);
