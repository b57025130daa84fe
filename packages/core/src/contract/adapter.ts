import type { Decimal } from "../decimal.js";
import type { ExchangeError } from "../errors.js";
import type { Balance, ClosedPnl, FundingPayment, LedgerEntry, Wallet } from "../model/account.js";
import type { Capabilities, Retention } from "../model/capabilities.js";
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
import type {
  Fill,
  Order,
  OrderType,
  Side,
  TimeInForce,
  TriggerDirection,
  TriggerSource,
} from "../model/order.js";
import type { MarginMode, Position, PositionMode } from "../model/position.js";
import type { AsyncResult, Result } from "../result.js";
import type { Call } from "./call.js";
import type { PushStreams } from "./streams.js";
import type { TriggerBook } from "./trigger-book.js";

/** An order request that core has checked: it is on the grid, and has its defaults and a client id. */
export interface NewOrder {
  /** The contract. Its `id` is what the venue calls it. */
  readonly market: Market;
  /** Buy or sell. With `reduceOnly` it decides the leg on a hedge account. */
  readonly side: Side;
  /** Limit or market. On a trigger order, what it becomes when it fires. */
  readonly type: OrderType;
  /** In the market's quantity unit, and above zero. The adapter converts it to contracts. */
  readonly quantity: Decimal;
  /** The limit price. Absent on a market order. */
  readonly price: Decimal | undefined;
  /** As requested, or else `gtc` for a limit order and `ioc` for a market order. */
  readonly timeInForce: TimeInForce;
  /** Whether the order may only close. */
  readonly reduceOnly: boolean;
  /** The caller's, or one that core made. Send it, as a lost order is looked up by it. */
  readonly clientOrderId: string;
  /** What the order waits for. Absent on an ordinary order. */
  readonly trigger:
    | {
        /** The price that sets it off. */
        readonly price: Decimal;
        /** Whether it waits for a rise or a fall. */
        readonly direction: TriggerDirection;
        /** The price to watch, which is among the trait `triggerSources`. */
        readonly by: TriggerSource;
      }
    | undefined;
  /** The position's stop-loss from the first fill. Given only to an adapter with the trait `attachesStops`. */
  readonly stopLoss?: Decimal | undefined;
  /**
   * The position's take-profit from the first fill. Given only to an adapter with the trait `attachesStops`.
   */
  readonly takeProfit?: Decimal | undefined;
}

/** The venue's acknowledgement of a new order. */
export interface Ack {
  /** The venue's id for the new order, digit for digit. */
  readonly id: string;
  /** The venue's reply, which becomes the pending order's `raw`. */
  readonly raw: unknown;
}

/** Names an order by at least one id. Use `id` when there are both. */
export interface OrderKey {
  /** The order's contract. */
  readonly market: Market;
  /** The venue's id, if it is known. */
  readonly id: string | undefined;
  /** The client id, if it is known. It is all there is after a lost reply. */
  readonly clientOrderId: string | undefined;
  /** Whether it was placed with a trigger, if known. It only says where to look first. */
  readonly hasTrigger: boolean | undefined;
}

/** Checked changes to an order, of which there is at least one. */
export interface Amendment {
  /** The new total, including what has filled, in the market's quantity unit. Absent if it stays. */
  readonly quantity: Decimal | undefined;
  /** The new limit price. Absent if it stays. */
  readonly price: Decimal | undefined;
  /** The new trigger price. Absent if it stays. */
  readonly triggerPrice: Decimal | undefined;
}

/** Checked stops: `null` removes one, and `undefined` leaves it. */
export interface StopChanges {
  /** The price at which to close with a gain. */
  readonly takeProfit: Decimal | null | undefined;
  /** The price at which to cut a loss. */
  readonly stopLoss: Decimal | null | undefined;
  /** How far, in price, a stop trails behind the best price. */
  readonly trailingDistance: Decimal | null | undefined;
}

/** Epoch milliseconds from `since` up to, but not including, `until`. `until` may lie in the future. */
export interface TimeRange {
  /** The first moment included, in epoch milliseconds. */
  readonly since: number;
  /** The first moment left out, in epoch milliseconds. */
  readonly until: number;
}

/** Which rows of a range the caller will keep. An adapter may stop reading once it is sure to have them. */
export interface RowLimit {
  /** How many rows the caller will keep. */
  readonly count: number;
  /** The oldest rows of the range, or the newest. */
  readonly keep: "first" | "last";
}

