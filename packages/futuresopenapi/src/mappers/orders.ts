import { Decimal, type Fill, type MarginMode, type Market, type Order, type Side } from "@perpkit/core";
import type { Ack, NewOrder } from "@perpkit/core/adapter";
import type { NewOrderParams } from "../endpoints/orders.js";
import type { HistoryRow, OrderRow, TradeRow, TriggerRow } from "../rows/orders.js";
import type { Sending } from "../unanswered.js";
import { toContracts, toQuantity } from "./markets.js";

const TIMES_IN_FORCE = { gtc: undefined, ioc: "IOC", fok: "FOK", post_only: "POST_ONLY" } as const;

/** The worst price that a market order may take, rounded towards the reference so that the bound holds. */
export function slippageBound(market: Market, side: Side, reference: Decimal, maxSlippage: Decimal): Decimal {
  const room = reference.mul(maxSlippage);
  return side === "buy"
    ? market.roundPrice(reference.add(room), "down")
    : market.roundPrice(reference.sub(room), "up");
}

/** With no price, this is a true market order. */
export function fromNewOrder(
  order: NewOrder,
  price: Decimal | undefined,
  marginMode: MarginMode,
): NewOrderParams {
  return {
    contractName: order.market.id,
    side: order.side === "buy" ? "BUY" : "SELL",
    open: order.reduceOnly ? "CLOSE" : "OPEN",
    type: price ? "LIMIT" : "MARKET",
    volume: toContracts(order.quantity, order.market),
    price,
    positionType: marginMode === "cross" ? 1 : 2,
    clientOrderId: order.clientOrderId,
    timeInForce: price && TIMES_IN_FORCE[order.timeInForce],
  };
}

/** `byValue` is whether its volume is money if it is a market order, so that only its fills tell its size. */
export function toOrder(row: OrderRow, market: Market, byValue: boolean): Order {
  const isMarket = row.type === "market";
  const isByValue = byValue && isMarket;
  return {
    id: row.orderId,
    clientOrderId: row.clientOrderId,
    symbol: market.symbol,
    side: row.side,
    type: row.type,
    // An order that ended abnormally after some fills was not refused.
    status: row.status === "rejected" && row.executedQty.isPositive() ? "canceled" : row.status,
    quantity: toQuantity(isByValue ? row.executedQty : row.origQty, market),
    filled: toQuantity(row.executedQty, market),
    price: isMarket ? undefined : row.price,
    averagePrice: row.avgPrice,
    timeInForce: isMarket ? "ioc" : row.timeInForce,
    reduceOnly: row.action === "CLOSE",
    trigger: undefined,
    positionStop: undefined,
    createdAt: row.transactTime,
    updatedAt: undefined,
    raw: row.raw,
  };
}

/** History names the same fields differently. */
export function asOrderRow({
  clientId,
  openOrClose,
  type,
  volume,
  dealVolume,
  ctimeMs,
  ...same
}: HistoryRow): OrderRow {
  return {
    ...same,
    ...(type ?? { type: same.price ? "limit" : "market", timeInForce: undefined }),
    clientOrderId: clientId,
    contractName: undefined,
    action: openOrClose,
    origQty: volume,
    executedQty: dealVolume,
    transactTime: ctimeMs,
  };
}

export function toTriggerOrder(row: TriggerRow, market: Market): Order {
  const { triggerType, side, price } = row;
  // A long's take-profit and a short's stop-loss wait for a rise.
  const rises = triggerType === 3 || triggerType === (side === "sell" ? 2 : 1);
  // Only a close can be a stop, and nothing says which way an opening trigger of a stop's type waits.
  const stop = triggerType === 1 ? "stop_loss" : triggerType === 2 ? "take_profit" : undefined;
  const closes = row.open === "CLOSE";
  const direction = stop && !closes ? undefined : rises ? "rising" : "falling";
  return {
    id: row.triggerOrderId,
    clientOrderId: row.clientId,
    symbol: market.symbol,
    side,
    type: price ? "limit" : "market",
    status: "untriggered",
    quantity: toQuantity(row.volume, market),
    filled: Decimal.ZERO,
    price,
    averagePrice: undefined,
    timeInForce: price ? undefined : "ioc",
    reduceOnly: closes,
    trigger: { price: row.triggerPrice, direction, by: undefined },
    positionStop: closes ? stop : undefined,
    createdAt: row.ctime,
    updatedAt: undefined,
    raw: row.raw,
  };
}

/** A trigger order as it was sent, for one that no list has shown. */
export function toPlacedTrigger({ order, price, positionStop, sentAt }: Sending, ack: Ack): Order {
  return {
    id: ack.id,
    clientOrderId: order.clientOrderId,
    symbol: order.market.symbol,
    side: order.side,
    type: price ? "limit" : "market",
    status: "untriggered",
    quantity: order.quantity,
    filled: Decimal.ZERO,
    price,
    averagePrice: undefined,
    timeInForce: price ? "gtc" : "ioc",
    reduceOnly: order.reduceOnly,
    trigger: order.trigger,
    positionStop,
    // The venue's times are whole seconds.
    createdAt: sentAt - (sentAt % 1000),
    updatedAt: undefined,
    raw: ack.raw,
  };
}

export function toFill(row: TradeRow, market: Market, feeCurrency: string): Fill {
  return {
    id: row.tradeId,
    orderId: row.isBuyer ? row.bidId : row.askId,
    symbol: market.symbol,
    side: row.isBuyer ? "buy" : "sell",
    price: row.price,
    quantity: toQuantity(row.qty, market),
    fee: row.fee,
    feeCurrency,
    liquidity: row.isMaker ? "maker" : "taker",
    time: row.time,
    raw: row.raw,
  };
}
