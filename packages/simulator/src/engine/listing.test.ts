import { expect, test } from "vitest";
import { BTC, futuresClient, INVERSE, legacyClient, NOW, plain, still, v5Client } from "../client.fixture.js";

const BID = { symbol: BTC, side: "buy", type: "limit", quantity: "0.01", price: 59_000 } as const;
const LINEAR = { category: "linear", symbol: "BTCUSDT" };
const V5_BID = { ...LINEAR, side: "Buy", orderType: "Limit", qty: "0.01", price: "59000" };

function setup() {
  const sim = still();
  const v5 = v5Client(sim);
  const code = async (name: string, params: object) => (await v5(name, params)).retCode;
  const instruments = async (params: object) =>
    (await v5("GET market/instruments-info", { ...LINEAR, ...params })).result.list;
  return { sim, engine: sim.engine, v5, code, instruments };
}

test("a new grid binds new orders, and every front publishes it", async () => {
  const { sim, engine, code, instruments } = setup();
  const [futures, legacy] = [futuresClient(sim), legacyClient(sim)];
  await Promise.all([instruments({}), futures("GET contracts"), legacy("GET /v2/public/symbols")]);
  engine.placeOrder({ ...BID, price: "59000.1" });
  engine.changeMarket(BTC, { tickSize: 1, quantityStep: "0.1", maxMarketQuantity: 2 });
  engine.changeMarket(INVERSE, { tickSize: "0.5" });
  expect(await instruments({})).toMatchObject([
    { priceFilter: { tickSize: "1" }, lotSizeFilter: { minOrderQty: "0.1", maxMktOrderQty: "2" } },
  ]);
  expect((await futures("GET contracts"))[2]).toMatchObject({
    pricePrecision: "0",
    maxMarketVolume: "20000",
  });
  expect((await legacy("GET /v2/public/symbols")).result[0].price_filter.tick_size).toBe("0.5");
  expect(await code("POST order/create", V5_BID)).toBe(10001);
  expect([engine.openOrders().length, String(engine.ticker(BTC).ask)]).toEqual([1, "60001"]);
  expect(String(engine.changeMarket(BTC, { maxMarketQuantity: null }).maxMarketQuantity)).toBe("1000");
});

test.each([{ tickSize: 0 }, { contractSize: 1 }, { phase: "soon" }])("%o changes nothing", (changes) => {
  const { engine } = setup();
  const before = engine.market(BTC);
  expect(() => engine.changeMarket(BTC, changes as any)).toThrow(/must be/);
  expect(engine.market(BTC)).toBe(before);
});

test("a paused market takes cancels only, and catches up when it resumes", async () => {
  const { sim, engine, code } = setup();
  const [first, second] = [engine.placeOrder(BID), engine.placeOrder(BID)];
  engine.placeOrder({ ...BID, trigger: { price: 58_500, direction: "falling" } });
  engine.changeMarket(BTC, { active: false });
  engine.setPrice(BTC, 58_000);
  expect(await code("POST order/create", V5_BID)).toBe(110074);
  expect(await code("POST order/amend", { ...LINEAR, orderId: second.id, qty: "0.005" })).toBe(110074);
  expect(await code("POST order/cancel", { ...LINEAR, orderId: first.id })).toBe(0);
  expect((await futuresClient(sim)("GET contracts"))[2].status).toBe("0");
  expect(engine.fills()).toEqual([]);
  engine.changeMarket(BTC, { active: true });
  expect(engine.orders().map(({ status }) => status)).toEqual(["canceled", "filled", "filled"]);
});

test("a delisting settles the position, and history stays", async () => {
  const { engine, v5, code, instruments } = setup();
  engine.placeOrder({ ...BID, price: 61_000 });
  engine.placeOrder(BID);
  engine.setPrice(BTC, 60_500, { mark: 60_400 });
  engine.delistMarket(BTC);
  expect([engine.positions(), engine.openOrders(), engine.orderBook(BTC).asks]).toEqual([[], [], []]);
  expect(await instruments({})).toEqual([]);
  expect(await instruments({ status: "Closed" })).toMatchObject([{ deliveryTime: String(NOW) }]);
  expect((await v5("GET execution/list", LINEAR)).result.list).toMatchObject([
    { execType: "Delivery", execPrice: "60400", execFee: "0" },
    { execType: "Trade" },
  ]);
  expect((await v5("GET order/history", LINEAR)).result.list).toMatchObject([
    { cancelType: "CancelBySettle" },
    { orderStatus: "Filled" },
  ]);
  expect(await code("GET market/tickers", LINEAR)).toBe(10001);
  expect(() => engine.changeMarket(BTC, { active: true })).toThrow(/delisted/);
});

test.each([
  ["not_started", "NotStarted", [110074, 110074, 110074, 0]],
  ["auction", "CallAuction", [0, 110098, 110095, 0]],
  ["auction_no_cancel", "CallAuctionNoCancel", [0, 110098, 110095, 110095]],
  ["crossing", "CrossMatching", [110095, 110095, 110095, 110095]],
  ["continuous", "ContinuousTrading", [0, 0, 0, 0]],
] as const)("what V5 allows in the phase %s", async (phase, curAuctionPhase, codes) => {
  const { engine, code, instruments } = setup();
  const ref = { ...LINEAR, orderId: engine.placeOrder(BID).id };
  engine.changeMarket(BTC, { phase });
  expect(await instruments({})).toEqual([]);
  expect(await instruments({ status: "PreLaunch" })).toMatchObject([{ preListingInfo: { curAuctionPhase } }]);
  expect([
    await code("POST order/create", { ...V5_BID, price: "61000" }),
    await code("POST order/create", { ...V5_BID, orderType: "Market" }),
    await code("POST order/amend", { ...ref, price: "58000" }),
    await code("POST order/cancel", ref),
  ]).toEqual(codes);
  expect(engine.fills().length).toBe(phase === "continuous" ? 2 : 0);
});

test("candles begin at the listing", async () => {
  const { engine, instruments } = setup();
  const spec = { base: "NEW", quote: "USDT", price: 4 };
  expect(() => engine.addMarket({ ...spec, listedAt: NOW + 1 })).toThrow(/future/);
  const { symbol, listedAt } = engine.addMarket({ ...spec, listedAt: NOW - 120_000 });
  expect(engine.candles(symbol, "1m", { since: 0 })).toHaveLength(3);
  expect(await instruments({ symbol: "NEWUSDT" })).toMatchObject([{ launchTime: String(listedAt) }]);
});

test("V5 takes a reduce-only stop above the largest order", async () => {
  const { engine, code } = setup();
  engine.placeOrder({ ...BID, quantity: 3, price: 61_000 });
  engine.changeMarket(BTC, { maxQuantity: 1 });
  const stop = {
    ...LINEAR,
    side: "Sell",
    orderType: "Market",
    qty: "3",
    triggerPrice: "59000",
    triggerDirection: 2,
  };
  expect(await code("POST order/create", stop)).toBe(10001);
  expect(await code("POST order/create", { ...stop, reduceOnly: true })).toBe(0);
  engine.setPrice(BTC, 59_000);
  expect(plain(engine.positions())).toEqual([]);
});
