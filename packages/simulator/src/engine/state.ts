// The engine's mutable state. Nothing here leaves the engine without being copied.

import { Decimal, type PositionSide, type PositionStop, type Side, type TriggerSource } from "@perpkit/core";
import { type Random, seeded } from "../random.js";
import type { EngineOptions } from "./inputs.js";
import type { EngineMarket } from "./market.js";
import { OutsideBook } from "./outside-book.js";
import { oneOf, refuse } from "./refusal.js";
import type {
  EngineClosedPnl,
  EngineEvent,
  EngineFill,
  EngineFundingPayment,
  EngineLedgerEntry,
  EngineOrder,
  EngineSettings,
  FundingSettlement,
} from "./rows.js";
import { Tape } from "./tape.js";
import { Timeline } from "./timeline.js";

export type Mutable<A> = { -readonly [K in keyof A]: A[K] };

export type OrderState = Mutable<EngineOrder>;

/** An order in the book, with the quantity and margin that were last counted for it. */
export interface Resting {
  readonly order: OrderState;
  readonly price: Decimal;
  quantity: Decimal;
  margin: Decimal;
}

/** What a leg adds to its wallet's sums. */
export interface Exposure {
  readonly margin: Decimal;
  readonly pnl: Decimal;
  readonly maintenance: Decimal;
}

export const NO_EXPOSURE: Exposure = { margin: Decimal.ZERO, pnl: Decimal.ZERO, maintenance: Decimal.ZERO };

export interface Leg {
  readonly id: string;
  readonly desk: Desk;
  readonly side: PositionSide;
  readonly createdAt: number;
  readonly stops: Partial<Record<PositionStop, OrderState>>;
  updatedAt: number;
  quantity: Decimal;
  /** The unrounded entry value. */
  cost: Decimal;
  /** Isolated margin added by hand. */
  extraMargin: Decimal;
  /** Opening fees and funding that no close has been charged with yet. */
  openFee: Decimal;
  funding: Decimal;
  realized: Decimal;
  /** All closes so far, joined. */
  closed: EngineClosedPnl | undefined;
  exposure: Exposure;
}

/** One currency. Its sums are kept up to date, so that no check has to visit every order or leg. */
export class Wallet {
  readonly currency: string;
  readonly legs: Set<Leg> = new Set();
  total: Decimal = Decimal.ZERO;
  realized: Decimal = Decimal.ZERO;
  orderMargin: Decimal = Decimal.ZERO;
  cross: Exposure = NO_EXPOSURE;
  isolated: Exposure = NO_EXPOSURE;

  constructor(currency: string) {
    this.currency = currency;
  }
}

const FIRST_FUNDING_RATE = Decimal.from("0.0001");

/** One market, and the account's orders and legs in it. */
export class Desk {
  market: EngineMarket;
  readonly wallet: Wallet;
  book: OutsideBook;
  readonly tape: Tape;
  readonly legs: Partial<Record<PositionSide, Leg>> = {};
  readonly open: Set<OrderState> = new Set();
  readonly waiting: Set<OrderState> = new Set();
  readonly reducing: Set<OrderState> = new Set();
  readonly resting: Map<OrderState, Resting> = new Map();
  /** Orders on their way to the book, with the funds that each holds. */
  readonly arriving: Map<OrderState, Decimal> = new Map();
  /** Resting orders by price, then time. */
  readonly queues: Record<Side, Resting[]> = { buy: [], sell: [] };
  /** The resting quantity that is not reduce-only. */
  readonly offered: Record<Side, Decimal> = { buy: Decimal.ZERO, sell: Decimal.ZERO };
  readonly settlements: FundingSettlement[] = [];
  prices: Readonly<Record<TriggerSource, Decimal>>;
  settings: EngineSettings;
  realized: Decimal = Decimal.ZERO;
  fundingRate: Decimal = FIRST_FUNDING_RATE;
  /** No waiting trigger expires before this. */
  nextLapse: number = Infinity;

  constructor(world: World, market: EngineMarket) {
    const price = market.firstPrice;
    this.market = market;
    this.wallet = world.wallet(market.settle);
    this.book = new OutsideBook(market);
    this.tape = new Tape(market.listedAt, price);
    this.prices = { last: price, mark: price, index: price };
    this.settings = { ...world.settings, leverage: Decimal.min(world.settings.leverage, market.maxLeverage) };
  }
}

const byTime = ({ time }: { readonly time: number }): number => time;

export const byCreation = ({ createdAt }: OrderState): number => createdAt;

