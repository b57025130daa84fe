// Mutated replies go through every endpoint's decoder, and through every call's mapper.

import fc from "fast-check";
import { Decimal } from "perpkit";
import { ok } from "perpkit/adapter";
import { describe, expect, it } from "vitest";
import { START } from "../native/tour.js";
import { TOURS } from "../native/tours.js";
import { INVERSE, ONE_API_VENUES } from "../support.js";
import { expectSound, knownAmounts, mutationsOf, RUNS } from "./mutation.js";
import { recorder, settled } from "./replay.js";

const d = Decimal.from;

/** The arguments of each adapter method that reads a reply. */
async function argumentsOf({
  exchange,
  scene,
}: Awaited<ReturnType<typeof recorder>>): Promise<Record<string, unknown[]>> {
  const market = exchange.market(INVERSE);
  const [position] = await exchange.getPositions({ symbol: INVERSE });
  const range = { market, since: START, until: START + 600_000 };
  const key = { market, id: scene.ids.resting };
  const order = {
    market,
    side: "buy",
    type: "market",
    quantity: d(100),
    timeInForce: "ioc",
    reduceOnly: false,
    clientOrderId: "new",
  };
  return {
    getTime: [],
    getMarkets: [],
    getTicker: [market],
    getOrderBook: [market, 3],
    getTrades: [market, 3],
    getCandles: [market, "1m", { since: START - 120_000, until: START + 60_000 }],
    getFundingRate: [market],
    placeOrder: [order],
    "placeOrder with a trigger": [
      { ...order, trigger: { price: d(70_000), direction: "rising", by: "last" } },
    ],
    placeOrders: [[order, { ...order, clientOrderId: "resting" }]],
    amendOrder: [key, { price: d(41_000) }],
    cancelOrder: [key],
    cancelAllOrders: [market],
    getOrder: [{ market, id: scene.ids.entry }],
    "getOrder with a trigger": [{ market, id: scene.ids.stop }],
    getOpenOrders: [market],
    getPositions: [undefined],
    setLeverage: [market, d(10)],
    setMarginMode: ["isolated", market],
    adjustMargin: [market, position, d("0.001")],
    setStops: [market, position, { stopLoss: d(55_000) }],
    getBalances: [],
    getOrderHistory: [range],
    getFills: [range],
    getFundingPayments: [range],
    getClosedPnl: [range],
    getLedger: [{ ...range, market: undefined }, undefined],
  };
}

const ORDER_LISTS = ["getOpenOrders", "getOrderHistory"];

describe.each(ONE_API_VENUES)("%s", (venue) => {
  it.each(Object.entries(TOURS[venue]))("native.%s survives a mutated reply", async (name, step) => {
    const { exchange, scene, seed } = await recorder(venue);
    const { native } = exchange;
    let fullest: any;
    const call = async (params: object) => {
      const seeded = await seed(() => native[name](params));
      if (seeded.bodies[0]!.length > (fullest?.bodies[0].length ?? 0)) fullest = seeded;
      return seeded.result;
    };
    await step(call, { ...scene, native });

    const original = knownAmounts(ok(fullest.result), []);
    const property = fc.asyncProperty(mutationsOf(fullest.bodies), async (mutation) =>
      expectSound(await settled(fullest.replay(mutation)), mutation, original),
    );
    await fc.assert(property, RUNS);
  });

  it("maps mutated replies to sound values or typed errors, in every call", async () => {
    const names = Object.keys(await argumentsOf(await recorder(venue)));
    for (const name of names) {
      const recorded = await recorder(venue);
      const method = (recorded.adapter as any)[name.split(" ")[0]!];
      // A venue with a trigger book has no triggers among its orders.
      if (!method || (name === "getOrder with a trigger" && recorded.adapter.triggerBook)) continue;
      const args = (await argumentsOf(recorded))[name]!;
      // OKX changes no leverage under open orders.
      if (name === "setLeverage" && venue === "okx")
        recorded.scene.engine.cancelOrders(recorded.scene.engine.openOrders());
      if (name === "getClosedPnl")
        recorded.scene.engine.placeOrder({
          symbol: INVERSE,
          side: "sell",
          type: "market",
          quantity: 600,
          reduceOnly: true,
        });
      const run = async () => {
        const result = await method(...args, {});
        return Array.isArray(result) ? ok(result) : result;
      };
      const { result, bodies, replay } = await recorded.seed(run);
      const original = knownAmounts(result, bodies);
      const property = fc.asyncProperty(mutationsOf(bodies), async (mutation) => {
        const mutated = await replay(mutation);
        expectSound(mutated, mutation, original);
        // Junk in a row may fail the list, but never shortens it.
        if (mutation.inventsNothing && mutated._tag === "Right" && ORDER_LISTS.includes(name))
          expect(mutated.right.length).toBeGreaterThanOrEqual(result.right.length);
      });
      await fc
        .assert(property, RUNS)
        .catch((cause) => Promise.reject(new Error(`${name}: ${cause.message} ${cause.cause?.stack}`)));
    }
  });
});
