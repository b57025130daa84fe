import type { Candle, Interval, Market } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  chain,
  fail,
  map,
  ok,
  readableRows,
  type TimeRange,
} from "@perpkit/core/adapter";
import { readCandles } from "../../candles.js";
import { INTERVALS } from "../../common.js";
import * as endpoints from "../endpoints/market.js";
import { listedAt, toFundingRate, toTicker, toTrade } from "../mappers/markets.js";
import { KlineRow, type TickerRow, TradeRow } from "../rows/market.js";
import type { Session } from "../session.js";
import { type Costs, costCalls } from "./costs.js";
import { rowByRow } from "./lists.js";
import { type WholeMarket, wholeMarketCalls } from "./whole-market.js";

const KLINE_PAGE = 1000;

const getKlines = rowByRow(endpoints.getKlines, "start", KlineRow);
const getRecentTrades = rowByRow(endpoints.getRecentTrades, "execId", TradeRow);

type MarketData = Pick<
  Adapter,
  "getTime" | "getTicker" | "getOrderBook" | "getTrades" | "getCandles" | "getFundingRate"
>;

export function marketDataCalls(session: Session): MarketData & WholeMarket & Costs {
  const { api } = session;

  async function fetchTicker(
    { kind, id }: Market,
    call: Call,
  ): AsyncResult<{ row: TickerRow; time: number | undefined }> {
    return chain(
      await api.send(endpoints.getTickers, { category: kind, symbol: id }, call),
      ({ result, time }) => {
        const row = result.find(({ symbol }) => symbol === id);
        return row ? ok({ row, time }) : fail("bad_reply", `The reply has no ticker for ${id}.`);
      },
    );
  }

  const getTicker: Adapter["getTicker"] = async (market, call) =>
    map(await fetchTicker(market, call), ({ row, time }) => toTicker(row, market, time));

  return {
    ...wholeMarketCalls(session),
    ...costCalls(session, getTicker),
    getTicker,
    getTime: (call) => api.send(endpoints.getServerTime, {}, call),

    getFundingRate: async (market, call) =>
      chain(await fetchTicker(market, call), ({ row }) => toFundingRate(row, market)),

    async getOrderBook({ kind, id, symbol }, limit, call) {
      const book = await api.send(endpoints.getOrderBook, { category: kind, symbol: id, limit }, call);
      return map(book, ({ b, a, ts }) => ({ symbol, bids: b, asks: a, time: ts }));
    },

    async getTrades(market, limit, call) {
      const page = await api.send(getRecentTrades, { category: market.kind, symbol: market.id, limit }, call);
      const rows = chain(page, ({ list }) => readableRows(list, call));
      return map(rows, (list) => list.map((row) => toTrade(row, market)).reverse());
    },

    getCandles(market, interval, range, call) {
      async function fetch(length: Interval, { since, until }: TimeRange): AsyncResult<Candle[]> {
        const params = {
          category: market.kind,
          symbol: market.id,
          interval: INTERVALS[length],
          start: since,
          end: until - 1,
          limit: KLINE_PAGE,
        };
        return chain(await api.send(getKlines, params, call), ({ list }) => readableRows(list, call));
      }
      // Which end survives an overfull range is not documented, so each window stays below a page.
      return readCandles({ perWindow: KLINE_PAGE - 1, listedAt: listedAt(market), fetch }, interval, range);
    },
  };
}
