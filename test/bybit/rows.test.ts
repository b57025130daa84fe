import { describe, expect, it } from "vitest";
import { tap } from "../decoders/tap.js";
import { plain } from "../native/stub.js";
import { collect } from "../streams/support.js";
import { failureOf, INVERSE, LINEAR } from "../support.js";
import { listing, openBybit } from "./support.js";

const buy = { symbol: INVERSE, side: "buy", type: "market", quantity: 100 } as const;
const bid = { ...buy, type: "limit", price: 50_000 } as const;
const changing =
  (changes: object) =>
  ({ result }: any) => {
    for (const row of result.list) Object.assign(row, changes);
  };

describe("an order", () => {
  it.each([
    [{ orderType: "Block trade-Limit" }, { type: "limit", price: "50000" }],
    [{ orderType: "Block trade Roll Back" }, { type: "market" }],
    [{ orderType: "UNKNOWN" }, { type: "market" }],
    [{ timeInForce: "RPI" }, { timeInForce: "post_only" }],
    [{ stopOrderType: "TrailingProfit" }, { positionStop: "trailing_stop" }],
    [{ stopOrderType: "MmRateClose" }, { positionStop: "stop_loss" }],
  ])("with %o is read from history and from a push", async (changes, expected) => {
    const { exchange, engine, edit, meddling, run, pass, skipped } = await openBybit();
    meddling.garble = (frame) =>
      frame.topic === "order" ? { ...frame, data: [{ ...frame.data[0], ...changes }] } : undefined;
    const pushed = collect(exchange.watchOrders());
    await pass(1000);
    engine.cancelOrder({ id: engine.placeOrder(bid).id });
    await pass(1000);
    edit("/v5/order/history", changing(changes));
    expect(plain(await run(exchange.getOrderHistory()))).toMatchObject([expected]);
    expect(plain(pushed.values)).toMatchObject([expected, expected]);
    expect([pushed.error, skipped()]).toEqual([undefined, []]);
  });
});

describe("an execution", () => {
  async function fillsWith(changes: object) {
    const { exchange, engine, edit, run } = await openBybit();
    engine.placeOrder(buy);
    edit("/v5/execution/list", changing({ execId: "e1", ...changes }));
    return run(exchange.getFills());
  }

  it.each(["Delivery", "Settle", "CorporateAction"])("of the type %s needs no order", async (execType) => {
    expect(await fillsWith({ execType, orderId: "" })).toMatchObject([{ id: "e1", orderId: "e1" }]);
  });

  it("that settles a session is no fill", async () => {
    expect(await fillsWith({ execType: "SessionSettlePnL" })).toEqual([]);
  });
});

it("reads a close that no order made", async () => {
  const { exchange, engine, run } = await openBybit();
  engine.placeOrder(buy);
  engine.delistMarket(INVERSE);
  expect(plain(await run(exchange.getClosedPnl()))).toMatchObject([
    { id: expect.stringMatching(/^BTCUSD:\d+$/), side: "long", quantity: "100" },
  ]);
});

it("counts a legacy order as open while its cancel is pending", async () => {
  const { exchange, engine, edit, run } = await openBybit("bybit-legacy");
  engine.placeOrder(bid);
  edit("/open-api/order/list", ({ result }, query) => {
    const isAsked = query.get("order_status")?.split(",").includes("PendingCancel");
    result.data = isAsked
      ? result.data.map((row: object) => ({ ...row, order_status: "PendingCancel" }))
      : [];
  });
  expect(await run(exchange.getOpenOrders())).toMatchObject([{ status: "canceling" }]);
});

it("leaves what is borrowed out of a balance", async () => {
  const { exchange, stub, run } = await openBybit();
  const margins = { totalOrderIM: "0", totalPositionIM: "300" };
  const coin = { coin: "USDT", walletBalance: "5000", spotBorrow: "4000", equity: "1000", ...margins };
  stub("/v5/account/wallet-balance", () => listing([{ coin: [coin] }]));
  expect(plain(await run(exchange.getAccount())).balances).toMatchObject([
    { total: "1000", available: "700", equity: "1000" },
  ]);
});

it.each([
  [{ funding: "-2", cashFlow: "500", change: "498" }, ["funding -2", "trade 500"]],
  [{ funding: "-2", cashFlow: "2", change: "0" }, ["funding -2", "trade 2"]],
  [{ funding: "-2", cashFlow: "0", change: "-2" }, ["funding -2"]],
  [{ funding: "", cashFlow: "500", change: "500" }, ["trade 500"]],
  [{ type: "BONUS_TRANSFER_OUT", change: "-5" }, ["transfer -5"]],
  [{ type: "INTEREST", change: "-1" }, ["other -1"]],
])("books the log row %o as %o", async (fields, expected) => {
  const { exchange, engine, stub, run } = await openBybit();
  const row = {
    id: "1",
    type: "SETTLEMENT",
    category: "linear",
    symbol: "BTCPERP",
    currency: "USDC",
    ...fields,
  };
  stub("/v5/account/transaction-log", () => listing([{ ...row, transactionTime: String(engine.now() - 1) }]));
  const entries = await run(exchange.getLedger({ wallet: "trading" }));
  expect(entries.map(({ type, amount }) => `${type} ${amount}`)).toEqual(expected);
});

