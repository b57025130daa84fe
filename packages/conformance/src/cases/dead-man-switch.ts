import type { CommonConfig, Exchange } from "@perpkit/core";
import type { Engine } from "@perpkit/simulator";
import {
  type ConformanceOptions,
  type Connect,
  caseMaker,
  expectFailure,
  expectFields,
  type Stage,
} from "../harness.js";
import type { Sample } from "../samples.js";
import { expect, onTestFinished } from "../vitest.js";

const WINDOW_MS = 30_000;

function pass({ after }: Stage, ms: number): Promise<void> {
  return new Promise((resolve) => after(ms, resolve));
}

/** Each case opens a second Exchange with the switch, and looks on through the stage's own, which has none. */
export function switchCases(connect: Connect, sample: Sample, options: ConformanceOptions): void {
  const ways = new WeakMap<Engine, (more: CommonConfig) => Promise<Exchange>>();
  const remembering: Connect = (simulator, config) => {
    ways.set(simulator.engine, (more) => connect(simulator, { ...config, ...more }));
    return connect(simulator, config);
  };
  const test = caseMaker(remembering, sample, options);
  const { symbol, lots } = sample;
  const bid = { symbol, side: "buy", type: "limit", quantity: lots(1), price: "50000" } as const;
  const needs = ({ deadManSwitch }: Stage["capabilities"]): boolean => deadManSwitch;

  async function arm({ engine }: Stage, more: CommonConfig = {}): Promise<Exchange> {
    const open = ways.get(engine);
    if (!open) throw new Error("The case has not connected.");
    const exchange = await open({ cancelAfterMs: WINDOW_MS, ...more });
    onTestFinished(() => exchange.close());
    return exchange;
  }

  test("refuses cancelAfterMs without a switch", { needs: (has) => !needs(has) }, async (stage) => {
    await expectFailure(arm(stage), "unsupported", /cancelAfterMs/);
  });

  test("refuses cancelAfterMs with risk.readOnly", { needs }, async (stage) => {
    await expectFailure(arm(stage, { risk: { readOnly: true } }), "config", /readOnly/);
  });

  // The rest wait out whole windows.
  if (!options.virtualTime) return;

  test("keeps the orders of a process that is idle", { needs }, async (stage) => {
    const { id } = await (await arm(stage)).placeOrder(bid);
    await pass(stage, 12 * WINDOW_MS);
    expectFields(await stage.exchange.getOpenOrders({ symbol }), [{ id }]);
  });

  test("has orders canceled within the window of a silence, and the position kept", {
    needs,
  }, async (stage) => {
    await stage.enter("buy", 1, "60000");
    const armed = await arm(stage);
    const order = await armed.placeOrder(bid);
    await pass(stage, 2 * WINDOW_MS);
    await armed.close();
    // A countdown runs from its last renewal, so it may end up to a third early.
    await pass(stage, WINDOW_MS / 2);
    expect(stage.engine.openOrders()).toHaveLength(1);
    await pass(stage, WINDOW_MS / 2 + 1000);
    expect(stage.engine.openOrders()).toEqual([]);
    expectFields(await stage.exchange.getOrder(order), { status: "canceled" });
    expectFields(await stage.exchange.getPositions({ symbol }), [{ quantity: lots(1) }]);
  });

  test("keeps the orders of a process that is back within the window", { needs }, async (stage) => {
    const first = await arm(stage);
    const { id } = await first.placeOrder(bid);
    await first.close();
    await pass(stage, WINDOW_MS / 6);
    await arm(stage);
    await pass(stage, 3 * WINDOW_MS);
    expectFields(stage.engine.openOrders(), [{ id }]);
  });
}
