import {
  type BookLevel,
  type Candle,
  Decimal,
  type FundingRate,
  Market,
  type Ticker,
  type Trade,
} from "@perpkit/core";
import { decode, fail, isLeft, ok, type Result } from "@perpkit/core/adapter";
import {
  type CandleRow,
  type FundingRow,
  type IndexRow,
  InstrumentRow,
  type LevelRow,
  type MarkPriceRow,
  type TickerRow,
  type TradeRow,
} from "../rows/market.js";

/** An instrument's row, and the quantity that one of its contracts stands for. */
interface Instrument extends InstrumentRow {
  readonly contractSize: Decimal;
}

const instruments = new WeakMap<Market, Instrument>();

function contractSizeOf({ ctVal, ctMult }: InstrumentRow): Decimal {
  return ctVal.mul(ctMult ?? Decimal.ONE);
}

/** Reads a market's own row again, so that a copy of the market serves as well. */
export function instrumentOf(market: Market): Instrument {
  const known = instruments.get(market);
  if (known) return known;
  const row = decode(InstrumentRow, market.raw, `The row of ${market.id}`);
  if (isLeft(row)) throw row.left;
  const instrument = { ...row.right, contractSize: contractSizeOf(row.right) };
  instruments.set(market, instrument);
  return instrument;
}

export function toQuantity(contracts: Decimal, market: Market): Decimal {
  return contracts.mul(instrumentOf(market).contractSize);
}

export function toContracts(quantity: Decimal, market: Market): Decimal {
  return quantity.div(instrumentOf(market).contractSize);
}

export function toMarket(row: InstrumentRow): Result<Market> {
  const [, base, quote] = /^([^-]+)-([^-_]+)/.exec(row.uly) ?? [];
  if (!base || !quote) return fail("bad_reply", `The index ${row.uly} of ${row.instId} is not a pair.`);
  if (row.settleCcy !== (row.ctType === "linear" ? quote : base))
    return fail("unsupported", `${row.instId} is ${row.ctType}, but settles in ${row.settleCcy}.`);
  // An X-Perp is listed as a future five years out, and pays funding as a swap does.
  // Before its launch, its `ruleType` is `pre_market`.
  const isXPerp = row.ruleType === "xperp" || row.instFamily.endsWith("_XPERP");
  const isDated = row.instType === "FUTURES" && !isXPerp;
  if (isDated && row.expTime === undefined) return fail("bad_reply", `${row.instId} has no delivery time.`);
  const size = contractSizeOf(row);
  return ok(
    new Market({
      id: row.instId,
      base,
      quote,
      settle: row.settleCcy,
      kind: row.ctType,
      active: row.state === "live",
      tickSize: row.tickSz,
      quantityStep: row.lotSz.mul(size),
      minQuantity: row.minSz?.mul(size),
      maxQuantity: row.maxLmtSz?.mul(size),
      maxMarketQuantity: row.maxMktSz?.mul(size),
      maxLeverage: row.lever,
      expiry: isDated ? row.expTime : undefined,
      variant: isXPerp ? row.instId.split("-").at(-1) : undefined,
      raw: row.raw,
    }),
  );
}

/** The symbol of a swap or an X-Perp, which its id tells even after the instrument has gone. */
export function perpetualSymbol(instId: string): string | undefined {
  const [, base, quote, family, variant] =
    /^([^-]+)-(USD[A-Z]?)(?:(_UM)?-SWAP|_UM_XPERP(-\d{6}))$/.exec(instId) ?? [];
  const isInverse = quote === "USD" && !family && !variant;
  return base && `${base}/${quote}:${isInverse ? base : quote}${variant ?? ""}`.toUpperCase();
}

export function toTicker(
  row: TickerRow,
  market: Market,
  mark: MarkPriceRow | undefined,
  index: IndexRow | undefined,
): Ticker {
  return {
    symbol: market.symbol,
    last: row.last,
    bid: row.bidPx,
    ask: row.askPx,
    markPrice: mark?.markPx,
    indexPrice: index?.idxPx,
    high: row.high24h,
    low: row.low24h,
    volume: row.vol24h && toQuantity(row.vol24h, market),
    time: row.ts,
    raw: row.raw,
  };
}

export function toLevels(rows: readonly LevelRow[], market: Market): BookLevel[] {
  const { contractSize } = instrumentOf(market);
  return rows.map(([price, contracts]) => ({ price, quantity: contracts.mul(contractSize) }));
}

export function toTrade({ tradeId, side, px, sz, ts }: TradeRow, market: Market): Trade {
  return { id: tradeId, symbol: market.symbol, side, price: px, quantity: toQuantity(sz, market), time: ts };
}

export function toCandle(
  [time, open, high, low, close, contracts, , , closed]: CandleRow,
  market: Market,
): Candle {
  return { time, open, high, low, close, volume: toQuantity(contracts, market), closed };
}

export function toFundingRate(row: FundingRow, { symbol }: Market): FundingRate {
  const { fundingTime: due, nextFundingTime: following } = row;
  const intervalMs = due && following && following > due ? following - due : undefined;
  return { symbol, rate: row.fundingRate, nextTime: due, intervalMs, raw: row.raw };
}
