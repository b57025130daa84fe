import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import type { Market } from "../model/market.js";
import { INTERVAL_MS, type Interval, type OrderBook } from "../model/market-data.js";
import { type AsyncResult, all, chain, map, ok, type Result } from "../result.js";
import { fetchCandles } from "./candles.js";
import * as input from "./input.js";
import { checkRange } from "./lists.js";
import type { Operations, Runtime } from "./runtime.js";

const DEFAULT_DEPTH = 25;
const DEFAULT_ROWS = 100;
const MAX_TRADES = 1000;

type MarketData = Pick<
  Operations,
  "reloadMarkets" | "getTicker" | "getOrderBook" | "getTrades" | "getCandles" | "getFundingRate"
>;

export function marketDataOperations(runtime: Runtime): MarketData {
  const { adapter, markets } = runtime;
  return {
    reloadMarkets: async (options) => chain(input.callOf(options), (call) => markets.load(call)),

    getTicker: async (symbol, options) =>
      chain(all(input.onMarket(runtime, symbol, options)), ({ market, call }) =>
        adapter.getTicker(market, call),
      ),

    async getOrderBook(symbol, options) {
      const checked = all({
        ...input.onMarket(runtime, symbol, options, "depth"),
        depth: checkDepth(runtime, options?.depth),
      });
      return chain(checked, ({ market, depth, call }) => fetchBook(runtime, market, depth, call));
    },

    async getTrades(symbol, options) {
      if (!adapter.getTrades) return input.unsupported(runtime, "public trades over REST");
      const limit = input.wholeNumber("limit", options?.limit ?? DEFAULT_ROWS, 1, MAX_TRADES);
      const checked = all({ ...input.onMarket(runtime, symbol, options, "limit"), limit });
      if (isLeft(checked)) return checked;
      const trades = await adapter.getTrades(checked.right.market, checked.right.limit, checked.right.call);
      return map(trades, (rows) => rows.toSorted((a, b) => a.time - b.time).slice(-checked.right.limit));
    },

    async getCandles(symbol, options) {
      const checked = all({
        ...input.onMarket(runtime, symbol, options, "interval", "since", "until", "limit"),
        interval: checkInterval(runtime, options?.interval),
        range: checkRange(options),
      });
      return chain(checked, ({ market, interval, range, call }) =>
        fetchCandles(runtime, market, interval, range, call),
      );
    },

    async getFundingRate(symbol, options) {
      const checked = all(input.onMarket(runtime, symbol, options));
      if (isLeft(checked)) return checked;
      const { market, call } = checked.right;
      return chain(
        perpetual(market),
        () => adapter.getFundingRate?.(market, call) ?? input.unsupported(runtime, "funding rates"),
      );
    },
  };
}

/** The market, if it is one that has funding. */
export function perpetual(market: Market): Result<Market> {
  return market.expiry === undefined
    ? ok(market)
    : input.invalid(`${market.symbol} is dated, so it has no funding.`);
}

export function checkDepth({ adapter }: Runtime, depth: unknown): Result<number> {
  const { maxBookDepth } = adapter.traits;
  return input.wholeNumber("depth", depth ?? Math.min(DEFAULT_DEPTH, maxBookDepth), 1, maxBookDepth);
}

export function checkInterval(runtime: Runtime, interval: unknown): Result<Interval> {
  const known = input.oneOf("interval", interval, Object.keys(INTERVAL_MS) as Interval[]);
  if (isLeft(known) || runtime.capabilities.candleIntervals.includes(known.right)) return known;
  return input.unsupported(runtime, `${known.right} candles`);
}

/** A book cut to `depth` levels a side. */
export function topOf(book: OrderBook, depth: number): OrderBook {
  if (book.bids.length <= depth && book.asks.length <= depth) return book;
  return { ...book, bids: book.bids.slice(0, depth), asks: book.asks.slice(0, depth) };
}

export async function fetchBook(
  { adapter }: Runtime,
  market: Market,
  depth: number,
  call: Call,
): AsyncResult<OrderBook> {
  return map(await adapter.getOrderBook(market, depth, call), (book) => topOf(bestFirst(book), depth));
}

function bestFirst(book: OrderBook): OrderBook {
  const bids = book.bids.toSorted((a, b) => b.price.cmp(a.price));
  return { ...book, bids, asks: book.asks.toSorted((a, b) => a.price.cmp(b.price)) };
}
