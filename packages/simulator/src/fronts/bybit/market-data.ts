import { type BookLevel, type Candle, Decimal, type Interval } from "@perpkit/core";
import { INTERVAL_MS } from "@perpkit/core/adapter";
import type { EngineMarket } from "../../engine/market.js";
import { candleStart } from "../../engine/tape.js";
import type { Params } from "../../wire/params.js";
import { INTERVALS, sideName, turnover } from "./common.js";
import {
  categoryOf,
  cursorBetween,
  cursorOf,
  type Endpoints,
  marketOf,
  rejectSymbol,
  scopeOf,
  sliceOf,
  type V5,
} from "./context.js";
import { instruments } from "./instruments.js";
import { hasCandles, phaseName } from "./listing.js";
import { riskLimitValue } from "./rows.js";

const INTEREST_INTERVALS: Readonly<Record<string, Interval>> = {
  "5min": "5m",
  "15min": "15m",
  "30min": "30m",
  "1h": "1h",
  "4h": "4h",
  "1d": "1d",
};

/** The account's own positions, counted on one side. */
function openInterest({ engine }: V5, symbol: string): Decimal {
  return Decimal.sum(engine.positions(symbol).map(({ quantity }) => quantity));
}

export function tickerRow(v5: V5, market: EngineMarket): Record<string, Decimal | string> {
  const { engine } = v5;
  const ticker = engine.ticker(market.symbol);
  const { bids, asks } = engine.orderBook(market.symbol, 1);
  const funding = market.expiry === undefined ? engine.fundingRate(market.symbol) : undefined;
  const interest = openInterest(v5, market.symbol);
  return {
    symbol: v5.catalog.name(market.symbol),
    lastPrice: ticker.last,
    markPrice: ticker.markPrice,
    indexPrice: ticker.indexPrice,
    bid1Price: bids[0]?.price ?? "",
    bid1Size: bids[0]?.quantity ?? "",
    ask1Price: asks[0]?.price ?? "",
    ask1Size: asks[0]?.quantity ?? "",
    prevPrice24h: ticker.open,
    prevPrice1h:
      engine.candles(market.symbol, "1m", { since: ticker.time - 3_600_000, limit: 1 })[0]?.open ?? "",
    price24hPcnt: ticker.change,
    highPrice24h: ticker.high,
    lowPrice24h: ticker.low,
    volume24h: ticker.volume,
    turnover24h: turnover(market, ticker.volume, ticker.last),
    openInterest: interest.mul(2),
    openInterestValue: turnover(market, interest.mul(2), ticker.markPrice),
    singleOpenInterest: interest,
    fundingRate: funding?.rate ?? "",
    nextFundingTime: String(funding?.nextTime ?? 0),
    fundingIntervalHour: funding ? String(funding.intervalMs / 3_600_000) : "",
    deliveryTime: String(market.expiry ?? 0),
    curPreListingPhase: phaseName(engine.market(market.symbol)),
  };
}

export function levelRows(levels: readonly BookLevel[]): Decimal[][] {
  return levels.map(({ price, quantity }) => [price, quantity]);
}

/** With both bounds, the newest candles survive the limit. */
function klines(v5: V5, params: Params, withVolume: boolean): object {
  const market = marketOf(v5, params, params.text("category") ?? "linear");
  const interval = params.needChoice("interval", INTERVALS);
  const [start, end, limit] = [params.integer("start"), params.integer("end"), params.limit(200, 1000)];
  const since = start === undefined ? undefined : candleStart(interval, start);
  const range = end === undefined ? { since, limit } : { until: end + 1, limit };
  const row = ({ time, open, high, low, close, volume }: Candle): unknown[] => [
    ...[String(time), open, high, low, close],
    ...(withVolume ? [volume, turnover(market, volume, close)] : []),
  ];
  const candles = v5.engine
    .candles(market.symbol, interval, range)
    .filter(({ time }) => time >= (since ?? 0) && hasCandles(market));
  return { category: market.kind, symbol: params.text("symbol"), list: candles.reverse().map(row) };
}

function fundingHistory(v5: V5, params: Params): object {
  const market = marketOf(v5, params);
  const [start, end] = [params.integer("startTime"), params.integer("endTime")];
  if (start !== undefined && end === undefined) params.missing("endTime");
  const list = v5.engine
    .fundingHistory(market.symbol)
    .filter(({ time }) => time >= (start ?? 0) && time <= (end ?? Infinity))
    .slice(-params.limit(200, 200))
    .reverse()
    .map(({ rate, time }) => ({
      symbol: params.text("symbol"),
      fundingRate: rate,
      fundingRateTimestamp: String(time),
    }));
  return { category: market.kind, list };
}

