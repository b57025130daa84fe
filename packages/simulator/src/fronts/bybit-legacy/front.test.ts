import { expect, test } from "vitest";
import { HOST, INVERSE, legacyClient, NOW, still } from "../../client.fixture.js";

const SYMBOL = { symbol: "BTCUSD" };
const BID = {
  ...SYMBOL,
  side: "Buy",
  order_type: "Limit",
  qty: 1000,
  price: 50000,
  time_in_force: "GoodTillCancel",
};
const TAKE = { ...SYMBOL, side: "Buy", order_type: "Market", qty: 600, time_in_force: "ImmediateOrCancel" };

function setup(options = {}) {
  const sim = still(options);
  const call = legacyClient(sim);
  const code = async (name: string, params?: object) => Number((await call(name, params)).ret_code);
  const result = async (name: string, params?: object) => (await call(name, params)).result;
  return { engine: sim.engine, call, code, result };
}

test("accepts the published signature, within its window only", async () => {
  const credentials = { apiKey: "B2Rou0PLPpGqcU0Vu2", apiSecret: "t7T0YlFnYXk0Fx3JswQsDrViLg1Gh3DUU5Mr" };
  const sim = still({ credentials, clock: () => 1542434791000 });
  const sign = "670e3e4aa32b243f2dedf1dafcec2fd17a440e71b05681550416507de591d908";
  const save = async (leverage: number) => {
    const body = JSON.stringify({
      timestamp: 1542434791000,
      api_key: credentials.apiKey,
      ...SYMBOL,
      leverage,
      sign,
    });
    return (await sim.fetch(`${HOST}/user/leverage/save`, { method: "POST", body })).json();
  };
  expect(await save(100)).toMatchObject({ ret_code: 0, time_now: "1542434791.000000" });
  expect(await save(50)).toMatchObject({ ret_code: 10004 });
  sim.engine.advance(5001);
  expect(await save(100)).toMatchObject({ ret_code: 10002 });
});

test.each(["/open-api", "/v2/private"])(
  "orders are placed, replaced, read and canceled under %s",
  async (root) => {
    const { engine, code, result } = setup();
    const { order_id, order_status } = await result(`POST ${root}/order/create`, {
      ...BID,
      order_link_id: "a",
    });
    expect(order_status).toBe("Created");
    expect(await code(`POST ${root}/order/create`, { ...BID, order_link_id: "a" })).toBe(30001);
    expect(await result("POST /open-api/order/replace", { ...SYMBOL, order_id, p_r_price: 40000 })).toBe(
      "ok",
    );
    engine.trade(INVERSE, { side: "sell", price: 40_000, quantity: 400 });
    expect(await result("GET /v2/private/order", { ...SYMBOL, order_link_id: "a" })).toMatchObject({
      order_id,
      order_status: "PartiallyFilled",
      cum_exec_value: "0.01",
      cum_exec_fee: "0.000002",
    });
    const cancel = (id: string) => code(`POST ${root}/order/cancel`, { ...SYMBOL, order_id: id });
    expect([await cancel(order_id), await cancel(order_id), await cancel("1")]).toEqual([0, 30037, 20001]);
  },
);

test.each([
  [{ symbol: "BTCUSDT" }, 10001],
  [{ qty: 1.5 }, 10001],
  [{ price: 6000 }, 30007],
  [{ qty: 1000001 }, 30004],
  [{ reduce_only: true }, 30063],
])("%o is refused with %i", async (change, expected) => {
  expect(await setup().code("POST /v2/private/order/create", { ...BID, ...change })).toBe(expected);
});

test("lists are paged and filtered by status", async () => {
  const { code, result } = setup();
  await code("POST /v2/private/order/create", TAKE);
  for (let index = 0; index < 24; index++) await code("POST /v2/private/order/create", BID);
  const page = await result("GET /open-api/order/list", { page: 2 });
  expect([page.data.length, page.last_page, page.data.at(-1).order_status]).toEqual([5, "2", "Filled"]);
  expect(
    (await result("GET /open-api/order/list", { order_status: "New,PartiallyFilled", limit: 50 })).data,
  ).toHaveLength(24);
  expect(await result("POST /v2/private/order/cancelAll", SYMBOL)).toHaveLength(24);
});

test("a conditional order becomes an ordinary one with the same id", async () => {
  const { engine, code, result } = setup();
  const create = () =>
    result("POST /open-api/stop-order/create", { ...BID, base_price: 60000, stop_px: 55000 });
  const [{ stop_order_id }, second] = [await create(), await create()];
  expect(
    await code("POST /open-api/stop-order/cancel", { ...SYMBOL, stop_order_id: second.stop_order_id }),
  ).toBe(0);
  const order = { ...SYMBOL, order_id: stop_order_id };
  expect(await code("GET /v2/private/order", order)).toBe(20001);
  await code("POST /open-api/stop-order/replace", { ...order, p_r_trigger_price: 56000 });
  expect(await result("GET /v2/private/stop-order", { ...SYMBOL, stop_order_id })).toMatchObject({
    order_status: "Untriggered",
  });
  engine.setPrice(INVERSE, 56_000);
  expect((await result("GET /open-api/stop-order/list")).data).toMatchObject([
    { stop_order_status: "Cancelled" },
    { stop_order_status: "Active", stop_px: "56000" },
  ]);
  expect(await code("POST /open-api/stop-order/cancel", { ...SYMBOL, stop_order_id })).toBe(30032);
  expect(await code("POST /v2/private/order/cancel", order)).toBe(0);
});

