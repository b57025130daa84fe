import { describe, expect, it } from "vitest";
import { BTC, HOST, NOW, plain, still } from "../../client.fixture.js";
import { createSimulator, createVirtualTime, type SimulatorOptions } from "../../index.js";
import { limit, okxClient, order, PASSPHRASE, SWAP } from "./client.fixture.js";

const HOUR = 3_600_000;
const DAY = 24 * HOUR;

function open(options: SimulatorOptions = {}) {
  const sim = still(options);
  const call = okxClient(sim);
  const data = async (name: string, params?: object) => (await call(name, params)).data;
  const place = async (fields: object) => (await data("POST trade/order", fields))[0];
  return { sim, engine: sim.engine, call, data, place };
}

describe("signing", () => {
  it("accepts signatures that were worked out elsewhere", async () => {
    const sim = still({ credentials: { apiSecret: "test_secret" } });
    const send = async (path: string, signature: string, body?: string) => {
      const headers = {
        "Content-Type": "application/json",
        "OK-ACCESS-KEY": "simulator-key",
        "OK-ACCESS-PASSPHRASE": PASSPHRASE,
        "OK-ACCESS-TIMESTAMP": "2023-11-14T22:13:20.000Z",
        "OK-ACCESS-SIGN": signature,
      };
      return (
        await sim.fetch(`${HOST}/api/v5/${path}`, { method: body ? "POST" : "GET", headers, body })
      ).json();
    };
    const lookup = "trade/order?instId=BTC-USDT-SWAP&clOrdId=a1";
    expect(await send(lookup, "ksb8LJKy+uv98kiaxNaoJSXlMEswIMSn7hu3zCkgXD0=")).toMatchObject({
      code: "51603",
    });
    const body =
      '{"instId":"BTC-USDT-SWAP","tdMode":"cross","clOrdId":"a1","side":"buy","ordType":"market","sz":"0.01"}';
    expect(await send("trade/order", "WpcnqlgkD51NUIkqUku5xGNgkZNUQyEd12E1FgrVW4I=", body)).toMatchObject({
      data: [{ sCode: "51020" }],
    });
    expect(sim.config("okx")).toMatchObject({ baseUrl: HOST, passphrase: PASSPHRASE });
  });

  it.each([
    ["OK-ACCESS-KEY", "", "50103"],
    ["OK-ACCESS-KEY", "other", "50111"],
    ["OK-ACCESS-PASSPHRASE", "", "50104"],
    ["OK-ACCESS-PASSPHRASE", "other", "50105"],
    ["OK-ACCESS-SIGN", "other", "50113"],
    ["OK-ACCESS-TIMESTAMP", String(NOW), "50112"],
    ["OK-ACCESS-TIMESTAMP", new Date(NOW - 30_001).toISOString(), "50102"],
    ["OK-ACCESS-TIMESTAMP", new Date(NOW + 30_001).toISOString(), "50102"],
    ["OK-ACCESS-TIMESTAMP", new Date(NOW + 30_000).toISOString(), "50113"],
  ])("refuses %s of '%s' with %s", async (name, value, code) => {
    expect(await open().call("GET account/balance", {}, { [name]: value })).toMatchObject({
      status: 401,
      code,
    });
  });

  it("obeys expTime on placing, but not on canceling", async () => {
    const { call, engine } = open();
    expect((await call("POST trade/order", limit("59000"), { expTime: NOW - 1 })).code).toBe("50036");
    const [{ ordId }] = (await call("POST trade/order", limit("59000"), { expTime: NOW })).data;
    await call("POST trade/cancel-order", { instId: SWAP, ordId }, { expTime: NOW - 1 });
    expect(engine.orders()).toMatchObject([{ id: ordId, status: "canceled" }]);
  });

  it("refuses a read-only key's writes, an unknown path and the wrong method", async () => {
    const { call } = open({ credentials: { readOnly: true } });
    expect((await call("POST trade/order", order())).code).toBe("50120");
    expect(await call("POST trade/cancel-all")).toMatchObject({ status: 404, code: 404 });
    expect(await call("GET trade/cancel-order")).toMatchObject({ status: 405, code: "50115" });
  });
});

