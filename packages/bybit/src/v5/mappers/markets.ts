import { type FundingRate, Market, type Ticker, type Trade } from "@perpkit/core";
import { codec, decode, fail, isLeft, ok, type Result } from "@perpkit/core/adapter";
import type { InstrumentRow, TickerRow, TradeRow } from "../rows/market.js";

/** The phases in which a pre-market contract takes new orders. Its auction takes plain limit orders only. */
const OPEN_PHASES = ["CallAuction", "CallAuctionNoCancel", "ContinuousTrading"];

const LAUNCH_TIME = codec.field("launchTime", codec.time);

function takesOrders({ status, preListingInfo }: InstrumentRow): boolean {
  if (status === "PreLaunch") return OPEN_PHASES.includes(preListingInfo?.curAuctionPhase ?? "");
  return status === "Trading";
}

export function listedAt({ raw }: Market): number | undefined {
  const time = decode(LAUNCH_TIME, raw);
  return isLeft(time) ? undefined : time.right;
}

/** Bybit's quantities are the unified ones already: base coin if linear, and whole USD if inverse. */
export function toMarket(row: InstrumentRow): Result<Market> {
  // On a perpetual, a delivery time is the day of its delisting.
  const isDated = row.contractType.endsWith("Futures");
  if (isDated && !row.deliveryTime)
    return fail("bad_reply", `${row.symbol} is dated, but has no deliveryTime.`);
  const { qtyStep, minOrderQty, maxOrderQty, maxMktOrderQty, minNotionalValue } = row.lotSizeFilter;
  return ok(
    new Market({
      id: row.symbol,
      base: row.baseCoin,
      quote: row.quoteCoin,
      settle: row.settleCoin,
      kind: row.contractType.startsWith("Linear") ? "linear" : "inverse",
      active: takesOrders(row),
      tickSize: row.priceFilter.tickSize,
      quantityStep: qtyStep,
      minQuantity: minOrderQty,
      maxQuantity: maxOrderQty,
      maxMarketQuantity: maxMktOrderQty,
      minNotional: minNotionalValue,
      maxLeverage: row.leverageFilter?.maxLeverage,
      expiry: isDated ? row.deliveryTime : undefined,
      raw: row.raw,
    }),
  );
}

export function toTicker(row: TickerRow, { symbol }: Market, time: number | undefined): Ticker {
  return {
    symbol,
    last: row.lastPrice,
    bid: row.bid1Price,
    ask: row.ask1Price,
    markPrice: row.markPrice,
    indexPrice: row.indexPrice,
    high: row.highPrice24h,
    low: row.lowPrice24h,
    volume: row.volume24h,
    time,
    raw: row.raw,
  };
}

export function toFundingRate(
  { fundingRate, nextFundingTime, raw }: TickerRow,
  { symbol }: Market,
): Result<FundingRate> {
  if (!fundingRate) return fail("bad_reply", `The ticker of ${symbol} has no fundingRate.`);
  return ok({ symbol, rate: fundingRate, nextTime: nextFundingTime || undefined, raw });
}

export function toTrade({ execId, side, price, size, time }: TradeRow, { symbol }: Market): Trade {
  return { id: execId, symbol, side, price, quantity: size, time };
}
