export * from "./account.js";
export * from "./algos.js";
export {
  getCandles,
  getFundingHistory,
  getFundingRates,
  getHistoryCandles,
  getIndexTickers,
  getInstruments,
  getMarkPrices,
  getOrderBook,
  getPositionTiers,
  getTicker,
  getTickers,
  getTime,
  getTrades,
} from "./market.js";
export * from "./orders.js";
