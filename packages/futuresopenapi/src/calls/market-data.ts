import { ExchangeError } from "@perpkit/core";
import { type Adapter, chain, isLeft, map, ok, resultOf } from "@perpkit/core/adapter";
import { briefly } from "../briefly.js";
import * as endpoints from "../endpoints/market.js";
import { toFundingRate, toLevels, toMarket, toTicker } from "../mappers/markets.js";
import type { Session } from "../session.js";
import { readAccount } from "./position-rows.js";

const ACCOUNT_PATIENCE_MS = 3000;

type MarketData = Pick<Adapter, "getTime" | "getMarkets" | "getTicker" | "getOrderBook" | "getFundingRate">;

export function marketDataCalls(session: Session): MarketData {
  const { api, brand, clock, marginCoins } = session;
  return {
    getTime: (call) => api.send(endpoints.getServerTime, {}, call),

    async getMarkets(call) {
      const rows = await api.send(endpoints.getContracts, {}, call);
      if (isLeft(rows)) return rows;
      const lacksCoin = rows.right.some(
        (row) => !(row instanceof ExchangeError) && !row.marginCoin && !marginCoins.hasSymbol(row.symbol),
      );
      if (lacksCoin && session.hasKey)
        await briefly(clock, ACCOUNT_PATIENCE_MS, call, (bounded) => readAccount(session, bounded));
      return ok(rows.right.map((row) => chain(resultOf(row), (contract) => toMarket(contract, session))));
    },

    async getTicker(market, call) {
      const params = { contractName: market.id };
      const [ticker, index] = await Promise.all([
        api.send(endpoints.getTicker, params, call),
        api.send(endpoints.getIndex, params, call),
      ]);
      if (isLeft(ticker)) return ticker;
      if (isLeft(index)) return index;
      const row = ticker.right;
      if (row.buy || row.sell) return ok(toTicker(row, index.right, market));
      // The specification's ticker has no bid or ask.
      return map(await api.send(endpoints.getDepth, { ...params, limit: 1 }, call), ({ bids, asks }) =>
        toTicker({ ...row, buy: bids[0]?.[0], sell: asks[0]?.[0] }, index.right, market),
      );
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
  };
}
