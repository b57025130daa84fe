import { generateKeyPairSync, sign } from "node:crypto";
import { describe, expect, test } from "vitest";
import { BTC, hmac, INVERSE, NOW } from "../../client.fixture.js";
import { BUY, MARKET, STOP, venue } from "./client.fixture.js";

const symbol = "BTCUSDT";
const MINUTE = 60_000;
const subscribe = (...params: string[]) => ({ method: "SUBSCRIBE", params, id: 1 });
const ACK = { result: null, id: "1" };

describe("market streams", () => {
  test("a stream of the wrong path or family is acknowledged, and stays silent", async () => {
    const { socket, engine } = venue();
    const sockets = [await socket("/public/ws"), await socket("/market/stream"), await socket("/ws")];
    const names = ["btcusdt@aggTrade", "btcusdt@bookTicker", "btcusd_perp@aggTrade", "ETHUSDT@aggTrade"];
    for (const each of sockets) expect(await each.ask(subscribe(...names))).toEqual([ACK]);
    engine.setPrice(BTC, 60_100);
    engine.setPrice("ETH/USDT:USDT", 3001);
    engine.trade(INVERSE, { side: "sell", price: 60_000, quantity: 300 });
    expect(await sockets[0]?.drain()).toMatchObject([{ e: "bookTicker", b: "60099.9", a: "60100.1" }]);
    expect(await sockets[1]?.drain()).toMatchObject([
      { stream: "btcusdt@aggTrade", data: { p: "60100", m: false } },
    ]);
    expect(await sockets[2]?.drain()).toMatchObject([{ e: "aggTrade", q: "3", m: true, st: "2" }]);
  });

  test("differences chain by pu, and take one REST snapshot to the next", async () => {
    const { socket, engine, fapi } = venue();
    const stream = await socket("/public/ws/btcusdt@depth@100ms");
    engine.step(BTC);
    const first = await fapi("GET depth", { symbol, limit: 1000 });
    await fapi("POST order", MARKET);
    await fapi("POST order", BUY);
    engine.step(BTC);
    const frames = await stream.drain();
    expect(frames[0].u).toBe(first.lastUpdateId);
    expect(frames.slice(1).map(({ pu }) => pu)).toEqual(frames.slice(0, -1).map(({ u }) => u));
    expect(Number(frames[1].U)).toBeGreaterThan(Number(frames[0].u) + 1);
    const last = await fapi("GET depth", { symbol, limit: 1000 });
    expect(last.lastUpdateId).toBe(frames.at(-1).u);
    for (const [side, short] of [
      ["bids", "b"],
      ["asks", "a"],
    ] as const) {
      const levels = new Map([...first[side], ...frames.flatMap((frame) => frame[short])]);
      expect(new Map([...levels].filter(([, size]) => size !== "0"))).toEqual(new Map(last[side]));
    }
  });

  test("paced streams report within their period, and a candle closes without a trade", async () => {
    const { socket, pass, engine } = venue();
    const books = await socket("/public/stream?streams=btcusdt@depth5");
    const market = await socket("/market/ws/btcusdt@ticker/btcusdt@markPrice/btcusdt@kline_1m");
    await pass(3000);
    expect((await books.drain()).map(({ data }) => data.b.length)).toEqual([5]);
    expect(await market.drain()).toMatchObject([
      { e: "24hrTicker", c: "60000" },
      { p: "60000", r: "0.0001" },
    ]);
    await market.ask({ method: "UNSUBSCRIBE", params: ["btcusdt@ticker", "btcusdt@markPrice"], id: 2 });
    engine.setPrice(BTC, 60_100);
    await pass(MINUTE);
    expect(await market.drain()).toMatchObject([
      { k: { c: "60100", x: false } },
      { k: { c: "60100", x: true } },
    ]);
  });

  test("an eleventh message in a second ends the connection", async () => {
    const { socket } = venue({ rateLimits: true });
    const [one, other] = [await socket("/market/ws"), await socket("/market/ws")];
    const list = { method: "LIST_SUBSCRIPTIONS", id: "a" };
    for (let count = 0; count < 10; count++) expect(await one.ask(list)).toEqual([{ result: [], id: "a" }]);
    expect([await one.ask(list), one.state.isOpen]).toEqual([[], false]);
    expect(await other.ask({ method: "SUBSCRIBE", params: [1] })).toMatchObject([{ error: { code: "2" } }]);
  });

  test("a connection is pinged every three minutes and cut after a day, or ten minutes after a ping it ignores", async () => {
    const { socket, pass } = venue();
    const [awake, frozen] = [await socket("/public/ws"), await socket("/ws-fapi/v1")];
    frozen.raw.other.ping = () => undefined;
    await pass(13 * MINUTE - 100);
    expect([awake.state.pings, frozen.state.isOpen]).toEqual([4, true]);
    await pass(200);
    expect(frozen.state.isOpen).toBe(false);
    await pass((24 * 60 - 14) * MINUTE);
    expect(awake.state.isOpen).toBe(true);
    await pass(MINUTE);
    expect(awake.state.isOpen).toBe(false);
  });

  test("socket faults strike it", async () => {
    const { sim, socket, engine } = venue();
    const stream = await socket("/market/ws");
    sim.faults.next("ignore_subscribe");
    expect(await stream.ask(subscribe("btcusdt@aggTrade"))).toEqual([]);
    await stream.ask(subscribe("btcusdt@aggTrade"));
    sim.faults.next("lose_frame", { match: "aggTrade" });
    sim.faults.next("repeat_frame");
    for (const price of [1, 2]) engine.setPrice(BTC, 60_000 + price);
    expect(await stream.drain()).toMatchObject([{ p: "60002" }, { p: "60002" }]);
  });
});

