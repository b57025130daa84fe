import { describe, expect, test } from "vitest";
import { BTC, INVERSE, NOW } from "../../client.fixture.js";
import { BUY, MARKET, venue } from "./client.fixture.js";

const symbol = "BTCUSDT";
const DAY = 86_400_000;

describe("holdings", () => {
  test("USDⓈ-M lists a symbol with a position or an order, signed and without its leverage", async () => {
    const { fapi, engine } = venue();
    await fapi("POST order", { ...MARKET, side: "SELL" });
    await fapi("POST order", { ...BUY, symbol: "ETHUSDT", price: 2000 });
    engine.setPrice(BTC, 59_000);
    const rows = await fapi("GET v3/positionRisk");
    expect(rows).toMatchObject([
      // Sold at 59,999.9, for a fee of 0.055%.
      {
        symbol,
        positionAmt: "-0.5",
        unRealizedProfit: "499.95",
        notional: "-29500",
        breakEvenPrice: "59966.900055",
      },
      { symbol: "ETHUSDT", positionAmt: "0", bidNotional: "1000", openOrderInitialMargin: "100" },
    ]);
    expect(rows[0]).not.toHaveProperty("leverage");
    const { assets, totalMarginBalance } = await fapi("GET v3/account");
    expect(totalMarginBalance).toBe("1000483.4500275");
    expect(assets.map((row: any) => `${row.asset} ${row.walletBalance}`)).toEqual([
      "BNB 0",
      "BTC 0",
      "USDC 1000000",
      "USDT 999983.5000275",
    ]);
  });

  test("COIN-M lists every symbol, in three rows when hedged", async () => {
    const { dapi } = venue({ positionMode: "hedge" });
    await dapi("POST order", {
      ...MARKET,
      symbol: "BTCUSD_PERP",
      side: "SELL",
      positionSide: "SHORT",
      quantity: 6,
    });
    expect(await dapi("GET positionRisk")).toHaveLength(6);
    expect(await dapi("GET positionRisk", { pair: "BTCUSD" })).toMatchObject([
      { positionSide: "BOTH", positionAmt: "0" },
      { positionSide: "LONG", positionAmt: "0" },
      {
        positionSide: "SHORT",
        positionAmt: "-6",
        notionalValue: "-0.01",
        leverage: "10",
        marginType: "cross",
      },
    ]);
    expect((await dapi("GET account")).assets).toMatchObject([
      { asset: "BTC" },
      { asset: "ETH", walletBalance: "1000" },
    ]);
  });

  test("positions lag", async () => {
    const { fapi, pass } = venue({ lag: { positionsMs: 1000 } });
    await fapi("POST order", MARKET);
    expect(await fapi("GET v3/positionRisk")).toEqual([]);
    await pass(1000);
    expect(await fapi("GET v3/positionRisk")).toMatchObject([{ positionAmt: "0.5" }]);
  });
});

describe("settings", () => {
  test("the position mode is one for both families, and changes only when all is flat", async () => {
    const { fapi, dapi } = venue();
    const set = async (dualSidePosition: boolean) =>
      (await dapi("POST positionSide/dual", { dualSidePosition })).code;
    expect([await set(false), await set(true)]).toEqual(["-4059", "200"]);
    expect(await fapi("GET positionSide/dual")).toEqual({ dualSidePosition: true });
    await fapi("POST order", { ...MARKET, positionSide: "LONG" });
    expect(await set(false)).toBe("-4068");
    await fapi("POST order", { ...BUY, positionSide: "LONG" });
    expect(await set(false)).toBe("-4067");
  });

  test("leverage, margin type and isolated margin", async () => {
    const { fapi } = venue();
    const codeOf = async (name: string, params: object) =>
      (await fapi(`POST ${name}`, { symbol, ...params })).code;
    expect(await codeOf("leverage", { leverage: "2.5" })).toBe("-4028");
    expect(await codeOf("leverage", { leverage: 101 })).toBe("-4028");
    expect(await fapi("POST leverage", { symbol, leverage: 20 })).toMatchObject({ leverage: "20", symbol });
    expect(await codeOf("marginType", { marginType: "CROSSED" })).toBe("-4046");
    expect(await codeOf("marginType", { marginType: "ISOLATED" })).toBe("200");
    expect(await fapi("GET symbolConfig", { symbol })).toMatchObject([
      { leverage: "20", marginType: "ISOLATED" },
    ]);
    expect(await codeOf("positionMargin", { amount: 100, type: 1 })).toBe("-4054");
    await fapi("POST order", MARKET);
    expect(await codeOf("marginType", { marginType: "CROSSED" })).toBe("-4048");
    expect(await codeOf("leverage", { leverage: 10 })).toBe("-4161");
    expect(await codeOf("positionMargin", { amount: 100, type: 1 })).toBe("200");
    expect(await codeOf("positionMargin", { amount: 200, type: 2 })).toBe("-4051");
    expect(await codeOf("positionMargin", { amount: 2e6, type: 1 })).toBe("-4050");
    // 30,000.05 at 20x, and the 100 added.
    expect(await fapi("GET v3/positionRisk")).toMatchObject([{ isolatedWallet: "1600.0025" }]);
  });
});

