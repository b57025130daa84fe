import {
  Decimal,
  type Fill,
  type FillCause,
  type Market,
  type Order,
  type OrderStatus,
  type PositionStop,
} from "@perpkit/core";
import type { TriggerRow } from "@perpkit/core/adapter";
import type { AlgoRow, FillRow, OrderRow } from "../rows/orders.js";
import { toQuantity } from "../units.js";

/** In hedge mode, selling the long or buying the short can only close. */
function closesLeg({ side, positionSide }: Pick<OrderRow, "side" | "positionSide">): boolean {
  return positionSide === (side === "sell" ? "LONG" : "SHORT");
}

export function toOrder(row: OrderRow, market: Market): Order {
  const isLimit = row.type === "limit";
  return {
    id: row.orderId,
    clientOrderId: row.clientOrderId,
    symbol: market.symbol,
    side: row.side,
    type: row.type,
    status: row.status,
    quantity: toQuantity(row.origQty.isZero() ? row.executedQty : row.origQty, market),
    filled: toQuantity(row.executedQty, market),
    price: isLimit ? row.price : undefined,
    averagePrice: row.avgPrice,
    // Binance calls a market order good till canceled.
    timeInForce: isLimit ? row.timeInForce : "ioc",
    reduceOnly: row.reduceOnly || row.closePosition === true || closesLeg(row),
    trigger: undefined,
    positionStop: undefined,
    createdAt: row.time ?? row.updateTime,
    updatedAt: row.updateTime,
    raw: row.raw,
  };
}

export function positionStopOf(row: AlgoRow): PositionStop | undefined {
  if (row.orderType === "TRAILING_STOP_MARKET")
    return row.reduceOnly || closesLeg(row) ? "trailing_stop" : undefined;
  if (!row.closePosition) return undefined;
  return row.orderType.startsWith("STOP") ? "stop_loss" : "take_profit";
}

/** `FINISHED` is filled or canceled in the engine, which only the quantities tell apart. */
function statusOf({ algoStatus, quantity, actualQty }: AlgoRow): OrderStatus {
  if (algoStatus === "waiting") return "untriggered";
  if (algoStatus === "fired") return actualQty ? "partially_filled" : "open";
  if (algoStatus !== "finished") return algoStatus;
  return actualQty?.gte(quantity ?? actualQty) ? "filled" : "canceled";
}

/** A stop that closes its whole position has no quantity of its own, and is given `positionSize`. */
export function toTrigger(row: AlgoRow, market: Market, positionSize: Decimal | undefined): TriggerRow {
  const isLimit = !row.orderType.endsWith("_MARKET");
  const isTakeProfit = row.orderType.startsWith("TAKE_PROFIT");
  const count = row.quantity ?? row.actualQty;
  const price = row.triggerPrice ?? row.activatePrice ?? Decimal.ZERO;
  const order: Order = {
    id: row.algoId,
    clientOrderId: row.clientAlgoId,
    symbol: market.symbol,
    side: row.side,
    type: isLimit ? "limit" : "market",
    status: statusOf(row),
    quantity: count ? toQuantity(count, market) : (positionSize ?? Decimal.ZERO),
    filled: toQuantity(row.actualQty ?? Decimal.ZERO, market),
    price: isLimit ? row.price : undefined,
    averagePrice: row.actualQty && row.actualPrice,
    timeInForce: isLimit ? row.timeInForce : "ioc",
    reduceOnly: row.reduceOnly || row.closePosition || closesLeg(row),
    trigger: {
      price,
      direction: (row.side === "buy") === isTakeProfit ? "falling" : "rising",
      by: row.workingType,
    },
    positionStop: positionStopOf(row),
    createdAt: row.createTime,
    updatedAt: row.updateTime,
    raw: row.raw,
  };
  const hasFired =
    row.algoStatus === "fired" || row.algoStatus === "finished" || row.actualOrderId !== undefined;
  return { order, hasFired: hasFired && row.algoStatus !== "rejected", childId: row.actualOrderId };
}

/** Binance's own orders are known by their client ids. */
export function causeOf(clientOrderId: string | undefined): FillCause | undefined {
  if (clientOrderId === undefined) return undefined;
  if (clientOrderId.startsWith("autoclose-")) return "liquidation";
  if (clientOrderId.startsWith("adl_autoclose")) return "deleveraging";
  return /^(settlement|delivery)_autoclose-/.test(clientOrderId) ? "settlement" : "order";
}

export function toFill(row: FillRow, market: Market, cause: FillCause | undefined): Fill {
  return {
    id: row.id,
    orderId: row.orderId,
    symbol: market.symbol,
    side: row.side,
    price: row.price,
    quantity: toQuantity(row.qty, market),
    fee: row.commission,
    feeCurrency: row.commissionAsset ?? market.settle,
    liquidity: row.maker ? "maker" : "taker",
    cause,
    time: row.time,
    raw: row.raw,
  };
}
