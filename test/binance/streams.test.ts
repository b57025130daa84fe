import { expect, it } from "vitest";
import { gives } from "../native/tour.js";
import { HOUR } from "../streams/virtual-support.js";
import { LINEAR } from "../support.js";
import { openBinance } from "./support.js";

const BUY = { symbol: LINEAR, side: "buy", type: "market", quantity: "0.1" } as const;

it("keeps its listen key alive, and never deletes it", async () => {
  const { exchange, engine, run, pass, sent, events, time } = await openBinance({
    config: { streams: { reconcileMs: HOUR } },
  });
  const next = exchange.watchFills({ symbol: LINEAR }).next();
  await pass(1.5 * HOUR);
  const placedAt = time.clock.monotonic();
  engine.placeOrder(BUY);
  await gives(run(next), { value: { quantity: "0.1", cause: "order" } });
  expect(time.clock.monotonic() - placedAt).toBeLessThan(1000);
  expect(events.filter((event) => event.type === "connection" && event.state === "lost")).toEqual([]);
  await run(exchange.close());
  expect(sent("DELETE /fapi/v1/listenKey")).toEqual([]);
});

it("reads what a pushed balance lacks", async () => {
  const { exchange, engine, run, pass } = await openBinance({ simulator: { balances: { USDT: 1000 } } });
  const accounts = exchange.watchAccount();
  await run(accounts.next());
  await pass(2000);
  engine.deposit("USDT", 500);
  await gives(run(accounts.next()), { value: { balances: [{ total: "1500", available: undefined }] } });
  await gives(run(accounts.next()), { value: { balances: [{ total: "1500", available: "1500" }] } });
});

it("gives a quiet market's book and ticker", async () => {
  const { exchange, run } = await openBinance();
  await gives(run(exchange.watchOrderBook(LINEAR, { depth: 1 }).next()), {
    value: { bids: [{ price: "59999.9" }] },
  });
  await gives(run(exchange.watchTicker(LINEAR).next()), {
    value: { last: "60000", ask: "60000.1", markPrice: "60000" },
  });
});
