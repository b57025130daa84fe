import { ExchangeError, type Ticker } from "@perpkit/core";
import { type Adapter, chain, fail, isLeft, map, ok, resultOf, wholeMarketRows } from "@perpkit/core/adapter";
import { briefly } from "../briefly.js";
import { getTickerRows } from "../endpoints/by-row.js";
import * as endpoints from "../endpoints/market.js";
import { streamId, toFeeRates, toFundingRate, toLevels, toMarket, toTicker } from "../mappers/markets.js";
import type { ContractRow, TickerRow } from "../rows/market.js";
import type { Session } from "../session.js";
import { fundingPeriods } from "./funding-periods.js";
import { readAccount } from "./position-rows.js";

const ACCOUNT_PATIENCE_MS = 3000;

type MarketData = Pick<
  Adapter,
  "getTime" | "getMarkets" | "getTicker" | "getTickers" | "getFeeRates" | "getOrderBook" | "getFundingRate"
>;

const isReadable = (row: ContractRow | ExchangeError): row is ContractRow => !(row instanceof ExchangeError);

/** `noteMissing` is told of a call that the brand turns out to lack. */
export function marketDataCalls(session: Session, noteMissing: (method: keyof Adapter) => void): MarketData {
  const { api, brand, clock, extras, marginCoins, markets } = session;
  const periodOf = fundingPeriods(session);
  return {
    getTime: (call) => api.send(endpoints.getServerTime, {}, call),

    async getMarkets(call) {
      const rows = await api.send(endpoints.getContracts, {}, call);
      if (isLeft(rows)) return rows;
      const contracts = rows.right.filter(isReadable);
      if (contracts.length > 0 && !contracts.some(toFeeRates)) noteMissing("getFeeRates");
      const lacksCoin = contracts.some((row) => !row.marginCoin && !marginCoins.hasSymbol(row.symbol));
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

    // The mark and the index would cost a request for each contract, and so are left out.
    getTickers: async (call) =>
      chain(await extras.send(getTickerRows, {}, call), (tickers) => {
        const byStreamId = new Map(markets.all.map((market) => [streamId(market), market]));
        return wholeMarketRows<[string, TickerRow], Ticker>(
          Object.entries(tickers).map(([name, row]) =>
            row instanceof ExchangeError
              ? new ExchangeError(row.kind, `${name}: ${row.message}`)
              : [name, row],
          ),
          { byId: (name) => byStreamId.get(name) },
          ([name]) => name,
          ([, row], market) => ok(toTicker(row, undefined, market)),
          call,
        );
      }),

    getFeeRates: async ({ id }, call) =>
      chain(await api.send(endpoints.getContracts, {}, call), (rows) => {
        const contract = rows.filter(isReadable).find(({ symbol }) => symbol === id);
        const rates = contract && toFeeRates(contract);
        return rates ? ok(rates) : fail("bad_reply", `The list of contracts has no fee rates for ${id}.`);
      }),

    async getFundingRate(market, call) {
      const [index, intervalMs] = await Promise.all([
        api.send(endpoints.getIndex, { contractName: market.id }, call),
        periodOf(market.id, call),
      ]);
      if (call.signal?.aborted) return fail("aborted", "The call was aborted by its signal.");
      const rate = chain(index, (row) => toFundingRate(row, market, brand));
      return intervalMs === undefined ? rate : map(rate, (value) => ({ ...value, intervalMs }));
    },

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
