// The published ccxt, unmodified, against the simulator's OKX front on loopback. Its amounts are contracts.

import { createSimulator, type SimulatorOptions } from "@perpkit/simulator";
import ccxt from "ccxt";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { expectSameAccount } from "./agreement.js";
import { expectLoopback } from "./binance-support.js";

const float = (value: unknown) => Number(String(value));

async function serve(options: SimulatorOptions = {}) {
  const simulator = createSimulator(options);
  const server = await simulator.listen();
  onTestFinished(() => server.close());
  const { apiKey, apiSecret: secret, passphrase: password, baseUrl } = server.config("okx");
  const peer: any = new ccxt.pro.okx({ apiKey, secret, password, enableRateLimit: false });
  peer.options.fetchMarkets = { types: ["swap", "future"] };
  const api = { rest: baseUrl, ws: `${baseUrl.replace("http", "ws")}/ws/v5` };
  expect(Object.keys(peer.urls.api).sort()).toEqual(["rest", "ws"]);
  peer.urls = { api, test: api };
  expectLoopback([...Object.values(peer.urls.api), peer.getUrl("books"), peer.getUrl("orders", "private")]);
  // ccxt asks for this before it opens a socket without TLS.
  await peer.loadHttpProxyAgent();
  onTestFinished(() => peer.close());
  await peer.loadMarkets();
  return { engine: simulator.engine, peer, config: server.config("okx") };
}

it("loads the engine's markets under their symbols", async () => {
  const markets = [
    { base: "BTC", quote: "USD", settle: "BTC", price: 60_000, expiry: Date.UTC(2037, 2, 27, 8) },
  ];
  const { engine, peer } = await serve({ markets });
  expect(peer.symbols).toEqual(
    engine
      .markets()
      .map(({ symbol }) => symbol)
      .sort(),
  );
  for (const { symbol, kind, tickSize, quantityStep } of engine.markets()) {
    const { linear, precision, contractSize } = peer.market(symbol);
    expect([linear, precision.price]).toEqual([kind === "linear", float(tickSize)]);
    expect(precision.amount * contractSize).toBeCloseTo(float(quantityStep), 12);
  }
});

describe.each([
  { symbol: "BTC/USDT:USDT", settle: "USDT", quantity: "0.025" },
  { symbol: "BTC/USD:BTC", settle: "BTC", quantity: "250" },
])("in $symbol, where 2.5 contracts are $quantity", ({ symbol, settle, quantity }) => {
  it("places, amends, reads and cancels orders, and sees the engine's account", async () => {
    const { engine, peer } = await serve();
    await peer.setLeverage(5, symbol);
    const { id } = await peer.createOrder(symbol, "limit", "buy", 1, 59_000, { clientOrderId: "theirs" });
    await peer.editOrder(id, symbol, "limit", "buy", 5, 59_500);
    engine.trade(symbol, { side: "sell", price: 59_500, quantity });
    expect(await peer.fetchOpenOrders(symbol)).toMatchObject([
      {
        id: engine.orders()[0].id,
        clientOrderId: "theirs",
        status: "open",
        price: 59_500,
        amount: 5,
        filled: 2.5,
      },
    ]);
    await peer.cancelOrder(id, symbol);
    expect(await peer.fetchOrder(id, symbol)).toMatchObject({ status: "canceled", average: 59_500 });

    const [[fill], [position]] = [engine.fills(), engine.positions()];
    expect(String(position.quantity)).toBe(quantity);
    expect(await peer.fetchMyTrades(symbol)).toMatchObject([
      {
        id: fill.id,
        order: id,
        amount: 2.5,
        takerOrMaker: "maker",
        fee: { cost: float(fill.fee), currency: settle },
      },
    ]);
    expect(await peer.fetchPositions([symbol])).toMatchObject([
      {
        side: "long",
        contracts: 2.5,
        entryPrice: 59_500,
        leverage: 5,
        unrealizedPnl: float(position.unrealizedPnl),
      },
    ]);
    const { equity, available } = engine.balance(settle);
    expect((await peer.fetchBalance())[settle]).toMatchObject({
      total: float(equity),
      free: float(available),
    });

    const trigger = await peer.createOrder(symbol, "market", "sell", 1, undefined, { triggerPrice: 58_000 });
    expect(engine.openOrders()).toMatchObject([{ id: trigger.id, trigger: { direction: "falling" } }]);
    expect(await peer.fetchOpenOrders(symbol, undefined, undefined, { trigger: true })).toMatchObject([
      { id: trigger.id, triggerPrice: 58_000 },
    ]);
    await peer.cancelOrder(trigger.id, symbol, { trigger: true });
    expect(engine.openOrders()).toEqual([]);
  });

  it("reads the account as perpkit does", async () => {
    const { peer, config } = await serve();
    await expectSameAccount(peer, config, symbol);
  });

  it("keeps a book by seqId, and trades and hears of it over the socket", async () => {
    const { engine, peer } = await serve();
    const book = await peer.watchOrderBook(symbol);
    for (let move = 0; move < 5; move++) engine.step(symbol);
    const prices = (levels: readonly any[]) => levels.map((level) => float(level.price ?? level[0]));
    await vi.waitFor(
      () => {
        const { bids, asks } = engine.orderBook(symbol);
        expect([prices([...book.bids]), prices([...book.asks])]).toEqual([prices(bids), prices(asks)]);
      },
      { timeout: 20_000 },
    );

    const heard = peer.watchMyTrades(symbol);
    // One socket carries both, so the subscription is in force once this has answered.
    await peer.watchBalance();
    const { id } = await peer.createOrderWs(symbol, "market", "sell", 2.5);
    const [fill] = engine.fills();
    expect([fill.orderId, String(fill.quantity)]).toEqual([id, quantity]);
    expect([...(await heard)]).toMatchObject([
      { id: fill.id, order: id, amount: 2.5, price: float(fill.price) },
    ]);
  });
});