describe("market data", () => {
  it("lists contracts whose lots are fractional, and drops those that are delisted", async () => {
    const markets = [
      { base: "BTC", quote: "USD", settle: "BTC", price: 60_000, expiry: Date.UTC(2026, 11, 25, 8) },
      { base: "SOL", quote: "USD", price: 100, contractSize: "0.25", quantityStep: "0.25" },
    ];
    const { data, engine } = open({ markets });
    engine.delistMarket("BTC/USDC:USDC");
    engine.changeMarket("ADA/USDT:USDT", { active: false });
    expect(await data("GET public/instruments", { instType: "SWAP" })).toMatchObject([
      { instId: "BTC-USD-SWAP", ctType: "inverse", ctVal: "100", ctValCcy: "USD", lotSz: "0.01" },
      { instId: "ETH-USD-SWAP", ctVal: "10", lotSz: "0.1", settleCcy: "ETH" },
      { instId: SWAP, ctType: "linear", ctVal: "0.01", ctValCcy: "BTC", lotSz: "0.1", baseCcy: "" },
      { instId: "ETH-USDT-SWAP", ctVal: "0.1", lotSz: "0.1", state: "live" },
      { instId: "ADA-USDT-SWAP", ctVal: "1000", lotSz: "0.001", state: "suspend" },
      { instId: "SOL-USD_UM-SWAP", uly: "SOL-USD", ctVal: "10", lotSz: "0.025" },
    ]);
    expect(await data("GET public/instruments", { instType: "FUTURES" })).toMatchObject([
      { instId: "BTC-USD-261225", expTime: "1798185600000" },
    ]);
  });

  it("gives one level of the book unless asked, and the next funding at fundingTime", async () => {
    const { data } = open();
    const [book] = await data("GET market/books", { instId: SWAP });
    expect([book.asks, book.bids]).toEqual([[["60000.1", "100", "0", "1"]], [["59999.9", "100", "0", "1"]]]);
    expect(await data("GET public/funding-rate", { instId: SWAP })).toMatchObject([
      { fundingTime: String(Date.UTC(2023, 10, 15)), nextFundingTime: String(Date.UTC(2023, 10, 15, 8)) },
    ]);
  });

  it("opens long bars on UTC+8 without utc, and keeps 1,440 recent ones", async () => {
    const { data } = open({ pastDays: 3 });
    const bars = (bar: string, more = {}, path = "candles") =>
      data(`GET market/${path}`, { instId: SWAP, bar, ...more });
    const marks = async (bar: string) =>
      (await bars(bar, { limit: 2 })).map((row: string[]) => [Number(row[0]), row[8]]);
    expect(await marks("1D")).toEqual([
      [Date.UTC(2023, 10, 14, 16), "0"],
      [Date.UTC(2023, 10, 13, 16), "1"],
    ]);
    expect((await marks("1Dutc"))[0]).toEqual([Date.UTC(2023, 10, 14), "0"]);
    const after = Date.UTC(2023, 10, 13, 22, 16);
    expect(await bars("1m", { after })).toHaveLength(2);
    expect(await bars("1m", { after }, "history-candles")).toHaveLength(100);
  });
});

