import {
  type BookLevel,
  type Candle,
  Decimal,
  type FeeRates,
  type FundingRate,
  type Interval,
  Market,
  type Ticker,
} from "@perpkit/core";
import { fail, ok, type Result } from "@perpkit/core/adapter";
import type { Brand } from "../brands.js";
import type { KlineParams } from "../endpoints/market.js";
import type { ContractRow, IndexRow, KlineRow, Level, TickerRow } from "../rows/market.js";
import type { Session } from "../session.js";

/** The name of each interval. REST calls the hour `1h` on some brands. */
export const INTERVALS: Readonly<Partial<Record<Interval, KlineParams["interval"]>>> = {
  "1m": "1min",
  "5m": "5min",
  "15m": "15min",
  "30m": "30min",
  "1h": "60min",
  "1d": "1day",
  "1w": "1week",
  "1M": "1month",
};

export const CANDLE_INTERVALS: readonly Interval[] = Object.keys(INTERVALS) as Interval[];

/** Orders are in whole contracts, so a market's quantity step is the size of one. */
export function toQuantity(contracts: Decimal, { quantityStep }: Market): Decimal {
  return contracts.mul(quantityStep);
}

export function toContracts(quantity: Decimal, { quantityStep }: Market): Decimal {
  return quantity.div(quantityStep);
}

type Listing = Pick<Session, "brand" | "marginCoins" | "maxSlippage">;

/** A contract whose unit is in doubt is skipped, since trading it would mean guessing a size. */
export function toMarket(row: ContractRow, { brand, marginCoins, maxSlippage }: Listing): Result<Market> {
  const { symbol: id, multiplier } = row;
  const marginCoin = row.marginCoin?.toUpperCase() ?? marginCoins.forSymbol(id);
  // The list names the currencies nowhere but in the contract's name.
  const [, type, base, quote] = /^([^-]+)-(.+)-([^-]+)$/.exec(id.toUpperCase()) ?? [];
  if (!type || !base || !quote) return fail("bad_reply", `${id} is not named <type>-<BASE>-<QUOTE>.`);
  const unit = row.multiplierCoin.toUpperCase();
  const kind = row.side ?? (unit === quote && marginCoin === base ? "inverse" : "linear");
  if (unit !== (kind === "linear" ? base : quote))
    return fail("unsupported", `${id} is ${kind} but is sized in ${unit}, which leaves its unit in doubt.`);
  if (brand.unclearUnits.includes(id))
    return fail(
      "unsupported",
      `${id} is priced for 1,000 tokens on this brand, which leaves its unit in doubt.`,
    );

  const quantityOf = (contracts: Decimal | undefined): Decimal | undefined => contracts?.mul(multiplier);
  // A market order goes as a limit order, so both caps apply to it.
  const marketCap =
    row.maxMarketVolume && Decimal.min(row.maxMarketVolume, row.maxLimitVolume ?? row.maxMarketVolume);
  // The venue values that order at its limit, which lies beyond the best price.
  const marketMoney = [row.maxMarketMoney, row.maxLimitMoney?.div(maxSlippage.add(1)).round(2, "down")]
    .filter((cap) => cap !== undefined)
    .sort((a, b) => a.cmp(b))[0];
  // On an inverse contract, nothing says which currency the limits by value are in.
  const inQuote = (money: Decimal | undefined): Decimal | undefined =>
    kind === "linear" ? money : undefined;
  return ok(
    new Market({
      id,
      base,
      quote,
      settle: marginCoin ?? (kind === "linear" ? quote : base),
      kind,
      active: row.status === 1,
      tickSize: Decimal.from(`1e${-row.pricePrecision}`),
      quantityStep: multiplier,
      minQuantity: quantityOf(row.minOrderVolume),
      maxQuantity: quantityOf(row.maxLimitVolume),
      maxMarketQuantity: quantityOf(marketCap),
      minNotional: inQuote(row.minOrderMoney),
      maxNotional: inQuote(row.maxLimitMoney),
      maxMarketNotional: inQuote(marketMoney),
      maxLeverage: row.maxLever,
      variant: type === "E" ? undefined : type,
      raw: row.raw,
    }),
  );
}

/** Opening and closing have rates of their own. Should they differ, the dearer is given, so that no cost is understated. */
export function toFeeRates(row: ContractRow): FeeRates | undefined {
  const { openMakerFee, closeMakerFee, openTakerFee, closeTakerFee } = row;
  if (!openMakerFee || !closeMakerFee || !openTakerFee || !closeTakerFee) return undefined;
  return { maker: Decimal.max(openMakerFee, closeMakerFee), taker: Decimal.max(openTakerFee, closeTakerFee) };
}

/** `E-BTC-USDT` is `e_btcusdt` on the socket and among all tickers. */
export function streamId({ id }: Market): string {
  return id.toLowerCase().replace("-", "_").replace("-", "");
}

export function toLevels(levels: readonly Level[], market: Market): BookLevel[] {
  return levels.map(([price, contracts]) => ({ price, quantity: toQuantity(contracts, market) }));
}

export function toTicker(row: TickerRow, index: IndexRow | undefined, market: Market): Ticker {
  return {
    symbol: market.symbol,
    last: row.last,
    bid: row.buy,
    ask: row.sell,
    markPrice: index?.tagPrice ?? index?.markPrice,
    indexPrice: index?.indexPrice,
    high: row.high,
    low: row.low,
    volume: toQuantity(row.vol, market),
    time: row.time,
    raw: row.raw,
  };
}

export function toFundingRate(
  row: IndexRow,
  { symbol }: Market,
  { upcomingRate }: Brand,
): Result<FundingRate> {
  const rate = row[upcomingRate] ?? row.lastFundingRate;
  return rate
    ? ok({ symbol, rate, nextTime: undefined, raw: row.raw })
    : fail("bad_reply", `The index of ${symbol} has no ${upcomingRate}.`);
}

export function toCandle(
  { idx, open, high, low, close, vol }: Omit<KlineRow, "raw">,
  market: Market,
): Candle {
  return { time: idx, open, high, low, close, volume: toQuantity(vol, market) };
}
