import { recogniseCopies } from "../copies.js";
import { Decimal, type DecimalInput, type Rounding } from "../decimal.js";
import { ExchangeError } from "../errors.js";
import type { PositionSide } from "./position.js";

/** A linear market settles in its quote currency, an inverse one in its base currency. */
export type MarketKind = "linear" | "inverse";

/** The facts from which a Market is built. Quantities are in the market's quantity unit. */
export interface MarketSpec {
  /** The venue's own name for the contract. */
  readonly id: string;
  /** The currency that is traded: `BTC` in `BTC/USDT:USDT`. */
  readonly base: string;
  /** The currency that prices are in. */
  readonly quote: string;
  /** The currency of margin, profit and fees. */
  readonly settle: string;
  /** Linear or inverse, which decides the quantity unit. */
  readonly kind: MarketKind;
  /** Whether the market takes new orders. */
  readonly active: boolean;
  /** The step of prices, in quote currency. */
  readonly tickSize: Decimal;
  /** The step of quantities. */
  readonly quantityStep: Decimal;
  /** The smallest order. Defaults to `quantityStep`. */
  readonly minQuantity?: Decimal | undefined;
  /** The largest order. Leave it out if the venue states none. */
  readonly maxQuantity?: Decimal | undefined;
  /** The largest market order. Defaults to `maxQuantity`. */
  readonly maxMarketQuantity?: Decimal | undefined;
  /** The least value, in quote currency, of an order that is not reduce-only. */
  readonly minNotional?: Decimal | undefined;
  /** The most that a limit order may be worth, in quote currency. */
  readonly maxNotional?: Decimal | undefined;
  /** The most that a market order may be worth, in quote currency. Defaults to `maxNotional`. */
  readonly maxMarketNotional?: Decimal | undefined;
  /** The highest leverage that the market allows. */
  readonly maxLeverage?: Decimal | undefined;
  /** Delivery time of a dated contract, in epoch milliseconds. Its date goes into the symbol. */
  readonly expiry?: number | undefined;
  /** Ends the symbol, to tell apart contracts that would otherwise share one. */
  readonly variant?: string | undefined;
  /** The venue's own row. */
  readonly raw?: unknown;
}

/**
 * One contract. Its quantity unit is base currency if linear, and quote face value if inverse.
 *
 * @example
 * ```ts
 * const market = exchange.market("BTC/USDT:USDT");
 * const price = market.roundPrice("59000.04", "down"); // 59000
 * const quantity = market.quantityFor(1000, price); // 0.016 BTC, worth no more than 1000 USDT
 * console.log(String(market.pnl("long", quantity, price, 60_000))); // 16
 * ```
 */
export class Market {
  /** `BASE/QUOTE:SETTLE`, followed by `-YYMMDD` on a dated contract. */
  readonly symbol: string;
  /** The venue's own name for the contract. */
  readonly id: string;
  /** The currency that is traded: `BTC` in `BTC/USDT:USDT`. */
  readonly base: string;
  /** The currency that prices are in. */
  readonly quote: string;
  /** The currency of margin, profit and fees. */
  readonly settle: string;
  /** Linear or inverse, which decides the quantity unit. */
  readonly kind: MarketKind;
  /** Whether the market takes new orders. It is false while the market is paused, and once it is delisted. */
  readonly active: boolean;
  /** Every price must be a multiple of this. See `roundPrice`. */
  readonly tickSize: Decimal;
  /** Every quantity must be a multiple of this. See `roundQuantity`. */
  readonly quantityStep: Decimal;
  /** The smallest order, in the quantity unit. */
  readonly minQuantity: Decimal;
  /** The largest order, in the quantity unit. Absent where the venue states none. */
  readonly maxQuantity: Decimal | undefined;
  /** The largest market order, which some venues set below `maxQuantity`. */
  readonly maxMarketQuantity: Decimal | undefined;
  /** The least value, in quote currency, of an order that is not reduce-only. */
  readonly minNotional: Decimal | undefined;
  /** The most that a limit order may be worth, in quote currency. */
  readonly maxNotional: Decimal | undefined;
  /** The most that a market order may be worth, in quote currency. */
  readonly maxMarketNotional: Decimal | undefined;
  /**
   * The highest leverage, which larger positions may not get: see `getLeverageTiers`. Absent where the venue
   * states none.
   */
  readonly maxLeverage: Decimal | undefined;
  /** Delivery time of a dated contract, in epoch milliseconds. */
  readonly expiry: number | undefined;
  /** The venue's own row. */
  readonly raw: unknown;

