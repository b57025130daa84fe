// The published ccxt, unmodified, against the simulator's V5 front on loopback.

import ccxt from "ccxt";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { plain } from "../native/stub.js";
import { INVERSE, LINEAR, open } from "../support.js";

const STATUSES: Record<string, string> = {
  open: "open",
  partially_filled: "open",
  untriggered: "open",
  filled: "closed",
  canceled: "canceled",
};
const TIMES_IN_FORCE: Record<string, string> = { gtc: "GTC", ioc: "IOC", fok: "FOK", post_only: "PO" };

/** Moves every address in a tree of URLs to `origin`, keeping its path. */
function onLoopback(urls: any, origin: string): any {
  if (typeof urls === "string")
    return urls.replace(/^(http|ws)s?:\/\/[^/]+/, (_all, scheme) => origin.replace("http", scheme));
  if (typeof urls !== "object" || urls === null) return urls;
  return Object.fromEntries(Object.entries(urls).map(([name, value]) => [name, onLoopback(value, origin)]));
}

async function both(simulator = {}) {
  const opened = await open("bybit", { simulator });
  const { apiKey, apiSecret, baseUrl } = opened.config;
  const peer: any = new ccxt.pro.bybit({ apiKey, secret: apiSecret, enableRateLimit: false });
  peer.urls = onLoopback(peer.urls, baseUrl);
  expect(JSON.stringify(peer.urls).match(/:\/\/(?!127\.0\.0\.1:)/)).toBeNull();
  // ccxt asks for this before it opens a socket without TLS.
  await peer.loadHttpProxyAgent();
  onTestFinished(() => peer.close());
  await peer.loadMarkets();
  return { ...opened, peer };
}

const float = (value: unknown) => (value === undefined ? undefined : Number(String(value)));
const byId = (rows: any[]) => rows.toSorted((a, b) => a.id.localeCompare(b.id));

/** Asserts that ccxt's orders say what perpkit's do. */
function expectSameOrders(theirs: any[], ours: any[]) {
  expect(byId(theirs)).toMatchObject(
    byId(ours).map((order) => ({
      id: order.id,
      clientOrderId: order.clientOrderId,
      symbol: order.symbol,
      side: order.side,
      type: order.type,
      status: STATUSES[order.status],
      amount: float(order.quantity),
      filled: float(order.filled),
      ...(order.type === "limit" && { price: float(order.price) }),
      ...(order.averagePrice && { average: float(order.averagePrice) }),
      timeInForce: TIMES_IN_FORCE[order.timeInForce],
      reduceOnly: order.reduceOnly,
      triggerPrice: float(order.trigger?.price),
      timestamp: order.createdAt,
    })),
  );
}

it("loads the same markets under the same symbols", async () => {
  const expiry = Date.UTC(2037, 2, 27, 8);
  const markets = [
    { base: "BTC", quote: "USD", settle: "BTC", price: 60_000, expiry },
    { base: "BTC", quote: "USDT", price: 60_000, expiry },
  ];
  const { exchange, peer } = await both({ markets });
  expect(peer.symbols).toEqual(exchange.markets.map(({ symbol }) => symbol).sort());
  expect(peer.symbols).toContain("BTC/USD:BTC-370327");
  for (const { symbol, id, kind, tickSize, quantityStep, minQuantity } of exchange.markets) {
    expect(peer.market(symbol)).toMatchObject({
      id,
      linear: kind === "linear",
      precision: { price: float(tickSize), amount: float(quantityStep) },
      limits: { amount: { min: float(minQuantity) } },
    });
  }
});