/** The account's net position at each interval's start. */
function interestHistory(v5: V5, params: Params): object {
  const { symbol, kind } = marketOf(v5, params);
  const interval = params.needChoice("intervalTime", INTEREST_INTERVALS);
  const until = Math.min((params.integer("endTime") ?? Infinity) + 1, Number(cursorOf(params) ?? Infinity));
  const since = params.integer("startTime") ?? 0;
  const times = v5.engine
    .candles(symbol, interval, { until, limit: params.limit(50, 200) })
    .map(({ time }) => time)
    .filter((time) => time >= since);
  const list = times.toReversed().map((time) => {
    const [last] = v5.engine.fills({ symbol, until: time, newestFirst: true, limit: 1 });
    const single = last?.netPosition.abs() ?? Decimal.ZERO;
    return { openInterest: single.mul(2), singleOpenInterest: single, timestamp: String(time) };
  });
  const nextPageCursor =
    times[0] === undefined ? "" : cursorBetween(times[0] + INTERVAL_MS[interval], times[0]);
  return { category: kind, symbol: params.text("symbol"), list, nextPageCursor };
}

export function marketsIn(v5: V5, params: Params): EngineMarket[] {
  const scope = scopeOf(v5, params);
  return scope.symbol ? [v5.engine.market(scope.symbol)] : v5.catalog.all().filter(scope.covers);
}

function tickers(v5: V5, params: Params): object {
  const listed = marketsIn(v5, params).filter(({ delistedAt }) => delistedAt === undefined);
  if (listed.length === 0 && params.text("symbol") !== undefined) rejectSymbol();
  return { category: categoryOf(params), list: listed.map((market) => tickerRow(v5, market)) };
}

function riskLimits(v5: V5, params: Params): object {
  const category = categoryOf(params);
  const { rows, cursor, more } = sliceOf(
    marketsIn(v5, params),
    params,
    category === "linear" ? 15 : Infinity,
  );
  const list = rows.map((market) => ({
    id: 1,
    symbol: v5.catalog.name(market.symbol),
    riskLimitValue: riskLimitValue(market),
    maintenanceMargin: market.maintenanceRate,
    initialMargin: Decimal.ONE.div(market.maxLeverage, 8),
    isLowestRisk: 1,
    maxLeverage: market.maxLeverage,
    mmDeduction: "",
  }));
  return { category, list, nextPageCursor: more ? cursor : "" };
}

function announcements({ engine }: V5, params: Params): object {
  params.need("locale");
  const notice = {
    title: "This venue is simulated",
    description: "No order placed here reaches a real market.",
    type: { title: "Other", key: "other" },
    tags: ["Derivatives"],
    url: "https://example.com/simulator",
    dateTimestamp: candleStart("1d", engine.now()),
    publishTime: candleStart("1d", engine.now()),
  };
  const wanted =
    (params.text("type") ?? "other") === "other" && (params.text("tag") ?? "Derivatives") === "Derivatives";
  return { total: wanted ? 1 : 0, list: wanted && params.page() === 1 ? [notice] : [] };
}

export const MARKET_DATA: Endpoints = {
  "GET /v5/market/time": {
    run({ engine }) {
      const now = engine.now();
      return { timeSecond: String(Math.floor(now / 1000)), timeNano: `${now}000000` };
    },
  },
  "GET /v5/market/instruments-info": { run: instruments },
  "GET /v5/market/tickers": { run: tickers },
  "GET /v5/market/orderbook": {
    run(v5, params) {
      const { bids, asks, time } = v5.engine.orderBook(marketOf(v5, params).symbol, params.limit(25, 1000));
      return {
        s: params.text("symbol"),
        b: levelRows(bids),
        a: levelRows(asks),
        ts: time,
        cts: time,
        u: time,
        seq: time,
      };
    },
  },
  "GET /v5/market/recent-trade": {
    run(v5, params) {
      const market = marketOf(v5, params);
      const list = v5.engine.trades(market.symbol, params.limit(500, 1000)).map((trade) => ({
        execId: trade.id,
        symbol: params.text("symbol"),
        price: trade.price,
        size: trade.quantity,
        side: sideName(trade.side),
        time: String(trade.time),
        isBlockTrade: false,
        isRPITrade: false,
        seq: trade.id,
      }));
      return { category: market.kind, list: list.reverse() };
    },
  },
  "GET /v5/market/kline": { run: (v5, params) => klines(v5, params, true) },
  "GET /v5/market/mark-price-kline": { run: (v5, params) => klines(v5, params, false) },
  "GET /v5/market/index-price-kline": { run: (v5, params) => klines(v5, params, false) },
  "GET /v5/market/funding/history": { run: fundingHistory },
  "GET /v5/market/open-interest": { run: interestHistory },
  "GET /v5/market/risk-limit": { run: riskLimits },
  "GET /v5/announcements/index": { run: announcements },
  "GET /v5/system/status": { run: () => ({ list: [] }) },
};
