// The published okx-api, unmodified but for its addresses, against the simulator's OKX front on loopback.

import { createSimulator } from "@perpkit/simulator";
import { RestClient, WebsocketClient, WS_KEY_MAP } from "okx-api";
import { expect, it, onTestFinished, vi } from "vitest";
import { expectLoopback } from "./binance-support.js";

const SYMBOL = "BTC/USDT:USDT";
const instId = "BTC-USDT-SWAP";
const buy = { instId, tdMode: "cross", side: "buy", ordType: "limit", sz: "2.5", px: "59000" } as const;
const silent = { trace() {}, info() {}, error() {} };

const eventually = (check: () => void) => vi.waitFor(check, { timeout: 20_000 });

async function serve() {
  const simulator = createSimulator();
  const server = await simulator.listen();
  onTestFinished(() => server.close());
  const { apiKey, apiSecret, passphrase, baseUrl } = server.config("okx");
  const keys = { apiKey, apiSecret, apiPass: passphrase! };
  const rest: any = new RestClient({ ...keys, baseUrl }, { proxy: false });
  expectLoopback([rest.baseUrl]);

  // Its `wsUrl` is one address for all three sockets.
  class Sockets extends WebsocketClient {
    async getWsUrl(key: string) {
      const name = /Business/.test(key) ? "business" : /Private/.test(key) ? "private" : "public";
      return `${baseUrl.replace("http", "ws")}/ws/v5/${name}`;
    }
  }
  const sockets: any = new Sockets(
    { accounts: [keys], wsUrl: `${baseUrl.replace("http", "ws")}/ws/v5/public` },
    silent,
  );
  expectLoopback(await Promise.all(Object.values(WS_KEY_MAP).map((key) => sockets.getWsUrl(key))));
  onTestFinished(() => sockets.closeAll());
  return { engine: simulator.engine, rest, sockets };
}

it("places, amends, reads and cancels orders, and sees the engine's account", async () => {
  const { engine, rest } = await serve();
  const [{ ordId }] = await rest.submitOrder({ ...buy, clOrdId: "theirs" });
  await rest.amendOrder({ instId, clOrdId: "theirs", newPx: "59500" });
  engine.trade(SYMBOL, { side: "sell", price: 59_500, quantity: "0.01" });
  expect(await rest.getOrderList({ instType: "SWAP" })).toMatchObject([
    { ordId: engine.orders()[0].id, state: "partially_filled", px: "59500", sz: "2.5", accFillSz: "1" },
  ]);
  expect(await rest.getPositions({ instId: `${instId},ETH-USDT-SWAP` })).toMatchObject([
    { pos: "1", avgPx: "59500" },
  ]);
  // The fee is 595 × 0.0002.
  expect(await rest.getFills({ instId })).toMatchObject([{ tradeId: engine.fills()[0].id, fee: "-0.119" }]);
  const [{ details }] = await rest.getBalance({ ccy: "USDT" });
  const { total, equity, available } = engine.balance("USDT");
  expect(details).toMatchObject([
    { cashBal: String(total), eq: String(equity), availBal: String(available) },
  ]);

  await rest.cancelOrder({ instId, ordId });
  expect(engine.openOrders()).toEqual([]);
  await expect(rest.cancelOrder({ instId, ordId })).rejects.toMatchObject({
    code: "1",
    data: [{ sCode: "51400" }],
  });
  await expect(rest.submitMultipleOrders([buy, { ...buy, sz: "0.15" }])).rejects.toMatchObject({ code: "2" });
  expect(engine.openOrders()).toHaveLength(1);
});

it("places, lists and cancels an algo order", async () => {
  const { engine, rest } = await serve();
  const stops = { tpTriggerPx: "61000", tpOrdPx: "-1", slTriggerPx: "59000", slOrdPx: "-1" };
  const [{ algoId }] = await rest.placeAlgoOrder({
    instId,
    tdMode: "cross",
    side: "sell",
    ordType: "oco",
    sz: "1",
    ...stops,
  });
  expect(await rest.getAlgoOrderList({ ordType: "conditional,oco" })).toMatchObject([{ algoId, ...stops }]);
  expect(engine.openOrders()).toHaveLength(2);
  await rest.cancelAlgoOrder([{ instId, algoId }]);
  expect(engine.openOrders()).toEqual([]);
});

it("reads all three sockets, and places an order over one", async () => {
  const { engine, rest, sockets } = await serve();
  const rows: Record<string, any[]> = {};
  const acknowledged = new Set();
  sockets.on("update", ({ arg, data }: any) => {
    if (data) rows[arg.channel] = [...(rows[arg.channel] ?? []), ...data];
  });
  sockets.on("response", ({ event, arg }: any) => event === "subscribe" && acknowledged.add(arg.channel));
  sockets.subscribe([
    { channel: "trades", instId },
    { channel: "candle1m", instId },
    { channel: "orders", instType: "ANY" },
    { channel: "positions", instType: "ANY" },
  ]);
  await eventually(() => expect(acknowledged.size).toBe(4));

  const [{ instIdCode }] = await rest.getInstruments({ instType: "SWAP", instId });
  const { data } = await sockets.sendWSAPIRequest(WS_KEY_MAP.prodPrivate, "order", {
    ...buy,
    instIdCode,
    px: "60001",
  });
  expect(engine.orders()).toMatchObject([{ id: data[0].ordId, status: "filled" }]);
  await eventually(() => {
    expect(rows.orders).toMatchObject([
      { state: "live" },
      { state: "filled", tradeId: engine.fills()[0].id },
    ]);
    expect(rows.positions.at(-1)).toMatchObject({ pos: "2.5", avgPx: "60000.1" });
    expect(rows.trades).toMatchObject([{ px: "60000.1", sz: "2.5", side: "buy" }]);
    expect(rows.candle1m.at(-1).slice(4, 7)).toEqual(["60000.1", "2.5", "0.025"]);
  });
});
