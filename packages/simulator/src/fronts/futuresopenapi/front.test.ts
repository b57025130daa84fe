import { expect, test } from "vitest";
import { BTC, futuresClient, HOST, NOW, still } from "../../client.fixture.js";
import { BID, NAME } from "./orders.fixture.js";

const TAKE = { ...BID, price: "61000", timeInForce: "IOC", volume: 10000 };

function setup(options = {}) {
  const sim = still(options);
  const call = futuresClient(sim);
  return {
    sim,
    engine: sim.engine,
    call,
    code: async (name: string, params?: object) => (await call(name, params)).code,
  };
}

test("checks the known signature, with or without the path prefix", async () => {
  const sim = still({
    credentials: { apiSecret: "902ae3cb34ecee2779aa4d3e1d226686" },
    clock: () => 1588591856950,
  });
  const signed = {
    "X-CH-APIKEY": "simulator-key",
    "X-CH-TS": "1588591856950",
    "X-CH-SIGN": "8f8e1433d0d2b6bfe65f28a21ecff34ecc7cd39d4371c4661a8b24e907883360",
  };
  const code = async (prefix: string, headers: Record<string, string>) => {
    const reply = await sim.fetch(
      `${HOST}${prefix}/fapi/v1/order?contractName=E-BTC-USDT&orderId=259396989397942275`,
      { headers },
    );
    return ((await reply.json()) as any).code;
  };
  expect([await code("", signed), await code("/futures/open", signed)]).toEqual(["-2013", "-2013"]);
  expect([await code("", {}), await code("", { ...signed, "X-CH-SIGN": "00" })]).toEqual(["-1002", "-1022"]);
  sim.engine.advance(5001);
  expect(await code("", signed)).toBe("-1021");
});

test("orders are in contracts, with bare ids, and client ids may repeat", async () => {
  const { engine, call, code } = setup();
  expect(await call("GET openOrders")).toEqual({ code: "0", msg: "success", data: null });
  await call("POST order", { ...BID, clientOrderId: "a" });
  const { orderId } = await call("POST order", { ...BID, volume: 3, clientOrderId: "a" });
  expect(engine.orders().map(({ quantity }) => String(quantity))).toEqual(["0.001", "0.0003"]);
  const detail = await call("GET order", { ...NAME, clientOrderId: "a" });
  expect(detail).toMatchObject({ orderId, origQty: "3.0000000000000000", avgPrice: "0E-8", status: "NEW" });
  expect(JSON.stringify(detail)).not.toContain('"a"');
  const cancel = (id: string) => code("POST cancel", { ...NAME, orderId: id });
  expect([await cancel(orderId), await cancel(orderId), await cancel("5")]).toEqual([
    undefined,
    "-1145",
    "-2013",
  ]);
  expect(await call("POST orderHistorical", NAME)).toMatchObject([
    { clientId: "a", status: "4", ctime: "2023-11-15T06:13:20" },
  ]);
  await call("POST cancel_all");
  expect(engine.openOrders()).toEqual([]);
});

test.each([
  ["chainup", {}, "0.01"],
  ["chainup", { "futures-version": "101" }, "0.06"],
  ["fameex", { "futures-version": "101" }, "0.01"],
])("on %s with %o, a market order of 600 opens %s BTC", async (brand, headers, quantity) => {
  const { engine, call } = setup({ brand });
  await call("POST order", { ...BID, type: "MARKET", volume: 600 }, headers);
  expect(String(engine.positions()[0]?.quantity)).toBe(quantity);
});

test.each([
  [{ contractName: "BTCUSDT" }, "-1121"],
  [{ contractName: "S-BTC-USDT" }, "-1146"],
  [{ volume: 1.5 }, "-1111"],
  [{ open: "CLOSE" }, "-1158"],
  [{ clientOrderId: "x".repeat(32) }, "-1102"],
  [{ volume: 9_000_000 }, "-2017"],
])("%o is refused with %s", async (change, expected) => {
  expect(await setup().code("POST order", { ...BID, ...change })).toBe(expected);
});

test("a fired trigger is a new order with the same client id", async () => {
  const { engine, call, code } = setup();
  const [id] = (
    await call("POST conditionOrder", { ...TAKE, triggerType: 4, triggerPrice: "59000", clientOrderId: "t" })
  ).data.triggerIds;
  const { trigOrderList } = (await call("POST trigger_order_list", NAME)).data;
  expect(trigOrderList).toMatchObject([{ triggerOrderId: id, triggerType: "4" }]);
  expect(JSON.stringify(trigOrderList)).not.toContain('"t"');
  expect(await code("GET order", { ...NAME, clientOrderId: "t" })).toBe("-2013");
  const { orderId: between } = await call("POST order", { ...BID, timeInForce: "IOC" });
  engine.setPrice(BTC, 59_000);
  const { orderId, status } = await call("GET order", { ...NAME, clientOrderId: "t" });
  expect([status, orderId === id]).toEqual(["FILLED", false]);
  expect(await call("GET myTrades", NAME)).toMatchObject([{ bidId: orderId, qty: "10000" }]);
  expect(await call("POST orderHistorical", { ...NAME, fromId: between })).toMatchObject([{ orderId }]);
  expect((await call("POST trigger_order_list", NAME)).data).toEqual({ count: "0" });
  expect(await code("POST cancel_trigger_order", { ...NAME, orderId: id })).toBe("-1145");
});

