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
