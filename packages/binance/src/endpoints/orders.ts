import type { MarketKind } from "@perpkit/core";
import { type Amount, codec } from "@perpkit/core/adapter";
import { AlgoAck, AlgoRow, FillRow, OrderAck, OrderRow } from "../rows/orders.js";
import type { AlgoType, Leg } from "../rows/words.js";
import {
  type AnyPair,
  type AnySymbol,
  bySymbol,
  definer,
  type OnSymbol,
  type Priced,
  type Timed,
} from "./define.js";

const { list, nothing, unknown } = codec;

export type WireSide = "BUY" | "SELL";

/** What ordinary and conditional orders share. A COIN-M quantity is a number of contracts. */
export interface OrderTerms extends OnSymbol {
  readonly side: WireSide;
  readonly positionSide?: Leg | undefined;
  readonly quantity?: Amount | undefined;
  readonly price?: Amount | undefined;
  readonly timeInForce?: "GTC" | "IOC" | "FOK" | "GTX" | "GTD" | "RPI" | "GTE_GTC" | undefined;
  readonly goodTillDate?: number | undefined;
  readonly reduceOnly?: boolean | undefined;
}

export interface NewOrderParams extends OrderTerms {
  readonly type: "LIMIT" | "MARKET";
  readonly quantity: Amount;
  readonly newClientOrderId?: string | undefined;
  readonly newOrderRespType?: "ACK" | "RESULT" | undefined;
}

export interface NewAlgoParams extends OrderTerms {
  readonly algoType: "CONDITIONAL";
  readonly type: AlgoType;
  readonly triggerPrice?: Amount | undefined;
  readonly workingType?: "CONTRACT_PRICE" | "MARK_PRICE" | undefined;
  readonly closePosition?: boolean | undefined;
  readonly activatePrice?: Amount | undefined;
  /** In percent, from 0.1 to 20. */
  readonly callbackRate?: Amount | undefined;
  readonly clientAlgoId?: string | undefined;
}

export interface OrderIdParams extends OnSymbol {
  readonly orderId?: string | undefined;
  readonly origClientOrderId?: string | undefined;
}

export interface ModifyParams extends OrderIdParams {
  readonly side: WireSide;
  readonly quantity: Amount;
  readonly price: Amount;
  readonly reduceOnly?: boolean | undefined;
}

export interface OrderIdsParams extends OnSymbol {
  readonly orderIdList?: readonly string[] | undefined;
  readonly origClientOrderIdList?: readonly string[] | undefined;
}

export interface AlgoIdParams {
  readonly algoId?: string | undefined;
  readonly clientAlgoId?: string | undefined;
}

export interface OrderHistoryParams extends AnyPair, Timed {
  /** From this id up. */
  readonly orderId?: string | undefined;
}

export interface AlgoHistoryParams extends OnSymbol, Timed {
  /** From this id up. */
  readonly algoId?: string | undefined;
}

export interface FillParams extends AnyPair, Timed {
  readonly orderId?: string | undefined;
  /** From this id up. It does not go with times or a pair. */
  readonly fromId?: string | undefined;
}

export interface CountdownParams extends OnSymbol {
  /** In milliseconds. Zero turns it off. */
  readonly countdownTime: number;
}

