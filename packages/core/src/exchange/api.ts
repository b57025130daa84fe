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
  /** One market, by its symbol or the venue's id. */
  readonly symbol?: string | undefined;
}

/** How much of an order book to read. */
export interface BookOptions extends CallOptions {
  /** The most levels on each side. Defaults to 25. */
  readonly depth?: number | undefined;
}

/** A span of time in epoch milliseconds. */
export interface RangeOptions extends CallOptions {
  /** The first moment included, in epoch milliseconds. */
  readonly since?: number | undefined;
  /** The first moment left out, in epoch milliseconds. Defaults to now. */
  readonly until?: number | undefined;
  /** The most rows to give: the first if `since` is given, and otherwise the last. */
  readonly limit?: number | undefined;
}

/** Without `since`, history covers what the venue keeps of the 7 days before `until`. */
export interface HistoryOptions extends RangeOptions, SymbolOptions {
  /** Takes what is left of a range that reaches back beyond `capabilities.retention`, which otherwise fails. */
  readonly partial?: boolean | undefined;
}

/** Which candles to read. Without `since`, `limit` defaults to 100. */
export interface CandleOptions extends RangeOptions {
  /** The length of each candle. It must be among `capabilities.candleIntervals`. */
  readonly interval: Interval;
}

/** Which candles to stream. */
export interface WatchCandleOptions extends CallOptions {
  /** The length of each candle. It must be among `capabilities.candleIntervals`. */
  readonly interval: Interval;
  /** Gives each candle exactly once, when it is final, and in order. */
  readonly closed?: boolean | undefined;
  /** With `closed`: starts with the past candles that open at or after this time, in epoch milliseconds. */
  readonly since?: number | undefined;
}

/** Chooses the leg when a symbol has both a long and a short. */
export interface LegOptions extends CallOptions {
  /** The leg to act on. It is needed only when both are open. */
  readonly side?: PositionSide | undefined;
}

/** What became of one request in `placeOrders`. */
export type PlaceResult =
  | {
      /** The venue has acknowledged this order. */
      readonly ok: true;
      /** The order, as `placeOrder` would have returned it. */
      readonly order: Order;
    }
  | {
      /** This request failed, whatever became of the others. */
      readonly ok: false;
      /** Why it failed. If its kind is `outcome_unknown`, the order may exist. */
      readonly error: ExchangeError;
    };

/** The request-and-reply calls. Each rejects with an ExchangeError, and each list is whole and oldest first. */
export interface ExchangeCalls {
  /**
   * Fetches the market list again, and returns it. It is also read every hour, and when a call names an
   * unknown symbol.
   */
  reloadMarkets(options?: CallOptions): Promise<readonly Market[]>;

  /**
   * A market's current prices, and its range and volume over 24 hours.
   *
   * @example
   * ```ts
   * const { bid, ask } = await exchange.getTicker("BTC/USDT:USDT");
   * if (bid && ask) console.log(`The spread is ${ask.sub(bid)} USDT`);
   * ```
   */
  getTicker(symbol: string, options?: CallOptions): Promise<Ticker>;
  /** The tickers of all active markets, by symbol, in as few requests as the venue allows. */
  getTickers(options?: CallOptions): Promise<Ticker[]>;
  /**
   * The best levels of a market's book: 25 on each side unless `depth` says otherwise.
   *
   * @example
   * ```ts
   * const { bids } = await exchange.getOrderBook(symbol, { depth: 5 });
   * for (const { price, quantity } of bids) console.log(`${quantity} BTC at ${price}`);
   * ```
   */
  getOrderBook(symbol: string, options?: BookOptions): Promise<OrderBook>;
  /** The latest public trades: 100 unless `limit` says otherwise, and 1000 at most. */
  getTrades(
    symbol: string,
    options?: CallOptions & {
      /** How many trades: 100 by default, and 1000 at most. */
      readonly limit?: number | undefined;
    },
  ): Promise<Trade[]>;
  /**
   * Candles that open within the range, oldest first. The last may still be forming, as its `closed` tells.
   *
   * @example
   * ```ts
   * const since = exchange.now() - 24 * 3_600_000;
   * const candles = await exchange.getCandles(symbol, { interval: "1h", since });
   * const closes = candles.filter(({ closed }) => closed).map(({ close }) => close);
   * ```
   */
  getCandles(symbol: string, options: CandleOptions): Promise<Candle[]>;
  /** A perpetual's coming funding rate, and when it is due. Longs pay shorts when it is positive. */
  getFundingRate(symbol: string, options?: CallOptions): Promise<FundingRate>;
  /** The coming rates of all active perpetuals, by symbol, in as few requests as the venue allows. */
  getFundingRates(options?: CallOptions): Promise<FundingRate[]>;
  /**
   * A perpetual's settled funding rates. Without `since`: the latest `limit` of them, or else those of the 7
   * days before `until`.
   */
  getFundingHistory(
    symbol: string,
    options?: RangeOptions & Pick<HistoryOptions, "partial">,
  ): Promise<PastFundingRate[]>;
  /** What this account pays to trade in a market, as fractions of a fill's value. */
  getFeeRates(symbol: string, options?: CallOptions): Promise<FeeRates>;
  /**
   * How leverage and maintenance margin change with a position's value, from the smallest positions to the
   * largest.
   */
  getLeverageTiers(symbol: string, options?: CallOptions): Promise<LeverageTier[]>;

