import {
  Decimal,
  type DecimalInput,
  type MarginMode,
  type OrderRef,
  type PositionMode,
  type PositionSide,
  type Stops,
} from "@perpkit/core";
import { announceAdvance } from "./advances.js";
import { acceptOrder, enterOrder } from "./arrivals.js";
import { payFunding, transfer } from "./cash.js";
import { FundingSchedule, fundingSchedules } from "./funding-schedule.js";
import { innards } from "./innards.js";
import type {
  BookInput,
  EngineMarketChanges,
  EngineMarketSpec,
  EngineOptions,
  EngineOrderChanges,
  EngineOrderRequest,
  OutsideOrder,
  PriceOptions,
  StopOptions,
} from "./inputs.js";
import { liquidate } from "./liquidation.js";
import { changeMarket, delistMarket } from "./listing.js";
import { chooseLeg } from "./margin.js";
import { EngineMarket } from "./market.js";
import { createWorld } from "./opening.js";
import { amendOrder, cancelOrder, lapseTriggers, placeOrder, placeStops } from "./orders.js";
import { setBook, setPrice, step, trade } from "./prices.js";
import { Publisher } from "./publisher.js";
import { EngineReader } from "./reader.js";
import { oneOf, refuse } from "./refusal.js";
import type { EngineEvent, EngineLedgerEntry, EngineOrder } from "./rows.js";
import { adjustMargin, setLeverage, setMarginMode, setPositionMode } from "./settings.js";
import type { World } from "./state.js";
import { setStops } from "./stops.js";

/**
 * One account and the markets it trades in, in unified units. Calls are synchronous. A refused call changes
 * nothing and throws an ExchangeError whose `code` is an `EngineRefusal`.
 *
 * @example
 * ```ts
 * import { connect } from "perpkit";
 *
 * const exchange = await connect({ venue: "paper" });
 * await exchange.moveToPosition("BTC/USDT:USDT", "0.1");
 * exchange.native.engine.setPrice("BTC/USDT:USDT", 61_000);
 * console.log(String(exchange.native.engine.balance("USDT").unrealizedPnl));
 * await exchange.close();
 * ```
 */
export class Engine extends EngineReader {
  readonly #world: World;
  readonly #publisher: Publisher;
  readonly #funding: FundingSchedule | undefined;

