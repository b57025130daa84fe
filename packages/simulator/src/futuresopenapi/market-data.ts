import type { BookLevel } from "@perpkit/core";
import { bare, type Params } from "../wire/params.js";
import {
  type Contract,
  contractOf,
  type Endpoints,
  type Futures,
  INTERVALS,
  inContracts,
  listed,
  padded,
  streamName,
} from "./context.js";

export const MAX_OPEN_ORDERS = 500;

function contractRow(contract: Contract): object {
  const { market, name } = contract;
  const linear = market.kind === "linear";
  const most = bare(inContracts(contract, market.maxQuantity).round(0, "down"));
  return {
    symbol: name,
    contractId: contract.id,
    type: name.slice(0, 1),
    side: linear ? 1 : 0,
    status: market.active ? 1 : 0,
    marginCoin: market.settle,
    multiplier: padded(market.contractSize),
    multiplierCoin: linear ? market.base : market.quote,
    pricePrecision: market.tickSize.places(),
    minOrderVolume: 1,
    minOrderMoney: padded(market.minNotional),
    maxMarketVolume: most,
    maxLimitVolume: most,
    maxMarketMoney: 1_000_000_000,
    maxLimitMoney: 1_000_000_000,
    maxValidOrder: MAX_OPEN_ORDERS,
    minLever: 0,
    maxLever: bare(market.maxLeverage),
    openMakerFee: bare(market.makerFee),
    openTakerFee: bare(market.takerFee),
    closeMakerFee: bare(market.makerFee),
    closeTakerFee: bare(market.takerFee),
  };
}

export function levelRows(contract: Contract, levels: readonly BookLevel[]): unknown[][] {
  return levels.map(({ price, quantity }) => [bare(price), bare(inContracts(contract, quantity))]);
}

function tickerRow(contract: Contract): object {
  const { high, low, last, bid, ask, volume, change, time } = contract.engine.ticker(contract.symbol);
  const vol = inContracts(contract, volume);
  return { high, low, last, vol, buy: bid && bare(bid), sell: ask && bare(ask), rose: change, time };
}

/** The newest candles of the range, newest first. An interval that the brand lacks gives none. */
function klines(futures: Futures, params: Params): object[] {
  const contract = contractOf(futures, params);
  const asked = params.need("interval");
  const name = asked === "1h" && futures.brand === "fameex" ? "60min" : asked;
  const interval = Object.hasOwn(INTERVALS, name) ? INTERVALS[name] : undefined;
  const [since, end] = [params.integer("startTime") ?? 0, params.integer("endTime") ?? Infinity];
  const range = { until: end + 1, limit: params.limit(100, 300) };
  return (interval ? contract.engine.candles(contract.symbol, interval, range) : [])
    .filter(({ time }) => time >= since)
    .reverse()
    .map(({ time, volume, ...prices }) => ({ idx: time, ...prices, vol: inContracts(contract, volume) }));
}

export const MARKET_DATA: Endpoints = {
  "GET ping": { run: () => ({}) },
  "GET time": { run: ({ engine }) => ({ serverTime: engine.now(), timezone: "GMT+08:00" }) },
  "GET contracts": { run: (futures) => listed(futures.contracts().map(contractRow)) },
  "GET depth": {
    run(futures, params) {
      const contract = contractOf(futures, params);
      const { bids, asks } = contract.engine.orderBook(contract.symbol, params.limit(100, 100));
      return { asks: levelRows(contract, asks), bids: levelRows(contract, bids), time: null };
    },
  },
  "GET ticker": { run: (futures, params) => tickerRow(contractOf(futures, params)) },
  "GET ticker_all": {
    run: (futures) =>
      Object.fromEntries(futures.contracts().map((contract) => [streamName(contract), tickerRow(contract)])),
  },
  "GET index": {
    run(futures, params) {
      const { engine, symbol } = contractOf(futures, params);
      const { rate } = engine.fundingRate(symbol);
      return {
        currentFundRate: padded(rate),
        nextFundRate: bare(rate),
        tagPrice: bare(engine.price(symbol, "mark")),
        indexPrice: padded(engine.price(symbol, "index")),
      };
    },
  },
  "GET klines": { run: klines },
};