/** A range of which only some rows may be wanted. */
export interface LimitedRange extends TimeRange {
  /** Not enumerable, so spreading the range leaves it out. */
  readonly rowLimit?: RowLimit | undefined;
}

/** A range of history, for one market or for all. */
export interface HistoryRange extends LimitedRange {
  /** The one market that is wanted. Absent for the whole account. */
  readonly market: Market | undefined;
}

/** The most that a venue's reads are taken to run behind its books, in milliseconds. */
export interface Lateness {
  /** For orders and fills. It also covers the time from an order's acknowledgement until it is in the book. */
  readonly ordersMs: number;
  /** How long after a fill a position may still be shown without it. */
  readonly positionsMs: number;
}

/** A part of the account whose open orders could not be read, or could not be named in the unified model. */
export interface Gap {
  /** Says what may be open, as in `any order in the inverse contracts` or `orders 7 and 8 in FOOUSDT`. */
  readonly what: string;
  /** Why it could not be read. */
  readonly error: ExchangeError;
}

/** The account's open orders, as far as they could be read. */
export interface Survey {
  /** The open orders that were found. */
  readonly orders: readonly Order[];
  /** Where there may be more. Empty if the survey is whole. */
  readonly gaps: readonly Gap[];
}

/** The facts about a venue that do not follow from which methods its adapter has. */
export interface Traits
  extends Pick<
    Capabilities,
    | "linear"
    | "inverse"
    | "candleIntervals"
    | "triggerSources"
    | "finishedTriggers"
    | "batchSize"
    | "uniqueClientOrderIds"
    | "crossLeverage"
    | "marginMode"
    | "positionMode"
    | "trailingStops"
  > {
  /** The client ids that the venue takes, as a pattern and in words. 31 letters and digits must pass. */
  readonly clientOrderId: {
    /** What a whole client id must match. */
    readonly pattern: RegExp;
    /** The same in words, for the error that refuses one. */
    readonly rule: string;
  };
  /** Set if the venue keeps no margin mode, so that the adapter remembers it and names it in each order. */
  readonly marginModeByOrder?: boolean | undefined;
  /** Set if the venue shows an order that it refused after acknowledging it as canceled. */
  readonly refusalsAsCanceled?: boolean | undefined;
  /** Set if every order row has its client id, type, flags and trigger. Otherwise core remembers its own orders'. */
  readonly reportsWholeOrders?: boolean | undefined;
  /** The codes with which the venue refuses a close that is larger than its position. Core then trims it. */
  readonly oversizedCloseCodes?: readonly string[] | undefined;
  /**
   * The codes with which the venue refuses a post-only order that would trade, or a fill-or-kill order that would
   * not fill, and keeps no record of it. Core then gives a canceled order, as other venues do.
   */
  readonly killCodes?: readonly string[] | undefined;
  /** Set if `setStops` changes both stops or neither, so that core never sends them apart. */
  readonly setsStopsTogether?: boolean | undefined;
  /** Set if the venue takes `stopLoss` and `takeProfit` with an order, and holds them from its first fill. */
  readonly attachesStops?: boolean | undefined;
  /** Set if it does so for no trigger order. Core then holds those stops, as on a venue that takes none. */
  readonly attachesNoStopsToTriggers?: boolean | undefined;
  /** Set on a venue in this process whose pushes are never lost or late, so that core need not check them. */
  readonly losesNoPushes?: boolean | undefined;
  /** Set if an order that meets a resting one of the same account cancels that. */
  readonly selfTradeCancelsMaker?: boolean | undefined;
  /** Set if an amendment to a quantity that has filled already cancels the order. */
  readonly amendMayCancel?: boolean | undefined;
  /** Set if a batch's orders run in no set order. Those whose turns matter then go in separate batches. */
  readonly shufflesBatches?: boolean | undefined;
  /** Set if deposits and withdrawals belong to a wallet that this API cannot read. */
  readonly ledgerLacksDeposits?: boolean | undefined;
  /** The most levels that a side of the book can have. */
  readonly maxBookDepth: number;
  /** Whether a list of orders or fills costs a request for each market, so that polling must be choosy. */
  readonly listsByMarket: boolean;
  /** How coarse the times of orders and fills are, in milliseconds: 1000 if they are whole seconds. */
  readonly timeResolutionMs: number;
  /** Defaults to two seconds for each. */
  readonly lateness?: Lateness | undefined;
  /** How long the venue keeps what it forgets in the end. */
  readonly retention?: Retention | undefined;
  /**
   * How long after its signing a write may still land, in milliseconds, on a venue that holds only the placing and
   * amending of ordinary orders to `recvWindowMs`.
   */
  readonly otherWritesLiveMs?: number | undefined;
}

