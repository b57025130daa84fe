import type { Candle, Interval, Market } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  chain,
  codec,
  fail,
  map,
  ok,
  type Result,
  readableRows,
  resultOf,
  type TimeRange,
  wholeMarketRows,
} from "@perpkit/core/adapter";
import { readCandles } from "../../candles.js";
import { INTERVALS } from "../../common.js";
import * as endpoints from "../endpoints/market.js";
import { toCandle, toFundingRate, toMarket, toOrderBook, toTicker, toTrades } from "../mappers/markets.js";
import { listed } from "../rows/envelope.js";
import { KlineRow, stamped, TickerRow, TradeRow } from "../rows/market.js";
import type { Session } from "../session.js";
import { type Costs, costCalls } from "./costs.js";

const KLINE_PAGE = 200;
/** Fewer than a page, as 31-day months overstate the span that a page of candles covers. */
const KLINES_PER_WINDOW = 190;

const getKlineRows = { ...endpoints.getKlines, reply: listed(codec.separately("open_time", KlineRow)) };
const getTradeRows = { ...endpoints.getTradingRecords, reply: listed(codec.separately("id", TradeRow)) };
const getTickerRows = { ...endpoints.getTickers, reply: stamped(codec.separately("symbol", TickerRow)) };

type MarketData = Pick<
  Adapter,
  | "getTime"
  | "getMarkets"
  | "getTicker"
  | "getOrderBook"
  | "getTrades"
  | "getCandles"
  | "getFundingRate"
  | "getTickers"
  | "getFundingRates"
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

export function marketDataCalls(session: Session): MarketData & Costs {
  const { api, markets } = session;
  const getTicker: Adapter["getTicker"] = async (market, call) =>
    map(await fetchTicker(session, market, call), ({ row, time }) => toTicker(row, market, time));

  async function scan<A>(
    mapper: (row: TickerRow, market: Market, time: number) => Result<A>,
    call: Call,
  ): AsyncResult<A[]> {
    return chain(await api.send(getTickerRows, {}, call), ({ result, time_now }) =>
      wholeMarketRows<TickerRow, A>(
        // The list also has linear and dated contracts, which are no markets here.
        result.filter((row) => row instanceof Error || row.symbol.endsWith("USD")),
        markets,
        ({ symbol }) => symbol,
        (row, market) => mapper(row, market, time_now),
        call,
      ),
    );
  }

  return {
    ...costCalls(session, getTicker),
    getTicker,
    getTickers: (call) => scan((row, market, time) => ok(toTicker(row, market, time)), call),
    getFundingRates: (call) => scan(toFundingRate, call),
    getTime: (call) => api.send(endpoints.getServerTime, {}, call),

    getMarkets: async (call) =>
      map(await api.send(endpoints.getSymbols, {}, call), (rows) =>
        rows.map((row) => chain(resultOf(row), toMarket)),
      ),

    getFundingRate: async (market, call) =>
      chain(await fetchTicker(session, market, call), ({ row }) => toFundingRate(row, market)),

    getOrderBook: async (market, _depth, call) =>
      map(await api.send(endpoints.getOrderBook, { symbol: market.id }, call), (book) =>
        toOrderBook(book, market),
      ),

    async getTrades(market, limit, call) {
      const read = await api.send(getTradeRows, { symbol: market.id, limit }, call);
      return map(
        chain(read, (rows) => readableRows(rows, call)),
        (rows) => toTrades(rows, market),
      );
    },

    getCandles({ id }, interval, range, call) {
      async function fetch(length: Interval, { since }: TimeRange): AsyncResult<Candle[]> {
        const from = Math.floor(since / 1000);
        const params = { symbol: id, interval: INTERVALS[length], from, limit: KLINE_PAGE };
        const rows = chain(await api.send(getKlineRows, params, call), (all) => readableRows(all, call));
        return map(rows, (all) => all.map(toCandle));
      }
      return readCandles({ perWindow: KLINES_PER_WINDOW, fetch }, interval, range);
    },
  };
}
