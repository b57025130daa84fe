import type { Decimal, DecimalInput } from "../decimal.js";

export type Side = "buy" | "sell";

export type OrderType = "limit" | "market";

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
  readonly price: Decimal;
  readonly direction: TriggerDirection | undefined;
  readonly by: TriggerSource | undefined;
}

/** The stops that belong to a position, as set by `setStops`. */
export type PositionStop = "take_profit" | "stop_loss" | "trailing_stop";

/** What limit and market orders have in common. */
export interface OrderRequestBase {
  readonly symbol: string;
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
        readonly price: DecimalInput;
        readonly direction: TriggerDirection;
        readonly by?: TriggerSource | undefined;
      }
    | undefined;
  /** Becomes the position's stop-loss as soon as any of the order fills. See `capabilities.attachedStops`. */
  readonly stopLoss?: DecimalInput | undefined;
  /** Becomes the position's take-profit in the same way. Whichever of the two fires ends the other. */
  readonly takeProfit?: DecimalInput | undefined;
}

export interface LimitOrderRequest extends OrderRequestBase {
  readonly type: "limit";
  readonly price: DecimalInput;
  /** Defaults to `gtc`. */
  readonly timeInForce?: TimeInForce | undefined;
}

/** Takes what the book offers now. Whatever does not fill is canceled. */
export interface MarketOrderRequest extends OrderRequestBase {
  readonly type: "market";
  readonly price?: undefined;
  readonly timeInForce?: "ioc" | undefined;
}

export type OrderRequest = LimitOrderRequest | MarketOrderRequest;

/** Names an order by either of its ids. An Order is one. */
export type OrderRef =
  | { readonly symbol: string; readonly id: string; readonly clientOrderId?: string | undefined }
  | { readonly symbol: string; readonly id?: undefined; readonly clientOrderId: string };

/** What to change on an open order. */
export interface OrderChanges {
  /** The new total, including what has already filled. */
  readonly quantity?: DecimalInput | undefined;
  readonly price?: DecimalInput | undefined;
  readonly triggerPrice?: DecimalInput | undefined;
}

/** An order at one moment. Quantities are in the market's quantity unit, times in epoch milliseconds. */
export interface Order {
  readonly id: string;
  readonly clientOrderId: string | undefined;
  readonly symbol: string;
  readonly side: Side;
  readonly type: OrderType;
  readonly status: OrderStatus;
  readonly quantity: Decimal;
  readonly filled: Decimal;
  /** Absent on a market order. */
  readonly price: Decimal | undefined;
  /** Absent until something has filled. */
  readonly averagePrice: Decimal | undefined;
  readonly timeInForce: TimeInForce | undefined;
  /** Absent where the venue's reply does not say. */
  readonly reduceOnly: boolean | undefined;
  readonly trigger: Trigger | undefined;
  /** Set when the order is one of a position's own stops. */
  readonly positionStop: PositionStop | undefined;
  readonly createdAt: number;
  readonly updatedAt: number | undefined;
  /** The venue's own row. */
  readonly raw: unknown;
}

/** Why a fill happened: one of the account's orders traded, or the venue closed a position. */
export type FillCause = "order" | "liquidation" | "deleveraging" | "settlement";

/** One execution of one of the account's orders, or a liquidation. */
export interface Fill {
  readonly id: string;
  readonly orderId: string;
  readonly symbol: string;
  readonly side: Side;
  readonly price: Decimal;
  readonly quantity: Decimal;
  /** Positive when paid, negative for a rebate. */
  readonly fee: Decimal;
  readonly feeCurrency: string;
  readonly liquidity: "maker" | "taker";
  /** Absent where the venue does not say. */
  readonly cause?: FillCause | undefined;
  /** Epoch milliseconds. */
  readonly time: number;
  readonly raw: unknown;
}

/** Whether an order can no longer change. */
export function isFinal({ status }: Pick<Order, "status">): boolean {
  return status === "filled" || status === "canceled" || status === "rejected";
}
