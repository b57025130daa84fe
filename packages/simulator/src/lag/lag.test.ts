import { describe, expect, test } from "vitest";
import {
  authFrame,
  BTC,
  futuresClient,
  INVERSE,
  legacyClient,
  NOW,
  still,
  v5Client,
} from "../client.fixture.js";
import {
  createSimulator,
  createVirtualTime,
  type Lag,
  type Simulator,
  type SimulatorOptions,
} from "../index.js";

const LAG = { ordersMs: 1000, positionsMs: 3000 };

function late(lag: Lag = LAG, options: SimulatorOptions = {}) {
  const time = createVirtualTime({ start: NOW });
  const sim = createSimulator({ time, lag, rateLimits: false, ...options });
  /** Goes on to some milliseconds after the start. */
  const at = (ms: number) => time.run(time.sleep(ms - time.clock.monotonic()));
  return { sim, engine: sim.engine, at };
}

/** One front's calls on 100 dollars of the inverse market. A write gives the venue's code. */
interface Calls {
  noSuchOrder: string;
  place(price?: number): Promise<string>;
  cancel(id: string): Promise<string>;
  cancelAll(): Promise<unknown>;
  isKnown(id: string): Promise<boolean>;
  lists(): Promise<{ open: number; finished: number; fills: number }>;
  holdings(): Promise<{ size: number; wallet: number }>;
}

const FRONTS: Record<string, (sim: Simulator) => Calls> = {
  bybit(sim) {
    const v5 = (call: string, params = {}) =>
      v5Client(sim)(call, { category: "inverse", symbol: "BTCUSD", ...params });
    const list = async (path: string, params = {}) => (await v5(`GET ${path}`, params)).result.list;
    return {
      noSuchOrder: "110001",
      async place(price) {
        const order = {
          side: "Buy",
          qty: "100",
          orderType: price ? "Limit" : "Market",
          price: price?.toString(),
        };
        return (await v5("POST order/create", order)).result.orderId;
      },
      cancel: async (orderId) => String((await v5("POST order/cancel", { orderId })).retCode),
      cancelAll: () => v5("POST order/cancel-all"),
      isKnown: async (orderId) => (await list("order/realtime", { orderId })).length > 0,
      lists: async () => ({
        open: (await list("order/realtime")).length,
        finished: (await list("order/history")).length,
        fills: (await list("execution/list")).length,
      }),
      holdings: async () => ({
        size: Number((await list("position/list"))[0].size),
        wallet: Number(
          (await list("account/wallet-balance", { accountType: "UNIFIED" }))[0].coin[0].walletBalance,
        ),
      }),
    };
  },
  "bybit-legacy"(sim) {
    const legacy = (call: string, params = {}) => legacyClient(sim)(call, { symbol: "BTCUSD", ...params });
    const read = async (path: string, params = {}) => (await legacy(`GET ${path}`, params)).result;
    return {
      noSuchOrder: "20001",
      async place(price) {
        const terms = price ? { order_type: "Limit", price } : { order_type: "Market" };
        const order = { side: "Buy", qty: 100, time_in_force: "GoodTillCancel", ...terms };
        return (await legacy("POST /v2/private/order/create", order)).result.order_id;
      },
      cancel: async (order_id) => (await legacy("POST /v2/private/order/cancel", { order_id })).ret_code,
      cancelAll: () => legacy("POST /v2/private/order/cancelAll"),
      isKnown: async (order_id) => (await read("/v2/private/order", { order_id })) !== null,
      lists: async () => ({
        open: (await read("/open-api/order/list", { order_status: "New" })).data.length,
        finished: (await read("/open-api/order/list", { order_status: "Filled,Cancelled" })).data.length,
        fills: (await read("/v2/private/execution/list")).trade_list?.length ?? 0,
      }),
      holdings: async () => ({
        size: Number((await read("/v2/private/position/list")).size),
        wallet: Number((await read("/v2/private/wallet/balance", { coin: "BTC" })).BTC.wallet_balance),
      }),
    };
  },
  futuresopenapi(sim) {
    const futures = (call: string, params = {}) =>
      futuresClient(sim)(call, { contractName: "E-BTC-USD", ...params }, { "futures-version": "101" });
    const count = async (call: string) => (await futures(call)).length ?? 0;
    return {
      noSuchOrder: "-2013",
      async place(price) {
        const order = { side: "BUY", open: "OPEN", positionType: 1, volume: 10, price };
        return (await futures("POST order", { ...order, type: price ? "LIMIT" : "MARKET" })).orderId;
      },
      cancel: async (orderId) => (await futures("POST cancel", { orderId })).code ?? "0",
      cancelAll: () => futures("POST cancel_all"),
      isKnown: async (orderId) => (await futures("GET order", { orderId })).orderId === orderId,
      lists: async () => ({
        open: await count("GET openOrders"),
        finished: await count("POST orderHistorical"),
        fills: await count("GET myTrades"),
      }),
      async holdings() {
        const [row] = (await futures("GET account")).account;
        return {
          size: 10 * (row.positionVos[0]?.positions[0].volume ?? 0),
          wallet: Number(row.accountNormal),
        };
      },
    };
  },
};

