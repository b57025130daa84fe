// Every call of an Exchange, through `fp`, with a rate budget of its own making and one in a Redis that is down.

import assert from "node:assert/strict";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { toUnion } from "fp-ts/lib/Either.js";
import type { TaskEither } from "fp-ts/lib/TaskEither.js";
import { connect, ExchangeError, type ExchangeEvent } from "perpkit";
import { type BudgetStore, LocalBudget } from "perpkit/adapter";
import { redisStore } from "perpkit/redis";
import { createSimulator } from "perpkit/simulator";

async function right<A>(task: TaskEither<ExchangeError, A>): Promise<A> {
  const result = await task();
  if (result._tag === "Left") throw result.left;
  return result.right;
}

let taken = 0;
const store: BudgetStore = {
  open() {
    const budget = new LocalBudget();
    return {
      take(claims) {
        taken++;
        return budget.take(claims);
      },
      pause: (key, ms) => budget.pause(key, ms),
      close() {},
    };
  },
};

const simulator = createSimulator();
const { engine } = simulator;
const server = await simulator.listen();
const { fp } = await connect({ ...server.config("bybit"), rateLimit: { store } });
const symbol = "BTC/USDT:USDT";
const bid = { symbol, side: "buy", type: "limit", quantity: "0.1", price: "59000" } as const;

assert.equal((await right(fp.reloadMarkets())).length, 6);
assert.equal(String((await right(fp.getTicker(symbol))).last), "60000");
assert.equal((await right(fp.getOrderBook(symbol, { depth: 3 }))).asks.length, 3);
engine.setFundingRate(symbol, "0.0001");
assert.equal(String((await right(fp.getFundingRate(symbol))).rate), "0.0001");

await right(fp.setPositionMode("one_way", { symbol }));
await right(fp.setMarginMode("isolated"));
await right(fp.setLeverage(symbol, 5));
const order = await right(fp.placeOrder(bid));
await right(fp.amendOrder(order, { price: "58000" }));
assert.equal(String((await right(fp.getOrder(order))).price), "58000");
engine.setPrice(symbol, "58000");
assert.equal((await right(fp.waitForOrder(order))).status, "filled");
await right(fp.adjustMargin(symbol, 40));
// 0.1 x 58000 / 5 + 40
assert.equal(String((await right(fp.getPositions()))[0]?.margin), "1200");
await right(fp.setStops(symbol, { stopLoss: "55000" }));
assert.equal((await right(fp.getOpenOrders()))[0]?.trigger?.price.toString(), "55000");
engine.settleFunding(symbol);

const [placed, refused] = await right(fp.placeOrders([{ ...bid, price: "50000" }, { ...bid, quantity: "0.0001" }]));
assert.ok(placed?.ok && refused?.ok === false);
await right(fp.cancelOrder(placed.order));
await right(fp.cancelAllOrders({ symbol }));
await right(fp.moveToPosition(symbol, 0));
assert.equal(String(await right(fp.getNetPosition(symbol))), "0");

assert.deepEqual((await right(fp.getFills({ symbol }))).map(({ price }) => String(price)), ["58000", "57999.9"]);
assert.equal(String((await right(fp.getFundingPayments({ symbol })))[0]?.amount), "-0.58");
// A loss of 0.01, fees of 1.16 and 3.1899945, and the funding.
assert.equal(String((await right(fp.getClosedPnl({ symbol })))[0]?.pnl), "-4.9399945");
const { balances } = await right(fp.getAccount());
assert.equal(String(balances.find(({ currency }) => currency === "USDT")?.total), "999995.0600055");
assert.equal((await right(fp.getOrderHistory({ symbol })))[0]?.id, order.id);
assert.ok((await right(fp.getLedger())).some(({ amount }) => String(amount) === "-0.58"));
assert.equal(String((await right(fp.getTrades(symbol))).at(-1)?.price), "57999.9");
assert.equal((await right(fp.getCandles(symbol, { interval: "1m", limit: 1 }))).length, 1);

await right(fp.halt());
const halted = toUnion(await fp.placeOrder(bid)());
assert.equal(halted instanceof ExchangeError && halted.kind, "risk_limit");
await right(fp.close());
assert.ok(taken > 20);

const down = createServer((socket) => socket.destroy());
await once(down.listen(0, "127.0.0.1"), "listening");
const url = `redis://127.0.0.1:${(down.address() as AddressInfo).port}`;
const events: ExchangeEvent[] = [];
const shared = await connect({
  ...server.config("bybit"),
  rateLimit: { store: redisStore({ url, prefix: "app", processes: 2, timeoutMs: 100 }) },
  onEvent: (event) => events.push(event),
});
assert.deepEqual(await shared.getPositions(), []);
assert.ok(events.some((event) => event.type === "throttle" && event.reason === "store_lost"));
await shared.close();
await server.close();
down.close();
