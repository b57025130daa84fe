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
  readonly market: Market;
  readonly side: Side;
  readonly type: OrderType;
  readonly quantity: Decimal;
  readonly price: Decimal | undefined;
  readonly timeInForce: TimeInForce;
  readonly reduceOnly: boolean;
  readonly clientOrderId: string;
  readonly trigger:
    | { readonly price: Decimal; readonly direction: TriggerDirection; readonly by: TriggerSource }
    | undefined;
  /** These two are given only to an adapter with the trait `attachesStops`. */
  readonly stopLoss?: Decimal | undefined;
  readonly takeProfit?: Decimal | undefined;
}

/** The venue's acknowledgement of a new order. */
export interface Ack {
  readonly id: string;
  readonly raw: unknown;
}

/** Names an order by at least one id. Use `id` when there are both. */
export interface OrderKey {
  readonly market: Market;
  readonly id: string | undefined;
  readonly clientOrderId: string | undefined;
  /** Whether it was placed with a trigger, if known. It only says where to look first. */
  readonly hasTrigger: boolean | undefined;
}

/** Checked changes to an order, of which there is at least one. */
export interface Amendment {
  readonly quantity: Decimal | undefined;
  readonly price: Decimal | undefined;
  readonly triggerPrice: Decimal | undefined;
}

/** Checked stops: `null` removes one, and `undefined` leaves it. */
export interface StopChanges {
  readonly takeProfit: Decimal | null | undefined;
  readonly stopLoss: Decimal | null | undefined;
  readonly trailingDistance: Decimal | null | undefined;
}

/** Epoch milliseconds from `since` up to, but not including, `until`. `until` may lie in the future. */
export interface TimeRange {
  readonly since: number;
  readonly until: number;
}

/** Which rows of a range the caller will keep. An adapter may stop reading once it is sure to have them. */
export interface RowLimit {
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
  readonly market: Market | undefined;
}

/** The most that a venue's reads are taken to run behind its books, in milliseconds. */
export interface Lateness {
  /** For orders and fills. It also covers the time from an order's acknowledgement until it is in the book. */
  readonly ordersMs: number;
  readonly positionsMs: number;
}

/** A part of the account whose open orders could not be read, or could not be named in the unified model. */
export interface Gap {
  /** Says what may be open, as in `any order in the inverse contracts` or `orders 7 and 8 in FOOUSDT`. */
  readonly what: string;
  readonly error: ExchangeError;
}

/** The account's open orders, as far as they could be read. */
export interface Survey {
  readonly orders: readonly Order[];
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
  readonly clientOrderId: { readonly pattern: RegExp; readonly rule: string };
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
  readonly traits: Traits;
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
  /** The same, on a venue in this process, whose clock can be read directly and may jump. */
  now?(): number;
  /** Every market. A failure in the list stands for a row that is skipped and reported. */
  getMarkets(call: Call): AsyncResult<Result<Market>[]>;
  /** A market that `getMarkets` leaves out but that history can name, such as a delisted one. */
  findMarket?(id: string, call: Call): AsyncResult<Market | undefined>;

  getTicker(market: Market, call: Call): AsyncResult<Ticker>;
  getOrderBook(market: Market, depth: number, call: Call): AsyncResult<OrderBook>;
  getTrades?(market: Market, limit: number, call: Call): AsyncResult<Trade[]>;
  getCandles?(market: Market, interval: Interval, range: LimitedRange, call: Call): AsyncResult<Candle[]>;
  getFundingRate?(market: Market, call: Call): AsyncResult<FundingRate>;
  /**
   * Every market's, in fewer requests than one each; see `wholeMarketRows`. Without these two, or if they fail as
   * `unsupported`, core asks market by market.
   */
  getTickers?(call: Call): AsyncResult<Ticker[]>;
  getFundingRates?(call: Call): AsyncResult<FundingRate[]>;
  /** `since` is 0 when only the latest rows are wanted, as `rowLimit` then says. */
  getFundingHistory?(market: Market, range: LimitedRange, call: Call): AsyncResult<PastFundingRate[]>;
  getFeeRates?(market: Market, call: Call): AsyncResult<FeeRates>;
  getLeverageTiers?(market: Market, call: Call): AsyncResult<LeverageTier[]>;

