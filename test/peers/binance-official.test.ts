// Binance's own USDⓈ-M connector, unmodified, against the simulator's Binance front on loopback.

import { generateKeyPairSync } from "node:crypto";
import { DerivativesTradingUsdsFutures } from "@binance/derivatives-trading-usds-futures";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { expectLoopback, serve } from "./binance-support.js";

const BTC = "BTC/USDT:USDT";
const symbol = "BTCUSDT";
const BUY = { symbol, side: "BUY", type: "LIMIT", timeInForce: "GTC", quantity: 0.5, price: 59_000 };
const MARKET = { symbol, side: "BUY", type: "MARKET", quantity: 0.5 };

const pem = ({ privateKey }: any) => String(privateKey.export({ type: "pkcs8", format: "pem" }));
const ED25519 = pem(generateKeyPairSync("ed25519"));
const RSA = pem(generateKeyPairSync("rsa", { modulusLength: 2048 }));

const soon = (check: () => void) => vi.waitFor(check, { timeout: 20_000, interval: 5 });

async function both(apiSecret = "peer-secret") {
  // The connector logs every connection.
  const log = vi.spyOn(console, "info").mockImplementation(() => undefined);
  onTestFinished(() => log.mockRestore());
  const served = await serve({ credentials: { apiSecret } });
  const { apiKey, baseUrl } = served;
  const keys = { apiKey, ...(apiSecret.includes("BEGIN") ? { privateKey: apiSecret } : { apiSecret }) };
  const wsURL = baseUrl.replace("http", "ws");
  const peer: any = new DerivativesTradingUsdsFutures({
    configurationRestAPI: { ...keys, basePath: baseUrl, timeout: 20_000, retries: 0, proxy: false as any },
    configurationWebsocketStreams: { wsURL },
    configurationWebsocketAPI: { ...keys, wsURL: `${wsURL}/ws-fapi/v1`, timeout: 20_000 },
  });
  expectLoopback([
    peer.restAPI.configuration.basePath,
    peer.websocketStreams.configuration.wsURL,
    peer.websocketAPI.configuration.wsURL,
  ]);
  const call = async (name: string, params?: object) => (await peer.restAPI[name](params)).data();
  return { ...served, peer, call };
}

describe.each([
  ["an HMAC secret", "peer-secret"],
  ["an RSA key", RSA],
  ["an Ed25519 key", ED25519],
])("with %s", (_name, apiSecret) => {
  it("places, amends, reads and cancels an order, keeping every digit of its id", async () => {
    const { engine, call } = await both(apiSecret);
    const { orderId } = await call("newOrder", { ...BUY, newClientOrderId: "theirs:1/2" });
    expect(String(orderId)).toBe(engine.orders()[0]?.id);
    await call("modifyOrder", { symbol, orderId, side: "BUY", quantity: 0.7, price: 59_500 });
    expect(await call("queryOrder", { symbol, origClientOrderId: "theirs:1/2" })).toMatchObject({
      orderId,
      status: "NEW",
      origQty: "0.7",
      price: "59500",
    });
    expect(await call("cancelOrder", { symbol, orderId })).toMatchObject({ status: "CANCELED" });
    await expect(call("cancelOrder", { symbol, orderId })).rejects.toThrow("Unknown order sent.");
    expect(engine.openOrders()).toEqual([]);
  });

  it("trades over the socket API", async () => {
    const { engine, peer } = await both(apiSecret);
    const api = await peer.websocketAPI.connect();
    onTestFinished(() => api.disconnect());
    const { data } = await api.newOrder({ ...BUY, newClientOrderId: "theirs" });
    expect(String(data.orderId)).toBe(engine.openOrders()[0]?.id);
    const canceled = await api.cancelOrder({ symbol, origClientOrderId: "theirs" });
    expect(canceled.data).toMatchObject({ status: "CANCELED" });
    expect(engine.openOrders()).toEqual([]);
  });
});

it("sends batches and algo orders, and sees the engine's account", async () => {
  const { engine, call } = await both();
  const rows = await call("placeMultipleOrders", {
    batchOrders: [BUY, { ...BUY, price: 59_000.01 }, MARKET],
  });
  expect(rows).toMatchObject([{ status: "NEW" }, { code: -4014 }, { type: "MARKET" }]);
  const stop = { algoType: "CONDITIONAL", symbol, side: "SELL", type: "STOP_MARKET", triggerPrice: 58_000 };
  const { algoId } = await call("newAlgoOrder", { ...stop, closePosition: "true" });
  expect(await call("currentAllAlgoOpenOrders")).toMatchObject([{ algoId, closePosition: true }]);
  engine.setPrice(BTC, 60_500);

  const [position] = engine.positions();
  const balance = engine.balance("USDT");
  expect(String(position?.stopLoss)).toBe("58000");
  expect(await call("positionInformationV3")).toMatchObject([
    { positionAmt: "0.5", entryPrice: "60000.1", unRealizedProfit: String(position?.unrealizedPnl) },
  ]);
  expect(await call("accountInformationV3")).toMatchObject({
    totalWalletBalance: String(balance.total),
    totalMarginBalance: String(balance.equity),
    availableBalance: String(balance.available),
  });
  expect(await call("accountTradeList", { symbol })).toMatchObject([
    { orderId: rows[2].orderId, commission: String(engine.fills()[0]?.fee) },
  ]);

  await call("cancelAlgoOrder", { algoId });
  await call("cancelMultipleOrders", { symbol, origClientOrderIdList: [rows[0].clientOrderId] });
  expect(engine.openOrders()).toEqual([]);
});

it("finds the book, the trades and its own events on their three paths", async () => {
  const { engine, peer, call } = await both();
  const streams = await peer.websocketStreams.connect();
  onTestFinished(() => streams.disconnect());
  const { listenKey } = await call("startUserDataStream");
  const [books, trades, events]: [any[], any[], any[]] = [[], [], []];
  streams.diffBookDepthStreams({ symbol: "btcusdt" }).on("message", (frame: any) => books.push(frame));
  streams.aggregateTradeStreams({ symbol: "btcusdt" }).on("message", (frame: any) => trades.push(frame));
  streams.userData(listenKey).on("message", (frame: any) => events.push(frame));
  // The connector does not say when it has subscribed.
  await soon(() => {
    engine.step(BTC);
    engine.deposit("USDT", 1);
    expect([books, trades, events].every((frames) => frames.length)).toBe(true);
  });

  const { orderId } = await call("newOrder", MARKET);
  const { lastUpdateId } = await call("orderBook", { symbol, limit: 5 });
  const price = String(engine.fills()[0]?.price);
  await soon(() => {
    expect(books.at(-1).u).toBe(lastUpdateId);
    expect(trades.at(-1)).toMatchObject({ p: price, q: "0.5", m: false });
    expect(events.slice(-2)).toMatchObject([
      { e: "ORDER_TRADE_UPDATE", o: { i: orderId, X: "FILLED", L: price } },
      { e: "ACCOUNT_UPDATE", a: { B: [{ wb: String(engine.balance("USDT").total) }], P: [{ pa: "0.5" }] } },
    ]);
  });
});