describe("history", () => {
  test("an order without fills is kept for 3 days, and others for 90", async () => {
    const { fapi, engine } = venue();
    const ids = [(await fapi("POST order", BUY)).orderId, (await fapi("POST order", MARKET)).orderId];
    await fapi("DELETE allOpenOrders", { symbol });
    const keptAfter = async (ms: number) => {
      engine.advance(NOW + ms - engine.now());
      const rows = await fapi("GET allOrders", { symbol, startTime: NOW });
      const found = await Promise.all(ids.map((orderId) => fapi("GET order", { symbol, orderId })));
      expect(found.filter(({ code }) => !code)).toEqual(rows);
      return rows.map((row: any) => row.status);
    };
    expect(await keptAfter(3 * DAY - 1)).toEqual(["CANCELED", "FILLED"]);
    expect(await keptAfter(3 * DAY)).toEqual(["FILLED"]);
    expect(await keptAfter(90 * DAY + 1)).toEqual([]);
    expect(await fapi("GET userTrades", { symbol, startTime: NOW })).toEqual([]);
    expect(await fapi("GET income", { startTime: NOW })).toEqual([]);
  });

  test("spans are capped, and an overfull window loses its oldest rows", async () => {
    const { fapi, dapi, engine } = venue();
    for (const quantity of ["0.1", "0.2", "0.3"]) await fapi("POST order", { ...MARKET, quantity });
    const week = { symbol, startTime: NOW, endTime: NOW + 7 * DAY, limit: 2 };
    const fromId = engine.fills()[0]?.id;
    expect(await fapi("GET allOrders", week)).toMatchObject({ code: "-1127" });
    expect(await fapi("GET userTrades", week)).toMatchObject([{ qty: "0.2" }, { qty: "0.3" }]);
    expect(await fapi("GET userTrades", { ...week, endTime: week.endTime + 1 })).toMatchObject({
      code: "-1127",
    });
    expect(await fapi("GET userTrades", { symbol, fromId, limit: 2 })).toMatchObject([
      { qty: "0.1" },
      { qty: "0.2" },
    ]);
    expect(await fapi("GET userTrades", { ...week, fromId })).toMatchObject({ code: "-1128" });
    expect(await fapi("GET userTrades")).toMatchObject({ code: "-1102" });
    expect(await dapi("GET allOrders", { pair: "BTCUSD", limit: 101 })).toMatchObject({ code: "-1130" });
    engine.advance(7 * DAY + 1);
    expect(await fapi("GET userTrades", { symbol })).toEqual([]);
  });

  test("USDⓈ-M's orders without a symbol include COIN-M's", async () => {
    const { fapi, engine } = venue();
    engine.placeOrder({ symbol: INVERSE, side: "buy", type: "market", quantity: 100 });
    expect(await fapi("GET allOrders")).toMatchObject([{ symbol: "BTCUSD_PERP", origQty: "1" }]);
  });

  test("income is in whole seconds, and a fill's rows share their id", async () => {
    const { fapi, dapi, engine } = venue();
    engine.advance(700);
    await fapi("POST order", MARKET);
    engine.settleFunding(BTC, "0.001");
    await fapi("POST order", { ...MARKET, side: "SELL" });
    engine.deposit("BTC", 1);
    const rows = await fapi("GET income", { startTime: NOW, endTime: NOW });
    expect(rows.map((row: any) => `${row.incomeType} ${row.income} ${row.time}`)).toEqual([
      `COMMISSION -16.5000275 ${NOW}`,
      `FUNDING_FEE -30 ${NOW}`,
      `REALIZED_PNL -0.1 ${NOW}`,
      `COMMISSION -16.4999725 ${NOW}`,
    ]);
    expect(rows[2].tranId).toBe(rows[3].tranId);
    expect(await fapi("GET income", { startTime: NOW + 1 })).toEqual([]);
    expect(await fapi("GET income", { incomeType: "FUNDING_FEE" })).toEqual([rows[1]]);
    expect(await dapi("GET income")).toMatchObject([{ incomeType: "TRANSFER", asset: "BTC", symbol: "" }]);
  });
});
