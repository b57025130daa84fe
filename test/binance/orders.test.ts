import { describe, expect, it } from "vitest";
import { collect } from "../contract/desk.js";
import { gives } from "../native/tour.js";
import { failureOf, INVERSE, LINEAR } from "../support.js";
import { LATE, openBinance, refusal } from "./support.js";

const BUY = { symbol: LINEAR, side: "buy", type: "market", quantity: "0.1" } as const;
const BID = { ...BUY, type: "limit", price: "50000" } as const;

describe("a lost order", () => {
  it("is found, and not sent again, although its id is free once it has filled", async () => {
    const { exchange, engine, run, sent, loseReply } = await openBinance({ lag: LATE });
    loseReply("POST /fapi/v1/order");
    await gives(run(exchange.placeOrder(BUY)), { status: "filled", filled: "0.1" });
    expect([sent("POST /fapi/v1/order").length, engine.orders().length]).toEqual([1, 1]);
  });

  it("stays in doubt if it is never found", async () => {
    const { exchange, run, sent, stub } = await openBinance();
    stub("POST /fapi/v1/order", () =>
      refusal(-1000, 503, "Unknown error, please check your request or try again later."),
    );
    expect((await failureOf(run(exchange.placeOrder(BUY)))).kind).toBe("outcome_unknown");
    expect(sent("POST /fapi/v1/order")).toHaveLength(1);
  });

  it("is no doubt where a 503 says that nothing was done", async () => {
    const { exchange, run, stub } = await openBinance();
    stub("POST /fapi/v1/order", () => refusal(-1008, 503));
    expect(await failureOf(run(exchange.placeOrder(BUY)))).toMatchObject({
      kind: "rate_limited",
      code: "-1008",
    });
  });
});

it("keeps every digit of an id, in a batch of cancels too", async () => {
  const { exchange, engine, run, sent } = await openBinance();
  const orders = [await run(exchange.placeOrder(BID)), await run(exchange.placeOrder(BID))];
  const ids = engine.orders().map(({ id }) => id);
  expect(ids.every((id) => BigInt(id) > 2n ** 53n)).toBe(true);
  expect(orders.map(({ id }) => id)).toEqual(ids);
  await run(exchange.placeOrder({ ...BID, side: "sell", price: "70000" }));
  await run(exchange.native.usdm.cancelOrders({ symbol: "BTCUSDT", orderIdList: ids }));
  expect(sent("DELETE /fapi/v1/batchOrders")).toMatchObject([{ orderIdList: `[${ids}]` }]);
  expect(engine.openOrders()).toHaveLength(1);
});

it("sends COIN-M's quantities as contracts, and refuses part of one", async () => {
  const { exchange, run, sent } = await openBinance();
  await run(exchange.placeOrder({ ...BUY, symbol: INVERSE, quantity: 1200 }));
  await run(exchange.placeOrder({ ...BUY, symbol: "ETH/USD:ETH", quantity: 1200 }));
  expect(sent("POST /dapi/v1/order").map(({ quantity }) => quantity)).toEqual(["12", "120"]);
  expect((await failureOf(run(exchange.placeOrder({ ...BUY, symbol: INVERSE, quantity: 150 })))).kind).toBe(
    "invalid_request",
  );
});

it("learns hedge mode from one refusal, and then sends no reduceOnly", async () => {
  const { exchange, run, sent } = await openBinance({ simulator: { positionMode: "hedge" } });
  await run(exchange.placeOrder(BUY));
  const close = await run(exchange.placeOrder({ ...BUY, side: "sell", reduceOnly: true }));
  expect(sent("POST /fapi/v1/order").map((each) => [each.positionSide, each.reduceOnly])).toEqual([
    [undefined, undefined],
    ["LONG", undefined],
    ["LONG", undefined],
  ]);
  await gives(run(exchange.getOrder(close)), { reduceOnly: true, status: "filled" });
});

it("does not undo an amendment with the terms of a late read", async () => {
  const { exchange, engine, run, pass } = await openBinance({ lag: LATE });
  const { id } = await run(exchange.placeOrder(BID));
  await pass(20_000);
  await run(exchange.amendOrder({ symbol: LINEAR, id }, { price: "51000" }));
  await run(exchange.amendOrder({ symbol: LINEAR, id }, { quantity: "0.2" }));
  await gives(engine.openOrders(), [{ price: "51000", quantity: "0.2" }]);
});