test("stops are added all or not at all", async () => {
  const { engine, call, code } = setup();
  await call("POST order", TAKE);
  const stop = (triggerType: number, triggerPrice: string) => ({
    triggerType,
    triggerPrice,
    type: 2,
    volume: 10000,
  });
  const add = (...orderList: object[]) =>
    call("POST profitLossOrder", { ...NAME, side: "SELL", orderUnit: 2, orderList });
  expect((await add(stop(1, "55000"), stop(2, "55000"))).code).toBe("10010");
  const { triggerIds } = (await add(stop(1, "55000"), stop(2, "65000"))).data;
  expect(engine.openOrders().map(({ positionStop }) => positionStop)).toEqual(["stop_loss", "take_profit"]);
  expect(await code("POST cancel_trigger_order", { ...NAME, orderIds: triggerIds })).toBe("0");
  expect(engine.openOrders()).toEqual([]);
});

test("settings, the account and its statement", async () => {
  const { engine, call, code } = setup({ balances: { USDT: 10_000 } });
  await code("POST edit_user_position_model", { contractName: "E-ADA-USDT", positionModel: 2 });
  await code("POST edit_user_margin_model", { ...NAME, marginModel: 2 });
  await code("POST edit_lever", { ...NAME, nowLevel: 20 });
  engine.setBook(BTC, { bids: [[59_000, 1]], asks: [[60_000, 1]] });
  await call("POST order", TAKE);
  await call("POST order", BID);
  expect(await code("POST edit_lever", { ...NAME, nowLevel: 5 })).toBe("-3007");
  expect(await code("POST edit_user_position_model", { ...NAME, positionModel: 1 })).toBe("-1206");
  const [{ id }] = (await call("POST positionList")).data.records;
  await code("POST edit_position_margin", { positionId: id, amount: 100 });
  expect((await call("GET account")).account).toMatchObject([
    {
      accountNormal: "6864.5000000000000000", // 10,000 − 33 − 3100 − 2.5
      accountLock: "2.5000000000000000",
      partPositionNormal: "3100.0000000000000000",
      totalPositionNormal: "0E-8",
      positionVos: [{ positions: [{ side: "BUY", positionType: "2", reducePrice: "57200" }] }],
    },
  ]);
  expect((await call("GET positions", NAME)).positions).toMatchObject([{ positionVolume: "10000" }]);
  await call("POST order", { ...TAKE, side: "SELL", open: "CLOSE", price: "59000" });
  expect(await call("POST profitHistorical", NAME)).toMatchObject([
    { closeProfit: "-1000", tradeFee: "-65.45", historyRealizedAmount: "-1065.45" },
  ]);
  const { transList } = (
    await call("POST get_user_transaction", { symbol: "USDT", beginTime: NOW, endTime: NOW })
  ).data;
  expect(transList.map(({ scene, amount }: any) => `${scene} ${amount}`)).toEqual([
    "13 -1000",
    "7 -32.45",
    "6 -33",
  ]);
});

test("trades are the newest, or the oldest from an id", async () => {
  const { engine, call } = setup();
  await call("POST order", { ...TAKE, volume: 50000 });
  const ids = engine.fills().map(({ id }) => id);
  const page = async (params: object) =>
    (await call("GET myTrades", { ...NAME, limit: 2, ...params })).map(({ tradeId }: any) => tradeId);
  expect(await page({})).toEqual([ids[4], ids[3]]);
  expect(await page({ fromId: ids[1] })).toEqual([ids[2], ids[1]]);
});

test.each([
  ["time", {}, { serverTime: String(NOW) }],
  ["depth", { contractName: "E-ADA-USDT", limit: 1 }, { bids: [["0.5133", "1000"]], time: null }],
  ["ticker", NAME, { last: "60000", buy: "59999.9" }],
  ["ticker_all", {}, { e_btcusdt: { last: "60000" }, s_btcusdt: { last: "50000" } }],
  ["index", NAME, { tagPrice: "60000", nextFundRate: "0.0001" }],
  ["klines", { ...NAME, interval: "60min" }, [{ idx: "1699999200000" }]],
  ["klines", { ...NAME, interval: "1h" }, []],
  [
    "contracts",
    {},
    expect.arrayContaining([
      expect.objectContaining({ symbol: "E-BTC-USD", side: "0", multiplierCoin: "USD" }),
    ]),
  ],
])("GET %s %o", async (name, params, reply) => {
  expect(await setup().call(`GET ${name}`, params)).toMatchObject(reply);
});

test("a client that ignores 429 gets 418", async () => {
  const { call } = setup({
    rateLimits: { overrides: { "futuresopenapi account": { limit: 1, windowMs: 600_000 } } },
  });
  const statuses = [];
  for (let index = 0; index < 23; index++) statuses.push((await call("GET account")).status);
  expect([...new Set(statuses)]).toEqual([undefined, 429, 418]);
});
