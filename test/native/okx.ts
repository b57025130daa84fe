import type { OkxNative } from "perpkit";
import { expect } from "vitest";
import { INVERSE } from "../support.js";
import { gives, recent, TODAY, type Tour } from "./tour.js";

// A contract is 100 USD.
const instId = "BTC-USD-SWAP";
const on = { instId } as const;
const typed = { instType: "SWAP", instId } as const;
const family = { instType: "SWAP", instFamily: "BTC-USD" } as const;
const sell = {
  instId,
  tdMode: "isolated",
  side: "sell",
  ordType: "limit",
  sz: "3",
  px: "65000.5",
  clOrdId: "new",
} as const;
const placed = { side: "sell", quantity: "300", price: "65000.5", status: "open" };
const daily = { instId, bar: "1Dutc", limit: 1 };
const candle = { 0: TODAY, 2: "62500", 3: "50000", 4: "62500" };
const fills = [
  { side: "sell", fillPx: "62500", fillSz: "4", execType: "M" },
  { fillSz: "10", fee: "-0.000004" },
];
const funding = [{ type: "8", ccy: "BTC", instId, ts: recent }];
const deposit = [{ type: "1", ccy: "BTC", balChg: "2" }];

export const OKX: Tour<OkxNative> = {
  getTime: async (call) => expect(await call()).toEqual(recent),
  getInstruments: (call) =>
    gives(call(typed), [{ ctType: "inverse", ctVal: "100", settleCcy: "BTC", tickSz: "0.1" }]),
  getTicker: (call) => gives(call(on), [{ last: "62500", askPx: "62500.1", ts: recent }]),
  getTickers: (call) => gives(call(family), [{ instId, last: "62500" }]),
  getMarkPrices: (call) => gives(call(typed), [{ markPx: "62500" }]),
  getIndexTickers: (call) => gives(call({ instId: "BTC-USD" }), [{ idxPx: "62400" }]),
  getOrderBook: (call) =>
    gives(call({ instId, sz: 1 }), { bids: [["62499.9", "100"]], asks: [["62500.1", "100"]] }),
  async getTrades(call, { engine }) {
    engine.placeOrder({ symbol: INVERSE, side: "buy", type: "market", quantity: 300 });
    await gives(call({ instId, limit: 1 }), [{ side: "buy", px: "62500.1", sz: "3", ts: recent }]);
  },
  getCandles: (call) => gives(call(daily), [candle]),
  getHistoryCandles: (call) => gives(call(daily), [candle]),
  getFundingRates: (call) => gives(call(on), [{ fundingRate: "0.0001" }]),
  getFundingHistory: (call) =>
    gives(call({ instId, limit: 1 }), [{ realizedRate: "0.0001", fundingTime: recent }]),
  getPositionTiers: (call) =>
    gives(call({ ...family, tdMode: "cross" }), { 0: { tier: 1, maxLever: "100", mmr: "0.005" } }),

  async createOrder(call, { order }) {
    await gives(call(sell), { sCode: "0", clOrdId: "new" });
    expect(order("new")).toMatchObject(placed);
  },
  async createOrders(call, { order }) {
    await gives(call({ orders: [sell, { ...sell, clOrdId: "resting" }] }), [
      { sCode: "0" },
      { sCode: "51016" },
    ]);
    expect(order("new")).toMatchObject(placed);
  },
  async amendOrder(call, { order }) {
    await call({ instId, clOrdId: "resting", newSz: "2", newPx: "41000" });
    expect(order("resting")).toMatchObject({ quantity: "200", price: "41000" });
  },
  async cancelOrder(call, { ids, order }) {
    await gives(call({ instId, ordId: ids.resting }), { ordId: ids.resting });
    expect(order("resting").status).toBe("canceled");
  },
  cancelOrders: (call, { ids }) =>
    gives(call({ orders: [ids.resting, ids.entry].map((ordId) => ({ instId, ordId })) }), [
      { sCode: "0" },
      { sCode: "51400" },
    ]),
  cancelAllAfter: async (call) => expect((await call({ timeOut: "120" })) - 60_000).toEqual(recent),
  getOrder: (call) =>
    gives(call({ instId, clOrdId: "entry" }), [{ state: "filled", accFillSz: "10", avgPx: "50000" }]),
  getOpenOrders: (call, { ids }) =>
    gives(call(), [{ ordId: ids.resting, px: "40000", sz: "1", state: "open" }]),
  getOrderHistory: (call) =>
    gives(call(typed), [{ clOrdId: "exit", reduceOnly: true }, { clOrdId: "entry" }]),
  getOrderArchive: (call) => gives(call(typed), [{ clOrdId: "exit" }, { clOrdId: "entry", cTime: recent }]),
  getFills: (call) => gives(call(), fills),
  getFillArchive: (call) => gives(call(typed), fills),

  async createAlgo(call, { engine }) {
    const { algoId } = await call({
      instId,
      tdMode: "isolated",
      side: "sell",
      ordType: "move_order_stop",
      sz: "2",
      callbackSpread: "1000",
      reduceOnly: true,
    });
    await gives(engine.order({ id: algoId! }), {
      status: "untriggered",
      quantity: "200",
      trigger: { price: "61500" },
    });
  },
  async amendAlgo(call, { ids, order }) {
    await call({ instId, algoId: ids.stop, newTriggerPx: "70500", newOrdPx: "71500" });
    expect(order("stop")).toMatchObject({ price: "71500", trigger: { price: "70500" } });
  },
  async cancelAlgos(call, { ids, order }) {
    await gives(call({ orders: [{ instId, algoId: ids.stop }] }), [{ algoId: ids.stop, sCode: "0" }]);
    expect(order("stop").status).toBe("canceled");
  },
  getAlgo: (call) =>
    gives(call({ algoClOrdId: "stop" }), [{ triggerPx: "70000", ordPx: "71000", sz: "2", state: "live" }]),
  getOpenAlgos: (call, { ids }) => gives(call({ ordType: "trigger" }), [{ algoId: ids.stop, last: "62500" }]),
  async getAlgoHistory(call, { engine, ids }) {
    engine.setPrice(INVERSE, 70_000);
    await gives(call({ ordType: "trigger", state: "effective" }), [{ algoId: ids.stop, state: "effective" }]);
  },

  getConfig: (call) => gives(call(), { acctLv: "2", posMode: "net_mode" }),
  // The balance, and 600 × (1/50000 − 1/62500) on paper.
  getBalances: (call) => gives(call({ ccy: "BTC" }), [{ eq: "101.50399376", upl: "0.0024" }]),
  getPositions: (call) =>
    gives(call(), [{ instId, pos: "6", posSide: "net", avgPx: "50000", mgnMode: "isolated" }]),
  getPositionHistory: (call) =>
    gives(call(on), [{ type: "1", direction: "long", closeTotalPos: "4", closeAvgPx: "62500" }]),
  getLeverage: (call) => gives(call({ instId, mgnMode: "isolated" }), [{ lever: "10" }]),
  setLeverage: (call) =>
    gives(call({ instId: "ETH-USD-SWAP", mgnMode: "isolated", lever: "5" }), [{ lever: "5" }]),
  async setPositionMode(call, { engine, native }) {
    engine.cancelOrders(engine.openOrders());
    engine.placeOrder({ symbol: INVERSE, side: "sell", type: "market", quantity: 600 });
    await call({ posMode: "long_short_mode" });
    await gives(native.getConfig(), { posMode: "long_short_mode" });
  },
  async adjustMargin(call, { engine }) {
    const margin = () => engine.positions(INVERSE)[0]!.margin;
    const before = margin();
    await call({ instId, posSide: "net", type: "add", amt: "0.001" });
    expect(String(margin().sub(before))).toBe("0.001");
  },
  getFeeRates: (call) => gives(call(family), { feeGroup: [{ maker: "-0.0002", taker: "-0.00055" }] }),
  getBills: (call) => gives(call({ type: "8" }), funding),
  getBillArchive: (call) => gives(call({ type: "8" }), funding),
  getAssetBills: (call) => gives(call({ ccy: "BTC", type: "1", limit: 1 }), deposit),
  getAssetBillArchive: (call) => gives(call({ ccy: "BTC", type: "1", limit: 1 }), deposit),
};