describe.each([
  { symbol: LINEAR, lot: 0.5 },
  { symbol: INVERSE, lot: 500 },
])("in $symbol", ({ symbol, lot }) => {
  it("places, amends, lists and cancels orders, and reads them as perpkit does", async () => {
    const { exchange, engine, peer } = await both();
    const { id } = await peer.createOrder(symbol, "limit", "buy", lot, 59_000, { clientOrderId: "theirs" });
    await peer.editOrder(id, symbol, "limit", "buy", 2 * lot, 59_500);
    await peer.createOrder(symbol, "limit", "sell", lot, 57_000, {
      triggerPrice: 58_000,
      triggerDirection: "descending",
    });
    await exchange.placeOrder({
      symbol,
      side: "sell",
      type: "limit",
      quantity: lot,
      price: 61_000,
      timeInForce: "post_only",
    });
    engine.trade(symbol, { side: "sell", price: 59_500, quantity: lot });

    const resting = await exchange.getOpenOrders({ symbol });
    expect(plain(resting)).toMatchObject([
      {
        id,
        clientOrderId: "theirs",
        status: "partially_filled",
        price: "59500",
        quantity: String(2 * lot),
        filled: String(lot),
      },
      { status: "untriggered", trigger: { price: "58000", direction: "falling" } },
      { status: "open" },
    ]);
    expectSameOrders(await peer.fetchOpenOrders(symbol), resting);

    await peer.cancelOrder(id, symbol);
    await peer.cancelAllOrders(symbol);
    await peer.createOrder(symbol, "market", "sell", lot, undefined, { reduceOnly: true });
    const finished = await exchange.getOrderHistory({ symbol });
    expect(finished.map(({ status }) => status)).toEqual(["canceled", "canceled", "canceled", "filled"]);
    expectSameOrders(await peer.fetchCanceledAndClosedOrders(symbol), finished);
  });

  it.each(["buy", "sell"])("reads the same position, fills and balances after a %s", async (side) => {
    const { exchange, engine, peer } = await both();
    await peer.setLeverage(5, symbol);
    await peer.createOrder(symbol, "market", side, lot);
    await peer.createOrder(symbol, "limit", "buy", lot, 50_000);
    engine.setPrice(symbol, 60_500);

    const positions = await exchange.getPositions({ symbol });
    expect(plain(positions)).toMatchObject([
      { side: side === "buy" ? "long" : "short", quantity: String(lot), leverage: "5" },
    ]);
    expect(await peer.fetchPositions([symbol])).toMatchObject(
      positions.map((position) => ({
        symbol,
        side: position.side,
        contracts: float(position.quantity),
        entryPrice: float(position.entryPrice),
        markPrice: float(position.markPrice),
        liquidationPrice: float(position.liquidationPrice),
        unrealizedPnl: float(position.unrealizedPnl),
        leverage: float(position.leverage),
      })),
    );

    expect(await peer.fetchMyTrades(symbol)).toMatchObject(
      (await exchange.getFills({ symbol })).map((fill) => ({
        id: fill.id,
        order: fill.orderId,
        side: fill.side,
        price: float(fill.price),
        amount: float(fill.quantity),
        takerOrMaker: fill.liquidity,
        fee: { cost: float(fill.fee), currency: fill.feeCurrency },
      })),
    );

    const { balances } = await exchange.getAccount();
    const column = (name: "total" | "available") =>
      Object.fromEntries(balances.map((row) => [row.currency, float(row[name])]));
    const { total, free } = await peer.fetchBalance();
    expect({ total, free }).toEqual({ total: column("total"), free: column("available") });
  });

  it("sees the same book over its socket, through snapshots and deltas", async () => {
    const { exchange, engine, peer } = await both();
    const theirs = await peer.watchOrderBook(symbol, 50);
    const books = exchange.watchOrderBook(symbol, { depth: 50 });
    let ours: any = (await books.next()).value;
    void (async () => {
      for await (const book of books) ours = book;
    })();
    const levels = (book: any) =>
      [book.bids, book.asks].map((side) =>
        Array.from(side, (level: any) => [float(level.price ?? level[0]), float(level.quantity ?? level[1])]),
      );

    for (let round = 0; round < 10; round++) {
      engine.step(symbol);
      engine.placeOrder({ symbol, side: round % 2 ? "buy" : "sell", type: "market", quantity: 3 * lot });
      const truth = levels(engine.orderBook(symbol, 50));
      expect(truth[0]?.length).toBeGreaterThan(40);
      await vi.waitFor(() => expect([levels(theirs), levels(ours)]).toEqual([truth, truth]), {
        timeout: 20_000,
        interval: 5,
      });
    }
  });
});
