import type { Market } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  byWindow,
  type Call,
  chain,
  fail,
  INTERVAL_MS,
  map,
  ok,
  resultOf,
} from "@perpkit/core/adapter";
import { INTERVALS } from "../../common.js";
import * as endpoints from "../endpoints/market.js";
import { toCandle, toFundingRate, toMarket, toOrderBook, toTicker, toTrades } from "../mappers/markets.js";
import type { TickerRow } from "../rows/market.js";
import type { Session } from "../session.js";

const KLINE_PAGE = 200;
/** Fewer than a page, as 31-day months overstate the span that a page of candles covers. */
const KLINES_PER_WINDOW = 190;

type MarketData = Pick<
  Adapter,
  "getTime" | "getMarkets" | "getTicker" | "getOrderBook" | "getTrades" | "getCandles" | "getFundingRate"
>;

export async function fetchTicker(
  { api }: Session,
  { id }: Market,
  call: Call,
): AsyncResult<{ row: TickerRow; time: number }> {
  return chain(await api.send(endpoints.getTickers, { symbol: id }, call), ({ result, time_now }) => {
    const row = result.find(({ symbol }) => symbol === id);
    return row ? ok({ row, time: time_now }) : fail("bad_reply", `The reply has no ticker for ${id}.`);
  });
}

export function marketDataCalls(session: Session): MarketData {
  const { api } = session;
  return {
    getTime: (call) => api.send(endpoints.getServerTime, {}, call),

    getMarkets: async (call) =>
      map(await api.send(endpoints.getSymbols, {}, call), (rows) =>
        rows.map((row) => chain(resultOf(row), toMarket)),
      ),

    getTicker: async (market, call) =>
      map(await fetchTicker(session, market, call), ({ row, time }) => toTicker(row, market, time)),

    getFundingRate: async (market, call) =>
      chain(await fetchTicker(session, market, call), ({ row }) => toFundingRate(row, market)),

    getOrderBook: async (market, _depth, call) =>
      map(await api.send(endpoints.getOrderBook, { symbol: market.id }, call), (book) =>
        toOrderBook(book, market),
      ),

    getTrades: async (market, limit, call) =>
      map(await api.send(endpoints.getTradingRecords, { symbol: market.id, limit }, call), (rows) =>
        toTrades(rows, market),
      ),

    getCandles: ({ id }, interval, range, call) =>
      byWindow(range, KLINES_PER_WINDOW * INTERVAL_MS[interval], async ({ since }) => {
        const params = {
          symbol: id,
          interval: INTERVALS[interval],
          from: Math.floor(since / 1000),
          limit: KLINE_PAGE,
        };
        return map(await api.send(endpoints.getKlines, params, call), (rows) => rows.map(toCandle));
      }),
  };
}
