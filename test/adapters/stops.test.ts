// futuresopenapi's stops are triggers of a fixed size, in a list that can be late.

import { describe, expect, it } from "vitest";
import { INVERSE } from "../support.js";
import { buy, d, kindOf, openAdapter, rightOf } from "./support.js";

const PLACE = "profitLossOrder";

describe.each([0, 4000])("with the trigger list %i ms late", (ordersMs) => {
  async function long() {
    const opened = await openAdapter("futuresopenapi", { lag: { ordersMs } });
    const { engine, adapter, market, run } = opened;
    engine.placeOrder(buy());
    const [position] = rightOf(await run(adapter.getPositions(market, {})));
    const send = (
      price: number | null,
      { quantity = 100, signal = undefined as AbortSignal | undefined } = {},
    ) =>
      adapter.setStops(
        market,
        { ...position!, quantity: d(quantity) },
        { stopLoss: price === null ? null : d(price), takeProfit: undefined, trailingDistance: undefined },
        { signal },
      );
    const set = async (...args: Parameters<typeof send>) => kindOf(await run(send(...args)));
    const stops = () =>
      engine.openOrders().map(({ trigger, quantity }) => `${quantity} at ${trigger?.price}`);
    return { ...opened, send, set, stops, faults: opened.simulator.faults };
  }

  it("each call in a row leaves exactly what it asked for", async () => {
    const { set, stops } = await long();
    for (const price of [55_000, 56_000, 55_000, 55_000, null, 55_000, null, null])
      expect([await set(price), stops()]).toEqual(["done", price ? [`100 at ${price}`] : []]);
  });

  it("calls at once take turns", async () => {
    const { send, run, stops } = await long();
    const results = await run(Promise.all([send(55_000), send(56_000), send(57_000)]));
    expect([results.map(kindOf), stops()]).toEqual([["done", "done", "done"], ["100 at 57000"]]);
  });

  it("the stop has the size that it is given", async () => {
    const { engine, set, stops } = await long();
    await set(55_000);
    engine.placeOrder(buy(1000));
    expect([await set(55_000, { quantity: 1100 }), stops()]).toEqual(["done", ["1100 at 55000"]]);
  });

  it("a stop that is listed but has gone is set anew", async () => {
    const { engine, set, stops } = await long();
    await set(55_000);
    engine.cancelOrders(engine.openOrders());
    expect([await set(55_000), stops()]).toEqual(["done", ["100 at 55000"]]);
  });

  it("a stop that another program has just set is replaced", async () => {
    const { engine, set, stops } = await long();
    engine.setStops(INVERSE, { stopLoss: 54_000 });
    expect([await set(55_000), stops()]).toEqual(["done", ["100 at 55000"]]);
  });

  it.each([
    ["reset_after", 57_000],
    ["late_reset", 57_000],
    ["reset_after", null],
    ["late_reset", null],
  ] as const)("a stop left in doubt by %s does not outlive the next call, for %s", async (fault, price) => {
    const { faults, set, stops, wait } = await long();
    faults.next(fault, { match: PLACE, delayMs: 4500 });
    expect([await set(56_000), await set(price)]).toEqual(["outcome_unknown", "done"]);
    await wait(20_000);
    expect(stops()).toEqual(price ? [`100 at ${price}`] : []);
  });

  it("a stop that is accepted and never listed is not reported as set, and the old one stays", async () => {
    const { rewrites, set, stops } = await long();
    await set(55_000);
    rewrites[`/fapi/v1/${PLACE}`] = () => JSON.stringify({ code: "0", data: { triggerIds: ["404"] } });
    expect([await set(56_000), stops()]).toEqual(["outcome_unknown", ["100 at 55000"]]);
  });

  it("an old stop that stays after -1145 is reported", async () => {
    const { rewrites, set } = await long();
    await set(55_000);
    rewrites["/fapi/v1/cancel_trigger_order"] = () => JSON.stringify({ code: "-1145", msg: "", data: null });
    expect([await set(56_000), await set(null)]).toEqual(["outcome_unknown", "outcome_unknown"]);
  });

  it.each(["reset_before", "reset_after"] as const)("an old stop is removed through %s", async (fault) => {
    const { faults, set, stops } = await long();
    await set(55_000);
    faults.next(fault, { match: "cancel_trigger_order" });
    expect([await set(56_000), stops()]).toEqual(["done", ["100 at 56000"]]);
  });

  it("a call that waits for its turn obeys its signal", async () => {
    const { send, run, stops } = await long();
    const controller = new AbortController();
    const calls = [send(55_000), send(56_000, { signal: controller.signal })];
    controller.abort();
    expect([(await run(Promise.all(calls))).map(kindOf), stops()]).toEqual([
      ["done", "aborted"],
      ["100 at 55000"],
    ]);
  });
});
