import {
  type BookLevel,
  type Candle,
  Decimal,
  type FundingRate,
  Market,
  type OrderBook,
  type Side,
  type Ticker,
  type Trade,
} from "@perpkit/core";
import { fail, ok, type Result } from "@perpkit/core/adapter";
import { listedIntervalMs } from "../../common.js";
import type { RiskLimit } from "../../tiers.js";
import type {
  KlineRow,
  LevelRow,
  RiskLimitRow,
  Stamped,
  SymbolRow,
  TickerRow,
  TradeRow,
} from "../rows/market.js";

/** The list also names linear and dated contracts, which were traded through other paths. */
export function toMarket(row: SymbolRow): Result<Market> {
  const { name, base_currency: base, quote_currency: quote, lot_size_filter: lots } = row;
  if (quote !== "USD" || name !== base + quote)
    return fail("unsupported", `${name} is not an inverse perpetual.`);
  return ok(
    new Market({
      id: name,
      base,
      quote,
      settle: base,
      kind: "inverse",
      active: (row.status ?? "Trading") === "Trading",
      tickSize: row.price_filter.tick_size,
      quantityStep: lots.qty_step,
      minQuantity: lots.min_trading_qty,
      maxQuantity: lots.max_trading_qty,
      maxLeverage: row.leverage_filter?.max_leverage,
      raw: row.raw,
    }),
  );
}

export function toTicker(row: TickerRow, { symbol }: Market, time: number): Ticker {
  return {
    symbol,
    last: row.last_price,
    bid: row.bid_price,
    ask: row.ask_price,
    markPrice: row.mark_price,
    indexPrice: row.index_price,
    high: row.high_price_24h,
    low: row.low_price_24h,
    volume: row.volume_24h,
    time,
    raw: row.raw,
  };
}

export function toFundingRate(
  { funding_rate, next_funding_time, raw }: TickerRow,
  market: Market,
): Result<FundingRate> {
  const { symbol } = market;
  if (!funding_rate) return fail("bad_reply", `The ticker of ${symbol} has no funding_rate.`);
  const intervalMs = listedIntervalMs(market, "funding_interval");
  return ok({ symbol, rate: funding_rate, nextTime: next_funding_time, intervalMs, raw });
}

/** Margins are percentages. Leverage is set in hundredths, and a rounded margin must not lift it above the market's. */
export function toRiskLimit(row: RiskLimitRow, market: Market): RiskLimit {
  const leverage = Decimal.from(100).div(row.starting_margin, 2, "down");
  return {
    limit: row.limit,
    maxLeverage: Decimal.min(leverage, market.maxLeverage ?? leverage),
    maintenanceMarginRate: row.maintain_margin.div(100),
    raw: row.raw,
  };
}

export function toOrderBook({ result, time_now }: Stamped<LevelRow>, { symbol }: Market): OrderBook {
  const levels = (wanted: Side): BookLevel[] =>
    result.filter(({ side }) => side === wanted).map(({ price, size }) => ({ price, quantity: size }));
  return { symbol, bids: levels("buy"), asks: levels("sell"), time: time_now };
}

export function toTrades(rows: readonly TradeRow[], { symbol }: Market): Trade[] {
  const byId = rows.toSorted((a, b) => a.id.length - b.id.length || (a.id < b.id ? -1 : 1));
  return byId.map(({ id, side, price, qty, time }) => ({ id, symbol, side, price, quantity: qty, time }));
}

export function toCandle({ open_time, open, high, low, close, volume }: KlineRow): Candle {
  return { time: open_time, open, high, low, close, volume };
}
