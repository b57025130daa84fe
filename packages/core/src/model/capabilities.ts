import type { Interval } from "./market-data.js";
import type { TriggerSource } from "./order.js";

/** Whether a setting is made for one symbol or for the whole account; `false` if it cannot be made. */
export type SettingScope = "symbol" | "account" | false;

/** Whether a stream is pushed by the venue or polled by the library; `false` if there is none. */
export type Delivery = "push" | "poll" | false;

export type StreamName =
  "orderBook" | "ticker" | "trades" | "candles" | "orders" | "fills" | "positions" | "account";

/** How long a venue keeps each history, in milliseconds. Where a field is absent, no limit is known. */
export interface Retention {
  /** Orders that ended without a fill. */
  readonly unfilledOrdersMs?: number | undefined;
  readonly ordersMs?: number | undefined;
  readonly fillsMs?: number | undefined;
  /** The ledger, funding payments and closed PnL. */
  readonly ledgerMs?: number | undefined;
  /** A market's settled funding rates. */
  readonly fundingRatesMs?: number | undefined;
}

/** What a venue can do. A call that needs something missing here fails as `unsupported`. */
export interface Capabilities {
  readonly linear: boolean;
  readonly inverse: boolean;
  /** `getTrades`. */
  readonly trades: boolean;
  readonly candleIntervals: readonly Interval[];
  /** `getFundingRate` and `getFundingRates`. */
  readonly fundingRate: boolean;
  readonly fundingHistory: boolean;
  readonly feeRates: boolean;
  readonly leverageTiers: boolean;
  /** The prices that a trigger can watch; empty if there are no trigger orders. */
  readonly triggerSources: readonly TriggerSource[];
  /** Whether a trigger order that has fired or been canceled is still found by its id after a restart. */
  readonly finishedTriggers: boolean;
  /** Whether an order that is acknowledged and then refused ends as `canceled`, and not as `rejected`. */
  readonly refusalsAsCanceled: boolean;
  /** Whether an order that meets a resting one of the same account cancels that, and goes on. */
  readonly selfTradeCancelsMaker: boolean;
  readonly amend: boolean;
  /** Whether an order can be amended while it waits for its trigger. Once it has fired, `amend` decides. */
  readonly amendTriggers: boolean;
  /**
   * Whether the venue ends an order, where others refuse the amendment, if the new quantity is no more than has
   * filled by then. Either it is canceled and `amendOrder` fails as `not_open`, or it ends as `filled` at that size.
   */
  readonly amendMayCancel: boolean;
  /** How many orders `placeOrders` sends in one request. */
  readonly batchSize: number;
  /** Whether the venue refuses a client order id that was used before, which makes resending safe. */
  readonly uniqueClientOrderIds: boolean;
  readonly leverage: boolean;
  /** Whether leverage can be set under cross margin too. If not, call `setMarginMode("isolated")` first. */
  readonly crossLeverage: boolean;
  readonly marginMode: SettingScope;
  /**
   * Whether the venue keeps no margin mode, and each order names one. `setMarginMode` then changes nothing on the
   * venue: it holds for the positions that this Exchange opens, and a restart forgets it.
   */
  readonly marginModeByOrder: boolean;
  readonly positionMode: SettingScope;
  readonly adjustMargin: boolean;
  /** Take-profit and stop-loss through `setStops`. */
  readonly stops: boolean;
  readonly trailingStops: boolean;
  /**
   * Who holds an order's `stopLoss` and `takeProfit`. `client` means that perpkit sets them on the fill, which needs
   * the process alive and `clientStops: true` in the config.
   */
  readonly attachedStops: "venue" | "client" | false;
  /** Whether the config may have `cancelAfterMs`. */
  readonly deadManSwitch: boolean;
  readonly orderHistory: boolean;
  readonly fills: boolean;
  readonly fundingPayments: boolean;
  readonly closedPnl: boolean;
  readonly ledger: boolean;
  /** Whether the ledger has deposits and withdrawals. If not, money comes and goes as `transfer`. */
  readonly ledgerDeposits: boolean;
  /** How far back the histories go, and for how long `getOrder` finds an order that has ended. */
  readonly retention: Retention;
  readonly streams: Readonly<Record<StreamName, Delivery>>;
}
