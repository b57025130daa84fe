import { expect } from "vitest";
import { gives, recent } from "./tour.js";

const ON = { symbol: "BTCUSD_PERP" };
const BID = { ...ON, side: "BUY", type: "LIMIT", timeInForce: "GTC", quantity: "3", price: "41000" };
const STOP = {
  ...ON,
  algoType: "CONDITIONAL",
  side: "BUY",
  type: "STOP_MARKET",
  quantity: "3",
  triggerPrice: "72000",
};

const some = (row: object) => expect.arrayContaining([expect.objectContaining(row)]);
const openIds = (engine: any) => engine.openOrders().map(({ clientOrderId }: any) => clientOrderId);

/** A step for each of COIN-M's endpoints, on the account of `withHistory`. A contract is 100 dollars. */
export const COINM: Record<string, (call: any, scene: any) => Promise<unknown>> = {
  getTime: async (call) => expect(await call()).toEqual(recent),
  getExchangeInfo: (call) => gives(call(), some({ ...ON, contractSize: "100", contractStatus: "TRADING" })),
  getTickers: (call) => gives(call(ON), [{ lastPrice: "62500", lowPrice: "50000" }]),
  getBookTickers: (call) => gives(call(ON), [{ bidPrice: "62499.9", askPrice: "62500.1" }]),
  getPremiumIndex: (call) => gives(call(ON), [{ indexPrice: "62400", lastFundingRate: "0.0001" }]),
  getDepth: async (call) => gives((await call({ ...ON, limit: 5 })).asks[0], { price: "62500.1" }),
  getTrades: (call) => gives(call(ON), some({ price: "50000", qty: "10" })),
  getAggTrades: (call) => gives(call(ON), some({ p: "62500", q: "4", m: false })),
  getKlines: (call) => gives(call({ ...ON, interval: "1d", limit: 1 }), [{ low: "50000", close: "62500" }]),
  getFundingRates: (call) => gives(call(ON), [{ fundingRate: "0.0001" }]),
  async newOrder(call, { order }) {
    const { orderId } = await call({ ...BID, newClientOrderId: "new" });
    expect(order("new")).toMatchObject({ id: orderId, quantity: "300" });
  },
  newOrders: (call) =>
    gives(call({ batchOrders: [BID, { ...BID, price: "41000.01" }] }), [
      { origQty: "3" },
      { code: expect.stringMatching(/^-/) },
    ]),
  async modifyOrder(call, { ids, order }) {
    await call({ ...ON, orderId: ids.resting, side: "BUY", quantity: "2", price: "42000" });
    expect(order("resting")).toMatchObject({ quantity: "200", price: "42000" });
  },
  async modifyOrders(call, { ids, order }) {
    await call({
      batchOrders: [{ ...ON, orderId: ids.resting, side: "BUY", quantity: "2", price: "42000" }],
    });
    expect(order("resting")).toMatchObject({ quantity: "200", price: "42000" });
  },
  cancelOrder: (call, { ids }) =>
    gives(call({ ...ON, origClientOrderId: "resting" }), { orderId: ids.resting }),
  cancelOrders: (call, { ids }) =>
    gives(call({ ...ON, orderIdList: [ids.resting] }), [{ status: "CANCELED" }]),
  async cancelAllOrders(call, { engine }) {
    await call(ON);
    expect(openIds(engine)).toEqual(["stop"]);
  },
  countdownCancelAll: async (call) => expect(await call({ ...ON, countdownTime: 0 })).toBeUndefined(),
  getOrder: (call, { ids }) =>
    gives(call({ ...ON, orderId: ids.entry }), { status: "filled", executedQty: "10", avgPrice: "50000" }),
  getOpenOrders: (call) => gives(call(), [{ clientOrderId: "resting", origQty: "1" }]),
  getAllOrders: (call) =>
    gives(
      call({ pair: "BTCUSD" }),
      ["entry", "exit", "resting"].map((clientOrderId) => ({ clientOrderId })),
    ),
  getUserTrades: (call) =>
    gives(call(ON), [{ qty: "10", commission: "0.000004", maker: true }, { qty: "4" }]),
  async newAlgoOrder(call, { order }) {
    const { algoId } = await call({ ...STOP, clientAlgoId: "new" });
    expect(order("new")).toMatchObject({ id: algoId, trigger: { price: "72000" } });
  },
  cancelAlgoOrder: (call, { ids }) => gives(call({ clientAlgoId: "stop" }), { algoId: ids.stop }),
  async cancelAllAlgoOrders(call, { engine }) {
    await call(ON);
    expect(openIds(engine)).toEqual(["resting"]);
  },
  getAlgoOrder: (call, { ids }) =>
    gives(call({ algoId: ids.stop }), { orderType: "STOP", quantity: "2", triggerPrice: "70000" }),
  getOpenAlgoOrders: (call) => gives(call(), [{ clientAlgoId: "stop" }]),
  getAllAlgoOrders: (call) => gives(call(ON), [{ clientAlgoId: "stop" }]),
  getAccount: (call) => gives(call(), { assets: some({ asset: "BTC", walletBalance: "101.50159376" }) }),
  getPositions: (call) =>
    gives(call({ pair: "BTCUSD" }), some({ positionAmt: "6", entryPrice: "50000", leverage: "10" })),
  getIncome: (call) => gives(call({ incomeType: "FUNDING_FEE" }), [{ income: "-0.00000096", asset: "BTC" }]),
  getCommissionRate: (call) => gives(call(ON), { makerCommissionRate: "0.0002" }),
  getLeverageBrackets: (call) => gives(call(ON), [{ ...ON, brackets: some({ initialLeverage: "100" }) }]),
  getPositionMode: async (call) => expect(await call()).toBe(false),
  async setPositionMode(call, { engine, native }) {
    engine.cancelOrders(engine.openOrders());
    engine.placeOrder({ symbol: "BTC/USD:BTC", side: "sell", type: "market", quantity: 600 });
    await call({ dualSidePosition: true });
    expect(await native.usdm.getPositionMode()).toBe(true);
  },
  async setLeverage(call, { position }) {
    await call({ ...ON, leverage: 20 });
    expect(position().leverage).toBe("20");
  },
  async setMarginType(call, { engine }) {
    await call({ symbol: "ETHUSD_PERP", marginType: "CROSSED" });
    expect(engine.settings("ETH/USD:ETH").marginMode).toBe("cross");
  },
  // A tenth of 0.012 BTC, and what is added.
  async changePositionMargin(call, { position }) {
    const before = position().margin;
    await call({ ...ON, amount: "0.001", type: 1 });
    expect([before, position().margin]).toEqual(["0.0012", "0.0022"]);
  },
};
