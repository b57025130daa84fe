import type { Fill, FundingPayment, Market, Order } from "@perpkit/core";
import type { NewOrder, OrderKey } from "@perpkit/core/adapter";
import { fillCause, SIDES, TRIGGER_SOURCES } from "../../common.js";
import type { NewOrderParams, OrderIdParams } from "../endpoints/orders.js";
import type { ExecutionRow, OrderRow } from "../rows/orders.js";

const TIMES_IN_FORCE = { gtc: "GTC", ioc: "IOC", fok: "FOK", post_only: "PostOnly" } as const;

export function fromNewOrder(order: NewOrder, isHedged: boolean): NewOrderParams {
  const { side, reduceOnly, trigger, stopLoss, takeProfit } = order;
  // In hedge mode the index names the leg, not the order's side: closing a long is a Sell on 1.
  const leg = (side === "buy") !== reduceOnly ? 1 : 2;
  return {
    symbol: order.market.id,
    side: SIDES[side],
    orderType: order.type === "limit" ? "Limit" : "Market",
    qty: order.quantity.toString(),
    price: order.price?.toString(),
    timeInForce: TIMES_IN_FORCE[order.timeInForce],
    orderLinkId: order.clientOrderId,
    positionIdx: isHedged ? leg : 0,
    reduceOnly,
    triggerPrice: trigger?.price.toString(),
    triggerDirection: trigger && (trigger.direction === "rising" ? 1 : 2),
    triggerBy: trigger && TRIGGER_SOURCES[trigger.by],
    stopLoss: stopLoss?.toString(),
    takeProfit: takeProfit?.toString(),
    // The stops then close the whole position, whatever its size has become.
    tpslMode: stopLoss || takeProfit ? "Full" : undefined,
  };
}

export function fromOrderKey({ market, id, clientOrderId }: OrderKey): OrderIdParams {
  return { symbol: market.id, orderId: id, orderLinkId: id === undefined ? clientOrderId : undefined };
}

export function toOrder(row: OrderRow, { symbol }: Market): Order {
  const closesLeg = row.positionIdx === (row.side === "sell" ? 1 : 2);
  return {
    id: row.orderId,
    clientOrderId: row.orderLinkId,
    symbol,
    side: row.side,
    type: row.orderType,
    status: row.orderStatus,
    quantity: row.qty,
    filled: row.cumExecQty,
    // On a market order, `price` is Bybit's own protective limit.
    price: row.orderType === "limit" ? row.price : undefined,
    averagePrice: row.avgPrice,
    timeInForce: row.timeInForce,
    reduceOnly: row.reduceOnly || row.closeOnTrigger === true || closesLeg,
    trigger: row.triggerPrice && {
      price: row.triggerPrice,
      direction: row.triggerDirection,
      by: row.triggerBy,
    },
    positionStop: row.stopOrderType,
    createdAt: row.createdTime,
    updatedAt: row.updatedTime,
    raw: row.raw,
  };
}

export function toFill(row: ExecutionRow, { symbol, settle }: Market): Fill {
  return {
    id: row.execId,
    // A delivery is booked as a trade, but not as an order.
    orderId: row.orderId ?? row.execId,
    symbol,
    side: row.side,
    price: row.execPrice,
    quantity: row.execQty,
    fee: row.execFee,
    feeCurrency: row.feeCurrency ?? settle,
    liquidity: row.isMaker ? "maker" : "taker",
    cause: fillCause(row.execType, row.createType),
    time: row.execTime,
    raw: row.raw,
  };
}

export function toFundingPayment(row: ExecutionRow, { symbol, settle }: Market): FundingPayment {
  return {
    id: row.execId,
    symbol,
    amount: row.execFee.neg(),
    currency: row.feeCurrency ?? settle,
    rate: row.feeRate,
    time: row.execTime,
    raw: row.raw,
  };
}
