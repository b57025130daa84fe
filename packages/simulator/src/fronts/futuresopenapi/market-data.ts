import type { BookLevel, Decimal } from "@perpkit/core";
import { bare, type Params } from "../../wire/params.js";
import {
  type Contract,
  contractOf,
  type Endpoints,
  type Futures,
  inContracts,
  listed,
  padded,
  streamName,
  valueCap,
} from "./context.js";

export const MAX_OPEN_ORDERS = 500;

/** The fields that brands add to a contract's row. */
function contractExtras({ brand, id, market }: Contract): object {
  if (brand.name === "bare") return {};
  if (brand.name === "fameex") return { contractId: id };
  return {
    contractId: id,
    marginCoin: market.settle,
    minLever: 0,
    maxLever: bare(market.maxLeverage),
    openMakerFee: bare(market.makerFee),
    openTakerFee: bare(market.takerFee),
    closeMakerFee: bare(market.makerFee),
    closeTakerFee: bare(market.takerFee),
  };
}

function contractRow(contract: Contract): object {
  const { market, name } = contract;
  const linear = market.kind === "linear";
  const whole = (quantity: Decimal): unknown => bare(inContracts(contract, quantity).round(0, "down"));
  return {
    symbol: name,
    type: name.slice(0, 1),
    side: linear ? 1 : 0,
    status: market.active ? 1 : 0,
    multiplier: padded(market.contractSize),
    multiplierCoin: linear ? market.base : market.quote,
    pricePrecision: market.tickSize.places(),
    minOrderVolume: 1,
    minOrderMoney: padded(market.minNotional),
    maxMarketVolume: whole(market.maxMarketQuantity),
    maxLimitVolume: whole(market.maxQuantity),
    maxMarketMoney: bare(valueCap(market, "market")),
    maxLimitMoney: bare(valueCap(market, "limit")),
    maxValidOrder: MAX_OPEN_ORDERS,
    ...contractExtras(contract),
  };
}

export function levelRows(contract: Contract, levels: readonly BookLevel[]): unknown[][] {
  return levels.map(({ price, quantity }) => [bare(price), bare(inContracts(contract, quantity))]);
}

function tickerRow(contract: Contract): object {
  const { high, low, last, bid, ask, volume, change, time } = contract.engine.ticker(contract.symbol);
  const vol = inContracts(contract, volume);
  const best = contract.brand.name === "bare" ? {} : { buy: bid && bare(bid), sell: ask && bare(ask) };
  return { high, low, last, vol, ...best, rose: change, time };
}

/** The newest candles of the range, newest first. An interval that a brand lacks gives none, or on `bare` an error. */
function klines(futures: Futures, params: Params): object[] {
  const contract = contractOf(futures, params);
  const { name, intervals, klineRanges } = futures.brand;
  const asked = params.need("interval");
  const interval = Object.hasOwn(intervals, asked) ? intervals[asked] : undefined;
  if (!interval) return name === "bare" ? params.refuse("interval", "is not one of the specification's") : [];
  const [since = 0, end = Infinity] = klineRanges
    ? [params.integer("startTime"), params.integer("endTime")]
    : [];
  // The specification's sample counts seconds, though its table says milliseconds.
  const unit = name === "bare" ? 1000 : 1;
  return contract.engine
    .candles(contract.symbol, interval, { until: end + 1, limit: params.limit(100, 300) })
    .filter(({ time }) => time >= since)
    .reverse()
    .map(({ time, open, high, low, close, volume }) => ({
      idx: time / unit,
      open,
      high,
      low,
      close,
      vol: inContracts(contract, volume),
    }));
}

function depth(futures: Futures, params: Params): object {
  const contract = contractOf(futures, params);
  const { bids, asks, time } = contract.engine.orderBook(contract.symbol, params.limit(100, 100));
  if (futures.brand.name !== "bare")
    return { asks: levelRows(contract, asks), bids: levelRows(contract, bids), time: null };
  const quoted = ({ price, quantity }: BookLevel): Decimal[] => [price, inContracts(contract, quantity)];
  return { time, bids: bids.map(quoted), asks: asks.map(quoted) };
}

function index(futures: Futures, params: Params): object {
  const { engine, symbol, name } = contractOf(futures, params);
  const { rate } = engine.fundingRate(symbol);
  const [mark, indexPrice] = [bare(engine.price(symbol, "mark")), padded(engine.price(symbol, "index"))];
  return futures.brand.name === "bare"
    ? { markPrice: mark, indexPrice, lastFundingRate: bare(rate), contractName: name, time: engine.now() }
    : { currentFundRate: padded(rate), nextFundRate: bare(rate), tagPrice: mark, indexPrice };
}

/** FameEX's undocumented list of its active contracts, with only their funding periods, in hours. */
function contractConfig(futures: Futures): object {
  const contractList = futures
    .contracts()
    .filter(({ market }) => market.active)
    .map(({ name, market }) => ({
      contractName: name,
      capitalFrequency: market.fundingIntervalMs / 3_600_000,
    }));
  return { code: "0", data: { contractList } };
}

export const MARKET_DATA: Endpoints = {
  "GET ping": { run: () => ({}) },
  "GET time": { run: ({ engine }) => ({ serverTime: engine.now(), timezone: "GMT+08:00" }) },
  "GET contracts": { run: (futures) => listed(futures, futures.contracts().map(contractRow)) },
  "GET depth": { run: depth },
  "GET ticker": { run: (futures, params) => tickerRow(contractOf(futures, params)) },
  "GET ticker_all": {
    run: (futures) =>
      Object.fromEntries(futures.contracts().map((contract) => [streamName(contract), tickerRow(contract)])),
  },
  "GET index": { run: index },
  "GET /v1/inner/contract_config": { run: contractConfig },
  "GET klines": { run: klines },
};
