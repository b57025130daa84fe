import { describe, expect, onTestFinished, test } from "vitest";
import { authFrame, BTC, NOW, openSocket, still, until } from "../client.fixture.js";

const BOOK = "orderbook.50.BTCUSDT";
const BID = {
  category: "linear",
  symbol: "BTCUSDT",
  side: "Buy",
  orderType: "Limit",
  qty: "0.01",
  price: "50000",
};

async function setup(path: string, options = {}) {
  const sim = still(options);
  const server = await sim.listen();
  onTestFinished(() => server.close());
  const open = () => openSocket(server.url + path);
  const take = (quantity: string) =>
    sim.engine.placeOrder({ symbol: BTC, side: "buy", type: "market", quantity });
  return { sim, server, open, take, socket: await open() };
}

describe("V5 public", () => {
  async function subscribed(topic: string) {
    const context = await setup("/v5/public/linear");
    expect(await context.socket.ask({ op: "subscribe", args: [topic], req_id: "r" })).toMatchObject({
      success: true,
      req_id: "r",
    });
    return { ...context, first: (await context.socket.drain())[0] };
  }

  test("a book is a snapshot, then deltas whose u steps by 1", async () => {
    const { socket, take, first } = await subscribed(BOOK);
    expect([first.type, first.data.a.length]).toEqual(["snapshot", 50]);
    take("1.25");
    expect(await socket.next()).toMatchObject({
      type: "delta",
      data: {
        u: first.data.u + 1,
        b: [],
        a: [
          ["60000.2", "0.75"],
          ["60000.1", "0"],
        ],
      },
    });
    expect((await socket.ask({ op: "subscribe", args: [BOOK] })).ret_msg).toContain("already subscribed");
    expect((await socket.ask({ op: "subscribe", args: ["orderbook.500.BTCUSDT"] })).ret_msg).toContain(
      "handler not found",
    );
  });

  test("a ticker delta holds only what changed", async () => {
    const { sim, socket } = await subscribed("tickers.BTCUSDT");
    sim.engine.setPrice(BTC, 60_000, { mark: 60_010, keepBook: true });
    expect((await socket.next()).data).toEqual({ symbol: "BTCUSDT", markPrice: "60010" });
  });

  test("trades and candles", async () => {
    const { sim, socket, take } = await subscribed("kline.1.BTCUSDT");
    await socket.ask({ op: "subscribe", args: ["publicTrade.BTCUSDT"] });
    sim.engine.advance(60_000);
    take("0.5");
    expect(await socket.drain()).toMatchObject([
      { data: [{ confirm: true }, { confirm: false, volume: "0.5" }] },
      { data: [{ S: "Buy", p: "60000.1" }] },
    ]);
  });

  test.each([
    ["lose_frame", [2]],
    ["repeat_frame", [1, 1, 2]],
    ["silence_topic", []],
  ] as const)("%s", async (kind, steps) => {
    const { sim, socket, take, first } = await subscribed(BOOK);
    sim.faults.next(kind, { match: "orderbook" });
    take("0.1");
    take("0.1");
    expect((await socket.drain()).map(({ data }) => data.u - first.data.u)).toEqual(steps);
    socket.send({ op: "unsubscribe", args: [BOOK] });
    socket.send({ op: "subscribe", args: [BOOK] });
    expect((await socket.drain()).at(-1).data.a[0]).toEqual(["60000.1", "0.8"]);
  });

  test("a subscription can go unanswered", async () => {
    const { sim, socket } = await setup("/v5/public/linear");
    sim.faults.next("ignore_subscribe");
    socket.send({ op: "subscribe", args: [BOOK] });
    expect(await socket.drain()).toEqual([]);
  });

  test("connections can be dropped and refused, and closing frees the rest", async () => {
    const { sim, socket, open, server } = await subscribed(BOOK);
    sim.faults.dropConnections(600_000);
    await socket.closed();
    await expect(open()).rejects.toThrow(/503/);
    sim.faults.clear();
    await open();
    await server.close();
    expect(sim.stats).toMatchObject({ connections: 2, openSockets: 0 });
  });
});

