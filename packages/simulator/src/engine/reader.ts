import type {
  Candle,
  Decimal,
  FundingRate,
  Interval,
  OrderBook,
  OrderRef,
  TriggerSource,
} from "@perpkit/core";
import type { CandleRange, Query } from "./inputs.js";
import { closedPnlOf } from "./legs.js";
import { balanceOf, positionOf } from "./margin.js";
import type { EngineMarket } from "./market.js";
import { bookOf } from "./matching.js";
import { findOrder } from "./orders.js";
import { tickerOf } from "./prices.js";
import type {
  EngineBalance,
  EngineClosedPnl,
  EngineFill,
  EngineFundingPayment,
  EngineLedgerEntry,
  EngineOrder,
  EnginePosition,
  EngineSettings,
  EngineTicker,
  EngineTrade,
  EngineUsage,
  FundingSettlement,
} from "./rows.js";
import { usageOf } from "./settings.js";
import { byCreation, legsOf, type World } from "./state.js";
import { select } from "./timeline.js";

const copy = <A extends object>(row: A): A => ({ ...row });

/** The half of the engine that changes nothing. What it returns does not change afterwards. */
export class EngineReader {
  readonly #world: World;

  constructor(world: World) {
    this.#world = world;
  }

  /** The engine's time, in epoch milliseconds. */
  now(): number {
    return this.#world.now();
  }

  /** Every market, in the order listed. The list follows `addMarket` and `changeMarket`, and keeps delisted markets. */
  markets(): readonly EngineMarket[] {
    return this.#world.markets;
  }

  /** A market by its symbol. An unknown one is refused. */
  market(symbol: string): EngineMarket {
    return this.#world.desk(symbol).market;
  }

  /** The last price, or the mark or index price. */
  price(symbol: string, source: TriggerSource = "last"): Decimal {
    return this.#world.desk(symbol).prices[source];
  }

