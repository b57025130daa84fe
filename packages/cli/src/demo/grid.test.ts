import { connect, Decimal } from "@perpkit/connect";
import { createSimulator } from "@perpkit/simulator";
import { expect, onTestFinished, test } from "vitest";
import { LINEAR as symbol } from "../cli.fixture.js";
import { rebalance } from "./grid.js";

const [center, spacing, lot] = [Decimal.from(60_000), Decimal.from(100), Decimal.from("0.1")];

async function running() {
  const { engine } = createSimulator({ balances: { USDT: 10_000 } });
  const exchange = await connect({ venue: "paper", engine });
  onTestFinished(() => exchange.close());
  const step = async (price?: number) => {
    if (price) engine.setPrice(symbol, price);
    await rebalance(exchange, { symbol, center, spacing, lot, maxLots: 2, ordersPerSide: 1 });
    return (await exchange.getOpenOrders())
      .map((each) => `${each.side} ${each.quantity} at ${each.price}`)
      .sort();
  };
  return { engine, exchange, step };
}

test("a round trip earns one step, less two maker fees", async () => {
  const { exchange, step } = await running();
  expect(await step()).toEqual(["buy 0.1 at 59900", "sell 0.1 at 60100"]);
  expect(await step(59_900)).toEqual(["buy 0.1 at 59800", "sell 0.1 at 60000"]);
  await step(60_000);
  // 10 USDT, less 0.02% of 5990 and of 6000.
  expect(String((await exchange.getAccount()).balances[0]?.total)).toBe("10007.602");
});

test("it stops buying at the inventory limit, however far the price falls", async () => {
  const { exchange, step } = await running();
  for (const price of [60_000, 59_850, 59_750, 59_000]) await step(price);
  expect(await step(58_000)).toEqual(["sell 0.1 at 59900"]);
  expect(String(await exchange.getNetPosition(symbol))).toBe("0.2");
});

test("a partly filled order stays, and only its filled part is offered back", async () => {
  const { engine, step } = await running();
  await step();
  engine.trade(symbol, { side: "sell", price: 59_900, quantity: "0.04" });
  expect(await step()).toEqual(["buy 0.1 at 59900", "sell 0.04 at 60000"]);
  expect(engine.orders()).toHaveLength(3);
});
