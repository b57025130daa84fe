import type { Market } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  byWindow,
  type Call,
  chain,
  fail,
  failedAs,
  gather,
  INTERVAL_MS,
  isLeft,
  map,
  ok,
  type Result,
  resultOf,
} from "@perpkit/core/adapter";
import { INTERVALS } from "../../common.js";
import type { Category } from "../endpoints/define.js";
import * as endpoints from "../endpoints/market.js";
import { toFundingRate, toMarket, toTicker, toTrade } from "../mappers/markets.js";
import type { TickerRow } from "../rows/market.js";
import type { Session } from "../session.js";
import { allPages } from "./lists.js";

const CATEGORIES: readonly Category[] = ["linear", "inverse"];
const PAGE = 1000;

type MarketData = Pick<
  Adapter,
  | "getTime"
  | "getMarkets"
  | "findMarket"
  | "getTicker"
  | "getOrderBook"
  | "getTrades"
  | "getCandles"
  | "getFundingRate"
>;

export function marketDataCalls(session: Session): MarketData {
  const { api } = session;

  async function fetchMarkets(params: endpoints.InstrumentParams, call: Call): AsyncResult<Result<Market>[]> {
    return map(await allPages(session, endpoints.getInstruments, params, call), (rows) =>
      rows.map((row) => chain(resultOf(row), toMarket)),
    );
  }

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

  return {
    getTime: (call) => api.send(endpoints.getServerTime, {}, call),

    getMarkets: (call) => gather(CATEGORIES, (category) => fetchMarkets({ category, limit: PAGE }, call)),

    async findMarket(symbol, call) {
      const queries = CATEGORIES.flatMap((category) =>
        (["Closed", "Delivering", "PreLaunch"] as const).map((status) => ({ category, symbol, status })),
      );
      const rows = await gather(queries, async (query) => {
        const found = await fetchMarkets(query, call);
        return failedAs(found, "invalid_request") ? ok([]) : found;
      });
      return chain(
        rows,
        (markets) => markets.find((market) => isLeft(market) || market.right.id === symbol) ?? ok(undefined),
      );
    },

    getTicker: async (market, call) =>
      map(await fetchTicker(market, call), ({ row, time }) => toTicker(row, market, time)),

    getFundingRate: async (market, call) =>
      chain(await fetchTicker(market, call), ({ row }) => toFundingRate(row, market)),

    async getOrderBook({ kind, id, symbol }, limit, call) {
      const book = await api.send(endpoints.getOrderBook, { category: kind, symbol: id, limit }, call);
      return map(book, ({ b, a, ts }) => ({ symbol, bids: b, asks: a, time: ts }));
    },

    async getTrades(market, limit, call) {
      const page = await api.send(
        endpoints.getRecentTrades,
        { category: market.kind, symbol: market.id, limit },
        call,
      );
      return map(page, ({ list }) => list.map((row) => toTrade(row, market)).reverse());
    },

    // Which end survives an overfull range is not documented, so each window stays below a page.
    getCandles: ({ kind, id }, interval, range, call) =>
      byWindow(range, (PAGE - 1) * INTERVAL_MS[interval], async ({ since, until }) => {
        const params = {
          category: kind,
          symbol: id,
          interval: INTERVALS[interval],
          start: since,
          end: until - 1,
          limit: PAGE,
        };
        return map(await api.send(endpoints.getKlines, params, call), ({ list }) => list);
      }),
  };
}
