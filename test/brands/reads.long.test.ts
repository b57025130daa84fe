import type { ExchangeEvent } from "perpkit";
import { describe, expect, it } from "vitest";
import type { Rewrite } from "../adapters/support.js";
import { BID, BUY, CLOSE, onBrand, symbol } from "./support.js";

const MINUTE = 60_000;
const ACCOUNT = "/fapi/v1/account";

const replacing =
  (pattern: string | RegExp, text: string): Rewrite =>
  async (passOn) =>
    (await passOn()).replace(pattern, text);

it("splits a move under maxLimitMoney", async () => {
  const { exchange, engine, run, held } = await onBrand({ brand: "bare" });
  engine.changeMarket(symbol, { maxNotional: 500_000 });
  await run(exchange.reloadMarkets());
  // 10 BTC are worth 600,000.
  expect(await run(exchange.moveToPosition(symbol, 10))).toHaveLength(2);
  expect(held()).toEqual(["long 10"]);
});

describe("a contract without marginCoin, which the account lists under another coin,", () => {
  const inOtherCoin = replacing('"marginCoin":"USDT"', '"marginCoin":"EXUSD"');
  const held: Rewrite = () =>
    '{"account":[{"marginCoin":"EXUSD","accountNormal":1,"positionVos":[{"contractName":"E-BTC-USDT","positions":[]}]}]}';

  it("is settled in that coin", async () => {
    const { exchange } = await onBrand({ brand: "bare", rewrites: { [ACCOUNT]: held } });
    expect(exchange.markets.find(({ id }) => id === "E-BTC-USDT")?.symbol).toBe("BTC/USDT:EXUSD");
  });

  it("keeps its symbol if that shows only later, and has no amount called USDT", async () => {
    const { exchange, engine, rewrites, run } = await onBrand({ brand: "bare" });
    rewrites[ACCOUNT] = inOtherCoin;
    engine.placeOrder(BUY);
    expect(await run(exchange.getPositions())).toMatchObject([{ symbol, unrealizedPnl: undefined }]);
    engine.placeOrder(CLOSE);
    expect(await run(exchange.getClosedPnl({ symbol }))).toMatchObject([{ currency: "EXUSD" }]);
    expect(await run(exchange.getFills({ symbol, limit: 1 }))).toMatchObject([{ feeCurrency: "EXUSD" }]);
  });
});

describe("a bare brand's candles", () => {
  async function after(count: number, stepMs: number) {
    const venue = await onBrand({ brand: "bare" });
    for (let step = 1; step <= count; step++) {
      venue.time.suspend(stepMs);
      venue.engine.setPrice(symbol, 60_000 + step);
    }
    return venue;
  }

  it("include the latest 300", async () => {
    const { exchange, run } = await after(400, MINUTE);
    const candles = await run(exchange.getCandles(symbol, { interval: "1m", limit: 300 }));
    expect([candles.length, `${candles[0]?.close}`, `${candles.at(-1)?.close}`]).toEqual([
      300,
      "60101",
      "60400",
    ]);
  });

  it("fail rather than leave out older ones", async () => {
    const { exchange, failure } = await after(400, MINUTE);
    expect((await failure(exchange.getCandles(symbol, { interval: "1m", limit: 350 }))).kind).toBe(
      "unsupported",
    );
  });

  it("are hourly under the name that works, which is remembered", async () => {
    const { exchange, run, sentTo } = await after(3, 60 * MINUTE);
    for (const limit of [2, 3])
      expect(await run(exchange.getCandles(symbol, { interval: "1h", limit }))).toHaveLength(limit);
    const names = sentTo("klines").map(({ query }) => new URLSearchParams(query).get("interval"));
    expect(names).toEqual(["60min", "1h", "1h"]);
  });
});

