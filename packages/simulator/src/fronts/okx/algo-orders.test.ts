import { expect, it } from "vitest";
import { BTC, plain, still } from "../../client.fixture.js";
import { limit, okxClient, order, SWAP } from "./client.fixture.js";

const TP = { tpTriggerPx: "61000", tpOrdPx: "-1" };
const SL = { slTriggerPx: "59000", slOrdPx: "-1" };
const CLOSE = { side: "sell", reduceOnly: true };

function open(long?: string) {
  const sim = still();
  const { engine } = sim;
  if (long) engine.placeOrder({ symbol: BTC, side: "buy", type: "market", quantity: long });
  const call = okxClient(sim);
  const data = async (name: string, params?: object) => (await call(name, params)).data;
  const place = async (fields: object) => (await data("POST trade/order-algo", order(fields)))[0];
  const read = async (algoId: string) => (await data("GET trade/order-algo", { algoId }))[0];
  const amend = async (algoId: string, fields: object) =>
    (await data("POST trade/amend-algos", { instId: SWAP, algoId, ...fields }))[0].sCode;
  return { engine, call, data, place, read, amend };
}

it("fires a trigger as a new order, which alone the ordinary calls know", async () => {
  const { engine, call, data, place, read } = open();
  const { algoId } = await place({
    ordType: "trigger",
    triggerPx: "61000",
    orderPx: "60500",
    algoClOrdId: "t1",
  });
  expect(await data("GET trade/orders-pending")).toEqual([]);
  expect((await call("GET trade/order", { instId: SWAP, clOrdId: "t1" })).code).toBe("51603");
  expect(await data("GET trade/orders-algo-pending", { ordType: "trigger" })).toMatchObject([
    { algoId, state: "live", triggerPx: "61000", ordPx: "60500", last: "60000" },
  ]);

  engine.setPrice(BTC, 61_000);
  const { ordId, state } = await read(algoId);
  expect([state, ordId === algoId]).toEqual(["effective", false]);
  expect(await data("GET trade/orders-pending")).toMatchObject([
    { ordId, algoId, algoClOrdId: "t1", clOrdId: `O${ordId}`, state: "live", source: "6" },
  ]);
  expect((await call("GET trade/order", { instId: SWAP, ordId: algoId })).code).toBe("51603");
  expect(await data("POST trade/cancel-algos", [{ instId: SWAP, algoId }])).toMatchObject([
    { sCode: "51416" },
  ]);
  engine.setPrice(BTC, 60_500);
  expect(await data("GET trade/fills", { ordId })).toMatchObject([{ ordId, execType: "M" }]);
  expect(await data("GET trade/orders-history", { instType: "SWAP" })).toMatchObject([{ ordId }]);
});

it("takes a trigger's direction from the price, also when it is amended", async () => {
  const { engine, place, amend } = open();
  const fields = { ordType: "trigger", triggerPx: "59000", orderPx: "-1", algoClOrdId: "t1" };
  const { algoId } = await place(fields);
  expect((await place(fields)).sCode).toBe("51065");
  expect(engine.order({ id: algoId })).toMatchObject({ type: "market", trigger: { direction: "falling" } });
  expect(await amend(algoId, { newTriggerPx: "62000", newOrdPx: "62100" })).toBe("0");
  expect(plain(engine.order({ id: algoId }))).toMatchObject({
    price: "62100",
    trigger: { direction: "rising" },
  });
});

it.each([
  [{ ordType: "trigger", triggerPx: "59000", orderPx: "-1", ...CLOSE }, "51205"],
  [{ ordType: "conditional", ...SL }, "51278"],
  [{ ordType: "conditional", ...TP, tpTriggerPxType: "mark" }, "51300"],
  [{ ordType: "conditional", side: "sell", slTriggerPx: "60000", slOrdPx: "-1" }, "51280"],
  [{ ordType: "oco", ...CLOSE, ...SL }, "50014"],
  [{ ordType: "conditional", side: "sell", ...SL, sz: "", closeFraction: "1" }, "51328"],
  [{ ordType: "move_order_stop", side: "sell", callbackSpread: "10", activePx: "59000" }, "51258"],
])("refuses %o with %s", async (fields, sCode) => {
  const { engine, place } = open("0.01");
  expect(await place(fields)).toMatchObject({ algoId: "", sCode });
  expect(engine.openOrders()).toEqual([]);
});

it("drops the take-profit of a conditional that has both halves", async () => {
  const { place, read } = open("0.01");
  const { algoId } = await place({ ordType: "conditional", ...CLOSE, ...TP, ...SL });
  expect(await read(algoId)).toMatchObject({ tpTriggerPx: "", slTriggerPx: "59000", slOrdPx: "-1" });
});

