import { expect, it } from "vitest";
import { LINEAR } from "../support.js";
import { openBinance, refusal } from "./support.js";

const BUY = { symbol: LINEAR, side: "buy", type: "market", quantity: "0.1" } as const;
const SELL = { ...BUY, side: "sell" } as const;
const BID = { ...BUY, type: "limit", price: "50000" } as const;
const BREAKOUT = { ...BUY, trigger: { price: "65000", direction: "rising" } } as const;
const STOP = { ...SELL, reduceOnly: true, trigger: { price: "55000", direction: "falling" } } as const;
const ORDER = "POST /fapi/v1/order";
const BATCH = "POST /fapi/v1/batchOrders";
const TRIGGER = "POST /fapi/v1/algoOrder";

it("sends the triggers of a batch singly", async () => {
  const { exchange, run, sent } = await openBinance();
  const results = await run(exchange.placeOrders([BID, BID, { ...BID, trigger: STOP.trigger }]));
  expect(results.map(({ ok }) => ok)).toEqual([true, true, true]);
  expect(JSON.parse(sent(BATCH)[0]!.batchOrders!)).toHaveLength(2);
  expect(sent(TRIGGER)).toMatchObject([{ type: "TAKE_PROFIT", triggerPrice: "55000" }]);
});

it("trades once when a trigger of the same list is canceled meanwhile", async () => {
  const { exchange, run, stub, sent } = await openBinance();
  let canceling: Promise<void> | undefined;
  stub(ORDER, () => {
    canceling ??= exchange.cancelOrder({ symbol: LINEAR, clientOrderId: "breakout" });
  });
  await run(exchange.placeOrders([{ ...BREAKOUT, clientOrderId: "breakout" }, BUY]));
  await run(canceling!);
  expect(sent(ORDER)).toHaveLength(1);
  expect(String(await run(exchange.getNetPosition(LINEAR)))).toBe("0.1");
});

it("still places a list's protective trigger after a halt", async () => {
  const { exchange, engine, run, stub } = await openBinance();
  let halting: Promise<void> | undefined;
  stub(ORDER, () => {
    halting ??= exchange.halt();
  });
  const results = await run(exchange.placeOrders([BUY, BREAKOUT, STOP]));
  await run(halting!);
  expect(results.map(({ ok }) => ok)).toEqual([true, false, true]);
  expect(engine.openOrders().map(({ trigger }) => String(trigger?.price))).toEqual(["55000"]);
});

it("knows its lost order, although the list's trigger is sent much later", async () => {
  const { exchange, simulator, time, run, stub } = await openBinance();
  stub(ORDER, async (request) => {
    await simulator.fetch(request);
    await time.sleep(9000);
    return refusal(-1007, 408);
  });
  const results = await run(exchange.placeOrders([{ ...BUY, clientOrderId: "entry" }, STOP]));
  expect(results).toMatchObject([{ order: { status: "filled" } }, { ok: true }]);
});

it("keeps a close and the order after it out of one batch, which runs in no set order", async () => {
  const { exchange, run, sent } = await openBinance();
  await run(exchange.placeOrder(BUY));
  await run(exchange.placeOrders([{ ...SELL, reduceOnly: true }, SELL]));
  expect(sent(ORDER).map(({ reduceOnly }) => reduceOnly)).toEqual([undefined, "true", undefined]);

  // A post-only order cannot change the position on arrival.
  const quote = { ...BID, timeInForce: "post_only" } as const;
  await run(exchange.placeOrders([quote, { ...quote, reduceOnly: true }]));
  expect(sent(BATCH)).toHaveLength(1);
});