describe("the user stream", () => {
  async function listening(options = {}, query = "") {
    const opened = venue(options);
    const { listenKey } = await opened.fapi("POST listenKey");
    const stream = await opened.socket(`/private/ws?listenKey=${listenKey}${query}`);
    const steps = async () =>
      (await stream.drain()).map(({ e, o, a }) => [e, o?.x, o?.X, a?.m].filter(Boolean).join(" "));
    return { ...opened, listenKey, stream, steps };
  }

  test("follows an order through its life", async () => {
    const { fapi, engine, steps } = await listening();
    const { orderId } = await fapi("POST order", BUY);
    await fapi("PUT order", { ...BUY, orderId, price: "59100" });
    engine.trade(BTC, { side: "sell", price: 59_100, quantity: "0.1" });
    await fapi("DELETE order", { symbol, orderId });
    engine.setPrice(BTC, 60_500);
    engine.settleFunding(BTC);
    await fapi("POST leverage", { symbol, leverage: 5 });
    expect(await steps()).toEqual([
      "ORDER_TRADE_UPDATE NEW NEW",
      "ORDER_TRADE_UPDATE AMENDMENT NEW",
      "TRADE_LITE",
      "ORDER_TRADE_UPDATE TRADE PARTIALLY_FILLED",
      "ACCOUNT_UPDATE ORDER",
      "ORDER_TRADE_UPDATE CANCELED CANCELED",
      "ACCOUNT_UPDATE FUNDING_FEE",
      "ACCOUNT_CONFIG_UPDATE",
    ]);
  });

  test("reports an algo order and its child apart", async () => {
    const { fapi, engine, stream } = await listening({}, "&events=ALGO_UPDATE/ORDER_TRADE_UPDATE");
    const { algoId: aid } = await fapi("POST algoOrder", { ...STOP, clientAlgoId: "mine" });
    engine.setPrice(BTC, 59_000);
    const child = engine.orders()[0]?.fired?.id;
    expect((await stream.drain()).map(({ o }) => o)).toMatchObject([
      { aid, X: "NEW", ai: "" },
      { aid, X: "TRIGGERING", ai: "" },
      { aid, X: "TRIGGERED", ai: child, aq: "0" },
      { i: child, c: "mine", X: "NEW", z: "0" },
      { i: child, X: "FILLED", l: "0.5", L: "58999.9", n: "16.2249725", m: false },
      { aid, X: "FINISHED", aq: "0.5", ap: "58999.9" },
    ]);
  });

  test("names a liquidation, and gives the position that is left", async () => {
    const { fapi, engine, stream } = await listening({ marginMode: "isolated" });
    await fapi("POST order", MARKET);
    await stream.drain();
    engine.setPrice(BTC, 50_000);
    expect((await stream.drain()).slice(-2)).toMatchObject([
      { o: { x: "CALCULATED", o: "LIQUIDATION", c: expect.stringMatching(/^autoclose-/) } },
      // The margin was a tenth of 30,000.05.
      { a: { P: [{ s: symbol, pa: "0", ps: "BOTH", cr: "-3000.005" }] } },
    ]);
  });

  test("each family has its own key and events, and the key must be on the private path", async () => {
    const { dapi, socket, listenKey, steps, engine } = await listening();
    const coin = await socket(`/ws/${(await dapi("POST listenKey")).listenKey}`);
    const wrong = await socket(`/market/ws/${listenKey}`);
    engine.placeOrder({ symbol: INVERSE, side: "buy", type: "limit", quantity: 200, price: 59_000 });
    engine.deposit("USDT", 5);
    expect(await coin.drain()).toMatchObject([{ o: { s: "BTCUSD_PERP", q: "2" } }]);
    expect([await steps(), await wrong.drain()]).toEqual([["ACCOUNT_UPDATE DEPOSIT"], []]);
  });

  test("a key lives an hour from its renewal, and then its socket stays open and silent", async () => {
    const { fapi, pass, listenKey, stream, steps } = await listening();
    await pass(59 * MINUTE);
    expect(await fapi("POST listenKey")).toEqual({ listenKey });
    await pass(59 * MINUTE);
    expect(await steps()).toEqual([]);
    await pass(MINUTE);
    expect(await fapi("PUT listenKey")).toMatchObject({ code: "-1125" });
    expect(await fapi("POST listenKey")).not.toEqual({ listenKey });
    await fapi("POST order", BUY);
    expect([await steps(), stream.state.isOpen]).toEqual([["listenKeyExpired"], true]);
  });

  test("pushes lag, a delayed login holds them back, and a refused one closes the socket", async () => {
    const { sim, fapi, pass, socket, listenKey, steps } = await listening({ lag: { pushesMs: 300 } });
    sim.faults.next("delay_login", { delayMs: 1000 });
    sim.faults.next("refuse_login");
    const [slow, refused] = [
      await socket(`/private/ws/${listenKey}`),
      await socket(`/private/ws/${listenKey}`),
    ];
    await fapi("POST order", BUY);
    expect(await steps()).toEqual([]);
    await pass(300);
    expect([await steps(), await slow.drain()]).toEqual([["ORDER_TRADE_UPDATE NEW NEW"], []]);
    await pass(700);
    expect([(await slow.drain()).length, refused.state.isOpen]).toEqual([1, false]);
  });
});

