// The published ccxt, unmodified, against the simulator's Binance front on loopback.

import ccxt from "ccxt";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { expectSameAccount } from "./agreement.js";
import { expectLoopback, serve } from "./binance-support.js";

const float = (value: unknown) => Number(String(value));
const soon = (check: () => void) => vi.waitFor(check, { timeout: 20_000, interval: 5 });

/** Moves every address in a tree of URLs to `origin`, keeping its path. */
function onLoopback(urls: any, origin: string): any {
  if (typeof urls === "string")
    return urls.replace(/^(http|ws)s?:\/\/[^/]+/, (_all, scheme) => origin.replace("http", scheme));
  if (typeof urls !== "object" || urls === null) return urls;
  return Object.fromEntries(Object.entries(urls).map(([name, value]) => [name, onLoopback(value, origin)]));
}

describe.each([
  { name: "binanceusdm", symbol: "BTC/USDT:USDT", currency: "USDT", lot: 0.5, size: 1, step: 0.001 },
  { name: "binancecoinm", symbol: "BTC/USD:BTC", currency: "BTC", lot: 5, size: 100, step: 1 },
] as const)("$name", ({ name, symbol, currency, lot, size, step }) => {
  async function both() {
    const served = await serve();
    const { apiKey, apiSecret: secret, baseUrl } = served;
    const options = { fetchCurrencies: false };
    const peer: any = new ccxt.pro[name]({ apiKey, secret, enableRateLimit: false, options });
    peer.urls = onLoopback(peer.urls, baseUrl);
    expectLoopback(JSON.stringify(peer.urls).match(/\w+:\/\/[^"]*/g) ?? []);
    // ccxt asks for this before it opens a socket without TLS.
    await peer.loadHttpProxyAgent();
    onTestFinished(() => peer.close());
    await peer.loadMarkets();
    return { ...served, peer };
  }

  it("reads the account as perpkit does", async () => {
    const { peer, venue, baseUrl, apiKey, apiSecret } = await both();
    await expectSameAccount(peer, { venue, baseUrl, apiKey, apiSecret }, symbol);
  });

  it("reads markets and their data as the engine has them", async () => {
    const { engine, peer } = await both();
    const { kind } = engine.market(symbol);
    const listed = engine.markets().filter((market) => market.kind === kind);
    expect(peer.symbols).toEqual(listed.map((market) => market.symbol).sort());
    expect(peer.market(symbol)).toMatchObject({
      contractSize: size,
      precision: { price: 0.1, amount: step },
    });
    engine.setPrice(symbol, 60_100, { mark: 60_090 });
    expect(await peer.fetchTicker(symbol)).toMatchObject({ last: 60_100, open: 60_000 });
    expect(await peer.fetchFundingRate(symbol)).toMatchObject({ markPrice: 60_090, fundingRate: 0.0001 });
    const level = float(engine.market(symbol).levelQuantity) / size;
    expect((await peer.fetchOrderBook(symbol, 5)).asks[0]).toEqual([60_100.1, level]);
    expect((await peer.fetchOHLCV(symbol, "1M")).at(-1)[4]).toBe(60_100);
  });

  it("places, amends, lists and cancels orders and algo orders", async () => {
    const { engine, peer } = await both();
    const { id } = await peer.createOrder(symbol, "limit", "buy", lot, 59_000);
    await peer.editOrder(id, symbol, "limit", "buy", 2 * lot, 59_500);
    engine.trade(symbol, { side: "sell", price: 59_500, quantity: lot * size });
    expect(id).toBe(engine.orders()[0]?.id);
    expect(await peer.fetchOpenOrders(symbol)).toMatchObject([
      { id, status: "open", side: "buy", amount: 2 * lot, filled: lot, price: 59_500, average: 59_500 },
    ]);
    const stop = await peer.createOrder(symbol, "market", "sell", lot, undefined, { stopLossPrice: 58_000 });
    expect(engine.order({ id: stop.id })).toMatchObject({
      status: "untriggered",
      trigger: { direction: "falling" },
    });
    expect(await peer.fetchOpenOrders(symbol, undefined, undefined, { trigger: true })).toMatchObject([
      { id: stop.id, triggerPrice: 58_000 },
    ]);
    const batch = await peer.createOrders(
      [61_000, 62_000].map((price) => ({ symbol, type: "limit", side: "sell", amount: lot, price })),
    );
    expect(engine.openOrders()).toHaveLength(4);

    await peer.cancelOrders(
      batch.map((order: any) => order.id),
      symbol,
    );
    await peer.cancelOrder(stop.id, symbol, { trigger: true });
    await peer.cancelOrder(id, symbol);
    expect(await peer.fetchOrder(id, symbol)).toMatchObject({ status: "canceled", filled: lot });
    expect(engine.openOrders()).toEqual([]);
  });

  it("sees the engine's position, balance, fills and funding", async () => {
    const { engine, peer } = await both();
    await peer.setMarginMode("isolated", symbol);
    await peer.setLeverage(5, symbol);
    await peer.createOrder(symbol, "market", "sell", lot);
    engine.setPrice(symbol, 59_000);
    engine.settleFunding(symbol);
    const [[position], [fill], balance] = [engine.positions(), engine.fills(), engine.balance(currency)];
    expect(await peer.fetchPositions([symbol])).toMatchObject([
      {
        side: "short",
        contracts: lot,
        marginMode: "isolated",
        entryPrice: float(position?.entryPrice),
        unrealizedPnl: float(position?.unrealizedPnl),
        liquidationPrice: float(position?.liquidationPrice),
      },
    ]);
    expect((await peer.fetchBalance())[currency]).toMatchObject({
      total: float(balance.equity),
      free: float(balance.available),
    });
    expect(await peer.fetchMyTrades(symbol)).toMatchObject([
      {
        id: fill?.id,
        order: fill?.orderId,
        amount: lot,
        takerOrMaker: "taker",
        fee: { cost: float(fill?.fee), currency },
      },
    ]);
    expect(await peer.fetchFundingHistory(symbol)).toMatchObject([
      { amount: float(engine.fundingPayments()[0]?.amount), code: currency },
    ]);
  });

  it("keeps a book and hears of its orders over the sockets", async () => {
    const { engine, peer } = await both();
    // The book stays still until ccxt has its snapshot: on COIN-M it reads buffered frames by the spot rule.
    const book = await peer.watchOrderBook(symbol);
    const far = { symbol, side: "buy", type: "limit", quantity: lot * size, price: 50_000 } as const;
    const heard = peer.watchOrders(symbol);
    // ccxt does not say when it has subscribed.
    await soon(() => {
      engine.cancelOrder(engine.placeOrder(far));
      expect(peer.orders?.length).toBeGreaterThan(0);
    });
    await heard;

    engine.step(symbol);
    const { id } = await peer.createOrder(symbol, "market", "buy", lot);
    engine.placeOrder(far);
    await soon(() => {
      const { bids, asks } = engine.orderBook(symbol);
      const levels = (side: typeof bids) =>
        side.map(({ price, quantity }) => [float(price), float(quantity) / size]);
      expect([[...book.bids], [...book.asks]]).toEqual([levels(bids), levels(asks)]);
      const average = float(engine.order({ id })?.averagePrice);
      expect([...peer.orders].find((order: any) => order.id === id)).toMatchObject({
        status: "closed",
        filled: lot,
        average,
      });
    });
  });
});