  /** Builds a market, as an adapter does. A strategy gets its markets from `exchange.market`. */
  constructor(spec: MarketSpec) {
    this.symbol = symbolOf(spec);
    this.id = spec.id;
    this.base = spec.base;
    this.quote = spec.quote;
    this.settle = spec.settle;
    this.kind = spec.kind;
    this.active = spec.active;
    this.tickSize = spec.tickSize;
    this.quantityStep = spec.quantityStep;
    this.minQuantity = spec.minQuantity ?? spec.quantityStep;
    this.maxQuantity = spec.maxQuantity;
    this.maxMarketQuantity = spec.maxMarketQuantity ?? spec.maxQuantity;
    this.minNotional = spec.minNotional;
    this.maxNotional = spec.maxNotional;
    this.maxMarketNotional = spec.maxMarketNotional ?? spec.maxNotional;
    this.maxLeverage = spec.maxLeverage;
    this.expiry = spec.expiry;
    this.raw = spec.raw;
  }

  /** Moves a price onto the tick grid. */
  roundPrice(price: DecimalInput, rounding: Rounding): Decimal {
    return Decimal.from(price).roundTo(this.tickSize, rounding);
  }

  /** Moves a quantity onto the quantity grid. */
  roundQuantity(quantity: DecimalInput, rounding: Rounding): Decimal {
    return Decimal.from(quantity).roundTo(this.quantityStep, rounding);
  }

  /** What a quantity is worth at a price, in the settle currency. An inverse value has 24 places at most. */
  value(quantity: DecimalInput, price: DecimalInput): Decimal {
    return this.kind === "linear" ? Decimal.from(quantity).mul(price) : Decimal.from(quantity).div(price);
  }

  /** What a quantity is worth at a price, in the quote currency. */
  notional(quantity: DecimalInput, price: DecimalInput): Decimal {
    return this.kind === "linear" ? Decimal.from(quantity).mul(price) : Decimal.from(quantity);
  }

  /** The largest quantity on the grid that is worth no more than `notional`, in quote currency, at a price. */
  quantityFor(notional: DecimalInput, price: DecimalInput): Decimal {
    const [value, at] = [Decimal.from(notional), Decimal.from(price)];
    if (value.isNegative())
      throw new ExchangeError("invalid_request", `notional must not be negative, but is ${value}.`);
    if (!at.isPositive()) throw new ExchangeError("invalid_request", `price must be above zero, not ${at}.`);
    return value.div(this.notional(this.quantityStep, at), 0, "down").mul(this.quantityStep);
  }

  /** The profit of a position between two prices, before fees, in the settle currency. */
  pnl(side: PositionSide, quantity: DecimalInput, entry: DecimalInput, exit: DecimalInput): Decimal {
    const gain = Decimal.from(exit).sub(entry).mul(quantity);
    const long = this.kind === "linear" ? gain : gain.div(Decimal.from(entry).mul(exit));
    return side === "long" ? long : long.neg();
  }
}

recogniseCopies(Market, "Market");

function symbolOf({ base, quote, settle, expiry, variant }: MarketSpec): string {
  const date =
    expiry === undefined ? "" : `-${new Date(expiry).toISOString().slice(2, 10).replaceAll("-", "")}`;
  return `${base}/${quote}:${settle}${date}${variant ? `-${variant}` : ""}`.toUpperCase();
}
