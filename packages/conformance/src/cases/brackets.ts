import type { Capabilities } from "@perpkit/core";
import type { EngineOrder } from "@perpkit/simulator";
import { expectFailure, expectFields, type Group, type Setup, type Stage } from "../harness.js";
import { expect } from "../vitest.js";

const STOPS = { stopLoss: "55000", takeProfit: "65000" } as const;
const POLL_MS = 50;
const POLLS = 1000;

const needs = (can: Capabilities): unknown => can.attachedStops;
/** The listener keeps Node from printing a warning when a case closes with its stops still set. */
const held: Setup = { needs, config: { clientStops: true, onEvent() {} } };

function describeStop({ side, quantity, trigger }: EngineOrder): string {
  return `${side} ${quantity} at ${trigger?.price}`;
}

/** Waits until the engine's closing triggers are these. */
async function expectStops({ engine, after }: Stage, ...wanted: string[]): Promise<void> {
  const waiting = (): string[] =>
    engine
      .openOrders()
      .filter(({ reduceOnly, status }) => reduceOnly && status === "untriggered")
      .map(describeStop)
      .sort();
  const isThere = (): boolean =>
    String(waiting()) === String(wanted) && !engine.openOrders().some(({ id }) => engine.isArriving(id));
  for (let count = 0; count < POLLS && !isThere(); count++)
    await new Promise<void>((resolve) => after(POLL_MS, resolve));
  expect(waiting()).toEqual(wanted);
}