  /**
   * Places an order and returns it as `pending`, or in its true state if it had to be looked up. The quantity
   * is in base currency on a linear market and quote face value on an inverse one, never contracts. Nothing
   * is rounded: a price or quantity off the market's grid is refused.
   *
   * @example
   * ```ts
   * const order = await exchange.placeOrder({
   *   symbol: "BTC/USDT:USDT",
   *   side: "buy",
   *   type: "limit",
   *   quantity: "0.01", // BTC
   *   price: "59000",
   *   stopLoss: "57000",
   *   takeProfit: "63000",
   * });
   * console.log(order.id, order.status);
   * ```
   */
  placeOrder(request: OrderRequest, options?: CallOptions): Promise<Order>;
  /**
   * Places many orders, with a result for each in the order given. It uses the venue's batch call where there
   * is one.
   *
   * @example
   * ```ts
   * const results = await exchange.placeOrders([
   *   { symbol, side: "buy", type: "limit", quantity: "0.01", price: "59000" },
   *   { symbol, side: "sell", type: "limit", quantity: "0.01", price: "61000" },
   * ]);
   * for (const result of results) console.log(result.ok ? result.order.id : result.error.kind);
   * ```
   */
  placeOrders(requests: readonly OrderRequest[], options?: CallOptions): Promise<PlaceResult[]>;
  /**
   * Changes an open order and returns it as `pending`. Passing an Order saves a lookup. It needs
   * `capabilities.amend`.
   *
   * @example
   * ```ts
   * const order = await exchange.placeOrder({ symbol, side: "buy", type: "limit", quantity: 1, price: 59_000 });
   * await exchange.amendOrder(order, { price: 59_500 });
   * ```
   */
  amendOrder(ref: OrderRef, changes: OrderChanges, options?: CallOptions): Promise<Order>;
  /**
   * Cancels an order, and resolves once the venue has accepted that. `waitForOrder` then tells how much had
   * filled. An order that has already ended fails as `not_open`.
   *
   * @example
   * ```ts
   * const order = await exchange.placeOrder({ symbol, side: "buy", type: "limit", quantity: 1, price: 59_000 });
   * await exchange.cancelOrder(order);
   * const { filled } = await exchange.waitForOrder(order);
   * ```
   */
  cancelOrder(ref: OrderRef, options?: CallOptions): Promise<void>;
  /** Cancels ordinary and trigger orders, unsent ones too, and resolves once they have ended. Positions' stops stay. */
  cancelAllOrders(options?: SymbolOptions): Promise<void>;
  /**
   * An order's present state, whether it is open or has ended. Fails as `not_found` if the venue knows no
   * such order, or has forgotten it.
   */
  getOrder(ref: OrderRef, options?: CallOptions): Promise<Order>;
  /**
   * Waits until an order is final, through any outage, for as long as it takes or `timeoutMs`.
   *
   * @example
   * ```ts
   * const order = await exchange.placeOrder({ symbol, side: "buy", type: "market", quantity: "0.01" });
   * const { status, filled, averagePrice } = await exchange.waitForOrder(order, { timeoutMs: 10_000 });
   * console.log(`${status}: ${filled} BTC at ${averagePrice}`);
   * ```
   */
  waitForOrder(
    ref: OrderRef,
    options?: CallOptions & {
      /** Fails as `timeout` after so many milliseconds. The order is not canceled. */
      readonly timeoutMs?: number | undefined;
    },
  ): Promise<Order>;
  /** The orders that have not ended, with trigger orders and positions' own stops among them. */
  getOpenOrders(options?: SymbolOptions): Promise<Order[]>;