/**
 * Translates between the unified model and one venue. Core checks input before it calls a method, and
 * afterwards trims, de-duplicates and sorts lists, so an adapter may fetch too much but never too little.
 * Among rows with the same time, the adapter's order is kept. Leave out what the venue cannot do.
 */
export interface Adapter<Native = unknown> {
  /** The facts about the venue from which, with the methods here, core works out `capabilities`. */
  readonly traits: Traits;
  /** What the strategy gets as `exchange.native`, usually from `createNative`. */
  readonly native: Native;
  /** Whatever is not pushed is polled. */
  readonly streams?: PushStreams | undefined;
  /** On a venue where a trigger that fires becomes a second order. */
  readonly triggerBook?: TriggerBook | undefined;

  /** On an API whose deployments differ: the members above and below that this one has been found to lack. It only grows. */
  readonly missing?: ReadonlySet<keyof Adapter> | undefined;
  /** Fills `missing` on connecting, once the markets are loaded. It must not take long. */
  discover?(call: Call): Promise<void>;

  /** The venue's time in epoch milliseconds. */
  getTime(call: Call): AsyncResult<number>;
  /**
   * The venue's time without a request, on a venue in this process, whose clock can be read directly and may
   * jump.
   */
  now?(): number;
  /** Every market. A failure in the list stands for a row that is skipped and reported. */
  getMarkets(call: Call): AsyncResult<Result<Market>[]>;
  /** A market that `getMarkets` leaves out but that history can name, such as a delisted one. */
  findMarket?(id: string, call: Call): AsyncResult<Market | undefined>;

  /** One market's prices, with `undefined` for each figure that the venue lacks. */
  getTicker(market: Market, call: Call): AsyncResult<Ticker>;
  /** At least `depth` levels a side where the book has them, best price first. */
  getOrderBook(market: Market, depth: number, call: Call): AsyncResult<OrderBook>;
  /** The latest `limit` public trades. */
  getTrades?(market: Market, limit: number, call: Call): AsyncResult<Trade[]>;
  /** The candles that open within the range. `interval` is among the trait `candleIntervals`. */
  getCandles?(market: Market, interval: Interval, range: LimitedRange, call: Call): AsyncResult<Candle[]>;
  /** A perpetual's coming rate, as the fraction that longs pay shorts. */
  getFundingRate?(market: Market, call: Call): AsyncResult<FundingRate>;
  /**
   * Every market's ticker, in fewer requests than one each; see `wholeMarketRows`. Without it, or if it fails
   * as `unsupported`, core asks market by market.
   */
  getTickers?(call: Call): AsyncResult<Ticker[]>;
  /**
   * Every perpetual's coming rate, in fewer requests than one each. Without it, or if it fails as
   * `unsupported`, core asks market by market.
   */
  getFundingRates?(call: Call): AsyncResult<FundingRate[]>;
  /**
   * A market's settled funding rates. `since` is 0 when only the latest rows are wanted, as `rowLimit` then
   * says.
   */
  getFundingHistory?(market: Market, range: LimitedRange, call: Call): AsyncResult<PastFundingRate[]>;
  /** The account's rates in a market, as fractions that are positive when paid. */
  getFeeRates?(market: Market, call: Call): AsyncResult<FeeRates>;
  /** A market's margin tiers, with their bounds in quote currency. */
  getLeverageTiers?(market: Market, call: Call): AsyncResult<LeverageTier[]>;