it("does not undo one by client id either", async () => {
  const { exchange, engine, run, pass } = await openBinance({ lag: LATE });
  const ref = { symbol: LINEAR, clientOrderId: "mine" };
  await run(exchange.placeOrder({ ...BID, ...ref }));
  await pass(20_000);
  await run(exchange.amendOrder(ref, { price: "51000" }));
  await run(exchange.amendOrder(ref, { quantity: "0.2" }));
  await gives(engine.openOrders(), [{ price: "51000", quantity: "0.2" }]);
});

it("does not undo an amendment whose reply was lost, and which only a push has shown", async () => {
  const { exchange, engine, run, pass, loseReply } = await openBinance({ lag: { ...LATE, pushesMs: 0 } });
  collect(exchange.watchOrders());
  const order = await run(exchange.placeOrder(BID));
  await pass(20_000);
  loseReply("PUT /fapi/v1/order");
  await run(exchange.amendOrder(order, { quantity: "0.2" }));
  await run(exchange.amendOrder(order, { price: "51000" }));
  await gives(engine.openOrders(), [{ price: "51000", quantity: "0.2" }]);
});

it("says so when an amendment cancels a post-only order", async () => {
  const { exchange, engine, run } = await openBinance();
  const order = await run(exchange.placeOrder({ ...BID, timeInForce: "post_only" }));
  expect((await failureOf(run(exchange.amendOrder(order, { price: "60100" })))).kind).toBe("not_open");
  expect(engine.openOrders()).toEqual([]);
});

it("finds the account's fills without asking every symbol, a free opening one too", async () => {
  const markets = Array.from({ length: 50 }, (_, index) => ({
    base: `C${index}X`,
    quote: "USDT",
    price: 100,
    takerFee: "0",
  }));
  const { exchange, engine, run, sent, pass } = await openBinance({ simulator: { markets } });
  engine.placeOrder({ ...BUY, symbol: "C7X/USDT:USDT", quantity: 10 });
  for (const side of ["buy", "sell"] as const) engine.placeOrder({ ...BUY, side });
  await pass(1000);
  expect(await run(exchange.getFills())).toHaveLength(3);
  expect(
    sent("GET /fapi/v1/userTrades")
      .map(({ symbol }) => symbol)
      .sort(),
  ).toEqual(["BTCUSDT", "C7XUSDT"]);
});

it("keeps both families within one pool of weight", async () => {
  const { exchange, run, time, simulator } = await openBinance({
    simulator: { rateLimits: true },
    config: { rateLimit: true },
  });
  const startedAt = time.clock.monotonic();
  // 130 reads of weight 20 are 2600, and the pool holds 2400 a minute.
  await run(
    Promise.all(
      Array.from({ length: 130 }, (_, index) => exchange.getFeeRates(index % 2 ? LINEAR : INVERSE)),
    ),
  );
  expect(time.clock.monotonic() - startedAt).toBeGreaterThan(59_000);
  expect(simulator.requests.filter(({ status }) => status === 429)).toEqual([]);
});

it("follows a trigger that is firing as it is canceled, and cancels its order", async () => {
  const { exchange, engine, run, stub } = await openBinance();
  const order = await run(exchange.placeOrder({ ...BID, trigger: { price: "61000", direction: "rising" } }));
  stub("DELETE /fapi/v1/algoOrder", () => {
    engine.setPrice(LINEAR, "61000");
    return refusal(-4117);
  });
  await run(exchange.cancelOrder(order));
  expect(engine.openOrders()).toEqual([]);
});

it("sets a mode that is set already, although Binance says that orders are in the way", async () => {
  const { exchange, run, stub } = await openBinance();
  for (const symbol of [LINEAR, INVERSE]) await run(exchange.setMarginMode("isolated", { symbol }));
  for (const path of ["fapi/v1/marginType", "dapi/v1/marginType", "fapi/v1/positionSide/dual"])
    stub(`POST /${path}`, () => refusal(-4067));
  for (const symbol of [LINEAR, INVERSE]) {
    await run(exchange.setMarginMode("isolated", { symbol }));
    expect((await failureOf(run(exchange.setMarginMode("cross", { symbol })))).code).toBe("-4067");
  }
  await run(exchange.setPositionMode("one_way"));
  expect((await failureOf(run(exchange.setPositionMode("hedge")))).code).toBe("-4067");
});
