import type { Decimal, DecimalInput } from "../decimal.js";

/** A buy opens a long or closes a short, and a sell does the reverse. */
export type Side = "buy" | "sell";

/** A limit order trades at its price or better. A market order takes what the book offers now. */
export type OrderType = "limit" | "market";

/**
 * How long an order lives. `gtc` rests until it is canceled. `ioc` fills what it can at once and cancels the
 * rest. `fok` fills wholly at once or not at all. `post_only` rests, and is canceled if it would trade on
 * arrival.
 */
export type TimeInForce = "gtc" | "ioc" | "fok" | "post_only";

/**
 * `pending` is acknowledged but not yet confirmed. `filled`, `canceled` and `rejected` are final, and a
 * canceled order may have fills. `unknown` is a value never seen before, and is not final.
 */
export type OrderStatus =
  | "pending"
  | "untriggered"
  | "open"
  | "partially_filled"
  | "canceling"
  | "filled"
  | "canceled"
  | "rejected"
  | "unknown";

/** Whether a trigger waits for the price to rise to it or to fall to it. */
export type TriggerDirection = "rising" | "falling";

/** The price that a trigger watches. */
export type TriggerSource = "last" | "mark" | "index";

/** What an order waits for. `direction` and `by` are absent where the venue does not report them. */
export interface Trigger {
  /** The price that sets the order off. */
  readonly price: Decimal;
  /** Whether it waits for a rise or a fall. Absent where the venue does not say. */
  readonly direction: TriggerDirection | undefined;
  /** The price that it watches. Absent where the venue does not say. */
  readonly by: TriggerSource | undefined;
}

/** The stops that belong to a position, as set by `setStops`. */
export type PositionStop = "take_profit" | "stop_loss" | "trailing_stop";

/** What limit and market orders have in common. */
export interface OrderRequestBase {
  /** The market, as in `BTC/USDT:USDT`, or the venue's own id for it. */
  readonly symbol: string;
  /**
   * Buy or sell. On a hedge account a buy opens a long and a sell a short, unless the order is `reduceOnly`.
   */
  readonly side: Side;
  /** Base currency on a linear market, quote face value on an inverse one. */
  readonly quantity: DecimalInput;
  /** The order only closes: a sell shrinks the long, and a buy the short. */
  readonly reduceOnly?: boolean | undefined;
  /** Generated when left out. Never use one twice. */
  readonly clientOrderId?: string | undefined;
  /** Holds the order back until a price is reached. `by` defaults to `last`. */
  readonly trigger?:
    | {
        /** The price that sets the order off, on the tick grid. One that is already met is refused. */
        readonly price: DecimalInput;
        /** `rising` waits for the price to come up to it, and `falling` for it to come down. */
        readonly direction: TriggerDirection;
        /** The price to watch, from `capabilities.triggerSources`. Defaults to `last`. */
        readonly by?: TriggerSource | undefined;
      }
    | undefined;
  /** Becomes the position's stop-loss as soon as any of the order fills. See `capabilities.attachedStops`. */
  readonly stopLoss?: DecimalInput | undefined;
  /**
   * Becomes the position's take-profit as soon as any of the order fills. Whichever stop fires ends the
   * other.
   */
  readonly takeProfit?: DecimalInput | undefined;
}

/** An order that trades at its price or better, and by default rests in the book until then. */
export interface LimitOrderRequest extends OrderRequestBase {
  /** Makes it a limit order. */
  readonly type: "limit";
  /** The worst price to trade at, in quote currency. It must be a multiple of `market.tickSize`. */
  readonly price: DecimalInput;
  /** Defaults to `gtc`. */
  readonly timeInForce?: TimeInForce | undefined;
}

/** Takes what the book offers now. Whatever does not fill is canceled. */
export interface MarketOrderRequest extends OrderRequestBase {
  /** Makes it a market order. */
  readonly type: "market";
  /** A market order takes no price. To bound the price, place a limit order with `timeInForce: "ioc"`. */
  readonly price?: undefined;
  /** A market order is always `ioc`, so this can be left out. */
  readonly timeInForce?: "ioc" | undefined;
}

