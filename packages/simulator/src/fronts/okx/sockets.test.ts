import { expect, it } from "vitest";
import { BTC } from "../../client.fixture.js";
import { createSimulator, createVirtualTime, type SimulatorOptions } from "../../index.js";
import { limit, okxClient, order, PASSPHRASE, SWAP, sign } from "./client.fixture.js";

const BOOKS = { channel: "books", instId: SWAP };
const ORDERS = { channel: "orders", instType: "ANY" };

function stage(options: SimulatorOptions) {
  const time = createVirtualTime();
  const sim = createSimulator({ time, ...options });
  const loginFrame = (fields = {}) => {
    const timestamp = String(Math.floor(sim.engine.now() / 1000));
    const login = { apiKey: "simulator-key", passphrase: PASSPHRASE, timestamp };
    return { op: "login", args: [{ ...login, sign: sign(`${timestamp}GET/users/self/verify`), ...fields }] };
  };
  async function connect(name: string, ...args: object[]) {
    const socket: any = sim.openSocket(`ws://127.0.0.1:2/ws/v5/${name}`);
    const frames: any[] = [];
    socket.on("message", (data: Buffer) =>
      frames.push(String(data) === "pong" ? "pong" : JSON.parse(String(data))),
    );
    const heard = (ms = 5) => time.sleep(ms).then(() => frames.splice(0));
    const ask = (frame: object | string) => {
      socket.send(typeof frame === "string" ? frame : JSON.stringify(frame));
      return heard();
    };
    await heard();
    if (args.length > 0) {
      await ask(loginFrame());
      await ask({ op: "subscribe", args });
    }
    const rows = async (ms?: number) => (await heard(ms)).flatMap(({ data }) => data);
    return { ask, heard, rows, isOpen: () => socket.readyState === 1 };
  }
  return { sim, time, engine: sim.engine, call: okxClient(sim), connect, loginFrame };
}

function scene(
  name: string,
  play: (parts: ReturnType<typeof stage>) => Promise<void>,
  options: SimulatorOptions = {},
) {
  it(name, () => {
    const parts = stage(options);
    return parts.time.run(() => play(parts));
  });
}

scene("closes a socket after 30 silent seconds, unless it is pinged", async ({ connect }) => {
  const { ask, heard, isOpen } = await connect("public");
  await heard(29_000);
  expect(await ask("ping")).toEqual(["pong"]);
  await heard(29_000);
  expect(isOpen()).toBe(true);
  await heard(1100);
  expect(isOpen()).toBe(false);
});

scene("checks a login, and what each socket serves", async ({ sim, connect, loginFrame }) => {
  const { ask } = await connect("private");
  const code = async (frame: object | string) => (await ask(frame))[0].code;
  expect(await code({ op: "subscribe", args: [ORDERS] })).toBe("60011");
  expect(await code(loginFrame({ passphrase: "other" }))).toBe("60024");
  expect(await code(loginFrame({ timestamp: String(sim.engine.now()) }))).toBe("60004");
  expect(await code(loginFrame({ sign: "other" }))).toBe("60007");
  sim.faults.next("refuse_login");
  expect(await code(loginFrame())).toBe("60009");
  expect(await code(loginFrame())).toBe("0");
  expect(await code({ op: "subscribe", args: [BOOKS] })).toBe("60018");
  expect(await code({ op: "subscribe", args: [{ channel: "fills" }] })).toBe("64003");
  expect(await ask("{oops")).toMatchObject([
    { event: "error", code: "60012", msg: "Invalid request: {oops" },
  ]);
});

