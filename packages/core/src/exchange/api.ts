import type { TaskEither } from "fp-ts/lib/TaskEither.js";
import type { CallOptions } from "../contract/call.js";
import type { Decimal, DecimalInput } from "../decimal.js";
import type { ExchangeError } from "../errors.js";
import type { Account, ClosedPnl, FundingPayment, LedgerEntry, Wallet } from "../model/account.js";
import type { Capabilities } from "../model/capabilities.js";
import type { FeeRates, LeverageTier } from "../model/costs.js";
import type { Market } from "../model/market.js";
import type {
  Candle,
  FundingRate,
  Interval,
  OrderBook,
  PastFundingRate,
  Ticker,
  Trade,
} from "../model/market-data.js";
import type { Fill, Order, OrderChanges, OrderRef, OrderRequest } from "../model/order.js";
import type { MarginMode, Position, PositionMode, PositionSide, Stops } from "../model/position.js";

/** Narrows a call to one symbol. Without it, the call covers the account. */
export interface SymbolOptions extends CallOptions {
  readonly symbol?: string | undefined;
}

export interface BookOptions extends CallOptions {
  /** The most levels on each side. Defaults to 25. */
  readonly depth?: number | undefined;
}

/** A span of time in epoch milliseconds. */
export interface RangeOptions extends CallOptions {
  /** The first moment included. */
  readonly since?: number | undefined;
  /** The first moment left out. Defaults to now. */
  readonly until?: number | undefined;
  /** Keeps the first rows if `since` is given, and otherwise the last. */
  readonly limit?: number | undefined;
}

/** Without `since`, history covers what the venue keeps of the 7 days before `until`. */
export interface HistoryOptions extends RangeOptions, SymbolOptions {
  /** Takes what is left of a range that reaches back beyond `capabilities.retention`, which otherwise fails. */
  readonly partial?: boolean | undefined;
}

/** Without `since`, `limit` defaults to 100. */
export interface CandleOptions extends RangeOptions {
  readonly interval: Interval;
}

export interface WatchCandleOptions extends CallOptions {
  readonly interval: Interval;
  /** Gives each candle exactly once, when it is final, and in order. */
  readonly closed?: boolean | undefined;
  /** With `closed`: starts with the past candles that open at or after this time, in epoch milliseconds. */
  readonly since?: number | undefined;
}

/** Chooses the leg when a symbol has both a long and a short. */
export interface LegOptions extends CallOptions {
  readonly side?: PositionSide | undefined;
}

/** What became of one request in `placeOrders`. */
export type PlaceResult =
  { readonly ok: true; readonly order: Order } | { readonly ok: false; readonly error: ExchangeError };

/** The request-and-reply calls. Each rejects with an ExchangeError, and each list is whole and oldest first. */
export interface ExchangeCalls {
  /** Fetches the market list again. */
  reloadMarkets(options?: CallOptions): Promise<readonly Market[]>;

  getTicker(symbol: string, options?: CallOptions): Promise<Ticker>;
  /** The tickers of all active markets, by symbol, in as few requests as the venue allows. */
  getTickers(options?: CallOptions): Promise<Ticker[]>;
  getOrderBook(symbol: string, options?: BookOptions): Promise<OrderBook>;
  /** The latest public trades: 100 unless `limit` says otherwise, and 1000 at most. */
  getTrades(
    symbol: string,
    options?: CallOptions & { readonly limit?: number | undefined },
  ): Promise<Trade[]>;
  /** Candles that open within the range. The last may still be forming. */
  getCandles(symbol: string, options: CandleOptions): Promise<Candle[]>;
  getFundingRate(symbol: string, options?: CallOptions): Promise<FundingRate>;
  /** The coming rates of all active perpetuals, by symbol, in as few requests as the venue allows. */
  getFundingRates(options?: CallOptions): Promise<FundingRate[]>;
  /** Settled rates. Without `since`: the latest `limit` of them, or else those of the 7 days before `until`. */
  getFundingHistory(
    symbol: string,
    options?: RangeOptions & Pick<HistoryOptions, "partial">,
  ): Promise<PastFundingRate[]>;
  getFeeRates(symbol: string, options?: CallOptions): Promise<FeeRates>;
  /** From the smallest positions to the largest. */
  getLeverageTiers(symbol: string, options?: CallOptions): Promise<LeverageTier[]>;

  /** Places an order and returns it as `pending`, or in its true state if it had to be looked up. */
  placeOrder(request: OrderRequest, options?: CallOptions): Promise<Order>;
  /** Places many orders, with a result for each in the order given. */
  placeOrders(requests: readonly OrderRequest[], options?: CallOptions): Promise<PlaceResult[]>;
  /** Changes an open order and returns it as `pending`. Passing an Order saves a lookup. */
  amendOrder(ref: OrderRef, changes: OrderChanges, options?: CallOptions): Promise<Order>;
  /** Resolves once the venue has accepted the cancel. `waitForOrder` then tells how much had filled. */
  cancelOrder(ref: OrderRef, options?: CallOptions): Promise<void>;
  /** Cancels ordinary and trigger orders, unsent ones too, and resolves once they have ended. Positions' stops stay. */
  cancelAllOrders(options?: SymbolOptions): Promise<void>;
  getOrder(ref: OrderRef, options?: CallOptions): Promise<Order>;
  /** Waits until an order is final, through any outage, for as long as it takes or `timeoutMs`. */
  waitForOrder(
    ref: OrderRef,
    options?: CallOptions & { readonly timeoutMs?: number | undefined },
  ): Promise<Order>;
  /** Includes trigger orders and positions' own stops. */
  getOpenOrders(options?: SymbolOptions): Promise<Order[]>;