  /**
   * Open legs, by symbol and with the long first. A flat market has no row.
   *
   * @example
   * ```ts
   * for (const { symbol, side, quantity, unrealizedPnl } of await exchange.getPositions()) {
   *   console.log(`${symbol}: ${side} ${quantity}, with a profit of ${unrealizedPnl}`);
   * }
   * ```
   */
  getPositions(options?: SymbolOptions): Promise<Position[]>;
  /** Long minus short, in the market's quantity unit. It is zero when flat, and negative when short. */
  getNetPosition(symbol: string, options?: CallOptions): Promise<Decimal>;
  /**
   * Reaches a signed net position with market orders, closing before it opens. Returns those orders. The
   * target is in the market's quantity unit, and resting orders are not counted.
   *
   * @example
   * ```ts
   * await exchange.moveToPosition(symbol, "0.3"); // long 0.3 BTC
   * await exchange.moveToPosition(symbol, "-0.1"); // closes 0.3, then opens a short of 0.1
   * await exchange.moveToPosition(symbol, 0); // flat
   * ```
   */
  moveToPosition(symbol: string, target: DecimalInput, options?: CallOptions): Promise<Order[]>;
  /**
   * Sets a market's leverage: 10 means margin of a tenth of a position's value. Without
   * `capabilities.crossLeverage`, set isolated margin first.
   */
  setLeverage(symbol: string, leverage: DecimalInput, options?: CallOptions): Promise<void>;
  /** Chooses cross or isolated margin. Give `symbol` exactly when `capabilities.marginMode` is `symbol`. */
  setMarginMode(mode: MarginMode, options?: SymbolOptions): Promise<void>;
  /** Chooses one-way or hedge mode. Give `symbol` exactly when `capabilities.positionMode` is `symbol`. */
  setPositionMode(mode: PositionMode, options?: SymbolOptions): Promise<void>;
  /** Adds settle currency to an isolated position's margin, or takes it away if negative. */
  adjustMargin(symbol: string, amount: DecimalInput, options?: LegOptions): Promise<void>;
  /**
   * Sets or removes an open position's take-profit, stop-loss and trailing stop. Each closes the whole
   * position at market.
   *
   * @example
   * ```ts
   * await exchange.moveToPosition(symbol, "0.1");
   * await exchange.setStops(symbol, { stopLoss: "55000", takeProfit: "70000" });
   * await exchange.setStops(symbol, { takeProfit: null }); // the stop-loss stays
   * ```
   */
  setStops(symbol: string, stops: Stops, options?: LegOptions): Promise<void>;

  /**
   * The balance in each currency that the account holds.
   *
   * @example
   * ```ts
   * const { balances } = await exchange.getAccount();
   * const usdt = balances.find(({ currency }) => currency === "USDT");
   * console.log(`${usdt?.available} of ${usdt?.total} USDT is free`);
   * ```
   */
  getAccount(options?: CallOptions): Promise<Account>;
  /** Finished orders that were created within the range. */
  getOrderHistory(options?: HistoryOptions): Promise<Order[]>;
  /**
   * The account's executions within the range, by default the last 7 days.
   *
   * @example
   * ```ts
   * const fills = await exchange.getFills({ symbol, since: exchange.now() - 3_600_000 });
   * console.log(`Fees in the last hour: ${Decimal.sum(fills.map(({ fee }) => fee))} USDT`);
   * ```
   */
  getFills(options?: HistoryOptions): Promise<Fill[]>;
  /** The funding that positions paid or received within the range, by default the last 7 days. */
  getFundingPayments(options?: HistoryOptions): Promise<FundingPayment[]>;
  /** The profit that closes realized within the range, by default the last 7 days, after fees and funding. */
  getClosedPnl(options?: HistoryOptions): Promise<ClosedPnl[]>;
  /** Every change to a balance within the range, by default the last 7 days. */
  getLedger(
    options?: HistoryOptions & {
      /** Keeps the entries of one wallet. By default both are read. */
      readonly wallet?: Wallet | undefined;
    },
  ): Promise<LedgerEntry[]>;

