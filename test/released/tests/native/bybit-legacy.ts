import type { BybitLegacyNative } from "perpkit";
import { expect } from "vitest";
import { INVERSE } from "../support.js";
import { gives, recent, TODAY, type Tour } from "./tour.js";

type Steps = Tour<BybitLegacyNative>;

const symbol = "BTCUSD";
const sell = {
  symbol,
  side: "Sell",
  order_type: "Limit",
  qty: "300",
  price: "65000.5",
  time_in_force: "PostOnly",
  order_link_id: "new",
} as const;
const long = {
  symbol,
  side: "long",
  size: "600",
  entry_price: "50000",
  unrealised_pnl: "0.0024",
  auto_add_margin: "isolated",
};

const createOrder: Steps["createOrder"] = async (call, { order }) => {
  await gives(await call(sell), { order_id: order("new").id });
  await gives(order("new"), { side: "sell", quantity: "300", price: "65000.5", timeInForce: "post_only" });
};

const cancelOrder: Steps["cancelOrder"] = async (call, { ids, order }) => {
  await gives(call({ symbol, order_link_id: "resting" }), { order_id: ids.resting });
  expect(order("resting").status).toBe("canceled");
};

export const BYBIT_LEGACY: Steps = {
  getServerTime: async (call) => expect(await call()).toEqual(recent),
  getAnnouncements: (call) =>
    gives(call(), [{ id: "1", title: "This venue is simulated", created_at: TODAY }]),
  getSymbols: (call) =>
    gives(call(), [
      { name: symbol, taker_fee: "0.00055", price_filter: { tick_size: "0.1" } },
      { name: "ETHUSD" },
    ]),
  getKlines: (call) =>
    gives(call({ symbol, interval: "D", from: TODAY / 1000 }), [
      { open_time: TODAY, low: "50000", close: "62500" },
    ]),
  async getOrderBook(call, { engine }) {
    engine.setBook(INVERSE, { bids: [[62_000, 7]], asks: [[63_000, 9]] });
    await gives(call({ symbol }), {
      result: [
        { side: "buy", price: "62000", size: "7" },
        { side: "buy", price: "40000", size: "100" },
        { side: "sell", size: "9" },
      ],
      time_now: recent,
    });
  },
  getTickers: (call) =>
    gives(call({ symbol }), {
      result: [{ last_price: "62500", index_price: "62400", bid_price: "62499.9", open_interest: "600" }],
    }),
  async getTradingRecords(call, { engine }) {
    engine.placeOrder({ symbol: INVERSE, side: "buy", type: "market", quantity: 30 });
    await gives(call({ symbol, limit: 1 }), [{ side: "buy", price: "62500.1", qty: "30", time: recent }]);
  },
  getPreviousFundingRate: (call) =>
    gives(call({ symbol }), { funding_rate: "0.0001", funding_rate_timestamp: TODAY + 8 * 3_600_000 }),
  getRiskLimits: async (call) =>
    gives((await call())[0], { id: "1", coin: "BTC", maintain_margin: "0.5", starting_margin: "1" }),

  createOrder,
  createOrderV1: createOrder,
  cancelOrder,
  cancelOrderV1: cancelOrder,
  async cancelAllOrders(call, { ids, order }) {
    await gives(call({ symbol }), [{ clOrdID: ids.resting }]);
    expect([order("resting").status, order("stop").status]).toEqual(["canceled", "untriggered"]);
  },
  async replaceOrder(call, { ids, order }) {
    await call({ symbol, order_id: ids.resting, p_r_qty: "150", p_r_price: "41000" });
    await gives(order("resting"), { quantity: "150", price: "41000" });
  },
  getOrder: (call, { ids }) =>
    gives(call({ symbol, order_id: ids.entry }), {
      order_status: "filled",
      cum_exec_qty: "1000",
      cum_exec_value: "0.02",
    }),
  getOrders: (call) =>
    gives(call({ symbol, order_status: "New,Filled", limit: 2 }), {
      data: [
        { order_link_id: "resting", order_status: "open", created_at: recent },
        { order_link_id: "exit", side: "sell" },
      ],
      current_page: 1,
    }),
  async createStopOrder(call, { order }) {
    await gives(await call({ ...sell, base_price: "62500", stop_px: "61000" }), {
      stop_order_id: order("new").id,
    });
    await gives(order("new"), { status: "untriggered", trigger: { price: "61000", direction: "falling" } });
  },
  async cancelStopOrder(call, { ids, order }) {
    await gives(call({ symbol, stop_order_id: ids.stop }), { stop_order_id: ids.stop });
    expect(order("stop").status).toBe("canceled");
  },
  async cancelAllStopOrders(call, { ids, order }) {
    await gives(call({ symbol }), [{ clOrdID: ids.stop, cross_status: "Deactivated" }]);
    expect([order("resting").status, order("stop").status]).toEqual(["open", "canceled"]);
  },
  async replaceStopOrder(call, { ids, order }) {
    await call({ symbol, order_id: ids.stop, p_r_trigger_price: "69000" });
    expect(order("stop").trigger.price).toBe("69000");
  },
  getStopOrder: (call, { ids }) =>
    gives(call({ symbol, order_link_id: "stop" }), {
      order_id: ids.stop,
      order_status: "untriggered",
      qty: "200",
    }),
  getStopOrders: (call, { ids }) =>
    gives(call({ symbol }), {
      data: [{ stop_order_id: ids.stop, stop_order_status: "untriggered", stop_px: "70000", price: "71000" }],
    }),
  getExecutions: (call, { ids }) =>
    gives(call({ symbol }), [
      {
        order_id: ids.entry,
        exec_qty: "1000",
        exec_fee: "0.000004",
        last_liquidity_ind: "maker",
        exec_time: recent,
      },
      { order_id: ids.exit, exec_price: "62500" },
      { exec_type: "Funding", exec_fee: "0.00000096" },
    ]),

  getPosition: (call) => gives(call({ symbol }), long),
  getPositions: (call) => gives(call(), [long, { symbol: "ETHUSD", side: undefined, size: "0" }]),
  getLeverage: (call) => gives(call(), { BTCUSD: { leverage: "10" } }),
  async setLeverage(call, { position }) {
    await call({ symbol, leverage: "5" });
    expect(position().leverage).toBe("5");
  },
  async changePositionMargin(call, { position }) {
    await call({ symbol, margin: "0.001" });
    expect(position().margin).toBe("0.0022");
  },
  setTradingStop: (call) =>
    gives(call({ symbol, take_profit: "80000", stop_loss: "55000" }), {
      take_profit: "80000",
      stop_loss: "55000",
      trailing_stop: undefined,
    }),
  async setRiskLimit(call) {
    await gives(call({ symbol, risk_id: 2 }), { position: long, risk: { id: "2", maintain_margin: "1" } });
    expect(await call({ symbol, risk_id: 2 })).toBeUndefined();
  },

  getApiKeys: (call) => gives(call(), [{ permissions: ["Order", "Position"], expired_at: undefined }]),
  getWalletBalance: (call) =>
    gives(call({ coin: "BTC" }), {
      BTC: { wallet_balance: "101.50159376", available_balance: "101.50014376", equity: "101.50399376" },
    }),
  getFundRecords: (call) =>
    gives(call({ wallet_fund_type: "Deposit" }), { data: [{ coin: "BTC", amount: "2", exec_time: recent }] }),
  getWithdrawals: (call) =>
    gives(call(), { data: [{ coin: "BTC", amount: "0.5", status: "Success", submited_at: recent }] }),
  async getPreviousFunding(call) {
    await gives(call({ symbol }), {
      side: "long",
      size: "600",
      exec_fee: "0.00000096",
      exec_timestamp: recent,
    });
    expect(await call({ symbol: "ETHUSD" })).toBeUndefined();
  },
  getPredictedFunding: (call) =>
    gives(call({ symbol }), { predicted_funding_rate: "0.0001", predicted_funding_fee: "0.00000096" }),
};