  /** Open legs, by symbol and with the long first. */
  getPositions(options?: SymbolOptions): Promise<Position[]>;
  /** Long minus short, in the market's quantity unit. */
  getNetPosition(symbol: string, options?: CallOptions): Promise<Decimal>;
  /** Reaches a signed net position with market orders, closing before it opens. Returns those orders. */
  moveToPosition(symbol: string, target: DecimalInput, options?: CallOptions): Promise<Order[]>;
  setLeverage(symbol: string, leverage: DecimalInput, options?: CallOptions): Promise<void>;
  /** Give `symbol` exactly when `capabilities.marginMode` is `symbol`. */
  setMarginMode(mode: MarginMode, options?: SymbolOptions): Promise<void>;
  /** Give `symbol` exactly when `capabilities.positionMode` is `symbol`. */
  setPositionMode(mode: PositionMode, options?: SymbolOptions): Promise<void>;
  /** Adds settle currency to an isolated position's margin, or takes it away if negative. */
  adjustMargin(symbol: string, amount: DecimalInput, options?: LegOptions): Promise<void>;
  /** Sets or removes an open position's take-profit, stop-loss and trailing stop. */
  setStops(symbol: string, stops: Stops, options?: LegOptions): Promise<void>;

  getAccount(options?: CallOptions): Promise<Account>;
  /** Finished orders that were created within the range. */
  getOrderHistory(options?: HistoryOptions): Promise<Order[]>;
  getFills(options?: HistoryOptions): Promise<Fill[]>;
  getFundingPayments(options?: HistoryOptions): Promise<FundingPayment[]>;
  getClosedPnl(options?: HistoryOptions): Promise<ClosedPnl[]>;
  getLedger(options?: HistoryOptions & { readonly wallet?: Wallet | undefined }): Promise<LedgerEntry[]>;

  /** Waits so many milliseconds of the venue's time, which in a backtest is history's. */
  sleep(ms: number, options?: CallOptions): Promise<void>;
  /** Refuses, for the life of this Exchange, every order that is not reduce-only, and cancels those open. */
  halt(options?: CallOptions): Promise<void>;
  /** Ends every stream and call and frees every socket. It cancels no orders. */
  close(): Promise<void>;
}

/** A stream subscribes when it is created. `break`, `return()`, its signal and `close()` each end it. */
export interface Stream<A> extends AsyncIterable<A> {
  next(): Promise<IteratorResult<A, undefined>>;
  return(): Promise<IteratorResult<A, undefined>>;
}

/** The streams. A failure, bad input included, is thrown by the read that reaches it. */
export interface ExchangeStreams {
  /** A slow reader gets the latest book. */
  watchOrderBook(symbol: string, options?: BookOptions): Stream<OrderBook>;
  /** A slow reader gets the latest ticker. */
  watchTicker(symbol: string, options?: CallOptions): Stream<Ticker>;
  watchTrades(symbol: string, options?: CallOptions): Stream<Trade>;
  /** The forming candle each time it changes or, with `closed`, each final candle once. */
  watchCandles(symbol: string, options: WatchCandleOptions): Stream<Candle>;
  /** The orders open now, then every change. An order's status never goes backwards. */
  watchOrders(options?: SymbolOptions): Stream<Order>;
  /** Each fill once, from now or from `since` in epoch milliseconds. */
  watchFills(options?: SymbolOptions & { readonly since?: number | undefined }): Stream<Fill>;
  /** All open legs, now and after each change. A slow reader gets the latest. */
  watchPositions(options?: SymbolOptions): Stream<Position[]>;
  /** The account, now and after each change. A slow reader gets the latest. */
  watchAccount(options?: CallOptions): Stream<Account>;
}

/** The request-and-reply calls as lazy fp-ts tasks. */
export type FpCalls = {
  readonly [K in keyof ExchangeCalls]: (
    ...args: Parameters<ExchangeCalls[K]>
  ) => TaskEither<ExchangeError, Awaited<ReturnType<ExchangeCalls[K]>>>;
};

/** One account on one venue. */
export interface Exchange<Native = unknown> extends ExchangeCalls, ExchangeStreams {
  readonly venue: string;
  readonly capabilities: Capabilities;
  readonly markets: readonly Market[];
  /** Finds a market by symbol or by the venue's id, in any letter case, or throws `invalid_request`. */
  market(symbol: string): Market;
  /** The venue's time in epoch milliseconds, which in a backtest is history's. */
  now(): number;
  readonly fp: FpCalls;
  /** The venue's own endpoints, in the venue's own units. */
  readonly native: Native;
}
