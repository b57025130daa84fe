import type { FuturesOpenApiNative } from "perpkit";
import { expect } from "vitest";
import { INVERSE, LINEAR } from "../support.js";
import { gives, recent, START, TODAY, type Tour } from "./tour.js";

/** One contract is 10 USD. */
const contractName = "E-BTC-USD";
const contract = { contractName };
const sell = {
  contractName,
  side: "SELL",
  open: "CLOSE",
  type: "LIMIT",
  volume: "30",
  price: "65000.5",
  positionType: 2,
  clientOrderId: "new",
} as const;
const long = {
  side: "long",
  volume: "60",
  openPrice: "50000",
  indexPrice: "62500",
  openRealizedAmount: "0.0024",
  positionType: "isolated",
};

export const FUTURESOPENAPI: Tour<FuturesOpenApiNative> = {
  ping: async (call) => expect(await call()).toBeUndefined(),
  getServerTime: async (call) => expect(await call()).toEqual(recent),
  getContracts: async (call) =>
    gives(
      (await call()).find((row: any) => row.symbol === contractName),
      { side: "inverse", multiplier: "10", multiplierCoin: "USD", pricePrecision: 1 },
    ),
  getDepth: (call) =>
    gives(call({ contractName, limit: 1 }), {
      bids: [["62499.9", "1000"]],
      asks: [["62500.1", "1000"]],
      time: undefined,
    }),
  getTicker: (call) =>
    gives(call(contract), { last: "62500", buy: "62499.9", sell: "62500.1", low: "50000", time: recent }),
  getAllTickers: (call) => gives(call(), { e_btcusd: { last: "62500" }, e_adausdt: { last: "0.5134" } }),
  getIndex: (call) =>
    gives(call(contract), { tagPrice: "62500", indexPrice: "62400", currentFundRate: "0.0001" }),
  getKlines: (call) =>
    gives(call({ contractName, interval: "1day", limit: 1 }), [{ idx: TODAY, low: "50000", close: "62500" }]),

  async createOrder(call, { order }) {
    await gives(await call({ ...sell, timeInForce: "POST_ONLY" }), { orderId: order("new").id });
    await gives(order("new"), {
      quantity: "300",
      price: "65000.5",
      reduceOnly: true,
      timeInForce: "post_only",
    });
  },
  async createConditionOrder(call, { order }) {
    await gives(await call({ ...sell, triggerType: 4, triggerPrice: "61000" }), {
      triggerIds: [order("new").id],
    });
    await gives(order("new"), { quantity: "300", trigger: { price: "61000", direction: "falling" } });
  },
  async createProfitLossOrders(call, { engine }) {
    const orderList = [{ triggerType: 1, type: 2, volume: "60", triggerPrice: "55000" }] as const;
    const { triggerIds } = await call({ contractName, side: "SELL", orderUnit: 2, orderList });
    await gives(
      triggerIds.map((id) => engine.order({ id })),
      [{ positionStop: "stop_loss", quantity: "600", trigger: { price: "55000" } }],
    );
  },
  async cancelOrder(call, { ids, order }) {
    await call({ contractName, orderId: ids.resting });
    expect(order("resting").status).toBe("canceled");
  },
  async cancelTriggerOrder(call, { ids, order }) {
    await call({ contractName, orderIds: [ids.stop] });
    expect(order("stop").status).toBe("canceled");
  },
  async cancelAllOrders(call, { order }) {
    await call();
    expect([order("resting").status, order("stop").status]).toEqual(["canceled", "untriggered"]);
  },
  getOrder: (call, { ids }) =>
    gives(call({ contractName, clientOrderId: "entry" }), {
      orderId: ids.entry,
      status: "filled",
      executedQty: "100",
      avgPrice: "50000",
      timeInForce: "gtc",
    }),
  getOpenOrders: (call, { ids }) =>
    gives(call(), [
      { orderId: ids.resting, contractName, status: "open", origQty: "10", avgPrice: undefined },
    ]),
  getTriggerOrders: (call, { ids }) =>
    gives(call(contract), {
      trigOrderList: [{ triggerOrderId: ids.stop, triggerType: 3, triggerPrice: "70000", volume: "20" }],
      count: 1,
    }),
  getOrderHistory: (call) =>
    gives(call(contract), [
      { clientId: "exit", openOrClose: "CLOSE", dealVolume: "40", ctimeMs: recent },
      { clientId: "entry", status: "filled" },
    ]),
  getMyTrades: (call, { ids }) =>
    gives(call({ contractName, fromId: "1" }), [
      { askId: ids.exit, isBuyer: false, price: "62500", isMaker: true },
      { bidId: ids.entry, isBuyer: true, qty: "100", fee: "0.000004" },
    ]),

  // The balance less 0.00025 frozen by the resting order and 0.0012 of isolated margin.
  getAccount: async (call) =>
    gives(
      (await call()).find(({ marginCoin }) => marginCoin === "BTC"),
      {
        accountNormal: "101.50014376",
        accountLock: "0.00025",
        partPositionNormal: "0.0012",
        positionVos: [{ contractName, positions: [long] }],
      },
    ),
  getPositions: (call) =>
    gives(call(contract), [
      { symbol: contractName, positionSide: "long", positionVolume: "60", leverage: "10" },
    ]),
  getPositionList: (call) =>
    gives(call(), { records: [{ contractName, side: "long", volume: "60", openPrice: "50000" }] }),
  async getProfitHistory(call, { engine }) {
    engine.placeOrder({
      symbol: INVERSE,
      side: "sell",
      type: "limit",
      quantity: 600,
      price: 64_000,
      reduceOnly: true,
    });
    engine.setPrice(INVERSE, 64_000);
    // Profits of 0.0016 and 0.002625, less fees of 0.000004, 0.00000128 and 0.00000188, less the funding.
    await gives(call(contract), [
      { side: "long", volume: "100", openPrice: "50000", historyRealizedAmount: "0.00421688", mtime: recent },
    ]);
  },
  getTransactions: (call) =>
    gives(call({ symbol: "BTC", beginTime: START, endTime: START + 600_000, type: "5" }), {
      transList: [{ scene: "5", amount: "-0.00000096", ctimeMillis: recent }],
      count: 1,
    }),
  async setLeverage(call, { engine }) {
    await call({ contractName: "E-BTC-USDT", nowLevel: 5 });
    await gives(engine.settings(LINEAR), { leverage: "5" });
  },
  async setMarginMode(call, { engine }) {
    await call({ contractName: "E-BTC-USDT", marginModel: 1 });
    expect([LINEAR, INVERSE].map((symbol) => engine.settings(symbol).marginMode)).toEqual([
      "cross",
      "isolated",
    ]);
  },
  async setPositionMode(call, { engine }) {
    engine.cancelOrders(engine.openOrders());
    engine.placeOrder({ symbol: INVERSE, side: "sell", type: "market", quantity: 600, reduceOnly: true });
    await call({ contractName, positionModel: 2 });
    expect(engine.settings(LINEAR).positionMode).toBe("hedge");
  },
  async changePositionMargin(call, { position }) {
    await call({ positionId: position().id, amount: "0.001" });
    expect(position().margin).toBe("0.0022");
  },
};