export class World {
  readonly random: Random;
  readonly markets: EngineMarket[] = [];
  readonly desks: Map<string, Desk> = new Map();
  readonly wallets: Map<string, Wallet> = new Map();
  readonly open: Set<OrderState> = new Set();
  readonly byId: Map<string, OrderState> = new Map();
  readonly byClientId: Map<string, OrderState[]> = new Map();
  readonly fillsByOrder: Map<string, EngineFill[]> = new Map();
  readonly closesByOrder: Map<string, EngineClosedPnl> = new Map();
  /** The unrounded value of each partly filled order, from which its average price is worked out. */
  readonly exactValues: Map<OrderState, Decimal> = new Map();
  /** By the id of a trigger order: the last price when it was placed. */
  readonly lastAtPlacing: Map<string, Decimal> = new Map();
  readonly orders: Timeline<OrderState> = new Timeline(byCreation);
  readonly triggers: Timeline<OrderState> = new Timeline(byCreation);
  readonly fills: Timeline<EngineFill> = new Timeline<EngineFill>(byTime);
  readonly payments: Timeline<EngineFundingPayment> = new Timeline<EngineFundingPayment>(byTime);
  readonly closes: Timeline<EngineClosedPnl> = new Timeline<EngineClosedPnl>(byTime);
  readonly closedLegs: Timeline<EngineClosedPnl> = new Timeline<EngineClosedPnl>(byTime);
  readonly ledger: Timeline<EngineLedgerEntry> = new Timeline<EngineLedgerEntry>(byTime);
  /** What listeners have not been told yet. */
  readonly events: EngineEvent[] = [];
  readonly changedLegs: Set<Leg> = new Set();
  readonly changedWallets: Set<Wallet> = new Set();
  readonly changedBooks: Set<Desk> = new Set();
  /** What a new market starts with. */
  settings: EngineSettings;
  clockOffset: number;
  readonly #clock: () => number;
  #orderId: bigint;
  #rowId = 1_000_000;

  constructor({ seed = 1, clock = () => Date.now(), startTime, marginMode, positionMode }: EngineOptions) {
    if (!Number.isInteger(seed)) refuse("bad_value", `seed must be a whole number, not ${seed}.`);
    if (!Number.isInteger(startTime ?? 0)) refuse("bad_value", "startTime must be epoch milliseconds.");
    this.random = seeded(seed);
    this.#clock = clock;
    this.clockOffset = startTime === undefined ? 0 : startTime - clock();
    // Nineteen digits, so that a client which reads an id as a float is caught.
    this.#orderId = 8_389_766_000_000_000_000n + BigInt(Math.floor(this.random() * 1e9)) * 1000n;
    this.settings = {
      leverage: Decimal.from(10),
      marginMode: oneOf(marginMode ?? "cross", ["cross", "isolated"], "marginMode"),
      positionMode: oneOf(positionMode ?? "one_way", ["one_way", "hedge"], "positionMode"),
    };
  }

  now(): number {
    return Math.floor(this.#clock() + this.clockOffset);
  }

  nextOrderId(): string {
    return String(++this.#orderId);
  }

  nextRowId(): string {
    return String(++this.#rowId);
  }

  list(market: EngineMarket): void {
    if (this.desks.has(market.symbol)) refuse("bad_value", `${market.symbol} is listed already.`);
    if (!Number.isInteger(market.listedAt)) refuse("bad_value", "listedAt must be epoch milliseconds.");
    if (market.listedAt > this.now())
      refuse("bad_value", "listedAt is in the future. Use phase for a contract that is yet to open.");
    this.desks.set(market.symbol, new Desk(this, market));
    this.markets.push(market);
  }

  desk(symbol: string): Desk {
    return this.desks.get(symbol) ?? refuse("unknown_symbol", `The simulator has no market ${symbol}.`);
  }

  /** One desk, or all of them. */
  desksOf(symbol: string | undefined): Desk[] {
    return symbol === undefined ? [...this.desks.values()] : [this.desk(symbol)];
  }

  wallet(currency: string): Wallet {
    const wallet = this.wallets.get(currency) ?? new Wallet(currency);
    this.wallets.set(currency, wallet);
    return wallet;
  }
}

/** The leg that an order on this side adds to. */
export function legOpenedBy(side: Side): PositionSide {
  return side === "buy" ? "long" : "short";
}

/** The leg that an order on this side can close. */
export function legClosedBy(side: Side): PositionSide {
  return side === "buy" ? "short" : "long";
}

export function closingSide(leg: PositionSide): Side {
  return leg === "long" ? "sell" : "buy";
}

export function legsOf({ legs }: Desk): Leg[] {
  return [legs.long, legs.short].filter((leg) => leg !== undefined);
}

export function remaining({ quantity, filled }: Pick<EngineOrder, "quantity" | "filled">): Decimal {
  return filled.isZero() ? quantity : quantity.sub(filled);
}

/** Adds a value to the list under a key. */
export function append<A>(lists: Map<string, A[]>, key: string, value: A): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}
