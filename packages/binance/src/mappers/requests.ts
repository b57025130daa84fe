// From checked orders to Binance's parameters.

import type { Decimal, Market, PositionSide, Side, TriggerSource } from "@perpkit/core";
import type { NewOrder, OrderKey } from "@perpkit/core/adapter";
import type {
  AlgoIdParams,
  NewAlgoParams,
  NewOrderParams,
  OrderIdParams,
  OrderTerms,
  WireSide,
} from "../endpoints/orders.js";
import type { Leg } from "../rows/words.js";
import { toCount } from "../units.js";

export const SIDES: Readonly<Record<Side, WireSide>> = { buy: "BUY", sell: "SELL" };
const TIMES_IN_FORCE = { gtc: "GTC", ioc: "IOC", fok: "FOK", post_only: "GTX" } as const;

export type StopKind = "stop_loss" | "take_profit";

export function legOf(side: PositionSide, isHedged: boolean): Leg | undefined {
  return isHedged ? (side === "long" ? "LONG" : "SHORT") : undefined;
}

/** In hedge mode the leg says whether an order closes, and `reduceOnly` is refused even when false. */
function termsOf(order: NewOrder, isHedged: boolean): OrderTerms & { quantity: string } {
  const { market, side, reduceOnly } = order;
  return {
    symbol: market.id,
    side: SIDES[side],
    positionSide: legOf((side === "buy") !== reduceOnly ? "long" : "short", isHedged),
    quantity: toCount(order.quantity, market),
    price: order.price?.toString(),
    timeInForce: order.type === "limit" ? TIMES_IN_FORCE[order.timeInForce] : undefined,
    reduceOnly: (reduceOnly && !isHedged) || undefined,
  };
}

export function fromNewOrder(order: NewOrder, isHedged: boolean): NewOrderParams {
  const type = order.type === "limit" ? "LIMIT" : "MARKET";
  return { ...termsOf(order, isHedged), type, newClientOrderId: order.clientOrderId };
}

/** Binance has no direction: a stop buys a rise or sells a fall, and a take-profit does the opposite. */
export function fromTriggerOrder(
  order: NewOrder,
  { price, direction, by }: NonNullable<NewOrder["trigger"]>,
  isHedged: boolean,
): NewAlgoParams {
  const family = (order.side === "buy") === (direction === "rising") ? "STOP" : "TAKE_PROFIT";
  return {
    algoType: "CONDITIONAL",
    ...termsOf(order, isHedged),
    type: order.type === "limit" ? family : `${family}_MARKET`,
    triggerPrice: price.toString(),
    workingType: by === "mark" ? "MARK_PRICE" : "CONTRACT_PRICE",
    clientAlgoId: order.clientOrderId,
  };
}

export function fromStop(
  { market, side, kind }: { readonly market: Market; readonly side: PositionSide; readonly kind: StopKind },
  { price, by }: { readonly price: Decimal; readonly by: TriggerSource | undefined },
  clientAlgoId: string,
  isHedged: boolean,
): NewAlgoParams {
  return {
    algoType: "CONDITIONAL",
    symbol: market.id,
    side: side === "long" ? "SELL" : "BUY",
    positionSide: legOf(side, isHedged),
    type: kind === "stop_loss" ? "STOP_MARKET" : "TAKE_PROFIT_MARKET",
    triggerPrice: price.toString(),
    workingType: by === "mark" ? "MARK_PRICE" : "CONTRACT_PRICE",
    closePosition: true,
    // Without this it would outlive its position, and close the next.
    timeInForce: "GTE_GTC",
    clientAlgoId,
  };
}

export function fromOrderKey({ market, id, clientOrderId }: OrderKey): OrderIdParams {
  return { symbol: market.id, orderId: id, origClientOrderId: id === undefined ? clientOrderId : undefined };
}

export function fromTriggerKey({ id, clientOrderId }: Pick<OrderKey, "id" | "clientOrderId">): AlgoIdParams {
  return { algoId: id, clientAlgoId: id === undefined ? clientOrderId : undefined };
}
