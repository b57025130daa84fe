import { Decimal, type DecimalInput, Market } from "@perpkit/core";
import type { EngineMarketChanges, EngineMarketSpec, LaunchPhase } from "./inputs.js";
import { oneOf, positive, refuse } from "./refusal.js";

const LEVEL_NOTIONAL = Decimal.from(10_000);

const PHASES: readonly LaunchPhase[] = [
  "not_started",
  "auction",
  "auction_no_cancel",
  "crossing",
  "continuous",
];

const HOUR_MS = 3_600_000;
const FUNDING_HOURS = [1, 2, 3, 4, 6, 8, 12, 24];

type Cap = "maxMarketQuantity" | "minNotional" | "maxNotional" | "maxMarketNotional";

/** A Market with the terms that the engine trades it on. See `EngineMarketSpec` for the units. */
export class EngineMarket extends Market {
  /** The largest order, in the quantity unit. */
  declare readonly maxQuantity: Decimal;
  declare readonly maxMarketQuantity: Decimal;
  /** The highest leverage that can be set. */
  declare readonly maxLeverage: Decimal;
  /** The price at which it was listed. */
  readonly firstPrice: Decimal;
  /** The quantity of one contract, on a front that counts in contracts. */
  readonly contractSize: Decimal;
  /** A quantity that is whole both in steps and in contracts. */
  readonly lot: Decimal;
  /** What rests at each level of the outside book. */
  readonly levelQuantity: Decimal;
  /** The fraction of value that a resting order pays, negative for a rebate. */
  readonly makerFee: Decimal;
  /** The fraction of value that an order pays if it trades on arrival. */
  readonly takerFee: Decimal;
  /** The fraction of entry value below which margin is liquidated. */
  readonly maintenanceRate: Decimal;
  /** Funding is due this often, from midnight UTC. */
  readonly fundingIntervalMs: number;
  /** What ends the symbol, if anything does. */
  readonly variant: string | undefined;
  /** The stage of a pre-market contract. Absent on an ordinary one. */
  readonly phase: LaunchPhase | undefined;
  /** When its candles begin, in epoch milliseconds. */
  readonly listedAt: number;
  /** When it was delisted, in epoch milliseconds. Absent while it is listed. */
  readonly delistedAt: number | undefined;
  /** Whether others quote in it. They do in a paused market, but not before a launch or after a delisting. */
  readonly hasBook: boolean;
  /** Whether it collects orders without matching them. */
  readonly inAuction: boolean;
  readonly #spec: EngineMarketSpec;

  constructor(spec: EngineMarketSpec, now: number, delistedAt?: number) {
    const phase = spec.phase === undefined ? undefined : oneOf(spec.phase, PHASES, "phase");
    const hasBook = delistedAt === undefined && (phase === undefined || phase === "continuous");
    const unpaused = oneOf(spec.active ?? true, [true, false], "active");
    const [base, quote] = [spec.base.toUpperCase(), spec.quote.toUpperCase()];
    const settle = spec.settle?.toUpperCase() ?? quote;
    const inverse = settle === base;
    const price = positive(spec.price, "price");
    const step = positive(spec.quantityStep ?? (inverse ? 1 : "0.001"), "quantityStep");
    const contractSize = positive(spec.contractSize ?? step, "contractSize");
    const lot = commonMultiple(step, contractSize);
    const usualLevel = inverse ? LEVEL_NOTIONAL : LEVEL_NOTIONAL.div(price);
    const level = positive(spec.levelQuantity ?? usualLevel, "levelQuantity").roundTo(lot, "up");
    const date = spec.expiry === undefined ? "" : new Date(spec.expiry).toISOString().slice(2, 10);
    const optional = (name: Cap): Decimal | undefined =>
      spec[name] === undefined ? undefined : positive(spec[name], name);
    super({
      id: [`${base}${quote}`, date.replaceAll("-", ""), spec.variant].filter(Boolean).join("-"),
      base,
      quote,
      settle,
      kind: inverse ? "inverse" : "linear",
      active: unpaused && hasBook,
      tickSize: positive(spec.tickSize ?? "0.01", "tickSize"),
      quantityStep: step,
      minQuantity: positive(spec.minQuantity ?? step, "minQuantity"),
      maxQuantity: positive(spec.maxQuantity ?? level.mul(1000), "maxQuantity"),
      maxMarketQuantity: optional("maxMarketQuantity"),
      minNotional: optional("minNotional"),
      maxNotional: optional("maxNotional"),
      maxMarketNotional: optional("maxMarketNotional"),
      maxLeverage: positive(spec.maxLeverage ?? 100, "maxLeverage"),
      expiry: spec.expiry,
      variant: spec.variant,
      raw: null,
    });
    this.firstPrice = price;
    this.contractSize = contractSize;
    this.lot = lot;
    this.levelQuantity = level;
    this.makerFee = Decimal.from(spec.makerFee ?? "0.0002");
    this.takerFee = Decimal.from(spec.takerFee ?? "0.00055");
    this.maintenanceRate = positive(spec.maintenanceRate ?? "0.005", "maintenanceRate");
    this.fundingIntervalMs = fundingIntervalOf(spec);
    this.variant = spec.variant;
    this.phase = phase;
    this.listedAt = spec.listedAt ?? now;
    this.delistedAt = delistedAt;
    this.hasBook = hasBook;
    this.inAuction =
      unpaused && delistedAt === undefined && (phase === "auction" || phase === "auction_no_cancel");
    this.#spec = { ...spec, contractSize };
  }