describe("one row that cannot be read", () => {
  it.each([
    ["order", "watchOrders", { orderId: "bad", symbol: "BTCUSD" }],
    ["execution", "watchFills", { execId: "bad", symbol: "BTCUSD" }],
    ["position", "watchPositions", { symbol: "bad" }],
    ["wallet", "watchAccount", { coin: [{ coin: "bad" }] }],
    ["publicTrade.BTCUSD", "watchTrades", { i: "bad" }],
  ])("in a frame of %s is reported, and the others arrive", async (topic, watch, bad) => {
    const { exchange, engine, meddling, events, pass, skipped } = await openBybit();
    meddling.garble = (frame) =>
      frame.topic === topic ? { ...frame, data: [bad, ...frame.data] } : undefined;
    const stream = collect((exchange as any)[watch](watch === "watchTrades" ? INVERSE : undefined));
    await pass(1000);
    for (let count = 0; count < 20; count++) {
      const before = stream.values.length;
      engine.placeOrder(buy);
      await pass(1000);
      expect(stream.values.length).toBeGreaterThan(before);
    }
    expect(stream.error).toBeUndefined();
    expect(skipped()[0]).toMatch(new RegExp(`^${topic}: .*"bad"`));
    expect(events).not.toContainEqual(expect.objectContaining({ state: "resubscribing" }));
  });

  it.each([
    ["bybit", "/v5/execution/list", "getFills", (body: any) => body.result.list],
    ["bybit", "/v5/order/history", "getOrderHistory", (body: any) => body.result.list],
    ["bybit", "/v5/order/realtime", "getOpenOrders", (body: any) => body.result.list],
    ["bybit-legacy", "/v2/private/execution/list", "getFills", (body: any) => body.result.trade_list],
    ["bybit-legacy", "/open-api/order/list", "getOrderHistory", (body: any) => body.result.data],
    ["bybit-legacy", "/open-api/order/list", "getOpenOrders", (body: any) => body.result.data],
  ] as const)("on %s fails %s, unless %s may leave it out", async (name, path, method, rowsIn) => {
    const tapped = tap(name);
    const { exchange, engine, edit, run } = await openBybit(name, { config: { venue: tapped.venue } });
    for (const order of [bid, bid, buy, buy]) engine.placeOrder(order);
    edit(path, (body) => Object.assign(rowsIn(body)[0] ?? {}, { side: "Sideways" }));
    const market = exchange.market(INVERSE);
    const scope =
      method === "getOpenOrders"
        ? market
        : { market, since: engine.now() - 9000, until: engine.now() + 9000 };
    const read = (call: object): Promise<any> => run((tapped.adapter[method] as any)(scope, call));
    expect((await read({})).left.kind).toBe("bad_reply");
    const errors: Error[] = [];
    const { right } = await read({ onUnreadable: (error: Error) => errors.push(error) });
    expect(errors).toMatchObject([{ message: expect.stringContaining("side") }]);
    expect(right).toHaveLength(name === "bybit-legacy" && method === "getOrderHistory" ? 3 : 1);
  });

  it("does not keep the legacy API's other triggers from being canceled", async () => {
    const tapped = tap("bybit-legacy");
    const { exchange, engine, edit, run } = await openBybit("bybit-legacy", {
      config: { venue: tapped.venue },
    });
    const stop = { ...buy, trigger: { price: 70_000, direction: "rising" } } as const;
    const [, odd] = [stop, stop, bid].map((order) => engine.placeOrder(order));
    edit("/open-api/stop-order/list", ({ result }) => Object.assign(result.data[0], { side: "Sideways" }));
    const canceled: any = await run(tapped.adapter.cancelAllOrders(exchange.market(INVERSE), {}));
    expect(canceled.left.kind).toBe("bad_reply");
    expect(engine.openOrders().map(({ id }) => id)).toEqual([odd!.id]);
  });
});

describe.each([{ side: "" }, { avgPrice: "0", entryPrice: "0" }])("an open position with %o", (changes) => {
  it("is an error, and is never shown as flat", async () => {
    const { exchange, engine, edit, meddling, run, pass, skipped } = await openBybit();
    const open = { ...buy, symbol: LINEAR, quantity: "0.1" };
    engine.placeOrder(open);
    const stream = collect(exchange.watchPositions());
    await pass(1000);
    edit("/v5/position/list", changing(changes));
    meddling.garble = (frame) =>
      frame.topic === "position" ? { ...frame, data: [{ ...frame.data[0], ...changes }] } : undefined;
    engine.placeOrder(open);
    await pass(60_000);
    expect((await run(failureOf(exchange.getPositions()))).kind).toBe("bad_reply");
    expect(stream.values.map((legs) => legs.length)).toEqual([1]);
    expect([stream.error, skipped().length > 0]).toEqual([undefined, true]);
  });
});