  /** Sends the order once. Any failure but `outcome_unknown` promises that no order was made. */
  placeOrder(order: NewOrder, call: Call): AsyncResult<Ack>;
  /**
   * Sends up to `batchSize` orders on markets of one kind, with a result for each. With a `triggerBook`, none
   * has a trigger.
   */
  placeOrders?(orders: readonly NewOrder[], call: Call): Promise<Result<Ack>[]>;
  /** Sends the change once, and succeeds when the venue has accepted it. */
  amendOrder?(key: OrderKey, changes: Amendment, call: Call): AsyncResult<void>;
  /** Cancels one order. A finished order may fail as `not_open` or as `not_found`; core tells the two apart. */
  cancelOrder(key: OrderKey, call: Call): AsyncResult<void>;
  /** Cancels ordinary and trigger orders, but no position's stops. Without it, core cancels one by one. */
  cancelAllOrders?(market: Market, call: Call): AsyncResult<void>;
  /** Cancels up to `batchSize` orders on markets of one kind, with a result for each. */
  cancelOrders?(keys: readonly OrderKey[], call: Call): Promise<Result<void>[]>;
  /** Cancels a market's ordinary orders, reduce-only ones too, but no waiting trigger and no position's stop. */
  cancelOrdinaryOrders?(market: Market, call: Call): AsyncResult<void>;
  /** Cancels the ordinary orders of every market at once, on a venue that cannot do it for one. */
  cancelOrdinaryOrdersEverywhere?(call: Call): AsyncResult<void>;
  /** Has the venue cancel open orders once this process has been silent for so long, or fails and says why it will not. */
  armDeadManSwitch?(afterMs: number, call: Call): AsyncResult<void>;
  /** One order, open or ended. Fails as `not_found` if the venue knows no such order. */
  getOrder(key: OrderKey, call: Call): AsyncResult<Order>;
  /** Whether an order whose reply was lost may be open although no read shows it, however long one waits. */
  mayBeHidden?(key: OrderKey): boolean;
  /** The open orders of one market or of all, with trigger orders and positions' stops among them. */
  getOpenOrders(market: Market | undefined, call: Call): AsyncResult<Order[]>;
  /**
   * The whole account's open orders for `halt` and `cancelAllOrders`. It goes on past a list that fails, and
   * looks in contracts that were skipped or have been listed since the markets were loaded. Orders that it
   * hands to `found` on the way are canceled at once, though another list hangs.
   */
  surveyOpenOrders?(call: Call, found?: (orders: readonly Order[]) => void): Promise<Survey>;

  /** The open legs of one market, or of all if none is given. */
  getPositions(market: Market | undefined, call: Call): AsyncResult<Position[]>;
  /**
   * A position's version: when the venue last changed it, on the clock that dates its fills. So that a flat
   * position has one too, `getPositions` may give it as a leg with a quantity of zero.
   */
  positionChangedAt?(position: Position): number | undefined;
  /** Sets a market's leverage. Setting what is already set must succeed. */
  setLeverage?(market: Market, leverage: Decimal, call: Call): AsyncResult<void>;
  /**
   * Chooses cross or isolated margin. `market` is given exactly when the trait of the same name is `symbol`.
   */
  setMarginMode?(mode: MarginMode, market: Market | undefined, call: Call): AsyncResult<void>;
  /** Chooses one-way or hedge mode. `market` is given exactly when the trait of the same name is `symbol`. */
  setPositionMode?(mode: PositionMode, market: Market | undefined, call: Call): AsyncResult<void>;
  /** Adds margin to a position that `getPositions` has just returned, or takes it away if negative. */
  adjustMargin?(market: Market, position: Position, amount: Decimal, call: Call): AsyncResult<void>;
  /**
   * Sets or removes a position's stops. `position` has the size that confirmed fills give, which the venue's
   * reads may not show yet.
   */
  setStops?(market: Market, position: Position, stops: StopChanges, call: Call): AsyncResult<void>;

  /** What the account holds, with a row for each currency. */
  getBalances(call: Call): AsyncResult<Balance[]>;
  /** Finished orders, by the time of their creation. */
  getOrderHistory?(range: HistoryRange, call: Call): AsyncResult<Order[]>;
  /** The account's executions within the range, with fees positive when paid. */
  getFills?(range: HistoryRange, call: Call): AsyncResult<Fill[]>;
  /** Funding settled on positions within the range, positive when received. */
  getFundingPayments?(range: HistoryRange, call: Call): AsyncResult<FundingPayment[]>;
  /** The profit that closes realized within the range, after fees and funding. */
  getClosedPnl?(range: HistoryRange, call: Call): AsyncResult<ClosedPnl[]>;
  /** Changes to balances within the range. If `wallet` is given, the other need not be read. */
  getLedger?(range: HistoryRange, wallet: Wallet | undefined, call: Call): AsyncResult<LedgerEntry[]>;

  /** Frees whatever the adapter holds besides its pipelines and sockets, which core closes. */
  close?(): void | Promise<void>;
}
