export * from "./account.js";
export * from "./algos.js";
// An editor shows the comment on a named re-export, and not the one on its declaration.
export {
  /** A page of the latest 1,440 candles. Calls `/api/v5/market/candles`. */
  getCandles,
  /** A page of a swap's settled funding rates. Calls `/api/v5/public/funding-rate-history`. */
  getFundingHistory,
  /** A swap's coming funding rate. With `ANY` as `instId`, every swap's. Calls `/api/v5/public/funding-rate`. */
  getFundingRates,
  /** A page of candles, reaching further back than `getCandles`. Calls `/api/v5/market/history-candles`. */
  getHistoryCandles,
  /** Index prices. `instId` is an index, as in `BTC-USDT`. Calls `/api/v5/market/index-tickers`. */
  getIndexTickers,
  /**
   * The contracts of one type. A row that cannot be read, such as the blank one of a contract that has not
   * opened, is an error in the list. Calls `/api/v5/public/instruments`.
   */
  getInstruments,
  /** Mark prices, for one instrument or all of a type. Calls `/api/v5/public/mark-price`. */
  getMarkPrices,
  /** A snapshot of the book, to `sz` levels a side, sized in contracts. Calls `/api/v5/market/books`. */
  getOrderBook,
  /**
   * The tiers of position size, in contracts, each with its leverage and margin rates. Calls
   * `/api/v5/public/position-tiers`.
   */
  getPositionTiers,
  /** One instrument's prices and 24-hour figures. Calls `/api/v5/market/ticker`. */
  getTicker,
  /** Prices and 24-hour figures for every instrument of one type. Calls `/api/v5/market/tickers`. */
  getTickers,
  /** The venue's time in epoch milliseconds. Calls `/api/v5/public/time`. */
  getTime,
  /** The latest public trades, sized in contracts. Calls `/api/v5/market/trades`. */
  getTrades,
} from "./market.js";
export * from "./orders.js";