scene("chains a book by seqId, which shows a lost frame", async ({ sim, engine, connect }) => {
  const { ask, rows } = await connect("public");
  const [ack, snapshot] = await ask({ id: "1", op: "subscribe", args: [BOOKS] });
  expect(ack).toMatchObject({ id: "1", event: "subscribe", arg: BOOKS });
  expect(snapshot).toMatchObject({ action: "snapshot", data: [{ prevSeqId: -1, checksum: 0 }] });
  const take = (quantity: string) =>
    engine.placeOrder({ symbol: BTC, side: "buy", type: "market", quantity });
  take("1");
  const [update] = await rows();
  expect(update).toMatchObject({
    asks: [["60000.1", "0", "0", "0"]],
    bids: [],
    prevSeqId: snapshot.data[0].seqId,
  });
  sim.faults.next("lose_frame", { match: "books" });
  take("0.1");
  take("0.1");
  const [next] = await rows();
  expect(next.prevSeqId).not.toBe(update.seqId);
  const later = [];
  for (let turn = 0; turn < 5; turn++) later.push(...(await rows(25_000)), ...(await ask("ping")).slice(1));
  expect(later).toMatchObject([{ asks: [], bids: [], prevSeqId: next.seqId, seqId: next.seqId }]);
});

scene(
  "pushes tickers on change only, merges trades, and sends a candle before its ack",
  async ({ engine, connect }) => {
    const [open, business] = [await connect("public"), await connect("business")];
    const of = (...channels: string[]) => ({
      op: "subscribe",
      args: channels.map((channel) => ({ channel, instId: SWAP })),
    });
    expect(await open.ask(of("tickers", "trades"))).toMatchObject([
      { event: "subscribe" },
      { event: "subscribe" },
    ]);
    expect(await business.ask(of("candle1m"))).toMatchObject([
      { arg: { channel: "candle1m" }, data: [expect.any(Array)] },
      { event: "subscribe" },
    ]);
    const request = { symbol: BTC, side: "buy", type: "limit", quantity: "0.01", price: 59_000 } as const;
    for (const _ of [1, 2]) engine.placeOrder(request);
    engine.trade(BTC, { side: "sell", price: 59_000, quantity: "0.02" });
    expect(await open.rows()).toMatchObject([
      { sz: "2", count: "2", tradeId: engine.trades(BTC).at(-1)?.id },
      { vol24h: "2", volCcy24h: "0.02" },
    ]);
  },
);

scene("allows 480 requests an hour and 3 connections a second", async ({ connect }) => {
  const sockets = [];
  for (const _ of [1, 2, 3, 4]) sockets.push(await connect("public"));
  expect(sockets.map(({ isOpen }) => isOpen())).toEqual([true, true, true, false]);
  const answers = [];
  for (let sent = 0; sent < 481; sent++)
    answers.push(...(await sockets[0].ask({ op: "unsubscribe", args: [BOOKS] })));
  expect(answers.slice(-2)).toMatchObject([{ event: "unsubscribe" }, { code: "60014" }]);
});

scene(
  "gives a minute's notice of an upgrade",
  async ({ connect }) => {
    const { ask, heard, isOpen } = await connect("public");
    await ask({ op: "subscribe", args: [{ channel: "mark-price", instId: SWAP }] });
    expect(await heard(1000)).toMatchObject([{ event: "notice", code: "64008" }]);
    await heard(59_000);
    expect(isOpen()).toBe(true);
    await heard(1000);
    expect(isOpen()).toBe(false);
  },
  { upgradeAfterMs: 1000 },
);

scene("pushes each step of an order, with a fill in its row", async ({ engine, call, connect }) => {
  const { rows } = await connect("private", ORDERS);
  await call("POST trade/order", order({ sz: "150", tag: "mine" }));
  expect(await rows()).toMatchObject([
    { state: "live", avgPx: "0", tradeId: "", tag: "mine" },
    { state: "partially_filled", fillSz: "100", fillFee: "-33.000055", tradeId: engine.fills()[0]?.id },
    {
      state: "filled",
      fillSz: "50",
      accFillSz: "150",
      fillFee: "-16.500055",
      fee: "-49.50011",
      execType: "T",
    },
  ]);
  await call("POST trade/order", limit("60001", { ordType: "post_only" }));
  expect(await rows()).toMatchObject([{ state: "canceled", cancelSource: "31" }]);
  const ref = { instId: SWAP, clOrdId: "a" };
  await call("POST trade/order", limit("59000", ref));
  await call("POST trade/amend-order", { ...ref, newSz: "2", reqId: "r" });
  await call("POST trade/cancel-order", ref);
  expect(await rows()).toMatchObject([
    { sz: "1" },
    { sz: "2", amendResult: "0", reqId: "r" },
    { cancelSource: "1" },
  ]);
});

