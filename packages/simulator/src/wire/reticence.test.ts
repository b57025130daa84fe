// The fronts tell a client no more than their venues do.

import { expect, test } from "vitest";
import { BTC, futuresClient, INVERSE, legacyClient, NOW, still, v5Client } from "../client.fixture.js";

const LINEAR = { category: "linear", symbol: "BTCUSDT" };
const BTCUSD = { symbol: "BTCUSD" };

test("the reason for a refusal is in the log, and not in the reply", async () => {
  const sim = still();
  const price = "50000.01";
  const v5 = { ...LINEAR, side: "Buy", orderType: "Limit", qty: "1", price };
  const legacy = { ...BTCUSD, side: "Buy", order_type: "Limit", qty: 1, price, time_in_force: "PostOnly" };
  const futures = {
    contractName: "E-BTC-USDT",
    side: "BUY",
    open: "OPEN",
    positionType: 1,
    type: "LIMIT",
    volume: 1,
    price,
  };
  expect(await v5Client(sim)("POST order/create", v5)).toEqual({
    retCode: 10001,
    retMsg: "Request parameter error",
    result: {},
    retExtInfo: {},
    time: NOW,
  });
  expect((await legacyClient(sim)("POST /v2/private/order/create", legacy)).ret_msg).toBe("error in params");
  expect(await futuresClient(sim)("POST order", futures)).toEqual({
    code: "-1111",
    msg: "BAD_PRECISION",
    data: null,
  });
  expect(sim.requests.map(({ refusal }) => refusal)).toEqual(
    Array(3).fill("price 50000.01 is not a multiple of 0.1."),
  );
});

test("V5's real-time list forgets all but 500 closed orders", async () => {
  const sim = still();
  const expire = () =>
    sim.engine.placeOrder({
      symbol: BTC,
      side: "buy",
      type: "limit",
      quantity: 1,
      price: 1000,
      timeInForce: "ioc",
    }).id;
  const [first, second] = Array.from({ length: 501 }, expire);
  const count = async (path: string, orderId: unknown) =>
    (await v5Client(sim)(`GET order/${path}`, { ...LINEAR, orderId })).result.list.length;
  expect([
    await count("realtime", first),
    await count("realtime", second),
    await count("history", first),
  ]).toEqual([0, 1, 1]);
});

test("V5's fills of one sweep share a seq, and a position dates from the first ever", async () => {
  const sim = still();
  const list = async (path: string) => (await v5Client(sim)(`GET ${path}/list`, LINEAR)).result.list;
  sim.engine.placeOrder({ symbol: BTC, side: "buy", type: "market", quantity: 1 });
  sim.engine.advance(1000);
  sim.engine.placeOrder({ symbol: BTC, side: "sell", type: "market", quantity: 2 });
  const [third, second, first] = (await list("execution")).map(({ seq }: any) => seq);
  expect([third === second, second > first]).toEqual([true, true]);
  expect(await list("position")).toMatchObject([{ side: "Sell", seq: third, createdTime: String(NOW) }]);
});

test("a flat legacy position is dated to its last fill, and its result is today's", async () => {
  const sim = still({ marginMode: "isolated" });
  const position = async () => (await legacyClient(sim)("GET /v2/private/position/list", BTCUSD)).result;
  sim.engine.placeOrder({ symbol: INVERSE, side: "buy", type: "market", quantity: 6000 });
  // At leverage 10 the margin is gone at 10/11 of the entry price.
  expect((await position()).bust_price).toMatch(/^54545\.[4-6]/);
  sim.engine.advance(1000);
  sim.engine.placeOrder({ symbol: INVERSE, side: "sell", type: "market", quantity: 6000 });
  expect((await position()).realised_pnl).toMatch(/^-0\.0001/);
  sim.engine.advance(86_400_000);
  expect(await position()).toMatchObject({
    updated_at: new Date(NOW + 1000).toISOString(),
    realised_pnl: "0",
  });
});

test.each([
  ["buy", { take_profit: 59_000 }, "30027"],
  ["buy", { stop_loss: 61_000 }, "30028"],
  ["sell", { stop_loss: 59_000 }, "30029"],
  ["sell", { take_profit: 61_000 }, "30030"],
] as const)("after a %s, the legacy stop %o gets %s", async (side, stop, code) => {
  const sim = still();
  const set = async () =>
    (await legacyClient(sim)("POST /open-api/position/trading-stop", { ...BTCUSD, ...stop })).ret_code;
  expect(await set()).toBe("30024");
  sim.engine.placeOrder({ symbol: INVERSE, side, type: "market", quantity: 100 });
  expect(await set()).toBe(code);
});
