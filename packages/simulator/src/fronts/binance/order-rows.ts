// The engine has one order where the venue has two: an algo order, and the ordinary order that it makes on firing.

import { Decimal, isFinal, type TimeInForce } from "@perpkit/core";
import type { EngineOrder } from "../../engine/rows.js";
import { blanking, type Responder } from "../../wire/front.js";
import { bare } from "../../wire/params.js";
import { type Binance, toWire } from "./context.js";
import { namesOf } from "./market-rows.js";

export const WITHOUT_IDS: Responder["withoutIds"] = blanking("orderId", "algoId");

export const TIME_IN_FORCE: Readonly<Record<TimeInForce, string>> = {
  gtc: "GTC",
  ioc: "IOC",
  fok: "FOK",
  post_only: "GTX",
};

export function isAlgo({ trigger }: EngineOrder): boolean {
  return trigger !== undefined;
}

/** Whether the ordinary calls know it. An algo order that was refused on firing made no order. */
export function isOrdinary({ trigger, fired, status }: EngineOrder): boolean {
  return !trigger || (fired !== undefined && status !== "rejected");
}

export function orderIdOf({ id, fired }: EngineOrder): string {
  return fired?.id ?? id;
}

export function orderTimeOf({ createdAt, fired }: EngineOrder): number {
  return fired?.time ?? createdAt;
}

/** The venue gives a client id to an order that came without one. */
export function clientIdOf({ id, clientOrderId, liquidation, settlement }: EngineOrder): string {
  return clientOrderId ?? `${liquidation ? "autoclose-" : settlement ? "settlement_autoclose-" : "sim"}${id}`;
}

/** The order behind a client id that the venue gave. */
export function idInClientId(clientId: string): string | undefined {
  return /^(?:sim|(?:settlement_)?autoclose-)(\d+)$/.exec(clientId)?.[1];
}

export function positionSideOf({ leg }: EngineOrder): string {
  return leg?.toUpperCase() ?? "BOTH";
}

export function statusOf({ notes }: Binance, { id, status, endReason, trigger }: EngineOrder): string {
  if (status === "open" || status === "untriggered") return "NEW";
  if (!endReason) return status.toUpperCase();
  if (endReason === "self_trade") return "EXPIRED_IN_MATCH";
  // Only an amendment can make a resting post-only order cross.
  const isCanceled = endReason === "user" || (endReason === "post_only" && !trigger);
  return isCanceled && !notes.get(id)?.hasExpired ? "CANCELED" : "EXPIRED";
}

export function timeInForceOf({ notes }: Binance, { id, type, timeInForce }: EngineOrder): string {
  return notes.get(id)?.timeInForce ?? (type === "market" ? "GTC" : TIME_IN_FORCE[timeInForce]);
}

function sharedFields(binance: Binance, order: EngineOrder): object {
  return {
    side: order.side.toUpperCase(),
    positionSide: positionSideOf(order),
    timeInForce: timeInForceOf(binance, order),
    price: order.price ?? "0",
    reduceOnly: order.reduceOnly,
    closePosition: order.wholePosition && !order.trailing,
    priceProtect: false,
    priceMatch: "NONE",
    selfTradePreventionMode: "EXPIRE_MAKER",
    goodTillDate: binance.notes.get(order.id)?.goodTillDate ?? 0,
    updateTime: order.updatedAt,
  };
}

function baseRow(binance: Binance, order: EngineOrder): object {
  const market = binance.engine.market(order.symbol);
  return {
    orderId: bare(orderIdOf(order)),
    ...namesOf(binance, market),
    status: statusOf(binance, order),
    clientOrderId: clientIdOf(order),
    origQty: toWire(market, order.quantity),
    executedQty: toWire(market, order.filled),
    type: order.type.toUpperCase(),
    origType: order.type.toUpperCase(),
    stopPrice: "0",
    workingType: "CONTRACT_PRICE",
    ...sharedFields(binance, order),
  };
}

/** The reply to a write, which has no creation time and no average price. */
export function writtenRow(binance: Binance, order: EngineOrder): object {
  return { ...baseRow(binance, order), cumQty: toWire(binance.engine.market(order.symbol), order.filled) };
}

export function readRow(binance: Binance, order: EngineOrder): object {
  const isLinear = binance.engine.market(order.symbol).kind === "linear";
  return {
    ...baseRow(binance, order),
    avgPrice: order.averagePrice ?? "0",
    [isLinear ? "cumQuote" : "cumBase"]: order.value,
    time: orderTimeOf(order),
  };
}

/** An order as it was before it met the book. */
export function untouched(order: EngineOrder): EngineOrder {
  return { ...order, status: "open", filled: Decimal.ZERO, averagePrice: undefined, endReason: undefined };
}

export function algoTypeOf({ trailing, trigger, side, type }: EngineOrder): string {
  if (trailing) return "TRAILING_STOP_MARKET";
  const name = (trigger?.direction === "rising") === (side === "buy") ? "STOP" : "TAKE_PROFIT";
  return type === "market" ? `${name}_MARKET` : name;
}

export function algoStatusOf(binance: Binance, order: EngineOrder): string {
  if (order.status === "rejected") return "REJECTED";
  if (order.fired) return isFinal(order) ? "FINISHED" : "TRIGGERED";
  return statusOf(binance, order);
}

export function workingTypeOf({ trigger }: EngineOrder): string {
  return trigger?.by === "last" ? "CONTRACT_PRICE" : "MARK_PRICE";
}

/** A stop that closes the whole position has no quantity. */
export function algoQuantityOf({ engine }: Binance, order: EngineOrder): Decimal {
  if (order.wholePosition && !order.trailing) return Decimal.ZERO;
  return toWire(engine.market(order.symbol), order.quantity);
}

function algoBase(binance: Binance, order: EngineOrder): object {
  const { trailingRate } = order;
  return {
    algoId: bare(order.id),
    clientAlgoId: clientIdOf(order),
    algoType: "CONDITIONAL",
    orderType: algoTypeOf(order),
    symbol: binance.catalog.name(order.symbol),
    quantity: algoQuantityOf(binance, order),
    algoStatus: algoStatusOf(binance, order),
    triggerPrice: order.trigger?.price,
    icebergQuantity: null,
    workingType: workingTypeOf(order),
    ...sharedFields(binance, order),
    ...(trailingRate && { activatePrice: trailingRate.activation, callbackRate: trailingRate.rate.mul(100) }),
    createTime: order.createdAt,
    triggerTime: order.fired?.time ?? 0,
  };
}

export function writtenAlgoRow(binance: Binance, order: EngineOrder): object {
  return { activatePrice: "", callbackRate: "", ...algoBase(binance, order) };
}

export function readAlgoRow(binance: Binance, order: EngineOrder): object {
  const hasChild = isOrdinary(order);
  return {
    ...algoBase(binance, order),
    actualOrderId: hasChild ? orderIdOf(order) : "",
    actualPrice: order.averagePrice ?? "0.00000",
    ...(hasChild && {
      actualQty: toWire(binance.engine.market(order.symbol), order.filled),
      actualType: order.type.toUpperCase(),
    }),
    tpTriggerPrice: "0.000",
    tpPrice: "0.000",
    slTriggerPrice: "0.000",
    slPrice: "0.000",
    tpOrderType: "",
  };
}
