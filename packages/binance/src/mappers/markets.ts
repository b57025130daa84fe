import {
  type BookLevel,
  type Candle,
  Decimal,
  type FundingRate,
  Market,
  type MarketKind,
  type Ticker,
  type Trade,
} from "@perpkit/core";
import { fail, ok, type Result, textAt } from "@perpkit/core/adapter";
import type { AggTradeRow, DayRow, MarkRow, QuoteRow, SymbolRow } from "../rows/market.js";
import { noteContractSize, toQuantity } from "../units.js";

const DATED_ID = /^(.+)_(\d\d)(\d\d)(\d\d)$/;
const DELIVERY_HOUR = 8;

export function toMarket(row: SymbolRow, kind: MarketKind): Result<Market> {
  const { symbol, filters } = row;
  const size = kind === "linear" ? Decimal.ONE : row.contractSize;
  if (!size) return fail("bad_reply", `${symbol} has no contractSize.`);
  const status = row.status ?? row.contractStatus;
  if (!status) return fail("bad_reply", `${symbol} has no status.`);
  // A perpetual's delivery date is a time far ahead, or that of its delisting.
  const isDated = row.contractType ? !row.contractType.includes("PERPETUAL") : DATED_ID.test(symbol);
  if (isDated && !row.deliveryDate) return fail("bad_reply", `${symbol} has no deliveryDate.`);
  noteContractSize(row.raw, size);
  return ok(
    new Market({
      id: symbol,
      base: row.baseAsset,
      quote: row.quoteAsset,
      settle: row.marginAsset,
      kind,
      active: status === "TRADING",
      tickSize: filters.PRICE_FILTER,
      quantityStep: filters.LOT_SIZE.stepSize.mul(size),
      minQuantity: filters.LOT_SIZE.minQty?.mul(size),
      maxQuantity: filters.LOT_SIZE.maxQty?.mul(size),
      maxMarketQuantity: filters.MARKET_LOT_SIZE?.mul(size),
      minNotional: filters.MIN_NOTIONAL,
      expiry: isDated ? row.deliveryDate : undefined,
      raw: row.raw,
    }),
  );
}

/** The name that the contracts of one underlying share, such as `BTCUSD`. */
export function pairOf({ raw, id }: Market): string {
  return textAt(raw, "pair") ?? id.replace(/_[^_]*$/, "");
}

/** Binance stops describing a contract once it is delivered. Its id gives its date, and its pair the rest. */
export function deliveredMarket(id: string, listed: readonly Market[], now: number): Market | undefined {
  const [, pair, year, month, day] = DATED_ID.exec(id) ?? [];
  const sibling = pair === undefined ? undefined : listed.find((market) => pairOf(market) === pair);
  const expiry = Date.parse(`20${year}-${month}-${day}T0${DELIVERY_HOUR}:00:00Z`);
  return sibling && expiry <= now ? new Market({ ...sibling, id, expiry, active: false }) : undefined;
}

/** No one call or stream has all that a ticker does. */
export function toTicker(
  day: DayRow | undefined,
  quote: QuoteRow | undefined,
  mark: MarkRow | undefined,
  market: Market,
): Ticker {
  return {
    symbol: market.symbol,
    last: day?.lastPrice,
    bid: quote?.bidPrice,
    ask: quote?.askPrice,
    markPrice: mark?.markPrice,
    indexPrice: mark?.indexPrice,
    high: day?.highPrice,
    low: day?.lowPrice,
    volume: day?.volume && toQuantity(day.volume, market),
    time: Math.max(day?.closeTime ?? 0, quote?.time ?? 0, mark?.time ?? 0) || undefined,
    raw: { ticker: day?.raw, bookTicker: quote?.raw, premiumIndex: mark?.raw },
  };
}

export function toFundingRate(
  row: MarkRow,
  { symbol, expiry }: Market,
  intervalMs: number | undefined,
): Result<FundingRate> {
  if (expiry !== undefined)
    return fail("unsupported", `${symbol} is a dated contract, which has no funding.`);
  if (!row.lastFundingRate) return fail("bad_reply", `The reply has no funding rate for ${symbol}.`);
  return ok({
    symbol,
    rate: row.lastFundingRate,
    nextTime: row.nextFundingTime || undefined,
    intervalMs,
    raw: row.raw,
  });
}

export function toLevels(levels: BookLevel[], market: Market): BookLevel[] {
  if (market.kind === "linear") return levels;
  return levels.map(({ price, quantity }) => ({ price, quantity: toQuantity(quantity, market) }));
}

export function toTrade({ a, p, q, T, m }: AggTradeRow, market: Market): Trade {
  return {
    id: a,
    symbol: market.symbol,
    side: m ? "sell" : "buy",
    price: p,
    quantity: toQuantity(q, market),
    time: T,
  };
}

export function toCandle(row: Candle, market: Market): Candle {
  return market.kind === "linear" ? row : { ...row, volume: toQuantity(row.volume, market) };
}
