import { createPrivateKey, generateKeyPairSync, sign } from "node:crypto";
import { describe, expect, test } from "vitest";
import { BTC, hmac, INVERSE, NOW } from "../../client.fixture.js";
import { BUY, MARKET, ROOT, STOP, venue } from "./client.fixture.js";
import { ROUTES } from "./routes.js";

const DAY = 86_400_000;
const FORM = "application/x-www-form-urlencoded";
const MESSAGE = "symbol=BTCUSDT&side=BUY&type=MARKET&quantity=0.01&recvWindow=5000&timestamp=1700000000000";

function poster(apiSecret: string) {
  const { sim } = venue({ credentials: { apiSecret } });
  return async (query: string, body?: string, type = FORM, method = "POST"): Promise<any> => {
    const headers = { "X-MBX-APIKEY": "simulator-key", "content-type": type };
    return (await sim.fetch(`${ROOT}/fapi/v1/order?${query}`, { method, headers, body })).json();
  };
}

describe("signing", () => {
  const signature = "signature=94a2ec71a477ac6c16b3daf600dc285579742d127265f1e4cdd6c6526090e855";

  test("HMAC covers the query or a form, in either case of hex", async () => {
    const post = poster("test_secret");
    const upper = `signature=${signature.slice(10).toUpperCase()}`;
    expect(await post(`${MESSAGE}&${signature}`)).toMatchObject({ status: "NEW" });
    expect(await post("", `${MESSAGE}&${upper}`)).toMatchObject({ status: "NEW" });
    expect(await post(`${signature}&${MESSAGE}`)).toMatchObject({ code: -1022 });
    expect(await post("", `${MESSAGE}&${signature}`, "application/json")).toMatchObject({ code: -1102 });
  });

  test("query and body are joined with nothing between, and as they were sent", async () => {
    const post = poster("simulator-secret");
    const [query, body] = ["symbol=BTCUSDT&side=BUY&type=MARKET", `quantity=1&timestamp=${NOW}`];
    expect(await post(query, `${body}&signature=${hmac(query + body)}`)).toMatchObject({ status: "NEW" });
    expect(await post(query, `${body}&signature=${hmac(`${query}&${body}`)}`)).toMatchObject({ code: -1022 });
    const [raw, encoded] = ["a:b", "a%3Ab"].map((id) => `${MESSAGE}&newClientOrderId=${id}`) as [
      string,
      string,
    ];
    expect(await post(`${encoded}&signature=${hmac(raw)}`)).toMatchObject({ code: -1022 });
    expect(await post(`${encoded}&signature=${hmac(encoded)}`)).toMatchObject({ clientOrderId: "a:b" });
  });

  test("Ed25519 and RSA signatures are base64, percent-encoded", async () => {
    // The key of RFC 8032's first test.
    const seed = "9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60";
    const der = Buffer.from(`302e020100300506032b657004220420${seed}`, "hex");
    const edwards = createPrivateKey({ key: der, format: "der", type: "pkcs8" });
    const rsa = generateKeyPairSync("rsa", { modulusLength: 1024 }).privateKey;
    for (const [key, signed] of [
      [edwards, "ltBOmbrX0i/5s/uXcLcnCSVEOFVTJC7F+zWNWN4y+ECLfA1jfHHUydDNHBUQBC/5gqfd4VgT/UiSRr6SApkACw=="],
      [rsa, sign("sha256", Buffer.from(MESSAGE), rsa).toString("base64")],
    ] as const) {
      const post = poster(String(key.export({ type: "pkcs8", format: "pem" })));
      const tail = `&signature=${encodeURIComponent(signed)}`;
      expect(await post(MESSAGE + tail)).toMatchObject({ status: "NEW" });
      expect(await post(MESSAGE.replace("0.01", "0.02") + tail)).toMatchObject({ code: -1022 });
    }
  });

  test("the clock window is closed behind and open ahead", async () => {
    const { fapi } = venue();
    const codeAt = async (offset: number, recvWindow?: number) =>
      (await fapi("GET openOrders", { timestamp: NOW + offset, recvWindow })).code;
    expect([await codeAt(-5000), await codeAt(999), await codeAt(-6000, 6000)]).toEqual(
      Array(3).fill(undefined),
    );
    expect([await codeAt(-5001), await codeAt(1000), await codeAt(0, 60_001)]).toEqual([
      "-1021",
      "-1021",
      "-1130",
    ]);
  });

  test("a missing, unknown or read-only key gets 401", async () => {
    const { sim, request } = venue({ credentials: { readOnly: true } });
    const replies = [
      await sim.fetch(`${ROOT}/dapi/v1/account`),
      await sim.fetch(`${ROOT}/dapi/v1/account`, { headers: { "X-MBX-APIKEY": "other" } }),
      await request("fapi", "POST order", BUY),
    ];
    expect(replies.map(({ status }) => status)).toEqual([401, 401, 401]);
    const bodies: any[] = await Promise.all(replies.map((reply) => reply.json()));
    expect(bodies.map(({ code }) => code)).toEqual([-2014, -2015, -2015]);
    expect((await request("fapi", "POST listenKey")).status).toBe(200);
  });
});

