import { expect, it } from "vitest";
import { LINEAR } from "../support.js";
import { BUY, openOkx } from "./support.js";

it("leaves a socket that announces an upgrade, and loses no fill", async () => {
  const { exchange, engine, events, run } = await openOkx({ simulator: { upgradeAfterMs: 45_000 } });
  const fills = exchange.watchFills({ symbol: LINEAR });
  const seen: string[] = [];
  for (let count = 0; count < 12; count++) {
    const next = fills.next();
    await run(exchange.sleep(10_000));
    engine.placeOrder(BUY);
    seen.push((await run(next)).value.id);
  }
  expect(seen).toEqual(engine.fills().map(({ id }) => id));
  expect(
    events.filter((event) => event.type === "connection" && event.state === "lost").length,
  ).toBeGreaterThan(0);
});

it("gives a second watcher of a quiet ticker a first value too", async () => {
  const { exchange, run, read } = await openOkx();
  await run(exchange.watchTicker(LINEAR).next());
  expect(await read(exchange.watchTicker(LINEAR).next())).toMatchObject({
    value: { last: "60000", markPrice: "60000" },
  });
});

it("ends one stop of a pair in the order stream when it is removed", async () => {
  const { exchange, engine, run } = await openOkx();
  engine.placeOrder(BUY);
  await run(exchange.setStops(LINEAR, { stopLoss: "55000", takeProfit: "65000" }));
  const latest = new Map<string, string>();
  void (async () => {
    for await (const { id, positionStop, status } of exchange.watchOrders())
      latest.set(id, `${positionStop} ${status}`);
  })();
  await run(exchange.sleep(1000));
  await run(exchange.setStops(LINEAR, { takeProfit: null }));
  await run(exchange.sleep(1000));
  expect([...latest.values()].sort()).toEqual([
    "stop_loss canceled",
    "stop_loss untriggered",
    "take_profit canceled",
  ]);
});