describe("the socket API", () => {
  const frame = (method: string, params: object) => ({ id: "a", method, params });

  test("checks a signature over the sorted parameters, and shares the limits of REST", async () => {
    const credentials = { apiKey: "test_api_key", apiSecret: "test_secret" };
    const { socket } = venue({ credentials, rateLimits: true });
    const api = await socket("/ws-fapi/v1");
    const signature = "f16fe06d1f76a81dacdc99724747c78ab1d68bd5f39e550023c1909d5fd8a6d4";
    const params = { ...MARKET, quantity: "0.01", timestamp: NOW, apiKey: "test_api_key", signature };
    expect(await api.ask(frame("order.place", params))).toMatchObject([
      {
        id: "a",
        status: "200",
        result: { status: "NEW" },
        rateLimits: [{ count: "1" }, { count: "1" }, { count: "5" }],
      },
    ]);
    expect(await api.ask(frame("order.place", { ...params, quantity: "1" }))).toMatchObject([
      { status: "400", error: { code: "-1022" } },
    ]);
  });

  test("only an Ed25519 key logs on, and then needs no signature", async () => {
    const { privateKey } = generateKeyPairSync("ed25519");
    const text = `apiKey=simulator-key&timestamp=${NOW}`;
    const logon = (signature: string) =>
      frame("session.logon", { apiKey: "simulator-key", timestamp: NOW, signature });
    const plainKey = await venue().socket("/ws-fapi/v1");
    expect(await plainKey.ask(logon(hmac(text)))).toMatchObject([{ error: { code: "-4056" } }]);

    const apiSecret = String(privateKey.export({ type: "pkcs8", format: "pem" }));
    const { socket, sim } = venue({ credentials: { apiSecret } });
    const api = await socket("/ws-dapi/v1");
    const order = { ...MARKET, symbol: "BTCUSD_PERP", quantity: "1", timestamp: NOW };
    expect(await api.ask(frame("order.place", order))).toMatchObject([{ error: { code: "-1102" } }]);
    await api.ask(logon(sign(null, Buffer.from(text), privateKey).toString("base64")));
    expect(await api.ask(frame("algoOrder.place", order))).toMatchObject([{ error: { code: "-1020" } }]);
    sim.faults.next("error_after", { match: "order.place" });
    expect(await api.ask(frame("order.place", order))).toMatchObject([{ error: { code: "-1007" } }]);
    expect(sim.engine.fills()).toHaveLength(1);
  });
});
