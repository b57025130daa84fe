import { describe, expect, it } from "vitest";
import { failureOf, LINEAR } from "../support.js";
import { BUY, openOkx, refusal } from "./support.js";

const HEDGED = { simulator: { positionMode: "hedge" } } as const;
const RISING = { price: "61000", direction: "rising" } as const;

describe("amending a trigger that opens a hedge leg", () => {
  it("keeps its price source, which OKX would reset to the last price", async () => {
    const { exchange, run, bodiesTo } = await openOkx(HEDGED);
    const order = await run(exchange.placeOrder({ ...BUY, trigger: { ...RISING, by: "mark" } }));
    expect(await failureOf(run(exchange.amendOrder(order, { triggerPrice: "59000" })))).toMatchObject({
      kind: "invalid_request",
      message: expect.stringContaining("already met"),
    });
    await run(exchange.amendOrder(order, { triggerPrice: "62000" }));
    expect(bodiesTo("/trade/amend-algos")).toMatchObject([
      { newTriggerPx: "62000", newTriggerPxType: "mark" },
    ]);
  });

  it("keeps its direction as it trails past the price at which it was placed", async () => {
    const { exchange, engine, run } = await openOkx(HEDGED);
    const order = await run(exchange.placeOrder({ ...BUY, trigger: RISING }));
    engine.setPrice(LINEAR, "55000");
    await run(exchange.amendOrder(order, { triggerPrice: "56000" }));
    await run(exchange.sleep(10_000));
    expect((await run(exchange.getOrder(order))).trigger?.direction).toBe("rising");
    await run(exchange.amendOrder(order, { triggerPrice: "55500" }));
    const met = await failureOf(run(exchange.amendOrder(order, { triggerPrice: "54000" })));
    expect(met.kind).toBe("invalid_request");
  });

  it("does not undo an amendment that the venue has yet to show", async () => {
    const { exchange, run, bodiesTo } = await openOkx({ ...HEDGED, lag: { ordersMs: 3000 } });
    const order = await run(exchange.placeOrder({ ...BUY, type: "limit", price: "61100", trigger: RISING }));
    await run(exchange.sleep(10_000));
    await run(exchange.amendOrder(order, { triggerPrice: "62000", price: "62100" }));
    await run(exchange.amendOrder(order, { quantity: "0.3" }));
    expect(bodiesTo("/trade/amend-algos")[1]).toMatchObject({
      newSz: "30",
      newTriggerPx: "62000",
      newOrdPx: "62100",
    });
  });
});

describe("a pair of triggers that was placed elsewhere", () => {
  async function openWithPair() {
    const okx = await openOkx();
    const on = { instId: "BTC-USDT-SWAP", tdMode: "cross", side: "buy", ordType: "oco", sz: "10" } as const;
    const prices = { slTriggerPx: "61000", slOrdPx: "-1", tpTriggerPx: "59000", tpOrdPx: "-1" };
    await okx.run(okx.exchange.native.createAlgo({ ...on, ...prices }));
    return okx;
  }

  it.each(["halt", "cancelAllOrders"] as const)("is canceled by %s", async (call) => {
    const { exchange, engine, run } = await openWithPair();
    await run(exchange[call]());
    expect(engine.openOrders()).toEqual([]);
  });

  it("does not lose both to a cancel of one", async () => {
    const { exchange, engine, run } = await openWithPair();
    const [first] = await run(exchange.getOpenOrders());
    expect(await failureOf(run(exchange.cancelOrder(first!)))).toMatchObject({
      kind: "rejected",
      code: "51526",
    });
    expect(engine.openOrders()).toHaveLength(2);
    await run(exchange.cancelOrder({ symbol: LINEAR, id: first!.id.slice(0, -3) }));
    expect(engine.openOrders()).toEqual([]);
  });
});

it.each([
  ["51159", "rejected"],
  ["54024", "rejected"],
  ["54035", "rejected"],
  ["54073", "rejected"],
  ["54092", "forbidden"],
])("takes the documented refusal %s for a verdict", async (code, kind) => {
  const { exchange, stub, run } = await openOkx();
  stub("POST /trade/order", () => refusal(code));
  expect(await failureOf(run(exchange.placeOrder(BUY)))).toMatchObject({ kind, code });
});