  /** Sends the order once. Any failure but `outcome_unknown` promises that no order was made. */
  placeOrder(order: NewOrder, call: Call): AsyncResult<Ack>;
  /** Up to `batchSize` orders on markets of one kind, with a result for each. With a `triggerBook`, none has a trigger. */
  placeOrders?(orders: readonly NewOrder[], call: Call): Promise<Result<Ack>[]>;
  amendOrder?(key: OrderKey, changes: Amendment, call: Call): AsyncResult<void>;
  /** A finished order may fail as `not_open` or as `not_found`; core tells the two apart. */
  cancelOrder(key: OrderKey, call: Call): AsyncResult<void>;
  /** Cancels ordinary and trigger orders, but no position's stops. Without it, core cancels one by one. */
  cancelAllOrders?(market: Market, call: Call): AsyncResult<void>;
  /** Up to `batchSize` orders on markets of one kind, with a result for each. */
  cancelOrders?(keys: readonly OrderKey[], call: Call): Promise<Result<void>[]>;
  /** Cancels a market's ordinary orders, reduce-only ones too, but no waiting trigger and no position's stop. */
  cancelOrdinaryOrders?(market: Market, call: Call): AsyncResult<void>;
  /** The same for every market at once, on a venue that cannot do it for one. */
  cancelOrdinaryOrdersEverywhere?(call: Call): AsyncResult<void>;
  /** Has the venue cancel open orders once this process has been silent for so long, or fails and says why it will not. */
  armDeadManSwitch?(afterMs: number, call: Call): AsyncResult<void>;
  /** Fails as `not_found` if the venue knows no such order. */
  getOrder(key: OrderKey, call: Call): AsyncResult<Order>;
  /** Whether an order whose reply was lost may be open although no read shows it, however long one waits. */
  mayBeHidden?(key: OrderKey): boolean;
  /** Includes trigger orders and positions' stops. */
  getOpenOrders(market: Market | undefined, call: Call): AsyncResult<Order[]>;
  /**
   * The whole account's open orders for `halt` and `cancelAllOrders`. It goes on past a list that fails, and
   * looks in contracts that were skipped or have been listed since the markets were loaded. Orders that it
   * hands to `found` on the way are canceled at once, though another list hangs.
   */
  surveyOpenOrders?(call: Call, found?: (orders: readonly Order[]) => void): Promise<Survey>;

  getPositions(market: Market | undefined, call: Call): AsyncResult<Position[]>;
  /**
   * A position's version: when the venue last changed it, on the clock that dates its fills. So that a flat
   * position has one too, `getPositions` may give it as a leg with a quantity of zero.
   */
  positionChangedAt?(position: Position): number | undefined;
  setLeverage?(market: Market, leverage: Decimal, call: Call): AsyncResult<void>;
  /** `market` is given exactly when the trait of the same name is `symbol`. */
  setMarginMode?(mode: MarginMode, market: Market | undefined, call: Call): AsyncResult<void>;
  /** `market` is given exactly when the trait of the same name is `symbol`. */
  setPositionMode?(mode: PositionMode, market: Market | undefined, call: Call): AsyncResult<void>;
  /** Adds margin to a position that `getPositions` has just returned, or takes it away if negative. */
  adjustMargin?(market: Market, position: Position, amount: Decimal, call: Call): AsyncResult<void>;
  /** `position` has the size that confirmed fills give, which the venue's reads may not show yet. */
  setStops?(market: Market, position: Position, stops: StopChanges, call: Call): AsyncResult<void>;

  getBalances(call: Call): AsyncResult<Balance[]>;
  /** Finished orders, by the time of their creation. */
  getOrderHistory?(range: HistoryRange, call: Call): AsyncResult<Order[]>;
  getFills?(range: HistoryRange, call: Call): AsyncResult<Fill[]>;
  getFundingPayments?(range: HistoryRange, call: Call): AsyncResult<FundingPayment[]>;
  getClosedPnl?(range: HistoryRange, call: Call): AsyncResult<ClosedPnl[]>;
  getLedger?(range: HistoryRange, wallet: Wallet | undefined, call: Call): AsyncResult<LedgerEntry[]>;

  /** Frees whatever the adapter holds besides its pipelines and sockets, which core closes. */
  close?(): void | Promise<void>;
}
