import type { Candle, Interval, Market } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  byWindow,
  type Call,
  chain,
  fail,
  INTERVAL_MS,
  isLeft,
  map,
  ok,
  resultOf,
  type TimeRange,
} from "@perpkit/core/adapter";
import * as endpoints from "../endpoints/market.js";
import { INTERVALS, toCandle, toFundingRate, toLevels, toMarket, toTicker } from "../mappers/markets.js";
import type { Session } from "../session.js";

const KLINE_PAGE = 300;
/** Fewer than a page, as 31-day months overstate the span that a page of candles covers. */
const KLINES_PER_WINDOW = 290;

type MarketData = Pick<
  Adapter,
  "getTime" | "getMarkets" | "getTicker" | "getOrderBook" | "getCandles" | "getFundingRate"
>;

export function marketDataCalls({ api, brand }: Session): MarketData {
  async function candles(
    market: Market,
    interval: Interval,
    { since, until }: TimeRange,
    call: Call,
  ): AsyncResult<Candle[]> {
    const params = { contractName: market.id, startTime: since, endTime: until - 1, limit: KLINE_PAGE };
    const first = await api.send(
      endpoints.getKlines,
      { ...params, interval: INTERVALS[interval] ?? "1min" },
      call,
    );
    // A name that a brand does not know gets an empty list, and brands differ on the name of the hour.
    const tryOtherName = interval === "1h" && !isLeft(first) && first.right.length === 0;
    const rows = tryOtherName
      ? await api.send(endpoints.getKlines, { ...params, interval: "1h" }, call)
      : first;
    if (isLeft(rows)) return rows;
    if (rows.right.length >= KLINE_PAGE && rows.right.every(({ idx }) => idx > since)) {
      return fail(
        "unsupported",
        `This brand serves only its latest ${KLINE_PAGE} candles, which do not reach back to ${new Date(since).toISOString()}.`,
      );
    }
    return ok(rows.right.map((row) => toCandle(row, market)));
  }

  return {
    getTime: (call) => api.send(endpoints.getServerTime, {}, call),

    getMarkets: async (call) =>
      map(await api.send(endpoints.getContracts, {}, call), (rows) =>
        rows.map((row) => chain(resultOf(row), (contract) => toMarket(contract, brand))),
      ),

    async getTicker(market, call) {
      const params = { contractName: market.id };
      const [ticker, index] = await Promise.all([
        api.send(endpoints.getTicker, params, call),
        api.send(endpoints.getIndex, params, call),
      ]);
      return chain(ticker, (row) => map(index, (prices) => toTicker(row, prices, market)));
    },

    getFundingRate: async (market, call) =>
      chain(await api.send(endpoints.getIndex, { contractName: market.id }, call), (row) =>
        toFundingRate(row, market, brand),
      ),

    async getOrderBook(market, limit, call) {
      const depth = await api.send(endpoints.getDepth, { contractName: market.id, limit }, call);
      return map(depth, ({ bids, asks, time }) => ({
        symbol: market.symbol,
        bids: toLevels(bids, market),
        asks: toLevels(asks, market),
        time,
      }));
    },

    getCandles: (market, interval, range, call) =>
      byWindow(range, KLINES_PER_WINDOW * INTERVAL_MS[interval], (window) =>
        candles(market, interval, window, call),
      ),
  };
}