describe("orders", () => {
  it("books a fill in contracts, with a negative fee", async () => {
    const { data, place, engine } = open();
    const { ordId } = await place(order({ side: "sell", sz: "2.5", tag: "mine" }));
    expect(ordId).toMatch(/^\d{19}$/);
    expect(plain(engine.positions())).toMatchObject([{ side: "short", quantity: "0.025" }]);
    // 0.025 × 59999.9 × 0.00055
    const fee = "-0.82499863";
    expect(await data("GET trade/order", { instId: SWAP, ordId })).toMatchObject([
      { state: "filled", accFillSz: "2.5", avgPx: "59999.9", px: "", fee, tag: "mine", reduceOnly: "false" },
    ]);
    const [fill] = await data("GET trade/fills");
    expect(fill).toMatchObject({
      ordId,
      fillSz: "2.5",
      fee,
      execType: "T",
      billId: expect.stringMatching(/^\d{19}$/),
    });
    expect(await data("GET account/positions")).toMatchObject([
      { posSide: "net", pos: "-2.5", imr: "149.99975" },
    ]);
    expect(await data("GET account/bills")).toMatchObject([{ billId: fill.billId, type: "2", balChg: fee }]);
  });

  it.each([
    [{ instId: "NONE-SWAP" }, "51001"],
    [{ posSide: "long" }, "51000"],
    [{ sz: "0.15" }, "51121"],
    [{ sz: "100001" }, "51202"],
    [{ clOrdId: "a-b" }, "51000"],
    [{ reduceOnly: true }, "51169"],
    [{ ordType: "limit", px: "63000.1" }, "51006"],
    [{ ordType: "limit", px: "59000", sz: "100000" }, "51008"],
  ])("gives %o the sCode %s", async (fields, sCode) => {
    const reply = await open().call("POST trade/order", order(fields));
    expect(reply).toMatchObject({ status: 200, code: "1", data: [{ ordId: "", sCode }] });
    expect(reply.data[0].sMsg).not.toBe("");
  });

  it("frees a client id when its order ends, and finds the latest", async () => {
    const { call, data, place, engine } = open();
    const same = limit("59000", { clOrdId: "a1" });
    expect(await call("POST trade/batch-orders", [same, same])).toMatchObject({
      code: "2",
      data: [{ sCode: "0" }, { sCode: "51016" }],
    });
    engine.setPrice(BTC, 59_000);
    const { ordId } = await place(same);
    expect(await data("GET trade/order", { instId: SWAP, clOrdId: "a1" })).toMatchObject([{ ordId }]);
    expect(engine.orders()).toHaveLength(2);
  });

  it("amends, and ends an order as filled at or below what has filled", async () => {
    const { data, place, engine } = open();
    const { ordId } = await place(limit("59000", { sz: "4", ordType: "post_only" }));
    const amend = async (fields: object) =>
      (await data("POST trade/amend-order", { instId: SWAP, ordId, ...fields }))[0].sCode;
    expect([await amend({ newPx: "60001" }), await amend({ newPx: "59500" })]).toEqual(["51511", "0"]);
    engine.trade(BTC, { side: "sell", price: 59_500, quantity: "0.02" });
    expect([await amend({ newSz: "1" }), await amend({ newSz: "9" })]).toEqual(["0", "51503"]);
    expect(await data("GET trade/order", { instId: SWAP, ordId })).toMatchObject([
      { state: "filled", sz: "2" },
    ]);
    expect(await data("POST trade/cancel-order", { instId: SWAP, ordId })).toMatchObject([
      { sCode: "51400" },
    ]);
  });

  it("pages by after, newest first", async () => {
    const { data, engine } = open();
    const request = { symbol: BTC, side: "buy", type: "limit", quantity: "0.001", price: 59_000 } as const;
    const ids = Array.from({ length: 101 }, () => engine.placeOrder(request).id).reverse();
    const page = async (params = {}) =>
      (await data("GET trade/orders-pending", params)).map(({ ordId }: any) => ordId);
    expect(await page()).toEqual(ids.slice(0, 100));
    expect(await page({ after: ids[99] })).toEqual([ids[100]]);
    expect(await page({ before: ids[1] })).toEqual([ids[0]]);
  });

  it("forgets an unfilled cancel after two hours, and the rest in turn", async () => {
    const { call, data, place, engine } = open();
    await place(order());
    const { ordId } = await place(limit("60001", { ordType: "post_only" }));
    const paths = ["orders-history", "orders-history-archive", "fills", "fills-history"];
    const counts = () =>
      Promise.all(paths.map(async (path) => (await data(`GET trade/${path}`, { instType: "SWAP" })).length));
    expect(await data("GET trade/order", { instId: SWAP, ordId })).toMatchObject([{ cancelSource: "31" }]);
    expect(await counts()).toEqual([2, 1, 1, 1]);
    engine.advance(2 * HOUR);
    expect((await call("GET trade/order", { instId: SWAP, ordId })).code).toBe("51603");
    expect(await counts()).toEqual([1, 1, 1, 1]);
    engine.advance(7 * DAY);
    expect(await counts()).toEqual([0, 1, 0, 1]);
    engine.advance(90 * DAY);
    expect(await counts()).toEqual([0, 0, 0, 0]);
  });

  it("limits each instrument apart, and counts a batch of one as a single order", async () => {
    const { call, sim } = open({
      rateLimits: { overrides: { "okx POST /api/v5/trade/order": { limit: 1, windowMs: HOUR } } },
    });
    expect((await call("POST trade/order", order())).code).toBe("0");
    expect(await call("POST trade/batch-orders", [order()])).toMatchObject({ status: 429, code: "50011" });
    expect((await call("POST trade/batch-orders", [order(), order()])).code).toBe("0");
    expect((await call("POST trade/order", order({ instId: "ETH-USDT-SWAP" }))).code).toBe("0");
    expect(sim.stats.throttled).toBe(1);
  });

  it("acknowledges before the book has the order when it lags, and can lose the id", async () => {
    const { sim, call, data, place, engine } = open({ lag: { ordersMs: 60_000 } });
    sim.faults.next("no_id");
    expect(await place(limit("59000", { clOrdId: "late" }))).toMatchObject({ ordId: "", sCode: "0" });
    const ref = { instId: SWAP, clOrdId: "late" };
    expect(await data("POST trade/cancel-order", ref)).toMatchObject([{ sCode: "51400" }]);
    expect(await place(limit("59000", ref))).toMatchObject({ sCode: "51016" });
    expect((await call("GET trade/order", ref)).code).toBe("51603");
    engine.advance(60_000);
    expect(await data("GET trade/order", ref)).toMatchObject([{ state: "live", avgPx: "" }]);
  });

  it("cancels a tag's orders when its countdown runs out", async () => {
    const time = createVirtualTime();
    const sim = createSimulator({ time });
    const call = okxClient(sim);
    await time.run(async () => {
      await call("POST trade/batch-orders", [limit("59000", { tag: "a" }), limit("59000")]);
      expect((await call("POST trade/cancel-all-after", { timeOut: "9", tag: "b" })).code).toBe("51000");
      await call("POST trade/cancel-all-after", { timeOut: "10", tag: "a" });
      await time.sleep(9000);
      await call("POST trade/cancel-all-after", { timeOut: "10", tag: "a" });
      await time.sleep(9000);
      expect(sim.engine.openOrders()).toHaveLength(2);
      await time.sleep(2000);
      const { data } = await call("GET trade/orders-history", { instType: "SWAP" });
      expect(data).toMatchObject([{ tag: "a", cancelSource: "20" }]);
    });
  });
});

