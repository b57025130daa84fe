import { describe, expect, test } from "vitest";
import { BTC, INVERSE, NOW, plain } from "../../client.fixture.js";
import { BUY, MARKET, STOP, venue } from "./client.fixture.js";

const symbol = "BTCUSDT";
const SELL = { ...BUY, side: "SELL", price: "61000" };
const CLOSE = { ...STOP, quantity: undefined, closePosition: true };

describe("orders", () => {
  test("an id is a bare number beyond 2^53, and only reads give a time and an average", async () => {
    const { request, fapi, engine } = venue();
    const text = await (await request("fapi", "POST order", MARKET)).text();
    const orderId = engine.orders()[0]?.id;
    expect(text).toContain(`"orderId":${orderId},`);
    expect(Number.isSafeInteger(Number(orderId))).toBe(false);
    expect(JSON.parse(text)).toMatchObject({
      status: "NEW",
      executedQty: "0",
      timeInForce: "GTC",
      price: "0",
    });
    expect(text).not.toMatch(/avgPrice|cumQuote|"time"/);
    const row = await fapi("GET order", { symbol, orderId });
    expect(row).toMatchObject({
      status: "FILLED",
      avgPrice: "60000.1",
      cumQuote: "30000.05",
      time: String(NOW),
    });
    expect(await fapi("GET order", { symbol, origClientOrderId: row.clientOrderId })).toEqual(row);
    expect(await fapi("GET order", { symbol: "ETHUSDT", orderId })).toMatchObject({ code: "-2013" });
    expect(await fapi("DELETE order", { symbol, orderId })).toMatchObject({ code: "-2011" });
  });

  test("RESULT gives an immediate order's final state", async () => {
    const { fapi } = venue({ lag: { ordersMs: 500 } });
    const order = {
      ...BUY,
      timeInForce: "IOC",
      price: "60000.1",
      quantity: "1.5",
      newOrderRespType: "RESULT",
    };
    expect(await fapi("POST order", order)).toMatchObject({ status: "EXPIRED", executedQty: "1" });
  });

  test.each([
    [{ timeInForce: "GTX", price: "60000.1" }, "-5022"],
    [{ timeInForce: "FOK", price: "60000.1", quantity: "1.001" }, "-5021"],
    [{ type: "STOP_MARKET" }, "-4120"],
    [{ type: "MARKET" }, "-1106"],
    [{ timeInForce: undefined }, "-1102"],
    [{ quantity: "0.0001" }, "-1111"],
    [{ price: "59000.05" }, "-4014"],
    [{ price: "63000.1" }, "-4016"],
    [{ side: "SELL", price: "56999.9" }, "-4024"],
    [{ price: "100", quantity: "0.001" }, "-4164"],
    [{ quantity: "500" }, "-2019"],
    [{ reduceOnly: true }, "-2022"],
    [{ positionSide: "LONG" }, "-4061"],
    [{ newClientOrderId: "a b" }, "-4015"],
  ])("%o is refused as %s, with no record and no event", async (changes, code) => {
    const { fapi, engine } = venue({ lag: { ordersMs: 100 } });
    const events: unknown[] = [];
    engine.subscribe((event) => events.push(event));
    expect(await fapi("POST order", { ...BUY, ...changes })).toEqual({
      code,
      msg: expect.stringMatching(/\w/),
    });
    expect([engine.orders(), events]).toEqual([[], []]);
  });

  test("a client id is taken only while its order is open", async () => {
    const { fapi, engine } = venue();
    const named = { newClientOrderId: "mine" };
    await fapi("POST order", { ...BUY, ...named });
    expect(await fapi("POST order", { ...MARKET, ...named })).toMatchObject({ code: "-4116" });
    await fapi("DELETE order", { symbol, origClientOrderId: "mine" });
    await fapi("POST order", { ...MARKET, ...named });
    await fapi("POST order", { ...MARKET, ...named });
    expect(plain(engine.positions())).toMatchObject([{ quantity: "1" }]);
  });

  test("hedge mode needs positionSide, forbids reduceOnly, and reports it on a closing order", async () => {
    const { fapi, engine } = venue({ positionMode: "hedge" });
    const long = { ...MARKET, positionSide: "LONG" };
    expect(await fapi("POST order", MARKET)).toMatchObject({ code: "-4061" });
    expect(await fapi("POST order", { ...long, reduceOnly: false })).toMatchObject({ code: "-1106" });
    await fapi("POST order", long);
    expect(await fapi("POST order", { ...long, side: "SELL" })).toMatchObject({
      reduceOnly: true,
      positionSide: "LONG",
    });
    expect(engine.positions()).toEqual([]);
  });

  test("COIN-M takes whole contracts", async () => {
    const { dapi, engine } = venue();
    const order = { ...MARKET, symbol: "BTCUSD_PERP" };
    expect(await dapi("POST order", order)).toMatchObject({ code: "-1111" });
    expect(await dapi("POST order", { ...order, quantity: 3 })).toMatchObject({
      origQty: "3",
      pair: "BTCUSD",
    });
    expect(plain(engine.positions(INVERSE))).toMatchObject([{ quantity: "300" }]);
  });

  test("an amendment gives the new total, and cancels if that has filled or a post-only order would cross", async () => {
    const { fapi, engine } = venue();
    const amend = (orderId: string, changes = {}) => fapi("PUT order", { ...BUY, orderId, ...changes });
    const { orderId } = await fapi("POST order", BUY);
    engine.trade(BTC, { side: "sell", price: 59_000, quantity: "0.2" });
    expect(await amend(orderId)).toMatchObject({ code: "-5027" });
    expect(await amend(orderId, { price: undefined })).toMatchObject({ code: "-1102" });
    expect(await amend(orderId, { quantity: "0.3" })).toMatchObject({
      origQty: "0.3",
      status: "PARTIALLY_FILLED",
    });
    expect(await amend(orderId, { quantity: "0.2" })).toMatchObject({
      status: "CANCELED",
      executedQty: "0.2",
    });
    const maker = await fapi("POST order", { ...BUY, timeInForce: "GTX" });
    expect(await amend(maker.orderId, { price: "60001" })).toMatchObject({
      status: "CANCELED",
      executedQty: "0",
    });
  });

  test("a self-trade expires the maker", async () => {
    const { fapi } = venue();
    const maker = await fapi("POST order", { ...SELL, price: "60000" });
    const taker = await fapi("POST order", MARKET);
    expect(await fapi("GET order", { symbol, orderId: maker.orderId })).toMatchObject({
      status: "EXPIRED_IN_MATCH",
    });
    expect(await fapi("GET order", { symbol, orderId: taker.orderId })).toMatchObject({ status: "FILLED" });
  });

  test("reduce-only orders ahead count against the position", async () => {
    const { fapi } = venue();
    await fapi("POST order", MARKET);
    await fapi("POST order", { ...SELL, reduceOnly: true });
    expect(await fapi("POST order", { ...SELL, reduceOnly: true })).toMatchObject({ code: "-2022" });
    expect(await fapi("POST order", { ...SELL, reduceOnly: true, price: "60500" })).toMatchObject({
      status: "NEW",
    });
  });

  test("a batch pairs its replies by index, and has a cap", async () => {
    const { fapi } = venue();
    const send = (orders: object[], method = "POST") =>
      fapi(`${method} batchOrders`, { batchOrders: JSON.stringify(orders) });
    const rows = await send([{ ...BUY, reduceOnly: "true" }, BUY]);
    expect(rows).toMatchObject([{ code: "-2022", msg: "ReduceOnly Order is rejected." }, { status: "NEW" }]);
    const { orderId } = rows[1];
    expect(await send([{ ...BUY, orderId, price: "58000" }], "PUT")).toMatchObject([{ price: "58000" }]);
    expect(await send(Array(6).fill(BUY))).toMatchObject({ code: "-4082" });
    expect(await fapi("DELETE batchOrders", { symbol, orderIdList: `[1,${orderId}]` })).toMatchObject([
      { code: "-2011" },
      { orderId, status: "CANCELED" },
    ]);
  });

  test("the countdown restarts with each call, stops at 0, and spares algo orders and other symbols", async () => {
    const { fapi, engine, pass } = venue();
    const count = (countdownTime: number) => fapi("POST countdownCancelAll", { symbol, countdownTime });
    await fapi("POST order", BUY);
    await fapi("POST order", { ...BUY, symbol: "ETHUSDT", price: "2900" });
    await fapi("POST algoOrder", STOP);
    await count(1000);
    await count(0);
    await pass(2000);
    expect(await count(1000)).toEqual({ symbol, countdownTime: "1000" });
    await pass(900);
    await count(1000);
    await pass(900);
    expect(engine.openOrders()).toHaveLength(3);
    await pass(101);
    expect(engine.openOrders()).toMatchObject([{ symbol: "ETH/USDT:USDT" }, { status: "untriggered" }]);
  });

  test("a GTD order expires on its second", async () => {
    const { fapi, pass } = venue();
    const order = { ...BUY, timeInForce: "GTD" };
    expect(await fapi("POST order", { ...order, goodTillDate: NOW + 600_000 })).toMatchObject({
      code: "-1130",
    });
    const { orderId } = await fapi("POST order", { ...order, goodTillDate: NOW + 700_500 });
    await pass(700_001);
    expect(await fapi("GET order", { symbol, orderId })).toMatchObject({
      status: "EXPIRED",
      timeInForce: "GTD",
    });
  });

  test("with lag, a placed order is not found at first", async () => {
    const { fapi, pass } = venue({ lag: { ordersMs: 400 } });
    const { orderId } = await fapi("POST order", BUY);
    expect(await fapi("DELETE order", { symbol, orderId })).toMatchObject({ code: "-2011" });
    await pass(399);
    expect(await fapi("GET order", { symbol, orderId })).toMatchObject({ code: "-2013" });
    await pass(1);
    expect(await fapi("GET openOrders")).toMatchObject([{ orderId }]);
  });
});

