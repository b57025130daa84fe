import { type BookLevel, Decimal } from "@perpkit/core";
import type { EngineMarket } from "../../engine/market.js";
import { candleStart } from "../../engine/tape.js";
import { compareIds } from "../../engine/timeline.js";
import { bare, type Params } from "../../wire/params.js";
import { INTERVALS, sideName, turnover } from "../bybit/common.js";
import { type Endpoints, iso, type Legacy, marketOf, seconds } from "./context.js";

function symbolRow({ catalog }: Legacy, market: EngineMarket): object {
  return {
    name: catalog.name(market.symbol),
    status: market.active ? "Trading" : "Closed",
    base_currency: market.base,
    quote_currency: market.quote,
    price_scale: market.tickSize.places(),
    taker_fee: market.takerFee,
    maker_fee: market.makerFee,
    funding_interval: market.fundingIntervalMs / 60_000,
    leverage_filter: { min_leverage: 1, max_leverage: bare(market.maxLeverage), leverage_step: "0.01" },
    price_filter: { min_price: market.tickSize, max_price: "1000000", tick_size: market.tickSize },
    lot_size_filter: {
      max_trading_qty: bare(market.maxQuantity),
      min_trading_qty: bare(market.minQuantity),
      qty_step: bare(market.quantityStep),
    },
  };
}

function tickerRow({ engine, catalog }: Legacy, market: EngineMarket): object {
  const ticker = engine.ticker(market.symbol);
  const { rate, nextTime } = engine.fundingRate(market.symbol);
  const interest = Decimal.sum(engine.positions(market.symbol).map(({ quantity }) => quantity));
  return {
    symbol: catalog.name(market.symbol),
    bid_price: ticker.bid ?? "0",
    ask_price: ticker.ask ?? "0",
    last_price: ticker.last,
    prev_price_24h: ticker.open,
    price_24h_pcnt: ticker.change,
    high_price_24h: ticker.high,
    low_price_24h: ticker.low,
    mark_price: ticker.markPrice,
    index_price: ticker.indexPrice,
    open_interest: bare(interest),
    open_value: turnover(market, interest, ticker.markPrice),
    turnover_24h: turnover(market, ticker.volume, ticker.last),
    volume_24h: bare(ticker.volume),
    funding_rate: rate,
    predicted_funding_rate: rate,
    next_funding_time: iso(nextTime).replace(".000", ""),
    countdown_hour: Math.ceil((nextTime - ticker.time) / 3_600_000),
  };
}

function klines(legacy: Legacy, params: Params): object[] {
  const market = marketOf(legacy, params);
  const interval = params.needChoice("interval", INTERVALS);
  const from = params.integer("from", 0, 1e11) ?? params.missing("from");
  const candles = legacy.engine.candles(market.symbol, interval, {
    since: from * 1000,
    limit: params.limit(200, 200),
  });
  return candles.map(({ time, ...values }) => ({
    symbol: params.text("symbol"),
    interval: params.text("interval"),
    open_time: seconds(time),
    ...values,
    turnover: turnover(market, values.volume, values.close),
  }));
}

function orderBook(legacy: Legacy, params: Params): object[] {
  const { bids, asks } = legacy.engine.orderBook(marketOf(legacy, params).symbol, 25);
  const rows = (side: string, levels: readonly BookLevel[]): object[] =>
    levels.map(({ price, quantity }) => ({
      symbol: params.text("symbol"),
      price,
      size: bare(quantity),
      side,
    }));
  return [...rows("Buy", bids), ...rows("Sell", asks)];
}

/** From an id onwards, or else the latest with the newest first. */
function tradingRecords(legacy: Legacy, params: Params): object[] {
  const trades = legacy.engine.trades(marketOf(legacy, params).symbol);
  const from = params.digits("from");
  const ordered =
    from === undefined ? trades.reverse() : trades.filter(({ id }) => compareIds(id, from) >= 0);
  return ordered.slice(0, params.limit(500, 1000)).map(({ id, price, quantity, side, time }) => ({
    id: bare(id),
    symbol: params.text("symbol"),
    price: bare(price),
    qty: bare(quantity),
    side: sideName(side),
    time: iso(time),
  }));
}

export const MARKET_DATA: Endpoints = {
  "GET /v2/public/time": { run: () => ({}) },
  "GET /v2/public/announcement": {
    run: ({ engine }) => [
      {
        id: 1,
        title: "This venue is simulated",
        link: "https://example.com/simulator",
        summary: "No order placed here reaches a real market.",
        created_at: iso(candleStart("1d", engine.now())),
      },
    ],
  },
  "GET /v2/public/symbols": {
    run: (legacy) => legacy.catalog.all().map((market) => symbolRow(legacy, market)),
  },
  "GET /v2/public/kline/list": { run: klines },
  "GET /v2/public/orderBook/L2": { run: orderBook },
  "GET /v2/public/tickers": {
    run(legacy, params) {
      const markets = params.text("symbol") === undefined ? legacy.catalog.all() : [marketOf(legacy, params)];
      return markets.map((market) => tickerRow(legacy, market));
    },
  },
  "GET /v2/public/trading-records": { run: tradingRecords },
};