it("shows an oco as one row, and ends one half when the other fires", async () => {
  const { engine, data, place, read } = open("0.03");
  const { algoId } = await place({ ordType: "oco", ...CLOSE, ...TP, ...SL });
  expect(await data("GET trade/orders-algo-pending", { ordType: "conditional,oco" })).toMatchObject([
    { algoId, ...TP, ...SL },
  ]);
  engine.setPrice(BTC, 59_000);
  expect(engine.openOrders()).toEqual([]);
  const { ordId, ...row } = await read(algoId);
  expect(row).toMatchObject({ state: "effective", actualSide: "sl", actualSz: "1" });
  expect(await data("GET trade/order", { instId: SWAP, ordId })).toMatchObject([{ algoId, state: "filled" }]);
  expect(await data("GET trade/orders-algo-history", { ordType: "oco", state: "effective" })).toHaveLength(1);
});

it("gives a position one whole stop, which follows its size and keeps its halves", async () => {
  const { engine, data, place, read, amend } = open("0.01");
  const whole = { ...CLOSE, ...SL, sz: "", closeFraction: "1" };
  const { algoId } = await place({ ordType: "oco", ...whole, ...TP });
  expect((await place({ ordType: "conditional", ...whole })).sCode).toBe("51088");
  expect(await amend(algoId, { newTpTriggerPx: "0" })).toBe("51526");
  expect(await amend(algoId, { newSz: "1" })).toBe("51524");
  expect(await amend(algoId, { newSlTriggerPx: "59500" })).toBe("0");
  expect(await read(algoId)).toMatchObject({ sz: "", closeFraction: "1" });
  expect((await data("GET account/positions"))[0].closeOrderAlgo).toMatchObject([
    { algoId, tpTriggerPx: "61000", slTriggerPx: "59500" },
  ]);
  await data("POST trade/order", order());
  engine.setPrice(BTC, 61_000);
  expect(engine.positions()).toEqual([]);
  expect(await read(algoId)).toMatchObject({ state: "effective", actualSide: "tp", actualSz: "2" });
});

it.each([
  [{ callbackSpread: "620" }, "61380"],
  [{ callbackRatio: "0.01" }, "61380"],
  [{ callbackRatio: "0.01", activePx: "61000" }, "61380"],
  [{ callbackSpread: "620", activePx: "63000" }, ""],
])("trails by %o with a fixed size", async (fields, moveTriggerPx) => {
  const { engine, place, read, amend } = open("0.03");
  const { algoId } = await place({ ordType: "move_order_stop", ...CLOSE, ...fields });
  for (const price of [62_000, 61_500]) engine.setPrice(BTC, price);
  expect(await read(algoId)).toMatchObject({ state: "live", moveTriggerPx, ...fields });
  expect(await amend(algoId, { newSz: "2" })).toBe("51506");
  engine.setPrice(BTC, 61_380);
  expect(String(engine.positions()[0]?.quantity)).toBe(moveTriggerPx ? "0.02" : "0.03");
});

it("fails a stop that finds nothing to reduce, and makes no order of it", async () => {
  const { engine, data, place, read } = open();
  const { algoId } = await place({ ordType: "conditional", ...CLOSE, ...SL });
  engine.setPrice(BTC, 59_000);
  expect(await read(algoId)).toMatchObject({ state: "order_failed", failCode: "51169", ordId: "" });
  expect(await data("GET trade/orders-history", { instType: "SWAP" })).toEqual([]);
});

it("places attached stops once their order has filled in full", async () => {
  const { engine, data } = open();
  const attachAlgoOrds = [{ ...TP, ...SL, attachAlgoClOrdId: "guard" }];
  expect(await data("POST trade/order", limit("58000", { attachAlgoOrds }))).toMatchObject([
    { sCode: "51047" },
  ]);
  await data("POST trade/order", limit("59500", { sz: "2", attachAlgoOrds }));
  const pending = () => data("GET trade/orders-algo-pending", { ordType: "oco" });
  engine.trade(BTC, { side: "sell", price: 59_500, quantity: "0.01" });
  expect(await pending()).toEqual([]);
  engine.trade(BTC, { side: "sell", price: 59_500, quantity: "0.01" });
  expect(await pending()).toMatchObject([{ algoClOrdId: "guard", sz: "2", side: "sell", ...TP, ...SL }]);
  await data("POST trade/order", order({ attachAlgoOrds: [{ ...TP, ...SL }] }));
  expect(await pending()).toMatchObject([{ sz: "1" }, { sz: "2" }]);
});

it("gives a trigger that was placed on the engine the last price of that moment", async () => {
  const { engine, read } = open();
  const trigger = { price: 61_000, direction: "rising" } as const;
  const { id } = engine.placeOrder({ symbol: BTC, side: "buy", type: "market", quantity: "0.01", trigger });
  engine.setPrice(BTC, 60_500);
  expect(await read(id)).toMatchObject({ ordType: "trigger", triggerPx: "61000", last: "60000" });
});

it("dates a new trigger once, on a clock that runs", () => {
  let now = 1_700_000_000_000;
  const { engine } = still({ clock: () => now++ });
  const trigger = { price: 61_000, direction: "rising" } as const;
  const placed = engine.placeOrder({ symbol: BTC, side: "buy", type: "market", quantity: "0.01", trigger });
  expect(placed.updatedAt).toBe(placed.createdAt);
});
