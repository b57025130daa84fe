import { expect, test } from "vitest";
import { BTC, futuresClient, HOST, hmac, NOW, still } from "../../client.fixture.js";
import type { SimulatorOptions } from "../../index.js";
import { BID, NAME } from "./orders.fixture.js";

const TAKE = { ...BID, price: "61000", volume: 100 };
const CLOSE = { ...TAKE, side: "SELL", open: "CLOSE" };
const CHASE = { ...BID, triggerType: 4, triggerPrice: "59000", clientOrderId: "t" };

function setup(options: SimulatorOptions) {
  const sim = still(options);
  const call = futuresClient(sim);
  const code = async (name: string, params?: object) => (await call(name, params)).code;
  return { sim, engine: sim.engine, call, code };
}

test.each([
  [404, { status: 404 }],
  [-1002, { code: "-1002", succ: false }],
] as const)("the bare brand refuses other paths with %s", async (unknownPath, reply) => {
  const { call } = setup({ brand: "bare", brandWays: { unknownPath } });
  for (const name of ["POST trigger_order_list", "POST cancel_all", "POST conditionOrder/", "GET ticker_all"])
    expect(await call(name, NAME)).toMatchObject(reply);
});

test("the bare brand answers in the specification's shapes", async () => {
  const { call, code } = setup({ brand: "bare" });
  expect((await call("GET contracts"))[0]).not.toHaveProperty("marginCoin");
  expect(await call("GET ticker", NAME)).not.toHaveProperty("buy");
  expect(await call("GET index", NAME)).toMatchObject({ markPrice: "60000", lastFundingRate: "0.0001" });
  expect(await call("GET klines", { ...NAME, interval: "1h" })).toMatchObject([{ idx: "1699999200" }]);
  expect(await code("GET klines", { ...NAME, interval: "60min" })).toBe("-1102");
  expect([await call("GET openOrders", NAME), await code("GET openOrders")]).toEqual([[], "-1121"]);
  const { orderId } = await call("POST order", { ...BID, clientOrderId: "a" });
  expect(await call("GET order", { ...NAME, orderId })).toMatchObject([{ status: "NEW" }]);
  expect(await code("GET order", { ...NAME, clientOrderId: "a" })).toBe("-1102");
});

test.each([
  ["separate", "-2013", 0, "-2013"],
  ["cancelable", "-2013", 0, undefined],
  ["readable", undefined, 0, undefined],
  ["listed", undefined, 1, undefined],
] as const)("what the ordinary endpoints know of a %s trigger", async (triggers, read, listed, canceled) => {
  const { call, code } = setup({ brand: "bare", brandWays: { triggers } });
  const { orderId } = await call("POST conditionOrder", CHASE);
  expect(await code("GET order", { ...NAME, orderId })).toBe(read);
  expect(await call("GET openOrders", NAME)).toHaveLength(listed);
  expect(await code("POST cancel", { ...NAME, orderId })).toBe(canceled);
});

test.each([
  [true, "t"],
  [false, "0"],
])("with firedKeepsClientId %s, a fired trigger's client id is %s", async (firedKeepsClientId, clientId) => {
  const { engine, call, code } = setup({ brand: "bare", brandWays: { firedKeepsClientId } });
  const { orderId } = await call("POST conditionOrder", { ...CHASE, price: "60000" });
  engine.setPrice(BTC, 59_000);
  expect(await call("POST orderHistorical", NAME)).toMatchObject([{ clientId, status: "2" }]);
  expect(await code("POST cancel", { ...NAME, orderId })).toBe("-1145");
});

test("a trigger lapses, may fire at once, and may be kept from closing as a chase", async () => {
  const brandWays = { triggerLifeMs: 1000, reachedTrigger: "fired", closingChases: false } as const;
  const { engine, call, code } = setup({ brandWays });
  await call("POST conditionOrder", CHASE);
  engine.advance(1000);
  engine.setPrice(BTC, 59_000);
  await call("POST conditionOrder", CHASE);
  expect(engine.orders().map(({ status }) => status)).toEqual(["canceled", "open"]);
  expect(await code("POST conditionOrder", { ...CHASE, open: "CLOSE" })).toBe("-1102");
});

test("Koinbay has its own paths for triggers, of which one of type 1 may open", async () => {
  const { sim, engine, call } = setup({ brand: "koinbay" });
  expect(sim.config("futuresopenapi").brand).toBe("koinbay");
  expect(sim.config("bybit")).not.toHaveProperty("brand");
  for (const name of ["conditionOrder", "cancel_trigger_order", "profitLossOrder"])
    expect(await call(`POST ${name}`, CHASE)).toEqual({ status: 404 });
  await call("POST conditionOrder/", { ...CHASE, triggerType: 1, triggerPrice: "61000" });
  const [row] = (await call("POST trigger_order_list", NAME)).data.trigOrderList;
  expect(row).toMatchObject({ triggerType: "1", open: "OPEN" });
  const path = "/v1/inner/trigger_order_cancel";
  const body = JSON.stringify({ ...NAME, orderId: row.triggerOrderId });
  const headers = {
    "Content-Type": "application/json",
    "X-CH-APIKEY": "simulator-key",
    "X-CH-TS": String(NOW),
    "X-CH-SIGN": hmac(`${NOW}POST${path}${body}`),
  };
  await sim.fetch(HOST + path, { method: "POST", headers, body });
  expect(engine.openOrders()).toEqual([]);
});

test.each([
  ["chainup", { volume: 101 }, "-1158"],
  ["chainup", {}, undefined],
  ["koinbay", {}, "10015"],
  ["bare", { positionType: 2 }, "10015"],
] as const)("on %s, a second close with %o gets %s", async (brand, change, expected) => {
  const { call, code } = setup({ brand });
  await call("POST order", TAKE);
  await call("POST order", { ...CLOSE, volume: 1 });
  expect(await code("POST order", { ...CLOSE, ...change })).toBe(expected);
});

test.each([
  ["chainup", "-1152"],
  ["bare", "-1137"],
] as const)("%s publishes and enforces the caps by value", async (brand, refusal) => {
  const markets = [{ base: "BTC", quote: "USDT", price: 60_000, maxNotional: 500, maxMarketNotional: 100 }];
  const { call, code } = setup({ brand, markets, defaultMarkets: false });
  expect((await call("GET contracts"))[0]).toMatchObject({ maxLimitMoney: "500", maxMarketMoney: "100" });
  expect(await code("POST order", BID)).toBeUndefined();
  expect(await code("POST order", { ...BID, volume: 11 })).toBe(refusal);
  expect(await code("POST conditionOrder", { ...CHASE, volume: 11 })).toBe(refusal);
  expect(await code("POST order", { ...BID, type: "MARKET", volume: 120 })).toBe(refusal);
});

test.each([{ unknownPath: "404" }, { triggerLifeMs: 0 }, { socket: true }])("%o is refused", (brandWays) => {
  expect(() => still({ brandWays } as any)).toThrow(/brandWays/);
});
