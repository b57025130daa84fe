import type { Candle, Interval } from "@perpkit/core";
import { DAY_MS, INTERVAL_MS } from "@perpkit/core/adapter";
import type { EngineMarket } from "../../engine/market.js";
import { candleStart } from "../../engine/tape.js";
import { decline, reject } from "../../wire/front.js";
import type { Params } from "../../wire/params.js";
import { levelRows } from "./books.js";
import {
  type Binance,
  bySymbol,
  type Endpoint,
  type Endpoints,
  limitOf,
  marketOf,
  pairOf,
  selected,
  toWire,
} from "./context.js";
import { aggregated, bestRow, dayRow, namesOf, premiumRow, TRADE_ID_OFFSET, worth } from "./market-rows.js";
import { exchangeInfo } from "./markets.js";

export const INTERVALS: readonly Interval[] = Object.keys(INTERVAL_MS) as Interval[];

const DEPTH_WEIGHTS: Readonly<Record<number, number>> = {
  5: 2,
  10: 2,
  20: 2,
  50: 2,
  100: 5,
  500: 10,
  1000: 20,
};
const COIN_KLINE_SPAN_MS = 200 * DAY_MS;

/** USDⓈ-M answers for one symbol with a row. COIN-M always answers with a list. */
function perMarket(
  weight: Endpoint["weight"],
  row: (binance: Binance, market: EngineMarket) => object,
): Endpoint {
  return {
    access: "public",
    weight,
    run(binance, params) {
      const isOne = params.text("symbol") !== undefined;
      const markets = selected(binance, params).filter(({ delistedAt }) => isOne || delistedAt === undefined);
      const rows = markets.map((market) => row(binance, market));
      return isOne && binance.family === "fapi" ? rows[0] : rows;
    },
  };
}

function depth(binance: Binance, params: Params): object {
  const market = marketOf(binance, params);
  const limit = params.integer("limit") ?? 500;
  if (!DEPTH_WEIGHTS[limit]) decline(-4021, `${limit} is not a depth`);
  const { id, bids, asks } = binance.books.read(market.symbol);
  const now = binance.engine.now();
  return {
    lastUpdateId: id,
    E: now,
    T: now,
    ...(market.kind === "inverse" && namesOf(binance, market)),
    bids: levelRows(market, bids.slice(0, limit)),
    asks: levelRows(market, asks.slice(0, limit)),
  };
}

/** `startTime` and `endTime`, which are both inclusive. */
export function boundsOf(params: Params): readonly [start: number | undefined, end: number | undefined] {
  const [start, end] = [params.integer("startTime"), params.integer("endTime")];
  if ((start ?? 0) > (end ?? Infinity)) decline(-1023, "startTime is after endTime");
  return [start, end];
}

function candlesOf({ engine }: Binance, market: EngineMarket, interval: Interval, params: Params): Candle[] {
  const [[start, end], limit] = [boundsOf(params), limitOf(params, 500, 1500)];
  if (market.kind === "linear")
    return engine.candles(market.symbol, interval, { since: start, until: (end ?? Infinity) + 1, limit });
  const last = end ?? Math.min(engine.now(), (start ?? Infinity) + COIN_KLINE_SPAN_MS);
  const first = start ?? last - COIN_KLINE_SPAN_MS;
  if (last - first > COIN_KLINE_SPAN_MS) reject(-4088, "Maximum time interval is 200 days.");
  return engine
    .candles(market.symbol, interval, { until: last + 1, limit })
    .filter(({ time }) => time >= first);
}

function klines(binance: Binance, params: Params): unknown[] {
  const market = marketOf(binance, params);
  const interval = params.oneOf("interval", INTERVALS) ?? params.missing("interval");
  return candlesOf(binance, market, interval, params).map(({ time, open, high, low, close, volume }) => [
    ...[time, open, high, low, close, toWire(market, volume), candleStart(interval, time, 1) - 1],
    ...[worth(market, volume, close), 0, "0", "0", "0"],
  ]);
}

function klineWeight(params: Params): number {
  const limit = params.integer("limit") ?? 500;
  return limit < 100 ? 1 : limit < 500 ? 2 : limit <= 1000 ? 5 : 10;
}

