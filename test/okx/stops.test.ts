// OKX holds a position's two stops in one row, and adds none to a row.

import { describe, expect, it } from "vitest";
import { on } from "../faults/support.js";
import { failureOf, LINEAR } from "../support.js";
import type { VirtualOptions } from "../virtual.js";
import { BUY, openOkx, refusal } from "./support.js";

const BOTH = ["stop_loss 55000", "take_profit 65000"];

async function withStopLoss(options?: VirtualOptions) {
  const opened = await openOkx(options);
  const { exchange, run } = opened;
  await run(exchange.waitForOrder(await run(exchange.placeOrder(BUY))));
  const set = (stops: object) => run(exchange.setStops(LINEAR, stops));
  await set({ stopLoss: "55000" });
  return { ...opened, set };
}

describe.each([undefined, { ordersMs: 5000, positionsMs: 5000 }])("with a lag of %j", (lag) => {
  it("adds, moves and removes one stop, and keeps the other", async () => {
    const { set, stops, exchange, run } = await withStopLoss({ lag });
    const settled = () => run(exchange.sleep(6000)).then(stops);
    await set({ takeProfit: "66000" });
    await set({ takeProfit: "65000" });
    expect(await settled()).toEqual(BOTH);
    await set({ stopLoss: null });
    expect(await settled()).toEqual(["take_profit 65000"]);
    await set({ stopLoss: "55000" });
    await set({ stopLoss: null, takeProfit: null });
    expect(await settled()).toEqual([]);
  });

  it.each(["order-algo", "cancel-algos", "amend-algos"])(
    "ends with both stops though a reply to %s is lost",
    async (path) => {
      const { set, stops, simulator, exchange, run } = await withStopLoss({ lag });
      simulator.faults.next("error_after", on(`POST /api/v5/trade/${path}`));
      await set({ takeProfit: "66000" });
      await set({ takeProfit: "65000" });
      await run(exchange.sleep(40_000));
      expect(simulator.stats.faults).toBe(1);
      expect(stops()).toEqual(BOTH);
    },
  );
});

it("does not touch the stop-loss for a take-profit that is already met", async () => {
  const { set, stops, bodiesTo } = await withStopLoss();
  expect((await failureOf(set({ takeProfit: "59000" }))).kind).toBe("invalid_request");
  expect([stops(), bodiesTo("/trade/cancel-algos")]).toEqual([["stop_loss 55000"], []]);
});

it("puts the stop-loss back if the pair is refused, and says so if it cannot", async () => {
  const { set, stops, stub } = await withStopLoss();
  stub("POST /trade/order-algo", ({ ordType }) => (ordType === "oco" ? refusal("51261") : undefined));
  expect((await failureOf(set({ takeProfit: "65000" }))).kind).toBe("rejected");
  expect(stops()).toEqual(["stop_loss 55000"]);
  stub("POST /trade/order-algo", () => refusal("51261"));
  expect(await failureOf(set({ takeProfit: "65000" }))).toMatchObject({
    kind: "outcome_unknown",
    message: expect.stringContaining("may now have none"),
  });
});

it("does not carry a closed position's stop over to the next", async () => {
  const { set, stops, exchange, run } = await withStopLoss();
  await run(exchange.moveToPosition(LINEAR, "0"));
  await run(exchange.moveToPosition(LINEAR, "0.1"));
  await set({ takeProfit: "65000" });
  expect(stops()).toEqual(["take_profit 65000"]);
});

it("gives the two stops an id each, at the position's size, and cancels one alone", async () => {
  const { set, stops, engine, exchange, run } = await withStopLoss();
  await set({ takeProfit: "65000" });
  engine.placeOrder(BUY);
  const listed = await run(exchange.getOpenOrders());
  expect(listed.map(({ id, quantity }) => `${id.slice(-3)} ${quantity}`)).toEqual(["-sl 0.4", "-tp 0.4"]);
  await run(exchange.cancelOrder(listed[1]!));
  expect(stops()).toEqual(["stop_loss 55000"]);
});

it("books the fill to the stop that fired", async () => {
  const { set, engine, exchange, run, read } = await withStopLoss();
  await set({ takeProfit: "65000" });
  const [stopLoss, takeProfit] = await run(exchange.getOpenOrders());
  engine.setPrice(LINEAR, "65000");
  expect((await run(exchange.getFills({ symbol: LINEAR }))).at(-1)?.orderId).toBe(takeProfit!.id);
  expect(await read(exchange.getOrder(takeProfit!))).toMatchObject({
    status: "filled",
    positionStop: "take_profit",
  });
  expect(await read(exchange.getOrder(stopLoss!))).toMatchObject({ status: "canceled", filled: "0" });
});

it("sets both stops in one request, also where perpkit looks after them", async () => {
  const { exchange, simulator, run, stops } = await openOkx({ config: { clientStops: true } });
  await run(exchange.waitForOrder(await run(exchange.placeOrder(BUY))));
  await run(exchange.setStops(LINEAR, { stopLoss: "55000", takeProfit: "65000" }));
  await run(exchange.sleep(10_000));
  const writes = simulator.requests.filter(({ method, path }) => method === "POST" && path.includes("algo"));
  expect([writes.map(({ path }) => path), await stops()]).toEqual([["/api/v5/trade/order-algo"], BOTH]);
});