export const bracketCases: Group = (test, { symbol, lots }) => {
  const both = (count: number): string[] => [`sell ${lots(count)} at 55000`, `sell ${lots(count)} at 65000`];

  test("gives a position its stops, of which the stop-loss ends the take-profit", held, async (stage) => {
    await stage.market("buy", 2, STOPS);
    await expectStops(stage, ...both(2));
    stage.engine.setPrice(symbol, "55000");
    expect(stage.engine.positions()).toEqual([]);
    await expectStops(stage);
  });

  test("has the venue hold the stops from the first fill, with no process running", {
    needs: (can) => can.attachedStops === "venue",
  }, async ({ exchange, engine, rest }) => {
    await rest("buy", 3, "59000", STOPS);
    await exchange.close();
    engine.trade(symbol, { side: "sell", price: "59000", quantity: lots(1) });
    const stops = engine.openOrders().filter(({ positionStop }) => positionStop);
    expect(stops.map(describeStop).sort()).toEqual(both(1));
  });

  test("takes the profit on a short, which ends its stop-loss", held, async (stage) => {
    await stage.market("sell", 1, { stopLoss: "65000", takeProfit: "55000" });
    await expectStops(stage, `buy ${lots(1)} at 55000`, `buy ${lots(1)} at 65000`);
    stage.engine.setPrice(symbol, "55000");
    expect(stage.engine.positions()).toEqual([]);
    await expectStops(stage);
  });

  test("sets the stops on the first fill, and keeps them at the position's size", held, async (stage) => {
    const { engine, exchange, rest, market } = stage;
    const order = await rest("buy", 3, "59000", STOPS);
    await expectStops(stage);
    engine.trade(symbol, { side: "sell", price: "59000", quantity: lots(1) });
    await expectStops(stage, ...both(1));
    engine.trade(symbol, { side: "sell", price: "59000", quantity: lots(1) });
    await exchange.cancelOrder(order);
    await expectStops(stage, ...both(2));
    await market("buy", 2);
    await expectStops(stage, ...both(4));
    await exchange.moveToPosition(symbol, lots(1));
    await expectStops(stage, ...both(1));
  });

  test("does not leave the stops to a later position", held, async (stage) => {
    const { engine, market } = stage;
    await market("buy", 1, STOPS);
    await expectStops(stage, ...both(1));
    engine.placeOrder({ symbol, side: "sell", type: "market", quantity: lots(1), reduceOnly: true });
    engine.placeOrder({ symbol, side: "buy", type: "market", quantity: lots(2) });
    await stage.caughtUp();
    await market("buy", 1);
    await expectStops(stage);
    engine.setPrice(symbol, "55000");
    expectFields(engine.positions(), [{ side: "long", quantity: lots(3) }]);
  });

  test("lets a second bracket, and setStops, replace the stops that they name", held, async (stage) => {
    const { exchange, market } = stage;
    await market("buy", 1, STOPS);
    await market("buy", 1, { stopLoss: "56000" });
    await expectStops(stage, `sell ${lots(2)} at 56000`, `sell ${lots(2)} at 65000`);
    await exchange.setStops(symbol, { stopLoss: "57000", takeProfit: null });
    await market("buy", 1);
    await expectStops(stage, `sell ${lots(3)} at 57000`);
  });

  test("carries the stops of an order in a batch", held, async (stage) => {
    const order = { symbol, side: "buy", type: "market", quantity: lots(1) } as const;
    const results = await stage.exchange.placeOrders([
      { ...order, stopLoss: "61000" },
      { ...order, type: "limit", price: "50000" },
      { ...order, ...STOPS },
    ]);
    expect(results.map((result) => result.ok || result.error.kind)).toEqual(["invalid_request", true, true]);
    await stage.inBook();
    await expectStops(stage, ...both(1));
  });

  test("gives each leg of a hedge account its own stops", {
    ...held,
    needs: (can) => needs(can) && can.positionMode,
  }, async (stage) => {
    const { exchange, capabilities, scoped, market } = stage;
    const set = await exchange.fp.setPositionMode("hedge", scoped(capabilities.positionMode))();
    // A venue may hedge in some of its markets only.
    if (set._tag === "Left") return expect(set.left.kind).toMatch(/unsupported|rejected|invalid_request/);
    await market("buy", 1, { stopLoss: "55000" });
    await market("sell", 2, { stopLoss: "65000" });
    await expectStops(stage, `buy ${lots(2)} at 65000`, `sell ${lots(1)} at 55000`);
    stage.engine.setPrice(symbol, "55000");
    await expectStops(stage, `buy ${lots(2)} at 65000`);
  });

  test("refuses a stop on the wrong side of the entry, off the grid, or on a close", held, async (stage) => {
    const { engine, limit, market } = stage;
    const refused = (call: Promise<unknown>, cause: RegExp): Promise<unknown> =>
      expectFailure(call, "invalid_request", cause);
    await refused(limit("buy", 1, "59000", { stopLoss: "59000" }), /stopLoss 59000 must be below the limit/);
    await refused(limit("buy", 1, "59000", { takeProfit: "58000" }), /takeProfit 58000 must be above/);
    await refused(limit("sell", 1, "61000", { stopLoss: "60500" }), /stopLoss 60500 must be above the limit/);
    await refused(limit("buy", 1, "62000", { stopLoss: "61000" }), /below the current price/);
    await refused(market("buy", 1, { stopLoss: "60500" }), /below the current price/);
    await refused(market("sell", 1, { takeProfit: "60500" }), /takeProfit 60500 must be below/);
    await refused(market("buy", 1, { stopLoss: "55000.01" }), /stopLoss/);
    await refused(market("sell", 1, { reduceOnly: true, stopLoss: "65000" }), /reduceOnly.*stopLoss/);
    expect(engine.orders()).toEqual([]);
  });

  test("refuses to move an entry across its stop", {
    ...held,
    needs: (can) => needs(can) && can.amend,
  }, async (stage) => {
    const { exchange, engine, rest } = stage;
    const order = await rest("buy", 1, "59000", STOPS);
    await expectFailure(exchange.amendOrder(order, { price: "54000" }), "invalid_request", /stopLoss 55000/);
    await exchange.amendOrder(order, { price: "58000" });
    engine.setPrice(symbol, "58000");
    await expectStops(stage, ...both(1));
  });

  test("takes no stops unless the config lets perpkit hold them", {
    needs: (can) => can.attachedStops !== "venue",
  }, async ({ engine, market, capabilities }) => {
    const cause = capabilities.attachedStops ? /stopLoss.*clientStops/ : /stopLoss/;
    await expectFailure(market("buy", 1, { stopLoss: "55000" }), "unsupported", cause);
    expect(engine.orders()).toEqual([]);
  });
};