  /** The same contract on other terms. */
  with(changes: EngineMarketChanges, delistedAt?: number): EngineMarket {
    const given = Object.entries(changes).filter(([, value]) => value !== undefined);
    const terms = Object.fromEntries(given.map(([name, value]) => [name, value ?? undefined]));
    return new EngineMarket({ ...this.#spec, ...terms }, this.listedAt, delistedAt);
  }
}

function fundingIntervalOf({ fundingIntervalMs = 8 * HOUR_MS }: EngineMarketSpec): number {
  return FUNDING_HOURS.some((hours) => hours * HOUR_MS === fundingIntervalMs)
    ? fundingIntervalMs
    : refuse(
        "bad_value",
        `fundingIntervalMs must be whole hours that divide a day, not ${fundingIntervalMs}.`,
      );
}

function commonMultiple(a: Decimal, b: Decimal): Decimal {
  let [divisor, rest] = [a, b];
  while (!rest.isZero()) [divisor, rest] = [rest, divisor.sub(divisor.roundTo(rest, "down"))];
  return a.div(divisor, 0).mul(b);
}

/** Money is booked at 8 decimal places. */
export function money(amount: Decimal): Decimal {
  return amount.places() <= 8 ? amount : amount.round(8, "nearest");
}

/** The price at which a quantity is worth a value. */
export function priceOf(market: Market, quantity: Decimal, value: Decimal): Decimal {
  const places = Math.max(8, market.tickSize.places() + 4);
  return market.kind === "linear" ? value.div(quantity, places) : quantity.div(value, places);
}

const INVERSE = { quote: "USD", contractSize: 10, maxQuantity: 1_000_000 };
const LINEAR = { quote: "USDT", minNotional: 1 };
const BITCOIN = { base: "BTC", price: 60_000, tickSize: "0.1" };

export const DEFAULT_MARKETS: readonly EngineMarketSpec[] = [
  { ...INVERSE, ...BITCOIN, settle: "BTC" },
  { ...INVERSE, base: "ETH", settle: "ETH", price: 3000 },
  { ...LINEAR, ...BITCOIN, contractSize: "0.0001", levelQuantity: 1 },
  { ...LINEAR, base: "ETH", price: 3000, quantityStep: "0.01", contractSize: "0.001", levelQuantity: 10 },
  {
    ...LINEAR,
    base: "ADA",
    price: "0.5134",
    tickSize: "0.0001",
    quantityStep: 1,
    contractSize: 10,
    levelQuantity: 10_000,
  },
  { ...LINEAR, ...BITCOIN, quote: "USDC", contractSize: "0.0001", levelQuantity: 1 },
];

export const DEFAULT_BALANCES: Readonly<Record<string, DecimalInput>> = {
  BTC: 100,
  ETH: 1000,
  USDC: 1_000_000,
  USDT: 1_000_000,
};
