import type { BybitNative } from "perpkit";
import { expect } from "vitest";
import { INVERSE, LINEAR } from "../support.js";
import { gives, recent, START, TODAY, type Tour } from "./tour.js";

const category = "inverse";
const symbol = "BTCUSD";
const market = { category, symbol } as const;
const linear = { category: "linear", symbol: "BTCUSDT" } as const;
const sell = {
  symbol,
  side: "Sell",
  orderType: "Limit",
  qty: "300",
  price: "65000.5",
  orderLinkId: "new",
} as const;
const daily = { ...market, interval: "D", limit: 1 } as const;
const candle = { time: TODAY, low: "50000", high: "62500", close: "62500" };
const deadMan = { product: "DERIVATIVES", timeWindow: 10 } as const;

export const BYBIT: Tour<BybitNative> = {
  getServerTime: async (call) => expect(await call()).toEqual(recent),
  getInstruments: (call) =>
    gives(call(market), {
      list: [{ contractType: "InversePerpetual", settleCoin: "BTC", priceFilter: { tickSize: "0.1" } }],
    }),
  getTickers: (call) =>
    gives(call(market), {
      result: [{ lastPrice: "62500", indexPrice: "62400", ask1Price: "62500.1", fundingRate: "0.0001" }],
      time: recent,
    }),
  getOrderBook: (call) =>
    gives(call({ ...market, limit: 1 }), {
      b: [{ price: "62499.9", quantity: "10000" }],
      a: [{ price: "62500.1" }],
    }),
  async getRecentTrades(call, { engine }) {
    engine.placeOrder({ symbol: INVERSE, side: "buy", type: "market", quantity: 30 });
    await gives(call({ ...market, limit: 1 }), {
      list: [{ side: "buy", price: "62500.1", size: "30", time: recent }],
    });
  },
  getKlines: (call) => gives(call(daily), { list: [candle] }),
  getMarkPriceKlines: (call) => gives(call(daily), { list: [candle] }),
  getIndexPriceKlines: (call) => gives(call(daily), { list: [candle] }),
  getFundingHistory: (call) =>
    gives(call({ ...market, limit: 1 }), { list: [{ fundingRate: "0.0001", fundingRateTimestamp: recent }] }),
  async getOpenInterest(call, { engine }) {
    engine.advance(3_600_000);
    await gives(call({ ...market, intervalTime: "1h", limit: 1 }), {
      list: [{ openInterest: "1200", timestamp: START + 3_600_000 }],
    });
  },
  getRiskLimits: (call) =>
    gives(call(market), {
      list: [{ id: "1", maintenanceMargin: "0.005", initialMargin: "0.01", maxLeverage: "100" }],
    }),
  getAnnouncements: (call) =>
    gives(call({ locale: "en-US" }), { list: [{ title: "This venue is simulated", dateTimestamp: TODAY }] }),
  getSystemStatus: (call) => gives(call(), { list: [] }),

  async createOrder(call, { order }) {
    await gives(await call({ category, ...sell, timeInForce: "PostOnly" }), {
      orderId: order("new").id,
      orderLinkId: "new",
    });
    await gives(order("new"), { side: "sell", quantity: "300", price: "65000.5", timeInForce: "post_only" });
  },
  async amendOrder(call, { ids, order }) {
    await gives(call({ ...market, orderLinkId: "resting", qty: "150" }), { orderId: ids.resting });
    expect(order("resting").quantity).toBe("150");
  },
  async cancelOrder(call, { ids, order }) {
    await gives(call({ ...market, orderId: ids.resting }), { orderLinkId: "resting" });
    expect(order("resting").status).toBe("canceled");
  },
  async cancelAllOrders(call, { ids, order }) {
    await gives(call({ ...market, orderFilter: "StopOrder" }), {
      list: [{ orderId: ids.stop }],
      success: "1",
    });
    expect([order("stop").status, order("resting").status]).toEqual(["canceled", "open"]);
  },
  async createOrders(call, { order }) {
    const items = await call({ category, request: [sell, { ...sell, orderLinkId: "resting" }] });
    await gives(items, [
      { code: "0", orderId: order("new").id },
      { code: "110072", orderId: undefined },
    ]);
  },
  async amendOrders(call, { ids, order }) {
    await gives(call({ category, request: [{ symbol, orderId: ids.resting, price: "41000" }] }), [
      { code: "0", orderLinkId: "resting" },
    ]);
    expect(order("resting").price).toBe("41000");
  },
  async cancelOrders(call, { ids, order }) {
    await gives(
      call({ category, request: [ids.entry, ids.resting].map((orderId) => ({ symbol, orderId })) }),
      [{ code: "110001" }, { code: "0" }],
    );
    expect(order("resting").status).toBe("canceled");
  },
  getOpenOrders: (call, { ids }) =>
    gives(call(market), {
      list: [
        { orderId: ids.stop, orderStatus: "untriggered", triggerPrice: "70000", triggerDirection: "rising" },
        { orderId: ids.resting, orderStatus: "open", qty: "100", avgPrice: undefined },
      ],
    }),
  getOrderHistory: (call) =>
    gives(call(market), {
      list: [
        { orderLinkId: "exit", reduceOnly: true, cumExecQty: "400" },
        { orderStatus: "filled", avgPrice: "50000" },
      ],
    }),
  getExecutions: (call) =>
    gives(call(market), {
      list: [
        { execType: "Funding", execFee: "0.00000096" },
        { execType: "Trade", execFee: "0.00000128", side: "sell" },
        { execQty: "1000", execFee: "0.000004", isMaker: true, execTime: recent },
      ],
    }),

  getPositions: (call) =>
    gives(call(market), {
      list: [{ side: "long", size: "600", avgPrice: "50000", unrealisedPnl: "0.0024", positionIM: "0.0012" }],
    }),
  async setLeverage(call, { position }) {
    await call({ ...market, buyLeverage: "5", sellLeverage: "5" });
    expect(position().leverage).toBe("5");
  },
  async switchPositionMode(call, { engine }) {
    await call({ ...linear, mode: 3 });
    expect(engine.settings(LINEAR).positionMode).toBe("hedge");
  },
  async setTradingStop(call, { position }) {
    await call({ ...market, positionIdx: 0, tpslMode: "Full", takeProfit: "80000", stopLoss: "55000" });
    await gives(position(), { takeProfit: "80000", stopLoss: "55000" });
  },
  addMargin: (call) => gives(call({ ...market, margin: "0.001" }), { size: "600", positionIM: "0.0022" }),
  async setAutoAddMargin(call, { native }) {
    await call({ ...linear, autoAddMargin: 1 });
    await gives(native.getPositions(linear), { list: [{ raw: { autoAddMargin: 1 } }] });
  },
  // 0.0016, less two fifths of the opening fee and the closing fee.
  getClosedPnl: (call) =>
    gives(call(market), { list: [{ closedSize: "400", avgExitPrice: "62500", closedPnl: "0.00159712" }] }),

  getWalletBalance: (call) =>
    gives(call({ accountType: "UNIFIED", coin: "BTC" }), {
      list: [{ coin: [{ walletBalance: "101.50159376", equity: "101.50399376", totalOrderIM: "0.00025" }] }],
    }),
  getAccountInfo: (call) => gives(call(), { marginMode: "ISOLATED_MARGIN", unifiedMarginStatus: 5 }),
  async setMarginMode(call, { position }) {
    await call({ setMarginMode: "REGULAR_MARGIN" });
    expect(position().marginMode).toBe("cross");
  },
  getFeeRates: (call) =>
    gives(call(market), { list: [{ symbol, makerFeeRate: "0.0002", takerFeeRate: "0.00055" }] }),
  getTransactionLog: (call) =>
    gives(call({ type: "SETTLEMENT" }), {
      list: [{ currency: "BTC", funding: "-0.00000096", change: "-0.00000096", transactionTime: recent }],
    }),
  async setDisconnectCancel(call, { native }) {
    await call(deadMan);
    await gives(native.getDisconnectCancel(), [deadMan]);
  },
  async getDisconnectCancel(call, { native }) {
    expect(await call()).toEqual([]);
    await native.setDisconnectCancel(deadMan);
    await gives(call(), [{ dcpStatus: "ON" }]);
  },
  getDeposits: (call) =>
    gives(call(), { rows: [{ coin: "BTC", amount: "2", status: 3, successAt: recent }] }),
  getWithdrawals: (call) => gives(call({ coin: "BTC" }), { rows: [{ amount: "0.5", status: "success" }] }),
  getApiKey: (call) =>
    gives(call(), { readOnly: false, permissions: { ContractTrade: ["Order", "Position"] } }),
};