test("leverage 0 is cross margin, and a position's stops are conditional orders", async () => {
  const { code, result } = setup();
  await code("POST /v2/private/order/create", TAKE);
  expect((await result("GET /user/leverage")).BTCUSD).toEqual({ leverage: "0" });
  expect(await code("POST /user/leverage/save", { ...SYMBOL, leverage: "0" })).toBe(34036);
  await code("POST /user/leverage/save", { ...SYMBOL, leverage: "2" });
  await code("POST /position/change-position-margin", { ...SYMBOL, margin: "0.001" });
  await code("POST /open-api/position/trading-stop", { ...SYMBOL, stop_loss: "55000" });
  expect(await result("GET /position/list")).toMatchObject([
    { auto_add_margin: "0", position_margin: "0.00599999", stop_loss: "55000" },
    { side: "None", liq_price: "999999" },
  ]);
  expect(await result("POST /v2/private/stop-order/cancelAll", SYMBOL)).toMatchObject([
    { stop_order_type: "StopLoss" },
  ]);
  const tier = () => code("POST /open-api/wallet/risk-limit", { ...SYMBOL, risk_id: 2 });
  expect([await tier(), await tier()]).toEqual([0, 34026]);
});

test.each([
  ["/v2/public/time", {}, {}],
  ["/v2/public/announcement", {}, [{ id: "1" }]],
  ["/v2/public/symbols", {}, [{ name: "BTCUSD", price_filter: { tick_size: "0.1" } }, { name: "ETHUSD" }]],
  [
    "/v2/public/kline/list",
    { ...SYMBOL, interval: "D", from: 0 },
    [{ open_time: "1699920000", volume: "600" }],
  ],
  [
    "/v2/public/orderBook/L2",
    SYMBOL,
    expect.arrayContaining([{ ...SYMBOL, price: "60000.1", size: "9400", side: "Sell" }]),
  ],
  ["/v2/public/tickers", SYMBOL, [{ last_price: "60000", next_funding_time: "2023-11-15T00:00:00Z" }]],
  ["/v2/public/trading-records", SYMBOL, [{ qty: "600", side: "Buy" }]],
  ["/open-api/api-key", {}, [{ read_only: false }]],
  ["/v2/private/position/list", SYMBOL, { size: "600", entry_price: "60000.1", auto_add_margin: "1" }],
  ["/v2/private/wallet/balance", { coin: "BTC" }, { BTC: { wallet_balance: "101.9999935" } }],
  [
    "/v2/private/execution/list",
    { ...SYMBOL, start_time: NOW },
    { trade_list: [{ exec_time: "1700000000" }, { exec_type: "Funding", exec_fee: "0.000001" }] },
  ],
  ["/v2/private/execution/list", { ...SYMBOL, start_time: NOW + 1 }, { trade_list: null }],
  [
    "/open-api/wallet/fund/records",
    { end_date: "2023-11-14", limit: 2 },
    { data: [{ type: "Withdraw", amount: "-1" }, { type: "Deposit" }] },
  ],
  ["/open-api/wallet/fund/records", { start_date: "2023-11-15" }, { data: [] }],
  ["/open-api/wallet/withdraw/list", { coin: "BTC" }, { data: [{ amount: "1", status: "Success" }] }],
  [
    "/open-api/wallet/risk-limit/list",
    {},
    [{ id: "1", maintain_margin: "0.5" }, { id: "2" }, { id: "11" }, { id: "12" }],
  ],
  [
    "/open-api/funding/prev-funding-rate",
    SYMBOL,
    { funding_rate: "0.0001", funding_rate_timestamp: "1699977600" },
  ],
  ["/open-api/funding/prev-funding", SYMBOL, { size: "600", exec_fee: "0.000001" }],
  ["/open-api/funding/predicted-funding", SYMBOL, { predicted_funding_fee: "0.000001" }],
])("GET %s %o", async (path, params, result) => {
  const { engine, call } = setup();
  await call("POST /v2/private/order/create", TAKE);
  engine.settleFunding(INVERSE);
  engine.deposit("BTC", 3);
  engine.withdraw("BTC", 1);
  expect(await call(`GET ${path}`, params)).toMatchObject({ ret_code: "0", result });
});

test("a cancel-all costs ten of the hundred a minute", async () => {
  const { call } = setup({ rateLimits: true });
  const replies = [];
  for (let index = 0; index < 11; index++)
    replies.push(await call("POST /v2/private/order/cancelAll", SYMBOL));
  expect(replies[0]).toMatchObject({ rate_limit: "100", rate_limit_status: "90" });
  expect(replies[10]).toMatchObject({ ret_code: "10006", rate_limit_status: "0" });
});