describe.each(["bare", "chainup"] as const)("a limit on %s", (brand) => {
  async function afterTrades(count: number) {
    const venue = await onBrand({ brand });
    const since = venue.engine.now();
    for (let index = 0; index < count; index++)
      venue.engine.placeOrder({ ...(index % 2 ? CLOSE : BUY), quantity: "0.001" });
    return { ...venue, since };
  }
  const ids = (rows: readonly { id: string }[]) => rows.map(({ id }) => id);

  it("gives the last 10 of 600 orders in one request", async () => {
    const { exchange, engine, run, sentTo } = await afterTrades(600);
    expect(ids(await run(exchange.getOrderHistory({ symbol, limit: 10 })))).toEqual(
      ids(engine.orders()).slice(-10),
    );
    expect(sentTo("orderHistorical")).toHaveLength(1);
  });

  it.each([
    ["last", 2],
    ["first", 3],
  ] as const)("gives the %s 10 of 3,000 fills in %i requests", async (end, requests) => {
    const { exchange, engine, run, sentTo, since } = await afterTrades(3000);
    const before = sentTo("myTrades").length;
    const fills = await run(
      exchange.getFills({ symbol, limit: 10, since: end === "first" ? since : undefined }),
    );
    const all = ids(engine.fills());
    expect(ids(fills)).toEqual(end === "first" ? all.slice(0, 10) : all.slice(-10));
    expect(sentTo("myTrades").length - before).toBe(requests);
  });

  it.each(["first", "last"])("gives the %s 10 of 3,000 closed positions in a few", async (end) => {
    const { exchange, engine, run, sentTo, since } = await afterTrades(6000);
    const rows = await run(
      exchange.getClosedPnl({ symbol, limit: 10, since: end === "first" ? since : undefined }),
    );
    const all = ids(engine.closedPositions());
    expect(ids(rows)).toEqual(end === "first" ? all.slice(0, 10) : all.slice(-10));
    expect(sentTo("profitHistorical").length).toBeLessThanOrEqual(end === "first" ? 2 : 8);
  });
});

it("reads 600 orders where a page holds 1,000", async () => {
  const { exchange, engine, run } = await onBrand({ brand: "bare" });
  for (let count = 0; count < 600; count++) engine.placeOrder({ ...BID, timeInForce: "ioc" });
  expect(await run(exchange.getOrderHistory({ symbol }))).toHaveLength(600);
});

it.each(["first", "last"])("gives the %s 10 of 1,000 ledger rows in two requests", async (end) => {
  const { exchange, engine, run, sentTo } = await onBrand({});
  const since = engine.now();
  for (let count = 0; count < 1000; count++) engine.placeOrder({ ...BUY, quantity: "0.001" });
  const all = await run(exchange.getLedger({ symbol }));
  const before = sentTo("get_user_transaction").length;
  const rows = await run(
    exchange.getLedger({ symbol, limit: 10, since: end === "first" ? since : undefined }),
  );
  expect(rows).toEqual(end === "first" ? all.slice(0, 10) : all.slice(-10));
  expect(sentTo("get_user_transaction").length - before).toBeLessThanOrEqual(end === "first" ? 3 : 1);
});

describe("the account", () => {
  async function long(config = {}) {
    const venue = await onBrand({ brand: "bare", config });
    venue.engine.placeOrder(BUY);
    return venue;
  }

  it("is not flat where margin is held and the positions are null", async () => {
    const { exchange, rewrites, failure } = await long();
    rewrites[ACCOUNT] = () =>
      '{"account":[{"marginCoin":"USDT","accountNormal":1000,"totalPositionNormal":300,"positionVos":null}]}';
    expect((await failure(exchange.getPositions())).kind).toBe("bad_reply");
  });

  it("shows a position that has no id", async () => {
    const { exchange, rewrites, run } = await long();
    rewrites[ACCOUNT] = replacing(/"id":\d+,/, "");
    expect(String(await run(exchange.getNetPosition(symbol)))).toBe("0.1");
  });

  it.each([
    ["position", replacing('"side":"BUY"', '"side":"BOTH"')],
    ["coin", replacing(/"accountNormal":/g, '"accountNormal":"?","was":')],
  ])("goes on streaming past a %s that cannot be read", async (_, garble) => {
    const events: ExchangeEvent[] = [];
    const { exchange, engine, rewrites, run, wait } = await long({
      onEvent: (event: ExchangeEvent) => events.push(event),
    });
    const stream = exchange.watchPositions()[Symbol.asyncIterator]();
    const sizeOf = async (next: ReturnType<typeof stream.next>) =>
      String((await run(next)).value[0].quantity);
    expect(await sizeOf(stream.next())).toBe("0.1");
    rewrites[ACCOUNT] = garble;
    const next = stream.next();
    await wait(10 * MINUTE);
    delete rewrites[ACCOUNT];
    engine.placeOrder(BUY);
    expect(await sizeOf(next)).toBe("0.2");
    expect(events.filter(({ type }) => type === "row_skipped")).toHaveLength(1);
  });
});

it("cancels the other orders when one cannot be read, and names that one", async () => {
  const { exchange, engine, rewrites, failure } = await onBrand({ brand: "bare" });
  const odd = engine.placeOrder({ ...BID, side: "sell", price: 70_000 });
  engine.placeOrder(BID);
  rewrites["/fapi/v1/openOrders"] = replacing('"side":"SELL"', '"side":"SHORT"');
  expect((await failure(exchange.cancelAllOrders())).message).toContain(odd.id);
  expect(engine.openOrders().map(({ id }) => id)).toEqual([odd.id]);
});
