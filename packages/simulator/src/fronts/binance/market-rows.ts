// Market data that REST and the streams both report.

import { Decimal } from "@perpkit/core";
import { DAY_MS } from "@perpkit/core/adapter";
import { type EngineMarket, money } from "../../engine/market.js";
import type { EngineTrade } from "../../engine/rows.js";
import { candleStart } from "../../engine/tape.js";
import { bare } from "../../wire/params.js";
import { levelRows } from "./books.js";
import { type Binance, pairOf, toWire } from "./context.js";

/** Single trades are numbered apart from aggregated ones, which have the engine's ids. */
export const TRADE_ID_OFFSET = 7_000_000_000;

/** What a quantity is worth: in the quote currency on USDⓈ-M, and in the coin on COIN-M. */
export function worth(market: EngineMarket, quantity: Decimal, price: Decimal): Decimal {
  return money(market.value(quantity, price));
}

/** The fields that name a market in a row. */
export function namesOf({ catalog }: Binance, market: EngineMarket): { symbol: string; pair?: string } {
  return { symbol: catalog.name(market.symbol), ...(market.kind === "inverse" && { pair: pairOf(market) }) };
}

export function aggregated(market: EngineMarket, { id, price, quantity, time, side }: EngineTrade): object {
  const [q, single] = [toWire(market, quantity), Number(id) + TRADE_ID_OFFSET];
  const nq = market.kind === "linear" ? q : undefined;
  return { a: bare(id), p: price, q, nq, f: single, l: single, T: time, m: side === "sell" };
}

export function dayRow(binance: Binance, market: EngineMarket): Record<string, unknown> {
  const { engine } = binance;
  const { last, open, high, low, volume, change, time } = engine.ticker(market.symbol);
  const [trade] = engine.trades(market.symbol, 1);
  const lastId = trade ? Number(trade.id) + TRADE_ID_OFFSET : 0;
  return {
    ...namesOf(binance, market),
    priceChange: last.sub(open),
    priceChangePercent: change.mul(100).round(3, "nearest"),
    weightedAvgPrice: last,
    lastPrice: last,
    lastQty: toWire(market, trade?.quantity ?? Decimal.ZERO),
    openPrice: open,
    highPrice: high,
    lowPrice: low,
    volume: toWire(market, volume),
    [market.kind === "linear" ? "quoteVolume" : "baseVolume"]: worth(market, volume, last),
    openTime: candleStart("1m", time - DAY_MS),
    closeTime: time,
    firstId: lastId,
    lastId,
    count: trade ? 1 : 0,
  };
}

export function premiumRow(binance: Binance, market: EngineMarket): Record<string, unknown> {
  const { engine } = binance;
  const { symbol } = market;
  const funding = market.expiry === undefined ? engine.fundingRate(symbol) : undefined;
  const none = market.kind === "linear" ? "0" : "";
  return {
    ...namesOf(binance, market),
    markPrice: engine.price(symbol, "mark"),
    indexPrice: engine.price(symbol, "index"),
    estimatedSettlePrice: engine.price(symbol, "index"),
    lastFundingRate: funding?.rate ?? none,
    interestRate: funding ? "0.00010000" : none,
    nextFundingTime: funding?.nextTime ?? 0,
    time: engine.now(),
  };
}

export function bestRow(binance: Binance, market: EngineMarket): Record<string, unknown> {
  const { bids, asks, time } = binance.engine.orderBook(market.symbol, 1);
  const [bidPrice = "0", bidQty = "0"] = levelRows(market, bids)[0] ?? [];
  const [askPrice = "0", askQty = "0"] = levelRows(market, asks)[0] ?? [];
  return { ...namesOf(binance, market), bidPrice, bidQty, askPrice, askQty, time };
}