describe("the account", () => {
  it("takes the margin mode from the order, with that mode's own leverage", async () => {
    const { data, place, engine } = open({ balances: { USDT: 1000 } });
    await data("POST account/set-leverage", { instId: SWAP, lever: "5", mgnMode: "isolated" });
    expect(await data("GET account/leverage-info", { instId: SWAP, mgnMode: "cross" })).toMatchObject([
      { lever: "10" },
    ]);
    expect((await place(order({ tdMode: "isolated", sz: "100" }))).sCode).toBe("51008");
    expect(engine.settings(BTC).marginMode).toBe("cross");
    await place(order({ tdMode: "isolated" }));
    expect(await data("GET account/positions")).toMatchObject([
      { mgnMode: "isolated", lever: "5", margin: "120.0002" },
    ]);
    // The fee is 600.001 × 0.00055, and the position is 0.001 down.
    expect((await data("GET account/balance"))[0].details).toMatchObject([
      { cashBal: "879.66979945", eq: "999.66899945", upl: "-0.001" },
    ]);
    expect((await place(order({ side: "sell", reduceOnly: true }))).sCode).toBe("51169");
    expect((await place(order())).sCode).toBe("51000");
    engine.settleFunding(BTC, "0.001");
    expect(await data("GET account/bills", { type: "8" })).toMatchObject([
      { subType: "173", pnl: "-0.6", balChg: "0", posBalChg: "-0.6" },
    ]);
  });

  it("closes a hedge leg by posSide, and rewrites its row in the history", async () => {
    const { call, data, place } = open();
    await data("POST account/set-position-mode", { posMode: "long_short_mode" });
    expect((await place(order())).sMsg).toBe("Parameter posSide error");
    await place(order({ posSide: "long", sz: "3" }));
    expect((await call("POST account/set-position-mode", { posMode: "long_short_mode" })).code).toBe("59000");
    await place(order({ posSide: "long", side: "sell" }));
    const [partial] = await data("GET account/positions-history");
    expect(partial).toMatchObject({ type: "1", closeTotalPos: "1", direction: "long", pnl: "-0.002" });
    await place(order({ posSide: "long", side: "sell", sz: "2" }));
    expect(await data("GET account/positions-history")).toMatchObject([
      { type: "2", closeTotalPos: "3", posId: partial.posId, pnl: "-0.006" },
    ]);
    expect(await data("GET account/positions")).toEqual([]);
    expect(await data("GET account/positions", { instId: SWAP })).toMatchObject([
      { pos: "0", posSide: "long" },
    ]);
  });

  it("keeps leverage from changing under open orders, and gives fees as negative", async () => {
    const { call, data, place } = open();
    await place(limit("59000"));
    expect(
      (await call("POST account/set-leverage", { instId: SWAP, lever: "3", mgnMode: "cross" })).code,
    ).toBe("59107");
    expect(await data("GET account/trade-fee", { instType: "SWAP", instFamily: "BTC-USDT" })).toMatchObject([
      { feeGroup: [{ groupId: "1", maker: "-0.0002", taker: "-0.00055" }] },
    ]);
  });

  it("marks a liquidation, and passes a deposit through the funding wallet", async () => {
    const { data, place, engine } = open();
    await place(order({ tdMode: "isolated" }));
    engine.setPrice(BTC, 50_000);
    engine.deposit("USDT", 5);
    expect((await data("GET trade/fills"))[0]).toMatchObject({
      tradeId: expect.stringMatching(/^-/),
      execType: "",
    });
    expect((await data("GET account/bills")).map(({ type }: any) => type)).toEqual(["1", "5", "2"]);
    expect(await data("GET asset/bills")).toMatchObject([
      { type: "131", balChg: "-5" },
      { type: "1", balChg: "5" },
    ]);
  });
});