function fundingRates(binance: Binance, params: Params): object[] {
  if (binance.family === "dapi") params.need("symbol");
  const [[start, end], limit] = [boundsOf(params), limitOf(params, 100, 1000)];
  const rows = selected(binance, params)
    .flatMap(({ symbol }) =>
      binance.engine.fundingHistory(symbol).map(({ rate, time }) => ({
        symbol: binance.catalog.name(symbol),
        fundingRate: rate,
        // In recorded replies, most rows are a few milliseconds past the hour.
        fundingTime: time + (time % 3_600_000 === 0 ? (time / 3_600_000) % 3 : 0),
      })),
    )
    .filter(({ fundingTime }) => fundingTime >= (start ?? 0) && fundingTime <= (end ?? Infinity))
    .sort((a, b) => a.fundingTime - b.fundingTime);
  return start === undefined ? rows.slice(-limit) : rows.slice(0, limit);
}

/** Lists only the symbols whose period is not the usual eight hours. */
function fundingInfo(binance: Binance, params: Params): object[] {
  return selected(binance, params)
    .filter(({ expiry, fundingIntervalMs }) => expiry === undefined && fundingIntervalMs !== 8 * 3_600_000)
    .map(({ symbol, fundingIntervalMs }) => ({
      symbol: binance.catalog.name(symbol),
      adjustedFundingRateCap: "0.02500000",
      adjustedFundingRateFloor: "-0.02500000",
      fundingIntervalHours: fundingIntervalMs / 3_600_000,
      disclaimer: false,
    }));
}

function trades(binance: Binance, params: Params): object[] {
  const market = marketOf(binance, params);
  return binance.engine.trades(market.symbol, limitOf(params, 500, 1000)).map((trade) => ({
    id: Number(trade.id) + TRADE_ID_OFFSET,
    price: trade.price,
    qty: toWire(market, trade.quantity),
    [market.kind === "linear" ? "quoteQty" : "baseQty"]: worth(market, trade.quantity, trade.price),
    time: trade.time,
    isBuyerMaker: trade.side === "sell",
  }));
}

function aggTrades(binance: Binance, params: Params): object[] {
  const market = marketOf(binance, params);
  const [[start, end], fromId, limit] = [
    boundsOf(params),
    params.integer("fromId"),
    limitOf(params, 500, 1000),
  ];
  const rows = binance.engine
    .trades(market.symbol)
    .filter(
      ({ id, time }) => Number(id) >= (fromId ?? 0) && time >= (start ?? 0) && time <= (end ?? Infinity),
    );
  const page = (fromId ?? start) === undefined ? rows.slice(-limit) : rows.slice(0, limit);
  return page.map((trade) => aggregated(market, trade));
}

const open = (weight: Endpoint["weight"], run: Endpoint["run"]): Endpoint => ({
  access: "public",
  weight,
  run,
});

const PRICES = perMarket(bySymbol(1, 2), ({ catalog, engine }, market) => ({
  symbol: catalog.name(market.symbol),
  ps: market.kind === "inverse" ? pairOf(market) : undefined,
  price: engine.price(market.symbol),
  time: engine.now(),
}));

export const MARKET_DATA: Endpoints = {
  "GET v1/ping": open(1, () => ({})),
  "GET v1/time": open(1, ({ engine }) => ({ serverTime: engine.now() })),
  "GET v1/exchangeInfo": open(1, exchangeInfo),
  "GET v1/ticker/24hr": perMarket(bySymbol(1, 40), dayRow),
  "GET v1/ticker/bookTicker": perMarket(bySymbol(2, 5), bestRow),
  "GET v1/ticker/price": PRICES,
  "GET v2/ticker/price": { ...PRICES, only: "fapi" },
  "GET v1/premiumIndex": perMarket(
    (params, family) => (family === "dapi" ? 10 : bySymbol(1, 10)(params)),
    premiumRow,
  ),
  "GET v1/depth": open((params) => DEPTH_WEIGHTS[params.integer("limit") ?? 500] ?? 2, depth),
  "GET v1/trades": open(5, trades),
  "GET v1/aggTrades": open(20, aggTrades),
  "GET v1/klines": open(klineWeight, klines),
  "GET v1/fundingRate": open((_params, family) => (family === "dapi" ? 1 : 0), fundingRates),
  "GET v1/fundingInfo": open(0, fundingInfo),
};
