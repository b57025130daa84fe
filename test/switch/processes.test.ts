// The processes and sockets are real. The venue's timers are virtual, so that "in time" is exact under any load.

import { setTimeout as wait } from "node:timers/promises";
import { createSimulator, createVirtualTime } from "perpkit/simulator";
import { expect, onTestFinished, test } from "vitest";
import { runScript, until } from "../streams/support.js";

async function trading() {
  const time = createVirtualTime();
  const simulator = createSimulator({ time, clock: Date.now, rateLimits: false });
  const server = await simulator.listen();
  onTestFinished(() => server.close());
  const config = { ...server.config("bybit"), cancelAfterMs: 3000 };
  const script = runScript("test/switch/trader.fixture.ts", JSON.stringify(config));
  const open = () => simulator.engine.openOrders().length;
  await until(() => expect(open()).toBe(1));
  const pass = (ms: number) => time.run(time.sleep(ms));
  async function expectCancelAfterWindow() {
    await until(() => expect(simulator.stats.openSockets).toBe(0));
    await pass(2999);
    expect(open()).toBe(1);
    await pass(2);
    expect(open()).toBe(0);
  }
  return { ...script, open, pass, expectCancelAfterWindow };
}

test("an idle process keeps its order, and loses it a window after it is killed", async () => {
  const { child, open, pass, expectCancelAfterWindow } = await trading();
  for (let second = 0; second < 4; second++) await Promise.all([wait(1000), pass(1000)]);
  expect(open()).toBe(1);
  child.kill("SIGKILL");
  await expectCancelAfterWindow();
});

test("the switch lets a finished program end, and then fires", async () => {
  const { child, exited, expectCancelAfterWindow } = await trading();
  child.stdin.end();
  expect(await exited).toEqual({ code: 0, output: "" });
  await expectCancelAfterWindow();
});
