import { type Amount, codec, type Endpoint, isRecord, type NoParams } from "@perpkit/core/adapter";
import { confirmed, holding, listed, oneIfAny, payload } from "../rows/envelope.js";
import * as rows from "../rows/orders.js";
import { type FromId, get, limited, type OnContract, type PageParams, post } from "./define.js";

export interface NewOrderParams extends OnContract {
  readonly side: "BUY" | "SELL";
  readonly open: "OPEN" | "CLOSE";
  readonly type: "LIMIT" | "MARKET";
  /** Contracts, except on a MARKET OPEN order without the version header, where it is money. */
  readonly volume: Amount;
  readonly price?: Amount | undefined;
  /** 1 is cross margin, 2 isolated. */
  readonly positionType: 1 | 2;
  readonly clientOrderId?: string | undefined;
  readonly timeInForce?: "IOC" | "FOK" | "POST_ONLY" | undefined;
  /** Under the version header: 1 coin, 2 contracts, 3 value. */
  readonly orderUnit?: 1 | 2 | 3 | undefined;
}

export interface NewTriggerParams extends NewOrderParams {
  /** 1 is a stop-loss and 2 a take-profit; 3 waits for a rise and 4 for a fall. */
  readonly triggerType: 1 | 2 | 3 | 4;
  readonly triggerPrice: Amount;
}

export interface ProfitLossParams extends OnContract {
  /** The closing side. */
  readonly side: "BUY" | "SELL";
  readonly orderUnit: 2;
  /** Up to five. `type` 1 is a limit order, and 2 a market order. */
  readonly orderList: readonly {
    readonly triggerType: 1 | 2;
    readonly type: 1 | 2;
    readonly price?: Amount | undefined;
    readonly volume: Amount;
    readonly triggerPrice: Amount;
  }[];
}

export interface OrderIdParams extends OnContract {
  readonly orderId?: string | undefined;
  readonly clientOrderId?: string | undefined;
}

export interface TriggerIdParams extends OnContract {
  readonly orderId?: string | undefined;
  readonly orderIds?: readonly string[] | undefined;
  readonly clientId?: string | undefined;
}

const cancelAck = codec.byShape((body) =>
  isRecord(body) && "code" in body ? confirmed : codec.mapped(rows.OrderAck, () => undefined),
);

/** Places an ordinary order, whose `volume` is in the venue's own unit. Calls `order`. */
export const createOrder: Endpoint<NewOrderParams, rows.OrderAck> = post(
  "order",
  "write",
  payload(rows.OrderAck),
);

/** Places an order that waits for a trigger price. Calls `conditionOrder`. */
export const createConditionOrder: Endpoint<NewTriggerParams, rows.TriggerAck> = post(
  "conditionOrder",
  "write",
  payload(rows.TriggerAck),
);

/** Places take-profit and stop-loss orders on a position. Calls `profitLossOrder`. */
export const createProfitLossOrders: Endpoint<ProfitLossParams, rows.TriggerAck> = post(
  "profitLossOrder",
  "write",
  payload(rows.TriggerAck),
);

/** Cancels an ordinary order, by the venue's id. Calls `cancel`. */
export const cancelOrder: Endpoint<OnContract & { readonly orderId: string }, void> = limited(
  post("cancel", "cancel", cancelAck),
);

/** Cancels an order that waits for its trigger. Calls `cancel_trigger_order`. */
export const cancelTriggerOrder: Endpoint<TriggerIdParams, void> = post(
  "cancel_trigger_order",
  "cancel",
  cancelAck,
);

/** Cancels the ordinary orders of every contract: the server has no filter. Calls `cancel_all`. */
export const cancelAllOrders: Endpoint<NoParams, void> = post("cancel_all", "cancel", confirmed);

/** One ordinary order, or nothing if the venue has none. Calls `order`. */
export const getOrder: Endpoint<OrderIdParams, rows.OrderRow | undefined> = get(
  "order",
  oneIfAny(rows.OrderRow),
);

/** Open ordinary orders. Those that wait for a trigger are in `getTriggerOrders`. Calls `openOrders`. */
export const getOpenOrders: Endpoint<Partial<OnContract>, rows.OrderRow[]> = get(
  "openOrders",
  listed(rows.OrderRow),
);

/** A page of a contract's trigger orders. Calls `trigger_order_list`. */
export const getTriggerOrders: Endpoint<OnContract & PageParams, rows.TriggerPage> = post(
  "trigger_order_list",
  "read",
  holding("trigOrderList", rows.triggerPage(rows.TriggerRow)),
);

/** A page of a contract's past orders. Calls `orderHistorical`. */
export const getOrderHistory: Endpoint<FromId, rows.HistoryRow[]> = post(
  "orderHistorical",
  "read",
  listed(rows.HistoryRow),
);

/** A page of the account's executions in a contract. Calls `myTrades`. */
export const getMyTrades: Endpoint<FromId, rows.TradeRow[]> = limited(get("myTrades", listed(rows.TradeRow)));
