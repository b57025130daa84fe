import { generateKeyPairSync, sign } from "node:crypto";
import { describe, expect, test } from "vitest";
import { BTC, HOST, INVERSE, NOW, still, v5Client, v5Request } from "../../client.fixture.js";

const DAY = 86_400_000;
const LINEAR = { category: "linear", symbol: "BTCUSDT" };
const BID = { ...LINEAR, side: "Buy", orderType: "Limit", qty: "0.01", price: "50000" };
const TAKE = { ...LINEAR, side: "Buy", orderType: "Market", qty: "1" };

function setup(options = {}) {
  const sim = still(options);
  const call = v5Client(sim);
  const code = async (name: string, params?: object) => (await call(name, params)).retCode;
  const list = async (name: string, params?: object) => (await call(name, params)).result.list;
  return { sim, engine: sim.engine, call, code, list };
}

describe("signing", () => {
  const headers = (signature: string, key = "test_api_key") => ({
    "X-BAPI-API-KEY": key,
    "X-BAPI-TIMESTAMP": String(NOW),
    "X-BAPI-RECV-WINDOW": "5000",
    "X-BAPI-SIGN": signature,
  });
  const credentials = { apiKey: "test_api_key", apiSecret: "test_secret" };
  const codeOf = async (reply: Promise<Response>) => ((await (await reply).json()) as any).retCode;
  const EMPTY = "cfffd774219bfa1d400476f699f830daaedcd3c41faa1dbdda95a8f4dd8170cc";

  test("accepts the known vectors", async () => {
    const sim = still({ credentials });
    const get = (path: string, signature: string) =>
      codeOf(sim.fetch(`${HOST}/v5/${path}`, { headers: headers(signature) }));
    expect(await get("account/info", EMPTY)).toBe(0);
    expect(
      await get(
        "position/list?category=linear&symbol=BTCUSDT",
        "fd4f31228a46109dc6673062328693696df9a96c7ff04e6491a45e7f63a0fdd7",
      ),
    ).toBe(0);
    expect(
      await get(
        "execution/list?category=linear&cursor=4485383%3A0%2C4485383%3A0",
        "3301909907871fe2e8fb42f2ded08c160269b3cfe98502e738ac9f06b65efe88",
      ),
    ).toBe(0);
    expect(await get("account/info?a=1", EMPTY)).toBe(10004);
    const body =
      '{"category":"inverse","symbol":"BTCUSD","side":"Buy","orderType":"Limit","qty":"100","price":"30000.5","reduceOnly":false}';
    const signed = headers("3c8519ea20a9238927e22efabdd98f5a2184e4c6bb3733e87d8b7b654f0bbb90");
    expect(
      await codeOf(sim.fetch(`${HOST}/v5/order/create`, { method: "POST", body, headers: signed })),
    ).toBe(0);
    expect(await codeOf(sim.fetch(`${HOST}/v5/account/info`, { headers: headers(EMPTY, "other") }))).toBe(
      10003,
    );
  });

  test.each([
    [5000, 0],
    [5001, 10002],
    [-999, 0],
    [-1000, 10002],
  ])("with the clock %i ms on, gives %i", async (skew, code) => {
    const sim = still({ credentials });
    sim.faults.skewClock(skew);
    expect(await codeOf(sim.fetch(`${HOST}/v5/account/info`, { headers: headers(EMPTY) }))).toBe(code);
  });

  test("checks RSA signatures", async () => {
    const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
    const sim = still({
      credentials: { ...credentials, apiSecret: String(privateKey.export({ type: "pkcs8", format: "pem" })) },
    });
    const signature = sign("sha256", Buffer.from(`${NOW}test_api_key5000`), privateKey).toString("base64");
    expect(await codeOf(sim.fetch(`${HOST}/v5/account/info`, { headers: headers(signature) }))).toBe(0);
    expect(await codeOf(sim.fetch(`${HOST}/v5/account/info`, { headers: headers(EMPTY) }))).toBe(10004);
  });

  test("a read-only key cannot write", async () => {
    expect(await setup({ credentials: { readOnly: true } }).code("POST order/create", BID)).toBe(10005);
  });
});