describe.each(Object.entries(FRONTS))("%s with a lag", (_, callsOn) => {
  test("an acknowledged order cannot be canceled until it is in the book, and is listed after ordersMs", async () => {
    const { sim, engine, at } = late();
    const calls = callsOn(sim);
    const id = await calls.place(50_000);
    await at(499);
    expect(await calls.cancel(id)).toBe(calls.noSuchOrder);
    await calls.cancelAll();
    expect([engine.order({ id })?.status, engine.isArriving(id)]).toEqual(["open", true]);
    await at(999);
    expect([engine.isArriving(id), await calls.isKnown(id), (await calls.lists()).open]).toEqual([
      false,
      false,
      0,
    ]);
    await at(1000);
    expect([await calls.isKnown(id), (await calls.lists()).open]).toEqual([true, 1]);

    expect(await calls.cancel(id)).toBe("0");
    await at(1999);
    expect(await calls.lists()).toEqual({ open: 1, finished: 0, fills: 0 });
    await at(2000);
    expect(await calls.lists()).toEqual({ open: 0, finished: 1, fills: 0 });
  });

  test("a fill shows after ordersMs, and its position and fee after positionsMs", async () => {
    const { sim, engine, at } = late();
    const calls = callsOn(sim);
    await calls.place();
    expect(engine.fills()).toHaveLength(0);
    await at(999);
    expect(engine.fills()).toHaveLength(1);
    expect(await calls.lists()).toEqual({ open: 0, finished: 0, fills: 0 });
    await at(1000);
    expect(await calls.lists()).toEqual({ open: 0, finished: 1, fills: 1 });
    await at(2999);
    expect(await calls.holdings()).toEqual({ size: 0, wallet: 100 });
    await at(3000);
    // The fee is 100 / 60000.1 * 0.00055 = 0.00000092.
    expect(await calls.holdings()).toEqual({ size: 100, wallet: 99.99999908 });
  });

  test("once the lag has passed, reads are those of a venue without one", async () => {
    const { sim, at } = late();
    const prompt = still();
    for (const { engine } of [sim, prompt]) {
      for (const price of [59_990, 59_980, 50_000])
        engine.placeOrder({ symbol: INVERSE, side: "buy", type: "limit", quantity: 100, price });
      engine.setPrice(INVERSE, 59_000);
      engine.settleFunding(INVERSE);
    }
    await at(3000);
    const read = async (calls: Calls) => [await calls.lists(), await calls.holdings()];
    expect(await read(callsOn(sim))).toEqual(await read(callsOn(prompt)));
  });
});

const ORDER = {
  category: "linear",
  symbol: "BTCUSDT",
  side: "Buy",
  orderType: "Limit",
  qty: "1",
  price: "50000",
};

test("a duplicate, a bad value and a lack of funds are refused at once", async () => {
  // Each order needs 5000 of margin and 27.5 for the fee.
  const { sim, engine, at } = late(LAG, { balances: { USDT: 11_000 } });
  const code = async (call: string, changes: object) =>
    (await v5Client(sim)(`POST order/${call}`, { ...ORDER, ...changes })).retCode;
  expect(await code("create", { orderLinkId: "a" })).toBe(0);
  expect(await code("create", { orderLinkId: "a" })).toBe(110072);
  expect(await code("amend", { orderLinkId: "a", price: "49000" })).toBe(110001);
  expect(await code("create", { qty: "0.0001" })).toBe(10001);
  expect(await code("create", { orderLinkId: "b" })).toBe(0);
  expect(await code("create", { orderLinkId: "c" })).toBe(110007);
  await at(500);
  expect(engine.orders().map(({ status }) => status)).toEqual(["open", "open"]);
  expect(String(engine.balance("USDT").available)).toBe("1000");
});

