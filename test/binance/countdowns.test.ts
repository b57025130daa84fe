import { expect, it } from "vitest";
import { failureOf, INVERSE, LINEAR } from "../support.js";
import { openBinance, refusal } from "./support.js";

const BID = { symbol: LINEAR, side: "buy", type: "limit", quantity: "0.1", price: "50000" } as const;
const COUNTDOWN = "POST /fapi/v1/countdownCancelAll";
const ETH = { ...BID, symbol: "ETH/USDT:USDT", price: "2500" };
const COIN = { ...BID, symbol: INVERSE, quantity: 100 };

it("covers each family's markets from their first resting order", async () => {
  const { exchange, engine, run, pass, sent } = await openBinance({ config: { cancelAfterMs: 30_000 } });
  await run(exchange.placeOrder({ symbol: ETH.symbol, side: "buy", type: "market", quantity: 1 }));
  await run(exchange.placeOrders([BID, BID, COIN]));
  expect(sent(COUNTDOWN)).toMatchObject([{ symbol: "BTCUSDT", countdownTime: "30000" }]);
  await pass(120_000);
  expect(engine.openOrders()).toHaveLength(3);
  await run(exchange.close());
  await pass(31_000);
  expect(engine.openOrders()).toEqual([]);
});

it("places no order that it cannot cover", async () => {
  const { exchange, engine, run, stub } = await openBinance({ config: { cancelAfterMs: 30_000 } });
  stub(COUNTDOWN, () => refusal(-1007, 408));
  expect(await failureOf(run(exchange.placeOrder(BID)))).toMatchObject({
    kind: "unavailable",
    message: expect.stringContaining("Not placed"),
  });
  expect(engine.orders()).toEqual([]);
});

// Three renewals of weight 10 in 3 s are 600 a minute, and half of the pool is 1200.
it("refuses a market too many for the rate limit, until another is idle", async () => {
  const { exchange, run, pass } = await openBinance({ config: { cancelAfterMs: 3000 } });
  const first = await run(exchange.placeOrder(BID));
  await run(exchange.placeOrder(COIN));
  expect((await failureOf(run(exchange.placeOrder(ETH)))).message).toMatch(/countdowns of 2 markets/);
  await run(exchange.cancelOrder(first));
  await pass(31_000);
  expect((await run(exchange.placeOrder(ETH))).status).toBe("pending");
});

it("refuses a window that cannot be kept up", async () => {
  expect(await failureOf(openBinance({ config: { cancelAfterMs: 2999 } }))).toMatchObject({
    kind: "config",
    message: expect.stringContaining("3000 ms"),
  });
});

it("refuses only the market too many, of several that begin at once", async () => {
  const { exchange, run } = await openBinance({ config: { cancelAfterMs: 3000 } });
  const results = await run(Promise.allSettled([BID, COIN, ETH].map((order) => exchange.placeOrder(order))));
  expect(results.map(({ status }) => status)).toEqual(["fulfilled", "fulfilled", "rejected"]);
});

it("places an order although another that waited for the same start was aborted", async () => {
  const { exchange, engine, run, stub } = await openBinance({ config: { cancelAfterMs: 30_000 } });
  const controller = new AbortController();
  stub(COUNTDOWN, () => controller.abort());
  const [aborted] = await run(
    Promise.all([
      failureOf(exchange.placeOrder(BID, { signal: controller.signal })),
      exchange.placeOrder(BID),
    ]),
  );
  expect([aborted.kind, engine.openOrders().length]).toEqual(["aborted", 1]);
});

it("covers a reduce-only order late, if its countdown could not be started at once", async () => {
  const { exchange, engine, run, pass, stub } = await openBinance({ config: { cancelAfterMs: 30_000 } });
  await run(exchange.moveToPosition(LINEAR, "0.1"));
  stub(COUNTDOWN, () => refusal(-1007, 408));
  await run(exchange.placeOrder({ ...BID, side: "sell", price: "70000", reduceOnly: true }));
  await pass(5000);
  stub(COUNTDOWN, () => undefined);
  await pass(20_000);
  await run(exchange.close());
  await pass(31_000);
  expect(engine.openOrders()).toEqual([]);
});

async function withFailingCoin(answer: () => Response) {
  const opened = await openBinance({ config: { cancelAfterMs: 60_000 } });
  await opened.run(opened.exchange.placeOrders([BID, COIN]));
  opened.stub("POST /dapi/v1/countdownCancelAll", answer);
  await opened.pass(120_000);
  const states = () =>
    opened.events.flatMap((event) => (event.type === "dead_man_switch" ? [event.state] : []));
  return { ...opened, states };
}

it("stays armed when a covered contract is delisted", async () => {
  expect((await withFailingCoin(() => refusal(-1121))).states()).toEqual(["armed"]);
});

it("does not spend the rate limit on one market's failures, and recovers from them", async () => {
  const { sent, stub, pass, states, engine } = await withFailingCoin(() => refusal(-1007, 503));
  // Two minutes are 4800 of weight, of which renewals at 10 each may take half.
  expect(sent(COUNTDOWN).length + sent("POST /dapi/v1/countdownCancelAll").length).toBeLessThan(240);
  expect(engine.openOrders().map(({ symbol }) => symbol)).toEqual([LINEAR]);
  stub("POST /dapi/v1/countdownCancelAll", () => undefined);
  await pass(10_000);
  expect(states()).toEqual(["armed", "lapsed", "armed"]);
});
