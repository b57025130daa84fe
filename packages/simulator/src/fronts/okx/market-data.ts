import { type BookLevel, Decimal } from "@perpkit/core";
import type { EngineMarket } from "../../engine/market.js";
import type { EngineTrade } from "../../engine/rows.js";
import { decline } from "../../wire/front.js";
import type { Params } from "../../wire/params.js";
import { barStart, candles, HONG_KONG_MS, inBase } from "./candles.js";
import { type Endpoints, isListed, marketOf, marketsIn, type Okx, QUARTER_MS } from "./context.js";
import {
  codeOf,
  contracts,
  familyOf,
  feeGroups,
  instrumentRow,
  typeOf,
  underlyingOf,
} from "./instruments.js";
import { readMode } from "./order-request.js";

const FORMULA = { formulaType: "withRate", method: "current_period" } as const;

function named({ catalog }: Okx, market: EngineMarket): object {
  return { instType: typeOf(market), instId: catalog.name(market.symbol) };
}

function dayFields({ engine }: Okx, { symbol }: EngineMarket): object {
  const { open, high, low, time } = engine.ticker(symbol);
  const opening = (aheadMs: number): Decimal | undefined =>
    engine.candles(symbol, "1m", { since: barStart({ interval: "1d", aheadMs }, time), limit: 1 })[0]?.open;
  return { open24h: open, high24h: high, low24h: low, sodUtc0: opening(0), sodUtc8: opening(HONG_KONG_MS) };
}

export function tickerRow(okx: Okx, market: EngineMarket): object {
  const { engine } = okx;
  const { last, volume } = engine.ticker(market.symbol);
  const { bids, asks } = engine.orderBook(market.symbol, 1);
  const size = (of: { readonly quantity: Decimal } | undefined): Decimal | string =>
    of ? contracts(market, of.quantity) : "";
  return {
    ...named(okx, market),
    last,
    lastSz: size(engine.trades(market.symbol, 1)[0]) || "0",
    askPx: asks[0]?.price ?? "",
    askSz: size(asks[0]),
    bidPx: bids[0]?.price ?? "",
    bidSz: size(bids[0]),
    ...dayFields(okx, market),
    vol24h: contracts(market, volume),
    volCcy24h: inBase(market, volume, last),
  };
}

export function markRow(okx: Okx, market: EngineMarket): object {
  return { ...named(okx, market), markPx: okx.engine.price(market.symbol, "mark") };
}

export function indexRow(okx: Okx, market: EngineMarket): object {
  const idxPx = okx.engine.price(market.symbol, "index");
  return { instId: underlyingOf(market), idxPx, ...dayFields(okx, market) };
}

export function fundingRow(okx: Okx, market: EngineMarket): object {
  const { rate, nextTime, intervalMs } = okx.engine.fundingRate(market.symbol);
  return {
    ...named(okx, market),
    ...FORMULA,
    fundingRate: rate,
    fundingTime: String(nextTime),
    nextFundingRate: "",
    nextFundingTime: String(nextTime + intervalMs),
    prevFundingTime: String(nextTime - intervalMs),
    maxFundingRate: "0.00375",
    minFundingRate: "-0.00375",
    settFundingRate: okx.engine.fundingHistory(market.symbol).at(-1)?.rate ?? "",
    settState: "settled",
  };
}

export function stamped({ engine }: Okx, row: object): object {
  return { ...row, ts: String(engine.now()) };
}

export function levelRows(market: EngineMarket, levels: readonly BookLevel[]): unknown[] {
  return levels.map(({ price, quantity }) => [
    price,
    contracts(market, quantity),
    "0",
    quantity.isZero() ? "0" : "1",
  ]);
}

export function tradeRow({ catalog }: Okx, market: EngineMarket, trade: EngineTrade): object {
  const { id: tradeId, price: px, side, quantity, time } = trade;
  const instId = catalog.name(market.symbol);
  return { instId, tradeId, px, sz: contracts(market, quantity), side, source: "0", ts: String(time) };
}

/** One market for each index. The engine has an index price for each market, and a swap's is preferred. */
export function indexMarkets({ catalog }: Okx): Map<string, EngineMarket> {
  const markets = catalog.all().filter(isListed).toReversed();
  const swapsLast = [...markets.filter(({ expiry }) => expiry), ...markets.filter(({ expiry }) => !expiry)];
  return new Map(swapsLast.map((market) => [underlyingOf(market), market]));
}