test("a close whose position goes while it is on its way is rejected, and opens nothing", async () => {
  const { sim, engine, at } = late();
  engine.placeOrder({ symbol: BTC, side: "buy", type: "market", quantity: 1 });
  const close = { ...ORDER, side: "Sell", orderType: "Market", reduceOnly: true };
  for (const _ of [1, 2]) await v5Client(sim)("POST order/create", close);
  await at(500);
  expect(engine.orders().map(({ status }) => status)).toEqual(["filled", "filled", "rejected"]);
  expect(engine.positions()).toEqual([]);
});

test("a trigger that the price passes on its way fires when it arrives", async () => {
  const { sim, engine, at } = late();
  await v5Client(sim)("POST order/create", {
    ...ORDER,
    orderType: "Market",
    triggerPrice: "61000",
    triggerDirection: 1,
  });
  engine.setPrice(BTC, 62_000);
  expect(engine.orders()[0]?.status).toBe("untriggered");
  await at(500);
  expect(engine.orders()[0]?.status).toBe("filled");
});

test("a V5 position carries the time and the mark of the state that it shows", async () => {
  const { sim, engine, at } = late();
  const row = async () => (await v5Client(sim)("GET position/list", ORDER)).result.list[0];
  await at(100);
  engine.placeOrder({ symbol: BTC, side: "buy", type: "market", quantity: 1 });
  await at(200);
  engine.setPrice(BTC, 61_000);
  await at(300);
  engine.placeOrder({ symbol: BTC, side: "sell", type: "market", quantity: 1 });
  await at(3099);
  expect(await row()).toMatchObject({ size: "0", updatedTime: "0", seq: -1 });
  await at(3100);
  expect(await row()).toMatchObject({ size: "1", updatedTime: String(NOW + 100), markPrice: "60000" });
  await at(3200);
  expect(await row()).toMatchObject({ size: "1", markPrice: "61000", unrealisedPnl: "999.9" });
  await at(3300);
  expect(await row()).toMatchObject({ size: "0", updatedTime: String(NOW + 300) });
});

test.each([
  [undefined, { execution: 1101, position: 3101 }],
  [0, { execution: 601, position: 601 }],
  [700, { execution: 801, position: 801 }],
])("with pushesMs %s, pushes of a fill come at %o", async (pushesMs, expected) => {
  const { sim, engine, at } = late({ ...LAG, pushesMs });
  const socket = sim.openSocket("ws://127.0.0.1:2/v5/private");
  const firstAt: Record<string, number> = {};
  socket.on("open", () => {
    socket.send(JSON.stringify(authFrame(sim)));
    socket.send(JSON.stringify({ op: "subscribe", args: ["execution", "position"] }));
  });
  socket.on("message", (text) => {
    const { topic, data } = JSON.parse(String(text));
    if (data?.[0].execQty === "1" || data?.[0].size === "1") firstAt[topic] ??= engine.now() - NOW;
  });
  await at(100);
  await v5Client(sim)("POST order/create", { ...ORDER, orderType: "Market" });
  await at(5000);
  expect(firstAt).toEqual(expected);
});

test("advancing the engine lets the lag pass, and a skewed clock does not", async () => {
  const { sim, engine } = late();
  const calls = (FRONTS.bybit as (sim: Simulator) => Calls)(sim);
  await calls.place();
  sim.faults.skewClock(60_000);
  expect((await calls.holdings()).size).toBe(0);
  engine.advance(3000);
  expect((await calls.holdings()).size).toBe(100);
});

test("a bad lag is refused by name", () => {
  const create = (lag: any) => () => createSimulator({ lag });
  expect(create(500)).toThrow("lag must be an object such as");
  expect(create({ orderMs: 1 })).toThrow("lag has no field orderMs. The fields are: ordersMs,");
  expect(create({ positionsMs: -1 })).toThrow("lag.positionsMs must be whole milliseconds from 0");
  expect(create({ ordersMs: "500" })).toThrow('not "500".');
  expect(() => createSimulator({ latencyMs: [5, 1] })).toThrow("latencyMs must be");
});