describe("limits", () => {
  test("both families spend from one pool, and headers give what is used", async () => {
    const { request } = venue({ rateLimits: true });
    await request("fapi", "GET openOrders");
    await request("dapi", "GET depth", { symbol: "BTCUSD_PERP", limit: 1000 });
    await request("fapi", "POST order", BUY);
    const { headers } = await request("fapi", "POST batchOrders", { batchOrders: JSON.stringify([BUY]) });
    expect(Object.fromEntries(headers)).toMatchObject({
      "x-mbx-used-weight-1m": String(40 + 20 + 0 + 5),
      "x-mbx-order-count-10s": "6",
      "x-mbx-order-count-1m": "2",
    });
  });

  test("carrying on after 429 earns a ban of two minutes, whose end the text names", async () => {
    const { request, fapi, pass } = venue({ rateLimits: true });
    const statuses = [];
    for (let count = 0; count < 71; count++) statuses.push((await request("fapi", "GET openOrders")).status);
    expect(statuses).toEqual([...Array(60).fill(200), ...Array(10).fill(429), 418]);
    await pass(119_999);
    expect(await fapi("POST order", BUY)).toEqual({
      code: "-1003",
      msg: expect.stringContaining(`banned until ${NOW + 120_000}.`),
    });
    await pass(1);
    expect(await fapi("GET openOrders")).toEqual([]);
  });

  test("the order counter refuses without placing", async () => {
    const { request, engine, pass } = venue({
      rateLimits: { overrides: { "binance orders 10s": { limit: 1 } } },
    });
    await request("fapi", "POST order", BUY);
    const refused = await request("fapi", "POST algoOrder", STOP);
    expect([refused.status, await refused.json()]).toMatchObject([429, { code: -1015 }]);
    expect(engine.orders()).toHaveLength(1);
    await pass(10_000);
    expect((await request("fapi", "POST algoOrder", STOP)).status).toBe(200);
  });
});