  /** A market's prices, and its range and volume over 24 hours. */
  ticker(symbol: string): EngineTicker {
    return tickerOf(this.#world, this.#world.desk(symbol));
  }

  /** The outside book with the account's resting orders in it. */
  orderBook(symbol: string, depth: number = Infinity): OrderBook {
    return bookOf(this.#world, this.#world.desk(symbol), depth);
  }

  /** The latest public trades, 1000 at most, oldest first. */
  trades(symbol: string, limit: number = Infinity): EngineTrade[] {
    return this.#world.desk(symbol).tape.trades(limit);
  }

  /** Candles without gaps, oldest first, from the time the market was listed. */
  candles(symbol: string, interval: Interval, range: CandleRange = {}): Candle[] {
    return this.#world.desk(symbol).tape.candles(interval, range, this.now());
  }

  /** The rate that longs will pay shorts at the next settlement, and when that is. */
  fundingRate(symbol: string): FundingRate & {
    /** The next settlement, in epoch milliseconds. */
    readonly nextTime: number;
    /** Milliseconds between settlements. */
    readonly intervalMs: number;
  } {
    const { fundingRate: rate, market } = this.#world.desk(symbol);
    const intervalMs = market.fundingIntervalMs;
    const nextTime = (Math.floor(this.now() / intervalMs) + 1) * intervalMs;
    return { symbol, rate, nextTime, intervalMs, raw: undefined };
  }

  /** The rates that `settleFunding` has applied, oldest first. */
  fundingHistory(symbol: string): FundingSettlement[] {
    return [...this.#world.desk(symbol).settlements];
  }

  /** A market's settings, or without a symbol those last made for the whole account. */
  settings(symbol?: string): EngineSettings {
    return symbol === undefined ? this.#world.settings : this.#world.desk(symbol).settings;
  }

  /** Counts the open orders and legs of one market, or of all. */
  usage(symbol?: string): EngineUsage {
    return usageOf(this.#world.desksOf(symbol));
  }

  /** Finds an order by id, or else the newest with a client id. The symbol may be left out. */
  order(ref: Partial<OrderRef>, where?: (order: EngineOrder) => boolean): EngineOrder | undefined {
    const order = findOrder(this.#world, ref, where);
    return order && copy(order);
  }

  /** Whether an order has been accepted and has not reached the book yet. */
  isArriving(id: string): boolean {
    const order = this.#world.byId.get(id);
    return order !== undefined && this.#world.desk(order.symbol).arriving.has(order);
  }

  /** Orders of any status, by the time of their creation. */
  orders(query: Query<EngineOrder> = {}): EngineOrder[] {
    return this.#world.orders.select(this.#known(query)).map(copy);
  }

  /** Those of `orders` that were placed with a trigger. */
  triggerOrders(query: Query<EngineOrder> = {}): EngineOrder[] {
    return this.#world.triggers.select(this.#known(query)).map(copy);
  }

  /** The orders that have not ended, with trigger orders and positions' stops among them. */
  openOrders(query: Query<EngineOrder> = {}): EngineOrder[] {
    const { open } = query.symbol === undefined ? this.#world : this.#world.desk(query.symbol);
    return select([...open], query, byCreation).map(copy);
  }

  /** The account's executions, by default oldest first. */
  fills(
    query: Query<EngineFill> & {
      /** Keeps the fills of one order. */
      readonly orderId?: string | undefined;
    } = {},
  ): EngineFill[] {
    if (query.orderId === undefined) return this.#world.fills.select(this.#known(query));
    return select(this.#world.fillsByOrder.get(query.orderId) ?? [], query, ({ time }) => time);
  }

  /** Open legs, by symbol and with the long first. */
  positions(symbol?: string): EnginePosition[] {
    if (symbol !== undefined) return legsOf(this.#world.desk(symbol)).map(positionOf);
    const positions = [...this.#world.wallets.values()].flatMap(({ legs }) => [...legs].map(positionOf));
    return positions.sort((a, b) => (`${a.symbol} ${a.side}` < `${b.symbol} ${b.side}` ? -1 : 1));
  }

  /** The open legs that settle in a currency. */
  positionsIn(currency: string): EnginePosition[] {
    return [...this.#world.wallet(currency.toUpperCase()).legs].map(positionOf);
  }

  /** What the account holds, in currency order. Currencies in which it holds nothing are left out. */
  balances(): EngineBalance[] {
    const held = [...this.#world.wallets.values()].filter(
      ({ total, legs }) => !total.isZero() || legs.size > 0,
    );
    return held.map(balanceOf).sort((a, b) => (a.currency < b.currency ? -1 : 1));
  }

  /** What the account holds in one currency, even if that is nothing. */
  balance(currency: string): EngineBalance {
    return balanceOf(this.#world.wallet(currency.toUpperCase()));
  }

  /** All of a market's results so far, after fees and funding, in its settle currency. */
  realizedPnl(symbol: string): Decimal {
    return this.#world.desk(symbol).realized;
  }

  /** The funding that positions have paid or received, by default oldest first. */
  fundingPayments(query: Query<EngineFundingPayment> = {}): EngineFundingPayment[] {
    return this.#world.payments.select(this.#known(query));
  }

  /** Realized profit, with a row for each closing order. */
  closedPnl(query: Query<EngineClosedPnl> = {}): EngineClosedPnl[] {
    return this.#world.closes.select(this.#known(query)).map(closedPnlOf);
  }

  /** Realized profit, with a row for each position that has been closed in full. */
  closedPositions(query: Query<EngineClosedPnl> = {}): EngineClosedPnl[] {
    return this.#world.closedLegs.select(this.#known(query)).map(closedPnlOf);
  }

  /** Every change to a balance since the opening balances. */
  ledger(query: Query<EngineLedgerEntry> = {}): EngineLedgerEntry[] {
    return this.#world.ledger.select(this.#known(query));
  }

  /** Refuses a misspelt symbol, which would otherwise look like an empty history. */
  #known<A>(query: Query<A>): Query<A> {
    if (query.symbol !== undefined) this.#world.desk(query.symbol);
    return query;
  }
}