/** What `placeOrder` takes: a limit or a market order, told apart by `type`. */
export type OrderRequest = LimitOrderRequest | MarketOrderRequest;

/** Names an order by either of its ids. An Order is one. */
export type OrderRef =
  | {
      /** The order's market. */
      readonly symbol: string;
      /** The venue's id for the order. */
      readonly id: string;
      /** May come along with `id`, as it does on an Order. */
      readonly clientOrderId?: string | undefined;
    }
  | {
      /** The order's market. */
      readonly symbol: string;
      /** Left out when the order is named by its client id. */
      readonly id?: undefined;
      /** The client id that the order was placed with. */
      readonly clientOrderId: string;
    };

/** What to change on an open order. */
export interface OrderChanges {
  /** The new total, including what has already filled. */
  readonly quantity?: DecimalInput | undefined;
  /** The new limit price, on the tick grid. */
  readonly price?: DecimalInput | undefined;
  /** The new trigger price of an order that still waits. It needs `capabilities.amendTriggers`. */
  readonly triggerPrice?: DecimalInput | undefined;
}

/** An order at one moment. Quantities are in the market's quantity unit, times in epoch milliseconds. */
export interface Order {
  /** The venue's id for the order, digit for digit. A trigger order keeps it after it fires. */
  readonly id: string;
  /** The id that it was placed with. Absent if it has none, or the venue does not report it. */
  readonly clientOrderId: string | undefined;
  /** The market, as in `BTC/USDT:USDT`. */
  readonly symbol: string;
  /** Whether it buys or sells. */
  readonly side: Side;
  /** Limit or market. On a trigger order, what it becomes when it fires. */
  readonly type: OrderType;
  /** How far it has come. `isFinal` tells whether that can still change. */
  readonly status: OrderStatus;
  /** The whole size, including what has filled, in the market's quantity unit. */
  readonly quantity: Decimal;
  /** How much has traded so far. It can be above zero on a canceled order. */
  readonly filled: Decimal;
  /** The limit price. Absent on a market order. */
  readonly price: Decimal | undefined;
  /** The average price of its fills. Absent until something has filled. */
  readonly averagePrice: Decimal | undefined;
  /** How long it lives. Absent where the venue's reply does not say. */
  readonly timeInForce: TimeInForce | undefined;
  /** Whether it can only close. Absent where the venue's reply does not say. */
  readonly reduceOnly: boolean | undefined;
  /** What it waits or waited for. Absent on an ordinary order. */
  readonly trigger: Trigger | undefined;
  /** Set when the order is one of a position's own stops. */
  readonly positionStop: PositionStop | undefined;
  /** When it was placed, in epoch milliseconds. */
  readonly createdAt: number;
  /** When it last changed, in epoch milliseconds. Absent where the venue does not say. */
  readonly updatedAt: number | undefined;
  /** The venue's own row. */
  readonly raw: unknown;
}

/** Why a fill happened: one of the account's orders traded, or the venue closed a position. */
export type FillCause = "order" | "liquidation" | "deleveraging" | "settlement";

/** One execution of one of the account's orders, or a liquidation. */
export interface Fill {
  /** The venue's id for the execution. */
  readonly id: string;
  /** The `id` of the order that traded. */
  readonly orderId: string;
  /** The market, as in `BTC/USDT:USDT`. */
  readonly symbol: string;
  /** Whether the account bought or sold. */
  readonly side: Side;
  /** What it traded at, in quote currency. */
  readonly price: Decimal;
  /** How much traded, in the market's quantity unit. Always positive. */
  readonly quantity: Decimal;
  /** Positive when paid, negative for a rebate. */
  readonly fee: Decimal;
  /** The currency of `fee`. */
  readonly feeCurrency: string;
  /** `maker` if the order was resting in the book, and `taker` if it traded on arrival. */
  readonly liquidity: "maker" | "taker";
  /** Why the fill happened. Absent where the venue does not say. */
  readonly cause?: FillCause | undefined;
  /** Epoch milliseconds. */
  readonly time: number;
  /** The venue's own row. */
  readonly raw: unknown;
}

/** Whether an order can no longer change. */
export function isFinal({ status }: Pick<Order, "status">): boolean {
  return status === "filled" || status === "canceled" || status === "rejected";
}