describe("orders", () => {
  test("are placed, amended, read and canceled", async () => {
    const { engine, code, list, call } = setup();
    const ref = { ...LINEAR, orderLinkId: "a" };
    expect(await code("POST order/create", { ...BID, ...ref })).toBe(0);
    expect(await code("POST order/create", { ...BID, ...ref })).toBe(110072);
    expect((await call("POST order/amend", { ...ref, qty: "0.01" })).retMsg).toMatch(
      /^The order remains unchanged/,
    );
    expect(await code("POST order/amend", { ...ref, qty: "0.1" })).toBe(0);
    engine.trade(BTC, { side: "sell", price: 50_000, quantity: "0.04" });
    expect(await list("GET order/realtime", LINEAR)).toMatchObject([
      { orderStatus: "PartiallyFilled", leavesQty: "0.06", cumFeeDetail: { USDT: "0.4" }, triggerPrice: "" },
    ]);
    expect(await code("POST order/cancel", ref)).toBe(0);
    expect([
      await code("POST order/cancel", ref),
      await code("POST order/amend", { ...ref, qty: "1" }),
    ]).toEqual([110001, 110001]);
    expect(await list("GET order/history", ref)).toMatchObject([
      { orderStatus: "Cancelled", cumExecQty: "0.04" },
    ]);
  });

  test.each([
    [{ qty: 0.01 }, 10001],
    [{ qty: "1e-2" }, 10001],
    [{ category: "inverse" }, 10001],
    [{ positionIdx: 1 }, 10001],
    [{ orderLinkId: "a b" }, 10001],
    [{ reduceOnly: true }, 110017],
    [{ qty: "900" }, 110007],
    [{ triggerPrice: "59000", triggerDirection: 1 }, 110092],
    [{ triggerPrice: "61000", triggerDirection: 2 }, 110093],
  ])("%o is refused with %i", async (change, expected) => {
    expect(await setup().code("POST order/create", { ...BID, ...change })).toBe(expected);
  });

  test("only USDT perpetuals hedge", async () => {
    const { code, list } = setup({ positionMode: "hedge" });
    expect(await code("POST order/create", TAKE)).toBe(10001);
    await code("POST order/create", { ...TAKE, positionIdx: 1 });
    await code("POST order/create", { ...TAKE, side: "Sell", qty: "0.3", positionIdx: 1 });
    expect(await list("GET position/list", LINEAR)).toMatchObject([
      { positionIdx: 1, size: "0.7" },
      { positionIdx: 2, side: "" },
    ]);
    expect(await code("POST position/switch-mode", { ...LINEAR, mode: 3 })).toBe(110025);
    expect(await code("POST position/switch-mode", { ...LINEAR, mode: 0 })).toBe(110024);
    const inverse = { category: "inverse", symbol: "BTCUSD" };
    expect(await code("POST position/switch-mode", { ...inverse, mode: 3 })).toBe(110029);
    expect(await code("POST order/create", { ...TAKE, ...inverse })).toBe(0);
    expect(await list("GET position/list", inverse)).toMatchObject([{ positionIdx: 0, size: "1" }]);
  });

  test("cancel-all spares a position's stops only when told to", async () => {
    const { code, list } = setup();
    await code("POST order/create", { ...TAKE, stopLoss: "55000" });
    await code("POST order/create", BID);
    await code("POST order/create", { ...BID, triggerPrice: "51000", triggerDirection: 2 });
    const left = async (filter: object) => {
      await code("POST order/cancel-all", { ...LINEAR, ...filter });
      return (await list("GET order/realtime", LINEAR)).map(({ stopOrderType }: any) => stopOrderType);
    };
    expect(await left({ orderFilter: "Order" })).toEqual(["Stop", "StopLoss"]);
    expect(await left({ orderFilter: "StopOrder", stopOrderType: "Stop" })).toEqual(["StopLoss"]);
    expect(await left({})).toEqual([]);
  });

  test("settings say when they are unchanged", async () => {
    const { code, call, list } = setup();
    await code("POST order/create", TAKE);
    const twice = async (name: string, params: object) => [
      await code(name, { ...LINEAR, ...params }),
      await code(name, { ...LINEAR, ...params }),
    ];
    expect(await twice("POST position/set-leverage", { buyLeverage: "5", sellLeverage: "5" })).toEqual([
      0, 110043,
    ]);
    expect(
      await twice("POST position/trading-stop", { positionIdx: 0, tpslMode: "Full", takeProfit: "70000" }),
    ).toEqual([0, 34040]);
    await code("POST position/trading-stop", {
      ...LINEAR,
      positionIdx: 0,
      tpslMode: "Partial",
      stopLoss: "50000",
      slSize: "0.2",
    });
    expect((await list("GET order/realtime", LINEAR))[0]).toMatchObject({
      stopOrderType: "PartialStopLoss",
      qty: "0.2",
    });
    expect(await code("POST position/add-margin", { ...LINEAR, margin: "10" })).toBe(110015);
    await code("POST account/set-margin-mode", { setMarginMode: "ISOLATED_MARGIN" });
    await code("POST position/set-auto-add-margin", { ...LINEAR, autoAddMargin: 1 });
    expect((await call("POST position/add-margin", { ...LINEAR, margin: "10" })).result).toMatchObject({
      positionIM: "12010.02",
      autoAddMargin: 1,
    });
  });
});

