// What the engine is given.

import type {
  DecimalInput,
  MarginMode,
  OrderChanges,
  OrderRequestBase,
  OrderType,
  PositionMode,
  PositionSide,
  Side,
  TimeInForce,
  TriggerDirection,
  TriggerSource,
} from "@perpkit/core";

/**
 * The stages of a pre-market contract. In the two auctions, good-till-canceled limit orders rest without
 * trading. In `continuous` it trades like any other.
 */
export type LaunchPhase = "not_started" | "auction" | "auction_no_cancel" | "crossing" | "continuous";

/** A market to simulate. Quantities are in base currency if it is linear, and quote face value if inverse. */
export interface EngineMarketSpec {
  readonly base: string;
  readonly quote: string;
  /** Defaults to `quote`. Give `base` for an inverse market. */
  readonly settle?: string | undefined;
  /** The first price. */
  readonly price: DecimalInput;
  /** Defaults to 0.01. */
  readonly tickSize?: DecimalInput | undefined;
  /** Defaults to 0.001 if linear and 1 if inverse. */
  readonly quantityStep?: DecimalInput | undefined;
  /** The quantity of one futuresopenapi contract. Defaults to `quantityStep`. */
  readonly contractSize?: DecimalInput | undefined;
  readonly minQuantity?: DecimalInput | undefined;
  /** Defaults to 1000 times `levelQuantity`. */
  readonly maxQuantity?: DecimalInput | undefined;
  /** The largest market order. Defaults to `maxQuantity`. */
  readonly maxMarketQuantity?: DecimalInput | undefined;
  /** In quote currency. */
  readonly minNotional?: DecimalInput | undefined;
  /** The most that a limit order may be worth, in quote currency. Bybit's fronts have no such cap. */
  readonly maxNotional?: DecimalInput | undefined;
  /** The same for a market order. Defaults to `maxNotional`. */
  readonly maxMarketNotional?: DecimalInput | undefined;
  /** Defaults to 100. */
  readonly maxLeverage?: DecimalInput | undefined;
  /** A fraction of value, negative for a rebate. Defaults to 0.0002. */
  readonly makerFee?: DecimalInput | undefined;
  /** A fraction of value. Defaults to 0.00055. */
  readonly takerFee?: DecimalInput | undefined;
  /** The fraction of entry value below which margin is liquidated. Defaults to 0.005. */
  readonly maintenanceRate?: DecimalInput | undefined;
  /** How often funding is due, from midnight UTC: whole hours that divide a day. Defaults to eight hours. */
  readonly fundingIntervalMs?: number | undefined;
  /** What rests at each level of the outside book. Defaults to about 10,000 of the quote currency. */
  readonly levelQuantity?: DecimalInput | undefined;
  /** Delivery time of a dated contract, in epoch milliseconds. */
  readonly expiry?: number | undefined;
  /** Ends the symbol. Only the paper venue lists such a market. */
  readonly variant?: string | undefined;
  /** Defaults to true. An inactive market is paused: orders can be canceled, and nothing else happens to them. */
  readonly active?: boolean | undefined;
  /** Makes it a pre-market contract. */
  readonly phase?: LaunchPhase | undefined;
  /** When its candles begin, in epoch milliseconds up to the present. Defaults to when it is added. */
  readonly listedAt?: number | undefined;
}

type Limit =
  | "minQuantity"
  | "maxQuantity"
  | "maxMarketQuantity"
  | "minNotional"
  | "maxNotional"
  | "maxMarketNotional"
  | "maxLeverage";

/** New terms for a market. `null` puts a limit back to its default, and as `phase` makes the contract an ordinary one. */
export type EngineMarketChanges = Pick<
  EngineMarketSpec,
  "tickSize" | "quantityStep" | "active" | "fundingIntervalMs"
> & {
  readonly [Name in Limit | "phase"]?: EngineMarketSpec[Name] | null;
};

export interface EngineOptions {
  /** Fixes ids, the random walk and random faults. Defaults to 1. */
  readonly seed?: number | undefined;
  /** Listed besides the default markets. One with the symbol of a default market replaces it. */
  readonly markets?: readonly EngineMarketSpec[] | undefined;
  /** `false` leaves the default markets out. */
  readonly defaultMarkets?: boolean | undefined;
  /** Opening balances by currency, in place of the default ones. */
  readonly balances?: Readonly<Record<string, DecimalInput>> | undefined;
  /** Defaults to `one_way`. */
  readonly positionMode?: PositionMode | undefined;
  /** Defaults to `cross`. */
  readonly marginMode?: MarginMode | undefined;
  /** Gives the opening markets so many days of seeded candles and funding rates, up to 1000. None by default. */
  readonly pastDays?: number | undefined;
  /** Pays each perpetual's funding at its times. By default only `settleFunding` pays any. */
  readonly scheduledFunding?: boolean | undefined;
  /** Gives epoch milliseconds. Defaults to `Date.now`. */
  readonly clock?: (() => number) | undefined;
  /** Shifts the clock so that it reads this, in epoch milliseconds, at the start. */
  readonly startTime?: number | undefined;
}