scene("tells the venue's trimming of an order from an amendment", async ({ call, connect }) => {
  const ref = { instId: SWAP, clOrdId: "close" };
  await call("POST trade/order", order({ sz: "3" }));
  await call("POST trade/order", limit("61000", { ...ref, side: "sell", reduceOnly: true }));
  const { rows } = await connect("private", ORDERS);
  await call("POST trade/amend-order", { ...ref, newSz: "3", reqId: "r" });
  await call("POST trade/order", order({ side: "sell" }));
  expect((await rows()).filter(({ clOrdId }) => clOrdId)).toMatchObject([
    { sz: "3", amendSource: "1", reqId: "r" },
    { sz: "2", amendSource: "4", reqId: "" },
  ]);
});

it("refuses an upgradeAfterMs that no timer can keep", () => {
  expect(() => createSimulator({ upgradeAfterMs: -1 })).toThrow(/upgradeAfterMs must be whole milliseconds/);
});

scene("merges changes of positions, and repeats a snapshot without flat rows", async ({ call, connect }) => {
  const { heard } = await connect("private", { channel: "positions", instType: "SWAP" });
  await call("POST trade/batch-orders", [order(), order({ side: "sell", sz: "3" })]);
  expect(await heard(60)).toMatchObject([
    { eventType: "event_update", arg: { uid: "100001" }, data: [{ pos: "-2" }] },
  ]);
  await call("POST trade/order", order({ sz: "2" }));
  expect(await heard(5000)).toMatchObject([
    { data: [{ pos: "0" }] },
    { eventType: "snapshot", lastPage: true, data: [] },
  ]);
});

for (const ordersMs of [0, 1000])
  scene(
    `pushes an oco on business and its child on private, ${ordersMs} ms late`,
    async ({ engine, call, connect }) => {
      engine.placeOrder({ symbol: BTC, side: "buy", type: "market", quantity: "0.02" });
      const algos = await connect("business", { channel: "orders-algo", instType: "ANY" });
      await algos.heard(ordersMs + 1);
      const orders = await connect("private", ORDERS);
      const stops = { tpTriggerPx: "61000", tpOrdPx: "-1", slTriggerPx: "59000", slOrdPx: "-1" };
      const { data } = await call("POST trade/order-algo", order({ ordType: "oco", side: "sell", ...stops }));
      const [{ algoId }] = data;
      if (ordersMs > 0) expect(await algos.rows(ordersMs - 10)).toEqual([]);
      expect(await algos.rows(20)).toMatchObject([{ algoId, state: "live", ...stops }]);
      engine.setPrice(BTC, 59_000);
      const fired = await algos.rows(ordersMs + 5);
      expect(fired).toMatchObject([{ algoId, state: "effective" }]);
      expect(await orders.rows()).toMatchObject([
        { state: "live" },
        { ordId: fired[0].ordId, algoId, state: "filled" },
      ]);
    },
    { lag: { ordersMs } },
  );

scene("takes orders by instIdCode alone", async ({ sim, engine, call, connect, loginFrame }) => {
  const [{ instIdCode }] = (await call("GET public/instruments", { instType: "SWAP", instId: SWAP })).data;
  const { ask } = await connect("private");
  const frame = { id: "7", op: "order", args: [order({ instId: "ETH-USDT-SWAP", instIdCode })] };
  expect(await ask(frame)).toMatchObject([{ id: "7", code: "60011" }]);
  await ask(loginFrame());
  expect(await ask({ ...frame, args: [order()] })).toMatchObject([{ code: "50014" }]);
  expect(await ask({ ...frame, expTime: String(engine.now() - 1) })).toMatchObject([{ code: "50036" }]);
  expect(await ask(frame)).toMatchObject([{ id: "7", op: "order", code: "0", data: [{ sCode: "0" }] }]);
  sim.faults.next("error_after");
  expect(await ask({ ...frame, op: "batch-orders" })).toMatchObject([{ code: "64007" }]);
  expect(engine.orders()).toMatchObject([{ symbol: BTC }, { symbol: BTC }]);
});