  /**
   * Waits so many milliseconds of the venue's time, which in a backtest is history's. Use it in place of
   * `setTimeout`. It fails as `aborted` on its signal or on `close()`.
   */
  sleep(ms: number, options?: CallOptions): Promise<void>;
  /** Refuses, for the life of this Exchange, every order that is not reduce-only, and cancels those open. */
  halt(options?: CallOptions): Promise<void>;
  /** Ends every stream and call and frees every socket. It cancels no orders. */
  close(): Promise<void>;
}

/** A stream subscribes when it is created. `break`, `return()`, its signal and `close()` each end it. */
export interface Stream<A> extends AsyncIterable<A> {
  /** Waits for the next value, or for `done` once the stream has ended. It rejects if the stream has failed. */
  next(): Promise<IteratorResult<A, undefined>>;
  /** Ends the stream and its subscription, as `break` does. */
  return(): Promise<IteratorResult<A, undefined>>;
}

/** The streams. A failure, bad input included, is thrown by the read that reaches it. */
export interface ExchangeStreams {
  /**
   * The whole book, to `depth` levels, after each change. A slow reader gets the latest book.
   *
   * @example
   * ```ts
   * for await (const { bids, asks } of exchange.watchOrderBook(symbol, { depth: 1 })) {
   *   console.log(`${bids[0]?.price} / ${asks[0]?.price}`);
   *   break; // ends the subscription
   * }
   * ```
   */
  watchOrderBook(symbol: string, options?: BookOptions): Stream<OrderBook>;
  /** A market's prices after each change. A slow reader gets the latest ticker. */
  watchTicker(symbol: string, options?: CallOptions): Stream<Ticker>;
  /** A market's public trades from now on, one at a time. */
  watchTrades(symbol: string, options?: CallOptions): Stream<Trade>;
  /** The forming candle each time it changes or, with `closed`, each final candle once. */
  watchCandles(symbol: string, options: WatchCandleOptions): Stream<Candle>;
  /**
   * The orders open now, then every change. An order's status never goes backwards.
   *
   * @example
   * ```ts
   * const orders = exchange.watchOrders({ symbol }); // subscribe first, then place
   * const { id } = await exchange.placeOrder({ symbol, side: "buy", type: "market", quantity: "0.01" });
   * for await (const order of orders) if (order.id === id && isFinal(order)) break;
   * ```
   */
  watchOrders(options?: SymbolOptions): Stream<Order>;
  /** Each fill once, from now or from `since` in epoch milliseconds. */
  watchFills(
    options?: SymbolOptions & {
      /** Starts with the past fills from this time on, in epoch milliseconds. */
      readonly since?: number | undefined;
    },
  ): Stream<Fill>;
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

/** One account on one venue, as `connect` returns it. */
export interface Exchange<Native = unknown> extends ExchangeCalls, ExchangeStreams {
  /** The name of the venue, as the config gave it. */
  readonly venue: string;
  /** What this venue can do. A call that needs something it lacks fails as `unsupported`. */
  readonly capabilities: Required<Capabilities>;
  /** The venue's contracts as last read. The list changes as they are listed and delisted. */
  readonly markets: readonly Market[];
  /** Finds a market by symbol or by the venue's id, in any letter case, or throws `invalid_request`. */
  market(symbol: string): Market;
  /**
   * The venue's time in epoch milliseconds, which in a backtest is history's. Use it in place of `Date.now`.
   */
  now(): number;
  /** The request-and-reply calls as lazy fp-ts tasks, which give a `Left` where the others reject. */
  readonly fp: FpCalls;
  /** The venue's own endpoints, in the venue's own units. */
  readonly native: Native;
}