describe("history", () => {
  test("pages with percent-encoded cursors, the last of which is not empty", async () => {
    const { engine, call } = setup();
    for (let index = 0; index < 45; index++)
      engine.placeOrder({ symbol: BTC, side: "buy", type: "limit", quantity: "0.01", price: 50_000 });
    const sizes = [];
    let cursor = "";
    do {
      const { result } = await call("GET order/realtime", { ...LINEAR, cursor });
      sizes.push(result.list.length);
      cursor = result.nextPageCursor;
      expect(cursor).toMatch(/%3A|^$/);
    } while (cursor);
    expect(sizes).toEqual([20, 20, 5, 0]);
  });

  test("keeps to its windows, and mixes funding in with executions", async () => {
    const { engine, code, list, call } = setup();
    await code("POST order/create", TAKE);
    engine.deposit("USDT", 5);
    engine.withdraw("USDT", 2);
    engine.advance(8 * DAY);
    engine.settleFunding(BTC, "-0.0001");
    expect(await list("GET execution/list", LINEAR)).toMatchObject([
      { execType: "Funding", execFee: "-6", execQty: "1" },
    ]);
    expect(await list("GET execution/list", { ...LINEAR, startTime: NOW })).toMatchObject([
      { execFee: "33.000055" },
    ]);
    expect(await code("GET execution/list", { ...LINEAR, startTime: NOW, endTime: NOW + 7 * DAY + 1 })).toBe(
      10001,
    );
    expect(await list("GET account/transaction-log")).toMatchObject([{ type: "SETTLEMENT", funding: "6" }]);
    expect(
      (await list("GET account/transaction-log", { startTime: NOW })).map(
        ({ type, change }: any) => `${type} ${change}`,
      ),
    ).toEqual(["TRANSFER_OUT -2", "TRANSFER_IN 5", "TRADE -33.000055"]);
    expect((await call("GET asset/deposit/query-record")).result.rows).toMatchObject([
      { amount: "5", status: 3 },
    ]);
    expect((await call("GET asset/withdraw/query-record")).result.rows).toMatchObject([
      { amount: "2", status: "success" },
    ]);
    expect(await list("GET market/funding/history", LINEAR)).toMatchObject([{ fundingRate: "-0.0001" }]);
  });

  test("pages 531 markets, and names dated ones", async () => {
    const markets = Array.from({ length: 527 }, (_, index) => ({
      base: `C${index}`,
      quote: "USDT",
      price: 1,
    }));
    const { engine, call, list } = setup({ markets });
    const { result } = await call("GET market/instruments-info", { category: "linear" });
    const rest = await list("GET market/instruments-info", {
      category: "linear",
      cursor: result.nextPageCursor,
    });
    expect([result.list.length, rest.length]).toEqual([500, 31]);
    engine.addMarket({
      base: "BTC",
      quote: "USD",
      settle: "BTC",
      price: 1,
      expiry: Date.UTC(2027, 2, 26, 8),
    });
    expect((await list("GET market/instruments-info", { category: "inverse" })).at(-1)).toMatchObject({
      symbol: "BTCUSDH27",
      contractType: "InverseFutures",
    });
  });
});

