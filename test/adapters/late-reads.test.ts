import { expect, it } from "vitest";
import { latenessOf } from "../../packages/cli/src/lateness.js";
import { INVERSE, LINEAR, WIRE_VENUES } from "../support.js";
import { buy, d, kindOf, openAdapter, rightOf } from "./support.js";

it.each(WIRE_VENUES)("%s states its lateness, and the command waits for the same", async (venue) => {
  const { adapter } = await openAdapter(venue);
  const lateness = { ordersMs: 5000, positionsMs: venue === "futuresopenapi" ? 65_000 : 5000 };
  expect([adapter.traits.lateness, latenessOf(adapter.traits)]).toEqual([lateness, lateness]);
});

it("a late V5 position has the time of the last fill that it includes", async () => {
  const { engine, adapter, market, run, wait } = await openAdapter("bybit", { lag: { positionsMs: 2000 } });
  engine.placeOrder(buy());
  await wait(3000);
  engine.placeOrder(buy());
  const [position] = rightOf(await run(adapter.getPositions(market, {})));
  expect(adapter.positionChangedAt(position!)).toBe(engine.fills()[0]?.time);
  expect(adapter.positionChangedAt({ ...position!, raw: undefined })).toBeUndefined();
});

it("V5 sets a stop though it has the position mode wrong", async () => {
  const { engine, adapter, exchange, run } = await openAdapter("bybit", { positionMode: "hedge" });
  engine.placeOrder(buy(0.1, LINEAR));
  const stops = { stopLoss: d(55_000), takeProfit: undefined, trailingDistance: undefined };
  rightOf(await run(adapter.setStops(exchange.market(LINEAR), { side: "long" } as any, stops, {})));
  expect(engine.openOrders()).toMatchObject([{ positionStop: "stop_loss" }]);
});

it("legacy margin settings follow each other, though the position row is late", async () => {
  const { engine, adapter, market, run } = await openAdapter("bybit-legacy", { lag: { positionsMs: 4000 } });
  rightOf(await run(adapter.setMarginMode("isolated", market, {})));
  rightOf(await run(adapter.setLeverage(market, d(7), {})));
  rightOf(await run(adapter.setMarginMode("cross", market, {})));
  expect(kindOf(await run(adapter.setLeverage(market, d(8), {})))).toBe("unsupported");
  engine.placeOrder(buy());
  expect(engine.positions()).toMatchObject([{ marginMode: "cross" }]);
});

it("futuresopenapi's orders state the margin mode that was set, though a cached position has the old one", async () => {
  const { engine, adapter, market, place, run, rewrites, wait } = await openAdapter("futuresopenapi", {
    lag: { positionsMs: 60_000 },
  });
  engine.placeOrder(buy());
  await wait(61_000);
  engine.placeOrder({ ...buy(), side: "sell" });
  rightOf(await run(adapter.setMarginMode("isolated", market, {})));
  expect(rightOf(await run(adapter.getPositions(market, {})))).toMatchObject([{ marginMode: "cross" }]);
  let body = "";
  rewrites["/fapi/v1/order"] = (passOn, sent) => {
    body = sent;
    return passOn();
  };
  await place();
  expect(body).toContain('"positionType":2');
});

it.each([
  ["between two polls", 60_000],
  ["over several polls", 500],
])("watchOrders on futuresopenapi delivers 520 orders that finish %s", async (_, pollMs) => {
  const { exchange, place, run, wait } = await openAdapter("futuresopenapi", {
    config: { streams: { pollMs } },
  });
  const stream = exchange.watchOrders({ symbol: INVERSE });
  const finished: string[] = [];
  const reading = (async () => {
    for await (const { id, status } of stream) if (status === "canceled") finished.push(id);
  })();
  await wait(100);
  const ids: string[] = [];
  for (let count = 0; count < 520; count++) ids.push((await place({ timeInForce: "ioc" })).id);
  await wait(3 * pollMs + 1000);
  await run(exchange.close());
  await reading;
  expect(finished.sort()).toEqual(ids.sort());
});