/** Each item of a batch's reply is an order or a `{ code, msg }`, in the order of the request. */
export interface OrderEndpoints {
  /** Places an ordinary order. A COIN-M quantity is in contracts. Calls `order`. */
  readonly newOrder: Priced<NewOrderParams, OrderAck>;
  /** Places several orders. Each item of the reply is an order or a `{ code, msg }`. Calls `batchOrders`. */
  readonly newOrders: Priced<{ readonly batchOrders: readonly NewOrderParams[] }, unknown[]>;
  /** Changes a limit order's price and quantity. Calls `order`. */
  readonly modifyOrder: Priced<ModifyParams, OrderAck>;
  /** Changes several orders. Each item of the reply is an order or a `{ code, msg }`. Calls `batchOrders`. */
  readonly modifyOrders: Priced<{ readonly batchOrders: readonly ModifyParams[] }, unknown[]>;
  /** Cancels an ordinary order, by either of its ids. Calls `order`. */
  readonly cancelOrder: Priced<OrderIdParams, OrderAck>;
  /** Cancels several orders. Each item of the reply is an order or a `{ code, msg }`. Calls `batchOrders`. */
  readonly cancelOrders: Priced<OrderIdsParams, unknown[]>;
  /** Cancels a symbol's ordinary orders. Calls `allOpenOrders`. */
  readonly cancelAllOrders: Priced<OnSymbol, void>;
  /**
   * Starts a countdown, in milliseconds, that cancels a symbol's orders. 0 stops it. Calls
   * `countdownCancelAll`.
   */
  readonly countdownCancelAll: Priced<CountdownParams, void>;
  /** One ordinary order, by either of its ids. Calls `order`. */
  readonly getOrder: Priced<OrderIdParams, OrderRow>;
  /** Open ordinary orders. Without a symbol it weighs 40 times as much. Calls `openOrders`. */
  readonly getOpenOrders: Priced<AnySymbol, OrderRow[]>;
  /** Ordinary orders of any status. Calls `allOrders`. */
  readonly getAllOrders: Priced<OrderHistoryParams, OrderRow[]>;
  /** The account's executions. Calls `userTrades`. */
  readonly getUserTrades: Priced<FillParams, FillRow[]>;
  /** Places a conditional order: a trigger or a stop. Calls `algoOrder`. */
  readonly newAlgoOrder: Priced<NewAlgoParams, AlgoAck>;
  /** Cancels a conditional order that still waits. Calls `algoOrder`. */
  readonly cancelAlgoOrder: Priced<AlgoIdParams, AlgoAck>;
  /** Cancels a symbol's conditional orders. Calls `algoOpenOrders`. */
  readonly cancelAllAlgoOrders: Priced<OnSymbol, void>;
  /** One conditional order, by either of its ids. Calls `algoOrder`. */
  readonly getAlgoOrder: Priced<AlgoIdParams, AlgoRow>;
  /** The conditional orders that still wait. Calls `openAlgoOrders`. */
  readonly getOpenAlgoOrders: Priced<AnySymbol, AlgoRow[]>;
  /** Conditional orders of any status. Calls `allAlgoOrders`. */
  readonly getAllAlgoOrders: Priced<AlgoHistoryParams, AlgoRow[]>;
}

export function orderEndpoints(kind: MarketKind): OrderEndpoints {
  const { privateRead, write } = definer(kind);
  return {
    newOrder: { ...write("POST", "order", "write", 0, OrderAck), orders: 1 },
    newOrders: { ...write("POST", "batchOrders", "write", 5, list(unknown)), orders: 5 },
    modifyOrder: { ...write("PUT", "order", "write", 0, OrderAck), orders: 1 },
    modifyOrders: { ...write("PUT", "batchOrders", "write", 5, list(unknown)), orders: 5 },
    cancelOrder: write("DELETE", "order", "cancel", 1, OrderAck),
    cancelOrders: write("DELETE", "batchOrders", "cancel", 1, list(unknown)),
    cancelAllOrders: write("DELETE", "allOpenOrders", "cancel", 1, nothing),
    countdownCancelAll: write("POST", "countdownCancelAll", "idempotent", 10, nothing),
    getOrder: privateRead("order", 1, OrderRow),
    getOpenOrders: privateRead("openOrders", bySymbol(1, 40), list(OrderRow)),
    getAllOrders: privateRead("allOrders", 5, list(OrderRow)),
    getUserTrades: privateRead("userTrades", 5, list(FillRow)),
    newAlgoOrder: { ...write("POST", "algoOrder", "write", 0, AlgoAck), orders: 1 },
    cancelAlgoOrder: write("DELETE", "algoOrder", "cancel", 1, AlgoAck),
    cancelAllAlgoOrders: write("DELETE", "algoOpenOrders", "cancel", 1, nothing),
    getAlgoOrder: privateRead("algoOrder", 1, AlgoRow),
    getOpenAlgoOrders: privateRead("openAlgoOrders", bySymbol(1, 40), list(AlgoRow)),
    getAllAlgoOrders: privateRead("allAlgoOrders", 5, list(AlgoRow)),
  };
}