describe("algo orders", () => {
  test("live in their own book until they fire, and then make an order with a new id", async () => {
    const { fapi, dapi, engine } = venue();
    const { algoId } = await fapi("POST algoOrder", {
      ...STOP,
      type: "STOP",
      price: "59500",
      clientAlgoId: "mine",
    });
    await fapi("DELETE allOpenOrders", { symbol });
    expect([
      await fapi("GET openOrders"),
      await fapi("GET allOrders"),
      await dapi("GET openAlgoOrders"),
    ]).toEqual([[], [], []]);
    expect(await fapi("GET order", { symbol, origClientOrderId: "mine" })).toMatchObject({ code: "-2013" });
    expect(await fapi("DELETE order", { symbol, orderId: algoId })).toMatchObject({ code: "-2011" });
    expect(await fapi("GET openAlgoOrders")).toMatchObject([
      { algoId, algoStatus: "NEW", actualOrderId: "" },
    ]);

    engine.setPrice(BTC, 59_000);
    const { algoStatus, actualOrderId: orderId } = await fapi("GET algoOrder", { clientAlgoId: "mine" });
    expect(algoStatus).toBe("TRIGGERED");
    expect(orderId).not.toBe(algoId);
    expect(await fapi("GET openOrders")).toMatchObject([{ orderId, clientOrderId: "mine", type: "LIMIT" }]);
    expect(await fapi("GET order", { symbol, orderId: algoId })).toMatchObject({ code: "-2013" });
    expect(await fapi("DELETE algoOrder", { algoId })).toMatchObject({ code: "-2011" });
    await fapi("DELETE order", { symbol, orderId });
    expect(await fapi("GET allAlgoOrders", { symbol })).toMatchObject([
      { algoStatus: "FINISHED", actualQty: "0" },
    ]);
  });

  test.each([
    ["BUY", "STOP_MARKET", 61_000],
    ["SELL", "STOP_MARKET", 59_000],
    ["BUY", "TAKE_PROFIT_MARKET", 59_000],
    ["SELL", "TAKE_PROFIT_MARKET", 61_000],
  ])("%s %s waits for %d, and is refused on the other side", async (side, type, triggerPrice) => {
    const { fapi, engine } = venue();
    const order = { ...STOP, side, type, workingType: "MARK_PRICE" };
    expect(await fapi("POST algoOrder", { ...order, triggerPrice: 120_000 - triggerPrice })).toMatchObject({
      code: "-2021",
    });
    expect(await fapi("POST algoOrder", { ...order, triggerPrice })).toMatchObject({ orderType: type });
    engine.setPrice(BTC, 60_000, { mark: triggerPrice });
    expect(await fapi("GET userTrades", { symbol })).toMatchObject([
      { side, orderId: engine.orders()[0]?.fired?.id },
    ]);
  });

  test("closePosition needs a position, takes all of it, and has no twin", async () => {
    const { fapi, engine } = venue();
    expect(await fapi("POST algoOrder", CLOSE)).toMatchObject({ code: "-4509" });
    await fapi("POST order", MARKET);
    expect(await fapi("POST algoOrder", CLOSE)).toMatchObject({ quantity: "0", closePosition: true });
    expect(await fapi("POST algoOrder", CLOSE)).toMatchObject({ code: "-4130" });
    expect(await fapi("POST algoOrder", { ...CLOSE, quantity: 1 })).toMatchObject({ code: "-4137" });
    await fapi("POST order", MARKET);
    expect(plain(engine.positions())).toMatchObject([{ quantity: "1", stopLoss: "59000" }]);
    engine.setPrice(BTC, 59_000);
    expect(engine.positions()).toEqual([]);
  });

  test("closePosition outlives its position and guards the next, unless it is GTE_GTC", async () => {
    const { fapi, engine } = venue();
    await fapi("POST order", MARKET);
    await fapi("POST algoOrder", CLOSE);
    await fapi("POST algoOrder", {
      ...CLOSE,
      type: "TAKE_PROFIT_MARKET",
      triggerPrice: 61_000,
      timeInForce: "GTE_GTC",
    });
    await fapi("POST order", { ...MARKET, side: "SELL" });
    expect(await fapi("GET allAlgoOrders", { symbol })).toMatchObject([
      { algoStatus: "NEW" },
      { algoStatus: "EXPIRED" },
    ]);
    await fapi("POST order", { ...MARKET, quantity: 2 });
    engine.setPrice(BTC, 59_000);
    expect(await fapi("GET allAlgoOrders", { symbol })).toMatchObject([
      { algoStatus: "FINISHED", actualQty: "2" },
      {},
    ]);
  });

  test("one that cannot be funded is accepted, and rejected when it fires", async () => {
    const { fapi, engine } = venue();
    const { algoId } = await fapi("POST algoOrder", { ...STOP, quantity: 500 });
    engine.setPrice(BTC, 59_000);
    expect(await fapi("GET algoOrder", { algoId })).toMatchObject({
      algoStatus: "REJECTED",
      actualOrderId: "",
    });
    expect(await fapi("GET allOrders")).toEqual([]);
  });

  test("a trailing stop follows at a percentage, from its activation", async () => {
    const { fapi, engine } = venue();
    const trailing = {
      type: "TRAILING_STOP_MARKET",
      triggerPrice: undefined,
      callbackRate: 1,
      activatePrice: 61_000,
    };
    await fapi("POST algoOrder", { ...STOP, ...trailing });
    // 1% below 62,000 is 61,380.
    for (const price of [59_000, 62_000, 61_381]) engine.setPrice(BTC, price);
    expect(engine.fills()).toEqual([]);
    engine.setPrice(BTC, 61_380);
    expect(engine.fills()).toMatchObject([{ side: "sell" }]);
  });

  test("COIN-M holds twenty for a symbol", async () => {
    const { dapi } = venue();
    const order = { ...STOP, symbol: "BTCUSD_PERP", quantity: 1 };
    for (let count = 0; count < 20; count++) await dapi("POST algoOrder", order);
    expect(await dapi("POST algoOrder", order)).toMatchObject({ code: "-4045" });
    expect(await dapi("DELETE algoOpenOrders", order)).toMatchObject({ code: "200" });
    expect(await dapi("GET openAlgoOrders")).toEqual([]);
  });
});
