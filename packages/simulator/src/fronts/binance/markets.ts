import { Decimal } from "@perpkit/core";
import { DAY_MS } from "@perpkit/core/adapter";
import type { EngineMarket } from "../../engine/market.js";
import { type Binance, contractSize, marketsOf, pairOf, toWire } from "./context.js";

const NEVER_DELIVERED = 4_133_404_800_000;

export const MAX_ORDERS = 200;
export const MAX_COIN_ALGO_ORDERS = 20;

/** How far through the mark price a limit order may reach. */
export const PRICE_BAND: Readonly<Record<"buy" | "sell", string>> = { buy: "1.0500", sell: "0.9500" };

export function maxPrice({ tickSize }: EngineMarket): Decimal {
  return tickSize.mul(1e10);
}

/** The quantity step, in the venue's unit. On COIN-M it is whole both in contracts and in the engine's steps. */
export function stepSize(market: EngineMarket): Decimal {
  if (market.kind === "linear") return market.quantityStep;
  const size = Decimal.from(contractSize(market));
  let [divisor, rest] = [size, market.quantityStep];
  while (!rest.isZero()) [divisor, rest] = [rest, divisor.sub(divisor.roundTo(rest, "down"))];
  return market.quantityStep.div(divisor, 0);
}

function statusOf({ active, phase, delistedAt }: EngineMarket): string {
  if (active) return "TRADING";
  return phase && phase !== "continuous" && delistedAt === undefined ? "PENDING_TRADING" : "SETTLING";
}

function contractType({ expiry }: EngineMarket, now: number): string {
  if (expiry === undefined) return "PERPETUAL";
  return expiry - now > 91 * DAY_MS ? "NEXT_QUARTER" : "CURRENT_QUARTER";
}

function filtersOf(market: EngineMarket): object[] {
  const { tickSize, kind } = market;
  const step = stepSize(market);
  const lot = (filterType: string, most: Decimal): object => ({
    filterType,
    maxQty: toWire(market, most).roundTo(step, "down"),
    minQty: toWire(market, market.minQuantity).roundTo(step, "up"),
    stepSize: step,
  });
  return [
    { filterType: "PRICE_FILTER", maxPrice: maxPrice(market), minPrice: tickSize, tickSize },
    lot("LOT_SIZE", market.maxQuantity),
    lot("MARKET_LOT_SIZE", market.maxMarketQuantity),
    { filterType: "MAX_NUM_ORDERS", limit: MAX_ORDERS },
    kind === "linear"
      ? { filterType: "MIN_NOTIONAL", notional: market.minNotional ?? "0" }
      : { filterType: "MAX_NUM_ALGO_ORDERS", limit: MAX_COIN_ALGO_ORDERS },
    {
      filterType: "PERCENT_PRICE",
      multiplierDecimal: "4",
      multiplierDown: PRICE_BAND.sell,
      multiplierUp: PRICE_BAND.buy,
    },
  ];
}

function symbolRow({ catalog, engine }: Binance, market: EngineMarket): object {
  const isLinear = market.kind === "linear";
  return {
    symbol: catalog.name(market.symbol),
    pair: pairOf(market),
    contractType: contractType(market, engine.now()),
    deliveryDate: market.expiry ?? market.delistedAt ?? NEVER_DELIVERED,
    onboardDate: market.listedAt,
    ...(isLinear
      ? { status: statusOf(market) }
      : { contractStatus: statusOf(market), contractSize: contractSize(market), equalQtyPrecision: 4 }),
    baseAsset: market.base,
    quoteAsset: market.quote,
    marginAsset: market.settle,
    // On USDⓈ-M this is finer than the tick, as recorded.
    pricePrecision: market.tickSize.places() + (isLinear ? 1 : 0),
    quantityPrecision: stepSize(market).places(),
    baseAssetPrecision: 8,
    quotePrecision: 8,
    maintMarginPercent: "2.5000",
    requiredMarginPercent: "5.0000",
    underlyingType: "COIN",
    underlyingSubType: [],
    triggerProtect: "0.0500",
    liquidationFee: "0",
    marketTakeBound: "0.05",
    maxMoveOrderLimit: 10_000,
    filters: filtersOf(market),
    orderTypes: [
      "LIMIT",
      "MARKET",
      "STOP",
      "STOP_MARKET",
      "TAKE_PROFIT",
      "TAKE_PROFIT_MARKET",
      "TRAILING_STOP_MARKET",
    ],
    timeInForce: ["GTC", "IOC", "FOK", "GTX", ...(isLinear ? ["GTD"] : [])],
  };
}

export function exchangeInfo(binance: Binance): object {
  const markets = marketsOf(binance);
  const isLinear = binance.family === "fapi";
  const assets = [...new Set(markets.map(({ settle }) => settle))];
  return {
    timezone: "UTC",
    serverTime: binance.engine.now(),
    ...(isLinear && {
      futuresType: "U_MARGINED",
      assets: assets.map((asset) => ({ asset, marginAvailable: true, autoAssetExchange: "0" })),
    }),
    // COIN-M's list leaves out the ten-second counter, as recorded.
    rateLimits: binance.rateLimits().slice(0, isLinear ? 3 : 2),
    exchangeFilters: [],
    symbols: markets.map((market) => symbolRow(binance, market)),
  };
}