function indexTickers(okx: Okx, params: Params): object[] {
  const [name, quote] = [params.text("instId"), params.text("quoteCcy")];
  if (name === undefined && quote === undefined) decline(50015, "instId or quoteCcy is required");
  const indexes = indexMarkets(okx);
  const markets =
    name === undefined
      ? [...indexes.values()].filter((market) => market.quote === quote)
      : [indexes.get(name) ?? decline(51001, `${name} is no index`)];
  return markets.map((market) => stamped(okx, indexRow(okx, market)));
}

export function swapOf(okx: Okx, params: Params): EngineMarket {
  const market = marketOf(okx, params);
  return market.expiry === undefined ? market : params.refuse("instId", "must be a swap");
}

function fundingRates(okx: Okx, params: Params): object[] {
  const markets =
    params.text("instId") === "ANY"
      ? okx.catalog.all().filter((market) => isListed(market) && market.expiry === undefined)
      : [swapOf(okx, params)];
  return markets.map((market) => stamped(okx, fundingRow(okx, market)));
}

function fundingHistory(okx: Okx, params: Params): object[] {
  const market = swapOf(okx, params);
  const before = Math.max(params.integer("before") ?? 0, okx.engine.now() - QUARTER_MS);
  const after = params.integer("after") ?? Infinity;
  return okx.engine
    .fundingHistory(market.symbol)
    .filter(({ time }) => time > before && time < after)
    .slice(-params.limit(400, 400))
    .reverse()
    .map(({ rate, time }) => ({
      ...named(okx, market),
      ...FORMULA,
      fundingRate: rate,
      realizedRate: rate,
      fundingTime: String(time),
    }));
}

/** The engine has one tier, which holds a thousand of the largest orders. */
function tiers(okx: Okx, params: Params): object[] {
  readMode(params, "tdMode");
  params.need("instFamily");
  const families = new Map(marketsIn(okx, params).map((market) => [familyOf(market), market]));
  return [...families].map(([instFamily, market]) => ({
    instFamily,
    uly: underlyingOf(market),
    instId: "",
    tier: "1",
    minSz: "0",
    maxSz: contracts(market, market.maxQuantity.mul(1000)),
    imr: Decimal.ONE.div(market.maxLeverage, 8),
    mmr: market.maintenanceRate,
    maxLever: market.maxLeverage,
    optMgnFactor: "0",
    baseMaxLoan: "",
    quoteMaxLoan: "",
  }));
}

function instruments(okx: Okx, params: Params): object[] {
  const groupOf = feeGroups(okx.catalog.all());
  if (params.text("instId") !== undefined) marketOf(okx, params);
  return marketsIn(okx, params).map((market) =>
    instrumentRow(market, codeOf(okx.engine, market.symbol), groupOf(market)),
  );
}

function book(okx: Okx, params: Params): object[] {
  const market = marketOf(okx, params);
  const { bids, asks } = okx.engine.orderBook(market.symbol, params.integer("sz", 1, 400) ?? 1);
  const sides = { asks: levelRows(market, asks), bids: levelRows(market, bids) };
  return [stamped(okx, { ...sides, seqId: okx.engine.now() })];
}

function trades(okx: Okx, params: Params): object[] {
  const market = marketOf(okx, params);
  const latest = okx.engine.trades(market.symbol, params.limit(100, 500));
  return latest.reverse().map((trade) => tradeRow(okx, market, trade));
}

export const MARKET_DATA: Endpoints = {
  "GET /public/time": { limit: 10, run: (okx) => [stamped(okx, {})] },
  "GET /public/instruments": { limit: 20, per: "instType", run: instruments },
  "GET /public/mark-price": {
    limit: 10,
    per: "instId",
    run: (okx, params) => marketsIn(okx, params).map((market) => stamped(okx, markRow(okx, market))),
  },
  "GET /public/funding-rate": { limit: 10, per: "instId", run: fundingRates },
  "GET /public/funding-rate-history": { limit: 10, per: "instId", run: fundingHistory },
  "GET /public/position-tiers": { limit: 10, run: tiers },
  "GET /market/ticker": {
    limit: 20,
    run: (okx, params) => [stamped(okx, tickerRow(okx, marketOf(okx, params)))],
  },
  "GET /market/tickers": {
    limit: 20,
    run: (okx, params) => marketsIn(okx, params).map((market) => stamped(okx, tickerRow(okx, market))),
  },
  "GET /market/index-tickers": { limit: 20, run: indexTickers },
  "GET /market/books": { limit: 40, run: book },
  "GET /market/trades": { limit: 100, run: trades },
  "GET /market/candles": { limit: 40, run: (okx, params) => candles(okx, params, 1440) },
  "GET /market/history-candles": { limit: 20, run: candles },
};