describe("market data", () => {
  test("each family lists its own markets, by its own names and states", async () => {
    const expiry = Date.UTC(2023, 11, 29, 8);
    const markets = [
      { base: "BTC", quote: "USDT", price: 60_000, expiry },
      { base: "BTC", quote: "USD", settle: "BTC", price: 60_000, expiry },
      { base: "NEW", quote: "USDT", price: 1, phase: "auction" as const },
    ];
    const { fapi, dapi, engine } = venue({ markets });
    engine.delistMarket("ADA/USDT:USDT");
    const bySymbol = ({ symbols }: any) => Object.fromEntries(symbols.map((row: any) => [row.symbol, row]));
    expect(bySymbol(await fapi("GET exchangeInfo"))).toMatchObject({
      BTCUSDT: { contractType: "PERPETUAL", deliveryDate: "4133404800000", status: "TRADING" },
      BTCUSDT_231229: { contractType: "CURRENT_QUARTER", deliveryDate: String(expiry) },
      ADAUSDT: { contractType: "PERPETUAL", deliveryDate: String(NOW), status: "SETTLING" },
      NEWUSDT: { status: "PENDING_TRADING" },
    });
    const coin = bySymbol(await dapi("GET exchangeInfo"));
    expect(Object.keys(coin)).toEqual(["BTCUSD_PERP", "ETHUSD_PERP", "BTCUSD_231229"]);
    expect(coin.BTCUSD_PERP).toMatchObject({
      contractStatus: "TRADING",
      contractSize: "100",
      marginAsset: "BTC",
    });
    expect(coin.BTCUSD_PERP.filters[1]).toEqual({
      filterType: "LOT_SIZE",
      minQty: "1",
      maxQty: "10000",
      stepSize: "1",
    });
    expect(await dapi("GET premiumIndex", { symbol: "BTCUSD_231229" })).toMatchObject([
      { lastFundingRate: "", nextFundingTime: "0" },
    ]);
    expect(await fapi("GET depth", { symbol: "BTCUSD_PERP" })).toEqual({
      code: "-1121",
      msg: "Invalid symbol.",
    });
  });

  test("COIN-M counts contracts, and answers for one symbol with a list", async () => {
    const { fapi, dapi, engine } = venue();
    engine.trade(INVERSE, { side: "sell", price: 50_000, quantity: 2500 });
    const symbol = "BTCUSD_PERP";
    expect(await dapi("GET trades", { symbol })).toMatchObject([
      { qty: "25", baseQty: "0.05", isBuyerMaker: true },
    ]);
    expect(await dapi("GET ticker/24hr", { symbol })).toMatchObject([{ volume: "25", lowPrice: "50000" }]);
    expect(await dapi("GET ticker/bookTicker", { symbol })).toMatchObject([
      { bidPrice: "59999.9", bidQty: "100" },
    ]);
    expect(await fapi("GET ticker/bookTicker", { symbol: "BTCUSDT" })).toMatchObject({ askPrice: "60000.1" });
    expect(await dapi("GET depth", { symbol, limit: 7 })).toMatchObject({ code: "-4021" });
  });

  test("a full window of candles keeps its start on USDⓈ-M and its end on COIN-M", async () => {
    const { fapi, dapi } = venue({ pastDays: 5 });
    const today = Date.UTC(2023, 10, 14);
    const range = { interval: "1d", startTime: today - 4 * DAY, endTime: today, limit: 2 };
    const daysAgo = (rows: any[]) => rows.map(([time]) => (today - Number(time)) / DAY);
    expect(daysAgo(await fapi("GET klines", { ...range, symbol: "BTCUSDT" }))).toEqual([4, 3]);
    expect(daysAgo(await dapi("GET klines", { ...range, symbol: "BTCUSD_PERP" }))).toEqual([1, 0]);
    expect(
      await dapi("GET klines", { ...range, symbol: "BTCUSD_PERP", startTime: today - 201 * DAY }),
    ).toEqual({
      code: "-4088",
      msg: "Maximum time interval is 200 days.",
    });
  });

  test("funding rates ascend from startTime, and are the latest without it", async () => {
    const { fapi, engine } = venue();
    for (const rate of ["0.1", "0.2", "0.3"]) {
      engine.settleFunding(BTC, rate);
      engine.advance(1000);
    }
    const rates = async (params: object) =>
      (await fapi("GET fundingRate", { symbol: "BTCUSDT", limit: 2, ...params })).map(
        (row: any) => row.fundingRate,
      );
    expect([await rates({ startTime: NOW }), await rates({})]).toEqual([
      ["0.1", "0.2"],
      ["0.2", "0.3"],
    ]);
  });
});

test("faults come in the venue's terms", async () => {
  const { sim, request, fapi } = venue({ rateLimits: true });
  sim.faults.next("no_id", { times: 2 });
  expect(await fapi("POST order", MARKET)).toMatchObject({ orderId: "" });
  expect(await fapi("POST algoOrder", STOP)).toMatchObject({ algoId: "" });
  sim.faults.next("throttle", { match: "POST /fapi/v1/order" });
  expect((await request("fapi", "POST order", MARKET)).status).toBe(429);
  sim.faults.next("ban");
  expect((await request("dapi", "GET time")).status).toBe(418);
  expect(sim.engine.orders()).toHaveLength(2);
});

test("a bad parameter gets a reply, never a crash", async () => {
  const { request } = venue();
  const params = {
    ...STOP,
    ...BUY,
    interval: "1M",
    limit: 5,
    startTime: NOW,
    batchOrders: "[1]",
    leverage: 2,
  };
  for (const call of Object.keys(ROUTES)) {
    for (const name of [
      "symbol",
      "type",
      "quantity",
      "price",
      "limit",
      "startTime",
      "batchOrders",
      "orderId",
    ]) {
      for (const junk of ["-1", "constructor", "9".repeat(30)]) {
        const { status } = await request("fapi", call, { ...params, [name]: junk });
        expect([200, 400, 404]).toContain(status);
      }
    }
  }
});
