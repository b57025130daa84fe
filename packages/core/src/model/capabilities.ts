import type { Interval } from "./market-data.js";
import type { TriggerSource } from "./order.js";

/** Whether a setting is made for one symbol or for the whole account; `false` if it cannot be made. */
export type SettingScope = "symbol" | "account" | false;

/** Whether a stream is pushed by the venue or polled by the library; `false` if there is none. */
export type Delivery = "push" | "poll" | false;

/** The streams, each named after its method: `orderBook` is `watchOrderBook`. */
export type StreamName =
  "orderBook" | "ticker" | "trades" | "candles" | "orders" | "fills" | "positions" | "account";

/** How long a venue keeps each history, in milliseconds. Where a field is absent, no limit is known. */
export interface Retention {
  /** Orders that ended without a fill. */
  readonly unfilledOrdersMs?: number | undefined;
  /** Orders that have ended, for `getOrderHistory` and `getOrder`. */
  readonly ordersMs?: number | undefined;
  /** The rows of `getFills`. */
  readonly fillsMs?: number | undefined;
  /** The ledger, funding payments and closed PnL. */
  readonly ledgerMs?: number | undefined;
  /** A market's settled funding rates. */
  readonly fundingRatesMs?: number | undefined;
}

/**
 * What a venue can do. A call that needs something it lacks fails as `unsupported`. `exchange.capabilities` has
 * every member: some are optional only in a value that you write out.
 */
export interface Capabilities {
  /** Whether there are markets that settle in their quote currency, such as `BTC/USDT:USDT`. */
  readonly linear: boolean;
  /** Whether there are markets that settle in their base currency, such as `BTC/USD:BTC`. */
  readonly inverse: boolean;
  /** Whether `getTrades` works. */
  readonly trades: boolean;
  /** The intervals that `getCandles` and `watchCandles` take. */
  readonly candleIntervals: readonly Interval[];
  /** Whether `getFundingRate` and `getFundingRates` work. */
  readonly fundingRate: boolean;
  /** Whether `getFundingHistory` works. */
  readonly fundingHistory?: boolean;
  /** Whether `getFeeRates` works. */
  readonly feeRates?: boolean;
  /** Whether `getLeverageTiers` works. */
  readonly leverageTiers?: boolean;
  /** The prices that a trigger can watch; empty if there are no trigger orders. */
  readonly triggerSources: readonly TriggerSource[];
  /** Whether a trigger order that has fired or been canceled is still found by its id after a restart. */
  readonly finishedTriggers: boolean;
  /** Whether an order that is acknowledged and then refused ends as `canceled`, and not as `rejected`. */
  readonly refusalsAsCanceled?: boolean;
  /** Whether an order that meets a resting one of the same account cancels that, and goes on. */
  readonly selfTradeCancelsMaker?: boolean;
  /** Whether `amendOrder` works. If not, cancel the order and place another. */
  readonly amend: boolean;
  /** Whether an order can be amended while it waits for its trigger. Once it has fired, `amend` decides. */
  readonly amendTriggers?: boolean;
  /**
   * Whether the venue ends an order, where others refuse the amendment, if the new quantity is no more than has
   * filled by then. Either it is canceled and `amendOrder` fails as `not_open`, or it ends as `filled` at that size.
   */
  readonly amendMayCancel?: boolean;
  /** How many orders `placeOrders` sends in one request. */
  readonly batchSize: number;
  /** Whether the venue refuses a client order id that was used before, which makes resending safe. */
  readonly uniqueClientOrderIds: boolean;
  /** Whether `setLeverage` works. */
  readonly leverage: boolean;
  /** Whether leverage can be set under cross margin too. If not, call `setMarginMode("isolated")` first. */
  readonly crossLeverage: boolean;
  /** Whether `setMarginMode` acts on one symbol or on the account; `false` if it does not work. */
  readonly marginMode: SettingScope;
  /**
   * Whether the venue keeps no margin mode, and each order names one. `setMarginMode` then changes nothing on the
   * venue: it holds for the positions that this Exchange opens, and a restart forgets it.
   */
  readonly marginModeByOrder?: boolean;
  /** Whether `setPositionMode` acts on one symbol or on the account; `false` if it does not work. */
  readonly positionMode: SettingScope;
  /** Whether `adjustMargin` can move margin into and out of an isolated position. */
  readonly adjustMargin: boolean;
  /** Take-profit and stop-loss through `setStops`. */
  readonly stops: boolean;
  /** Whether `setStops` takes `trailingDistance`. */
  readonly trailingStops: boolean;
  /**
   * Who holds an order's `stopLoss` and `takeProfit`. `client` means that perpkit sets them on the fill, which needs
   * the process alive and `clientStops: true` in the config.
   */
  readonly attachedStops?: "venue" | "client" | false;
  /** Whether the config may have `cancelAfterMs`. */
  readonly deadManSwitch?: boolean;
  /** Whether `getOrderHistory` works. */
  readonly orderHistory: boolean;
  /** Whether `getFills` works. */
  readonly fills: boolean;
  /** Whether `getFundingPayments` works. */
  readonly fundingPayments: boolean;
  /** Whether `getClosedPnl` works. */
  readonly closedPnl: boolean;
  /** Whether `getLedger` works. */
  readonly ledger: boolean;
  /** Whether the ledger has deposits and withdrawals. If not, money comes and goes as `transfer`. */
  readonly ledgerDeposits?: boolean;
  /** How far back the histories go, and for how long `getOrder` finds an order that has ended. */
  readonly retention?: Retention;
  /** For each stream, whether the venue pushes it or perpkit polls for it; `false` if there is none. */
  readonly streams: Readonly<Record<StreamName, Delivery>>;
}