/** An order request, with the options that some venues need. */
export interface EngineOrderRequest extends OrderRequestBase {
  readonly type: OrderType;
  readonly price?: DecimalInput | undefined;
  readonly timeInForce?: TimeInForce | undefined;
  /** Makes a trigger order a stop of fixed quantity, which is canceled when its position closes. */
  readonly positionStop?: "take_profit" | "stop_loss" | undefined;
  /** Stops that the position gets when this order fills. */
  readonly takeProfit?: DecimalInput | undefined;
  readonly stopLoss?: DecimalInput | undefined;
  /** Accepts a client id that was used before. A lookup then finds the newest order. */
  readonly allowDuplicate?: boolean | undefined;
  /** Accepts a quantity above the market's largest order. */
  readonly allowOversize?: boolean | undefined;
  /** Accepts a trigger whose price has been reached already, and fires it at once. */
  readonly allowReached?: boolean | undefined;
  /** Makes a `positionStop` follow the size of its position, as one from `setStops` does. */
  readonly wholePosition?: boolean | undefined;
  /** Keeps a `positionStop` waiting after its position has closed, so that it guards the next. */
  readonly outlivesPosition?: boolean | undefined;
  /** Has the trigger follow the best price at this fraction of it, once the price has reached `activation`. */
  readonly trailingRate?: { readonly rate: DecimalInput; readonly activation: DecimalInput } | undefined;
  /** Refuses a post-only order that would take and a fill-or-kill that cannot fill, leaving no record of them. */
  readonly refuseKilled?: boolean | undefined;
  /** Has the order cancel the account's resting orders that it meets, where it would be canceled itself. */
  readonly cancelsMaker?: boolean | undefined;
  /** In place of `trigger`: one that follows the best last price at a distance, once that has reached `activation`. */
  readonly trail?:
    | { readonly distance: DecimalInput; readonly activation?: DecimalInput | undefined }
    | undefined;
  /** When a trigger that still waits is canceled, in epoch milliseconds. */
  readonly expiresAt?: number | undefined;
  /** Replaces the market's tick, step and least quantity, for a venue with a grid of its own. */
  readonly grid?: { readonly tickSize: DecimalInput; readonly quantityStep: DecimalInput } | undefined;
}

/** Changes to an order. `null` removes a stop that the order carries. */
export interface EngineOrderChanges extends OrderChanges {
  readonly takeProfit?: DecimalInput | null | undefined;
  readonly stopLoss?: DecimalInput | null | undefined;
  /** With `triggerPrice`: what the trigger watches from now on, and the type of the order that it sends. */
  readonly retrigger?:
    | { readonly direction: TriggerDirection; readonly by: TriggerSource; readonly type: OrderType }
    | undefined;
  /** A quantity at or below what has filled ends the order as filled. */
  readonly allowBelowFilled?: boolean | undefined;
}

export interface StopOptions {
  /** Needed when both legs are open. */
  readonly side?: PositionSide | undefined;
  /** The prices that the stops watch. Both default to `last`. */
  readonly takeProfitBy?: TriggerSource | undefined;
  readonly stopLossBy?: TriggerSource | undefined;
  /** The price at which a trailing stop starts to trail. By default it starts at once. */
  readonly activation?: DecimalInput | undefined;
}

export interface PriceOptions {
  /** Both default to the price. */
  readonly mark?: DecimalInput | undefined;
  readonly index?: DecimalInput | undefined;
  /** Leaves the book and resting orders alone, for when `setBook` supplies the book. */
  readonly keepBook?: boolean | undefined;
}

/** A level as `{ price, quantity }` or as `[price, quantity]`. */
export type LevelInput =
  { readonly price: DecimalInput; readonly quantity: DecimalInput } | readonly [DecimalInput, DecimalInput];

export interface BookInput {
  readonly bids: readonly LevelInput[];
  readonly asks: readonly LevelInput[];
  /** Marks a newer view of the same book: what the account took from a level stays taken. */
  readonly continues?: boolean | undefined;
}

/** Someone else's order, which takes up to `quantity` at `price` or better. */
export interface OutsideOrder {
  readonly side: Side;
  readonly price: DecimalInput;
  readonly quantity: DecimalInput;
}

/** Selects rows. Ids grow with time, so they serve as page cursors. */
export interface Query<Row> {
  readonly symbol?: string | undefined;
  /** Epoch milliseconds from `since` up to, but not including, `until`. */
  readonly since?: number | undefined;
  readonly until?: number | undefined;
  /** Both leave out the id itself. */
  readonly afterId?: string | undefined;
  readonly beforeId?: string | undefined;
  readonly where?: ((row: Row) => boolean) | undefined;
  /** By default the oldest row comes first. */
  readonly newestFirst?: boolean | undefined;
  readonly limit?: number | undefined;
}

/** Candles that open from `since` up to `until`. `limit` keeps the first if `since` is given, else the last. */
export interface CandleRange {
  readonly since?: number | undefined;
  readonly until?: number | undefined;
  readonly limit?: number | undefined;
}
