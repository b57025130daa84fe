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
  /** The currency that is traded, such as `BTC`. */
  readonly base: string;
  /** The currency that prices are in, such as `USDT`. */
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
  /** The smallest order. Defaults to `quantityStep`. */
  readonly minQuantity?: DecimalInput | undefined;
  /** Defaults to 1000 times `levelQuantity`. */
  readonly maxQuantity?: DecimalInput | undefined;
  /** The largest market order. Defaults to `maxQuantity`. */
  readonly maxMarketQuantity?: DecimalInput | undefined;
  /** In quote currency. */
  readonly minNotional?: DecimalInput | undefined;
  /** The most that a limit order may be worth, in quote currency. Bybit's fronts have no such cap. */
  readonly maxNotional?: DecimalInput | undefined;
  /** The most that a market order may be worth, in quote currency. Defaults to `maxNotional`. */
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

/** The names of a market's limits, each of which `null` puts back to its default. */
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

/** The markets, money and time that an engine starts with. */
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
  /** Limit or market. */
  readonly type: OrderType;
  /** The limit price. A market order has none. */
  readonly price?: DecimalInput | undefined;
  /** Defaults to `gtc` for a limit order, and `ioc` for a market order. */
  readonly timeInForce?: TimeInForce | undefined;
  /** Makes a trigger order a stop of fixed quantity, which is canceled when its position closes. */
  readonly positionStop?: "take_profit" | "stop_loss" | undefined;
  /** The take-profit that the position gets when this order fills. */
  readonly takeProfit?: DecimalInput | undefined;
  /** The stop-loss that the position gets when this order fills. */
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
  readonly trailingRate?:
    | {
        /** The distance as a fraction of the best price: 0.01 is 1%. */
        readonly rate: DecimalInput;
        /** The price at which it starts to trail. */
        readonly activation: DecimalInput;
      }
    | undefined;
  /** Refuses a post-only order that would take and a fill-or-kill that cannot fill, leaving no record of them. */
  readonly refuseKilled?: boolean | undefined;
  /** Has the order cancel the account's resting orders that it meets, where it would be canceled itself. */
  readonly cancelsMaker?: boolean | undefined;
  /** In place of `trigger`: one that follows the best last price at a distance, once that has reached `activation`. */
  readonly trail?:
    | {
        /** How far, in price, the trigger stays behind the best price. */
        readonly distance: DecimalInput;
        /** The price at which it starts to trail. By default it starts at once. */
        readonly activation?: DecimalInput | undefined;
      }
    | undefined;
  /** When a trigger that still waits is canceled, in epoch milliseconds. */
  readonly expiresAt?: number | undefined;
  /** Replaces the market's tick, step and least quantity, for a venue with a grid of its own. */
  readonly grid?:
    | {
        /** The step of prices for this order. */
        readonly tickSize: DecimalInput;
        /** The step of quantities for this order, and the least quantity. */
        readonly quantityStep: DecimalInput;
      }
    | undefined;
}

/** Changes to an order. `null` removes a stop that the order carries. */
export interface EngineOrderChanges extends OrderChanges {
  /** A new take-profit for the order to carry, or `null` for none. */
  readonly takeProfit?: DecimalInput | null | undefined;
  /** A new stop-loss for the order to carry, or `null` for none. */
  readonly stopLoss?: DecimalInput | null | undefined;
  /** With `triggerPrice`: what the trigger watches from now on, and the type of the order that it sends. */
  readonly retrigger?:
    | {
        /** Whether it now waits for a rise or a fall. */
        readonly direction: TriggerDirection;
        /** The price that it now watches. */
        readonly by: TriggerSource;
        /** The type of the order that it sends when it fires. */
        readonly type: OrderType;
      }
    | undefined;
  /** A quantity at or below what has filled ends the order as filled. */
  readonly allowBelowFilled?: boolean | undefined;
}

/** Which leg gets the stops, and what they watch. */
export interface StopOptions {
  /** Needed when both legs are open. */
  readonly side?: PositionSide | undefined;
  /** The price that the take-profit watches. Defaults to `last`. */
  readonly takeProfitBy?: TriggerSource | undefined;
  /** The price that the stop-loss watches. Defaults to `last`. */
  readonly stopLossBy?: TriggerSource | undefined;
  /** The price at which a trailing stop starts to trail. By default it starts at once. */
  readonly activation?: DecimalInput | undefined;
}

/** What moves along with the last price. */
export interface PriceOptions {
  /** The mark price. Defaults to the last price. */
  readonly mark?: DecimalInput | undefined;
  /** The index price. Defaults to the last price. */
  readonly index?: DecimalInput | undefined;
  /** Leaves the book and resting orders alone, for when `setBook` supplies the book. */
  readonly keepBook?: boolean | undefined;
}

/** A level as `{ price, quantity }` or as `[price, quantity]`. */
export type LevelInput =
  | {
      /** The level's price. */
      readonly price: DecimalInput;
      /** What rests there, in the market's quantity unit. */
      readonly quantity: DecimalInput;
    }
  | readonly [DecimalInput, DecimalInput];

/** The orders that others have in a book. */
export interface BookInput {
  /** What others offer to buy. */
  readonly bids: readonly LevelInput[];
  /** What others offer to sell. */
  readonly asks: readonly LevelInput[];
  /** Marks a newer view of the same book: what the account took from a level stays taken. */
  readonly continues?: boolean | undefined;
}

/** Someone else's order, which takes up to `quantity` at `price` or better. */
export interface OutsideOrder {
  /** The outsider's side: a buy fills the account's resting sells. */
  readonly side: Side;
  /** The worst price that it trades at. */
  readonly price: DecimalInput;
  /** The most that it takes, in the market's quantity unit. */
  readonly quantity: DecimalInput;
}

/** Selects rows. Ids grow with time, so they serve as page cursors. */
export interface Query<Row> {
  /** Keeps the rows of one market. An unknown symbol is refused. */
  readonly symbol?: string | undefined;
  /** The first moment included, in epoch milliseconds. */
  readonly since?: number | undefined;
  /** The first moment left out, in epoch milliseconds. */
  readonly until?: number | undefined;
  /** Keeps the rows whose id is above this one. */
  readonly afterId?: string | undefined;
  /** Keeps the rows whose id is below this one. */
  readonly beforeId?: string | undefined;
  /** Keeps the rows that pass this test. */
  readonly where?: ((row: Row) => boolean) | undefined;
  /** By default the oldest row comes first. */
  readonly newestFirst?: boolean | undefined;
  /** The most rows to give, counted from the first in the chosen order. */
  readonly limit?: number | undefined;
}

/** Candles that open from `since` up to `until`. `limit` keeps the first if `since` is given, else the last. */
export interface CandleRange {
  /** The earliest opening time, in epoch milliseconds. */
  readonly since?: number | undefined;
  /** The first opening time left out, in epoch milliseconds. */
  readonly until?: number | undefined;
  /** The most candles: the first if `since` is given, and otherwise the last. */
  readonly limit?: number | undefined;
}