test("the private socket needs a login, then pushes the account", async () => {
  const { sim, socket, take } = await setup("/v5/private");
  const subscribe = { op: "subscribe", args: ["order", "execution.linear", "position", "wallet"] };
  sim.faults.next("refuse_login");
  sim.faults.next("delay_login", { delayMs: 5 });
  for (const [frame, success] of [
    [subscribe, false],
    [authFrame(sim), false],
    [authFrame(sim), true],
    [subscribe, true],
  ] as const) {
    expect((await socket.ask(frame)).success).toBe(success);
  }
  take("1");
  expect(Object.fromEntries((await socket.drain()).map(({ topic, data }) => [topic, data[0]]))).toMatchObject(
    {
      order: { category: "linear", orderStatus: "Filled" },
      "execution.linear": { execFee: "33.000055" },
      position: { entryPrice: "60000.1", size: "1" },
      wallet: { coin: [{ walletBalance: "999966.999945" }] },
    },
  );
});

test("the trade socket needs a login, keeps to REST's limits and meets its faults", async () => {
  const rateLimits = { overrides: { "bybit /v5/order/create": { limit: 2, windowMs: 600_000 } } };
  const { sim, socket } = await setup("/v5/trade", { rateLimits });
  const create = (reqId: string) => ({
    reqId,
    op: "order.create",
    header: { "X-BAPI-TIMESTAMP": String(NOW) },
    args: [BID],
  });
  expect((await socket.ask(create("a"))).retCode).toBe(10003);
  expect((await socket.ask(authFrame(sim))).retCode).toBe(0);
  expect(await socket.ask(create("b"))).toMatchObject({
    reqId: "b",
    retCode: 0,
    header: { "X-Bapi-Limit-Status": "1" },
  });
  expect((await socket.ask(create("b"))).retCode).toBe(20006);
  sim.faults.next("hang_after");
  socket.send(create("c"));
  expect(await socket.ask(create("d"))).toMatchObject({ reqId: "d", retCode: 10006 });
  expect(sim.engine.orders()).toHaveLength(2);
});

describe("the futuresopenapi socket", () => {
  const sub = (name: string) => ({
    event: "sub",
    params: { channel: `market_e_btcusdt_${name}`, cb_id: "1" },
  });

  test("sends gzip snapshots in contracts, and no acknowledgements", async () => {
    const { socket, take } = await setup("/kline-api/ws", { heartbeats: { pingMs: 600_000 } });
    socket.send(sub("nonsense"));
    socket.send(sub("trade_ticker"));
    expect((await socket.ask(sub("ticker"))).tick.close).toBe("60000");
    expect((await socket.ask(sub("kline_1min"))).tick.id).toBe(1_699_999_980);
    expect((await socket.ask(sub("depth_step0"))).tick.buys[0]).toEqual([59999.9, 10000]);
    take("0.5");
    expect((await socket.next()).tick.data).toMatchObject([
      { vol: "5000", amount: "300000500", side: "BUY" },
    ]);
  });

  test("pings first on ChainUP", async () => {
    const { socket } = await setup("/kline-api/ws", { heartbeats: { pingMs: 5 } });
    await until(() => socket.frames.length > 1);
    expect(socket.frames[0]).toEqual({ ping: NOW / 1000 });
  });

  test("answers a pong and hangs up on a ping on FameEX", async () => {
    const { socket } = await setup("/kline-api/ws", { brand: "fameex", heartbeats: { pingMs: 5 } });
    expect(await socket.ask({ pong: NOW })).toEqual({ ping: NOW / 1000 });
    socket.send({ ping: NOW });
    await socket.closed();
    expect(socket.frames).toEqual([]);
  });
});