test.each([
  ["market/time", {}, { timeSecond: "1700000000" }],
  [
    "market/tickers",
    LINEAR,
    { list: [{ bid1Price: "59999.9", fundingRate: "0.0001", nextFundingTime: "1700006400000" }] },
  ],
  ["market/orderbook", { ...LINEAR, limit: 1 }, { b: [["59999.9", "1"]], a: [["60000.1", "1"]] }],
  [
    "market/recent-trade",
    { category: "inverse", symbol: "BTCUSD" },
    { list: [{ side: "Sell" }, { side: "Buy", size: "600" }] },
  ],
  [
    "market/kline",
    { ...LINEAR, interval: "D" },
    { list: [["1699920000000", "60000", "60000", "60000", "60000", "0", "0"]] },
  ],
  [
    "market/mark-price-kline",
    { ...LINEAR, interval: 1 },
    { list: [["1699999980000", "60000", "60000", "60000", "60000"]] },
  ],
  ["market/index-price-kline", { ...LINEAR, interval: 1, start: NOW + DAY }, { list: [] }],
  ["market/open-interest", { ...LINEAR, intervalTime: "1d" }, { list: [{ openInterest: "0" }] }],
  ["market/risk-limit", LINEAR, { list: [{ initialMargin: "0.01", maxLeverage: "100" }] }],
  ["market/instruments-info", { category: "spot" }, { list: [] }],
  ["announcements/index", { locale: "en-US" }, { total: 1 }],
  ["system/status", {}, { list: [] }],
  [
    "position/closed-pnl",
    { category: "inverse" },
    { list: [{ side: "Sell", closedSize: "600", closedPnl: "-0.00001103" }] },
  ],
  ["position/symbol-info", LINEAR, { list: [{ leverage: "10", positionIdx: 0 }] }],
  [
    "account/wallet-balance",
    { accountType: "UNIFIED", coin: "ETH" },
    { list: [{ coin: [{ usdValue: "3000000", availableToWithdraw: "" }] }] },
  ],
  ["account/fee-rate", LINEAR, { list: [{ takerFeeRate: "0.00055" }] }],
  ["account/query-dcp-info", {}, { dcpInfos: [{ product: "DERIVATIVES", timeWindow: "10" }] }],
  ["user/query-api", {}, { readOnly: 0, uta: 1 }],
])("GET %s", async (path, params, result) => {
  const { engine, call } = setup();
  for (const side of ["buy", "sell"] as const)
    engine.placeOrder({ symbol: INVERSE, side, type: "market", quantity: 600 });
  await call("POST order/disconnected-cancel-all", { product: "DERIVATIVES", timeWindow: 10 });
  expect(await call(`GET ${path}`, params)).toMatchObject({ retCode: 0, result });
});

describe("rate limits", () => {
  const slow = (name: string, limit: number) => ({
    rateLimits: { overrides: { [name]: { limit, windowMs: 600_000 } } },
  });

  test("a key is throttled with 10006, and told what is left", async () => {
    const { sim, code } = setup(slow("bybit /v5/order/create", 2));
    const { headers } = await sim.fetch(v5Request(sim, "POST order/create", BID));
    expect([headers.get("X-Bapi-Limit"), headers.get("X-Bapi-Limit-Status")]).toEqual(["2", "1"]);
    expect([await code("POST order/create", BID), await code("POST order/create", BID)]).toEqual([0, 10006]);
    expect(sim.stats).toMatchObject({ requests: 3, throttled: 1 });
  });

  test("a batch costs one for each order", async () => {
    const { call } = setup(slow("bybit /v5/order/create-batch", 2));
    const reply = await call("POST order/create-batch", {
      category: "linear",
      request: [BID, { ...BID, qty: "x" }, BID],
    });
    expect(reply.retExtInfo.list.map(({ code }: any) => code)).toEqual([0, 10001, 10006]);
    expect(reply.result.list.map(({ orderId }: any) => orderId.length)).toEqual([19, 0, 0]);
  });

  test("an address is banned", async () => {
    const { sim } = setup(slow("bybit ip", 1));
    const status = async () => (await sim.fetch(`${HOST}/v5/market/time`)).status;
    expect([await status(), await status(), await status()]).toEqual([200, 403, 403]);
  });

  test("an unknown bucket is refused", () => {
    expect(() => setup(slow("bybit orders", 1))).toThrow(
      /no bucket "bybit orders".*bybit \/v5\/order\/create/,
    );
  });
});