  constructor(options: EngineOptions = {}) {
    const world = createWorld(options);
    super(world);
    this.#world = world;
    this.#publisher = new Publisher(world);
    innards.set(this, { world, publish: () => this.#publisher.publish() });
    if (oneOf(options.scheduledFunding ?? false, [true, false], "scheduledFunding")) {
      this.#funding = new FundingSchedule(world, () => this.#publisher.publish());
      fundingSchedules.set(this, this.#funding);
    }
  }

  /** Calls a listener with every event from now on. Returns the function that stops this. */
  subscribe(listener: (event: EngineEvent) => void): () => void {
    return this.#publisher.subscribe(listener);
  }

  /** Lists a new market, and returns it. */
  addMarket(spec: EngineMarketSpec): EngineMarket {
    this.#funding?.catchUp();
    const market = new EngineMarket(spec, this.now());
    this.#world.list(market);
    return market;
  }

  /**
   * Changes a market's grid or limits, pauses or resumes it, or moves it to another phase of its launch. Orders and
   * positions stay as they are. Returns the new market; the old object does not change.
   */
  changeMarket(symbol: string, changes: EngineMarketChanges): EngineMarket {
    return this.#act((world) => changeMarket(world, world.desk(symbol), changes));
  }

  /** Cancels a market's orders, settles its positions at the mark price and closes it for good. Its history stays. */
  delistMarket(symbol: string): void {
    this.#act((world) => {
      const desk = world.desk(symbol);
      delistMarket(world, desk);
      desk.tape.end(desk.market.delistedAt ?? world.now());
    });
  }

  /** Moves the clock forward by some milliseconds. Prices stay, and funding is paid only with `scheduledFunding`. */
  advance(ms: number): void {
    if (!Number.isInteger(ms) || ms < 0)
      refuse("bad_value", `advance takes whole milliseconds from 0, not ${ms}.`);
    // It stops at each payment, so that listeners hear of that at its time.
    for (let leftMs = ms; leftMs > 0; ) {
      const stepMs = Math.min(leftMs, this.#funding?.leftMs() ?? leftMs);
      this.#world.clockOffset += stepMs;
      leftMs -= stepMs;
      this.#funding?.catchUp();
    }
    announceAdvance(this);
  }

  /** Moves the prices and rebuilds the outside book, then fills crossed orders, liquidates and fires triggers. */
  setPrice(symbol: string, price: DecimalInput, options: PriceOptions = {}): void {
    this.#act((world) => setPrice(world, world.desk(symbol), price, options));
  }

  /** One seeded random move of up to 0.1%, in one market or in each. */
  step(symbol?: string): void {
    for (const desk of this.#world.desksOf(symbol)) this.#act((world) => step(world, desk));
  }

  /** Replaces the outside book until the next price move. Levels that cross resting orders fill them. */
  setBook(symbol: string, book: BookInput): void {
    this.#act((world) => setBook(world, world.desk(symbol), book));
  }

  /** Someone else's order fills the account's resting orders. The outside book and the prices stay. */
  trade(symbol: string, order: OutsideOrder): void {
    this.#act((world) => trade(world, world.desk(symbol), order));
  }

  /** Sets the fraction of position value that longs will pay shorts. */
  setFundingRate(symbol: string, rate: DecimalInput): void {
    this.#funding?.catchUp();
    this.#world.desk(symbol).fundingRate = Decimal.from(rate);
  }

  /** Pays funding now, at the market's rate unless another is given. */
  settleFunding(symbol: string, rate?: DecimalInput): void {
    const desk = this.#world.desk(symbol);
    this.#act((world) => {
      payFunding(world, desk, Decimal.from(rate ?? desk.fundingRate));
      liquidate(world, desk);
    });
  }

  /** Adds an amount to a balance, and returns the ledger's entry. */
  deposit(currency: string, amount: DecimalInput): EngineLedgerEntry {
    return this.#act((world) => transfer(world, "deposit", currency, amount));
  }

  /** Takes an amount from a balance, and returns the ledger's entry. */
  withdraw(currency: string, amount: DecimalInput): EngineLedgerEntry {
    return this.#act((world) => transfer(world, "withdrawal", currency, amount));
  }

  /** Places an order, and returns it as it stands after matching. */
  placeOrder(request: EngineOrderRequest): EngineOrder {
    return this.#act((world) => ({ ...placeOrder(world, request) }));
  }

  /** The first half of `placeOrder`: the order is checked, is open and holds its funds, but cannot trade yet. */
  acceptOrder(request: EngineOrderRequest): EngineOrder {
    return this.#act((world) => ({ ...acceptOrder(world, request) }));
  }

  /** The second half: an accepted order reaches the book, or is `rejected` if the account no longer allows it. */
  enterOrder(id: string): void {
    this.#act((world) => enterOrder(world, id));
  }

  /** Places stops of a fixed quantity: all of them, or none if one is refused. */
  placeStops(
    requests: readonly (EngineOrderRequest & {
      /** Which kind of stop each order is. */
      readonly positionStop: "take_profit" | "stop_loss";
    })[],
  ): EngineOrder[] {
    return this.#act((world) => placeStops(world, requests).map((order) => ({ ...order })));
  }

  /**
   * Changes an open order. A new price or a larger quantity loses the place in the queue, and may trade at
   * once.
   */
  amendOrder(ref: OrderRef, changes: EngineOrderChanges): EngineOrder {
    return this.#act((world) => ({ ...amendOrder(world, ref, changes) }));
  }

  /** Cancels an open order, and returns it as it ended. */
  cancelOrder(ref: OrderRef): EngineOrder {
    return this.#act((world) => ({ ...cancelOrder(world, ref) }));
  }

  /** Cancels orders in turn and returns them. It stops at the first that is refused. */
  cancelOrders(refs: readonly OrderRef[]): EngineOrder[] {
    return this.#act((world) => refs.map((ref) => ({ ...cancelOrder(world, ref) })));
  }

  /** Cancels the triggers whose `expiresAt` has passed. A price move does so too, in its own market. */
  lapseTriggers(): void {
    this.#act((world) => {
      for (const desk of world.desks.values()) lapseTriggers(world, desk);
    });
  }

  /** Sets a market's leverage: 10 means margin of a tenth of a position's value. */
  setLeverage(symbol: string, leverage: DecimalInput): void {
    this.#act((world) => setLeverage(world, world.desk(symbol), leverage));
  }

  /** Chooses cross or isolated margin, for one market or for all. */
  setMarginMode(mode: MarginMode, symbol?: string): void {
    this.#act((world) => setMarginMode(world, mode, symbol));
  }

  /**
   * Chooses one-way or hedge mode, for one market or for all. A market with orders or positions cannot
   * change.
   */
  setPositionMode(mode: PositionMode, symbol?: string): void {
    setPositionMode(this.#world, mode, symbol);
  }

  /** Adds settle currency to an isolated position's margin, or takes it away if negative. */
  adjustMargin(symbol: string, amount: DecimalInput, side?: PositionSide): void {
    this.#act((world) => adjustMargin(world, chooseLeg(world.desk(symbol), side), amount));
  }

  /** Sets or removes the stops that close a whole position. */
  setStops(symbol: string, stops: Stops, options: StopOptions = {}): void {
    this.#act((world) => setStops(world, world.desk(symbol), stops, options));
  }

  #act<A>(change: (world: World) => A): A {
    this.#funding?.catchUp();
    try {
      return change(this.#world);
    } finally {
      this.#publisher.publish();
    }
  }
}
