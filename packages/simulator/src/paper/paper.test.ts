import { isLeft, openExchange } from "@perpkit/core/adapter";
import { describe, expect, onTestFinished, test } from "vitest";
import { BTC, plain, until } from "../client.fixture.js";
import { Engine } from "../engine/engine.js";
import { paper } from "./index.js";

const TAKE = { symbol: BTC, side: "buy", type: "market", quantity: "0.6" } as const;

async function open(config: object = {}) {
  const opened = await openExchange(paper, config);
  if (isLeft(opened)) throw opened.left;
  onTestFinished(() => opened.right.close());
  return opened.right;
}

test("trades on its own engine, and pushes the result", async () => {
  const exchange = await open({ balances: { usdt: "10000" } });
  const [fills, books] = [exchange.watchFills(), exchange.watchOrderBook(BTC, { depth: 1 })];
  const order = await exchange.waitForOrder(await exchange.placeOrder(TAKE));
  expect(plain(order)).toMatchObject({ status: "filled", averagePrice: "60000.1" });
  expect(order.raw).toEqual({
    value: "36000.06",
    fee: "19.800033",
    wholePosition: false,
    liquidation: false,
  });
  expect(String((await fills.next()).value?.fee)).toBe("19.800033");
  expect(plain((await books.next()).value?.asks)).toEqual([{ price: "60000.1", quantity: "0.4" }]);
  expect(plain(await exchange.getAccount()).balances).toMatchObject([
    { currency: "USDT", total: "9980.199967" },
  ]);
  expect(Object.values(exchange.capabilities.streams)).toEqual(Array(8).fill("push"));
});

test("trades on a given engine, and cancel-all leaves a position's stops", async () => {
  const engine = new Engine();
  const exchange = await open({ engine });
  await exchange.placeOrders([TAKE, { ...TAKE, type: "limit", price: 50_000 }]);
  await exchange.setStops(BTC, { stopLoss: 55_000 });
  await exchange.cancelAllOrders({ symbol: BTC });
  expect(await exchange.getOpenOrders()).toMatchObject([{ positionStop: "stop_loss" }]);
  engine.setPrice(BTC, 55_000);
  expect(await exchange.getPositions()).toEqual([]);
  expect(await exchange.getClosedPnl()).toHaveLength(1);
});

test("walks by itself when given tickMs", async () => {
  const { engine } = (await open({ tickMs: 1 })).native;
  await until(() => engine.trades(BTC).length > 1);
  expect(String(engine.trades(BTC)[0]?.price)).not.toBe("60000");
});

test.each([
  [{ engine: new Engine(), seed: 2 }, /engine and seed cannot both be set/],
  [{ balances: { USDT: "-1" } }, /balances.USDT must be/],
  [{ follow: {} }, /follow must be a connected Exchange/],
])("refuses bad config", async (config, message) => {
  await expect(open(config)).rejects.toMatchObject({
    kind: "config",
    message: expect.stringMatching(message),
  });
});

describe("following", () => {
  async function setup() {
    const venue = new Engine({ markets: [{ base: "SOL", quote: "USDT", price: 100, variant: "S" }] });
    const follow = await open({ engine: venue });
    return { venue, follow, exchange: await open({ follow }) };
  }

  test("fills against the followed book, and takes each level once", async () => {
    const { venue, exchange } = await setup();
    const book = {
      bids: [[59_000, 1]],
      asks: [
        [61_000, 1],
        [62_000, 1],
      ],
    } as const;
    venue.setBook(BTC, book);
    expect(await exchange.getOpenOrders({ symbol: BTC })).toEqual([]);
    await exchange.placeOrder(TAKE);
    venue.setBook(BTC, { ...book, bids: [[59_500, 1]] });
    await until(() => exchange.native.engine.ticker(BTC).bid?.eq(59_500));
    await exchange.placeOrder(TAKE);
    expect((await exchange.getFills()).map(({ price, quantity }) => `${quantity} at ${price}`)).toEqual([
      "0.6 at 61000",
      "0.4 at 61000",
      "0.2 at 62000",
    ]);
    expect(venue.orders()).toEqual([]);
    expect(String((await exchange.getOrderBook(BTC)).asks[0]?.quantity)).toBe("1");
  });

  test("fills a resting order when the followed market crosses it", async () => {
    const { venue, exchange } = await setup();
    const symbol = "SOL/USDT:USDT-S";
    const order = await exchange.placeOrder({ symbol, side: "buy", type: "limit", quantity: 1, price: 90 });
    venue.setPrice(symbol, 89);
    expect(plain(await exchange.waitForOrder(order))).toMatchObject({ status: "filled", averagePrice: "90" });
  });

  test("a dead feed is an error, though orders can still be canceled", async () => {
    const { follow, exchange } = await setup();
    const order = await exchange.placeOrder({ ...TAKE, type: "limit", price: 50_000 });
    const failure = exchange
      .watchFills()
      .next()
      .catch((error) => error);
    await follow.close();
    expect(await failure).toMatchObject({
      kind: "unavailable",
      message: expect.stringContaining("feed from paper has failed"),
    });
    await expect(exchange.placeOrder(TAKE)).rejects.toMatchObject({ kind: "unavailable" });
    await exchange.cancelOrder(order);
    expect(exchange.native.engine.orders()).toMatchObject([{ status: "canceled" }]);
  });
});
