import { type FundingRate, Market, type Ticker, type Trade } from "@perpkit/core";
import { codec, decode, fail, isLeft, isRecord, ok, type Result } from "@perpkit/core/adapter";
import { listedIntervalMs } from "../../common.js";
import type { RiskLimit } from "../../tiers.js";
import type { InstrumentRow, RiskLimitRow, TickerRow, TradeRow } from "../rows/market.js";

/** The phases in which a pre-market contract takes new orders. Its auction takes plain limit orders only. */
const OPEN_PHASES = ["CallAuction", "CallAuctionNoCancel", "ContinuousTrading"];

const HOUR_MS = 3_600_000;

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
  { fundingRate, nextFundingTime, fundingIntervalHour, raw }: TickerRow,
  market: Market,
): Result<FundingRate> {
  const { symbol } = market;
  if (!fundingRate) return fail("bad_reply", `The ticker of ${symbol} has no fundingRate.`);
  // Bybit changes a contract's interval at short notice, and the ticker is newer than the market list.
  const intervalMs =
    fundingIntervalHour?.mul(HOUR_MS).toNumber() ?? listedIntervalMs(market, "fundingInterval");
  return ok({ symbol, rate: fundingRate, nextTime: nextFundingTime || undefined, intervalMs, raw });
}

/** Whether a pre-market contract has no funding rate yet. */
export function awaitsFunding({ fundingRate }: TickerRow, { raw }: Market): boolean {
  return !fundingRate && isRecord(raw) && raw.status === "PreLaunch";
}

/** Margins are percentages in some replies and fractions in others. The initial one is 1 ÷ `maxLeverage`, which tells. */
export function toRiskLimit(row: RiskLimitRow): Result<RiskLimit> {
  const { symbol, initialMargin, maxLeverage, raw } = row;
  const whole = initialMargin.mul(maxLeverage);
  const unit = [1, 100].find((each) => whole.mul(2).gte(each) && whole.lte(each * 2));
  if (!unit)
    return fail(
      "bad_reply",
      `A risk limit of ${symbol} has an initialMargin of ${initialMargin} at a maxLeverage of ${maxLeverage}, which is neither a fraction nor a percentage.`,
    );
  return ok({
    limit: row.riskLimitValue,
    maxLeverage,
    maintenanceMarginRate: row.maintenanceMargin.div(unit),
    raw,
  });
}

export function toTrade({ execId, side, price, size, time }: TradeRow, { symbol }: Market): Trade {
  return { id: execId, symbol, side, price, quantity: size, time };
}
