// The account's rows, as REST and the private socket spell them. A Decimal is written as a string.

import { Decimal, type PositionSide, type TimeInForce } from "@perpkit/core";
import type { EngineMarket } from "../../engine/market.js";
import type { EngineFill, EngineFundingPayment, EngineLedgerEntry, EngineOrder } from "../../engine/rows.js";
import {
  cancelType,
  execType as commonExecType,
  type Execution,
  leaves,
  rejectReason,
  SOURCE_NAMES,
  sideName,
  statusName,
  stopType,
  turnover,
  typeName,
} from "./common.js";
import { isHedged, type V5 } from "./context.js";

export const TIME_IN_FORCE: Readonly<Record<TimeInForce, string>> = {
  gtc: "GTC",
  ioc: "IOC",
  fok: "FOK",
  post_only: "PostOnly",
};

const POSITION_INDEX: Readonly<Record<PositionSide, number>> = { long: 1, short: 2 };

function stopOrderType(order: EngineOrder): string {
  return `${order.positionStop && !order.wholePosition ? "Partial" : ""}${stopType(order)}`;
}

export function execType(row: Execution): string {
  return "order" in row && row.order.settlement ? "Delivery" : commonExecType(row);
}

const OWN_CANCEL_TYPES: Readonly<Record<string, string>> = {
  self_trade: "CancelBySmp",
  delisted: "CancelBySettle",
};

function createType(order: EngineOrder): string {
  if (order.settlement) return "CreateBySettle";
  if (order.liquidation) return "CreateByTakeOver_PassThrough";
  return `CreateBy${order.positionStop ? stopOrderType(order) : order.trigger ? "StopOrder" : "User"}`;
}

/** A market order shows the limit that protected it, which is not what it paid. */
function shownPrice(market: EngineMarket, { price, averagePrice, side }: EngineOrder): Decimal | string {
  if (price || !averagePrice) return price ?? "0";
  return market.roundPrice(averagePrice.mul(side === "buy" ? "1.05" : "0.95"), "nearest");
}

export function orderRow({ engine, catalog, disconnectWindows }: V5, order: EngineOrder): object {
  const market = engine.market(order.symbol);
  const { trigger, price } = order;
  const left = leaves(order);
  return {
    orderId: order.id,
    orderLinkId: order.clientOrderId ?? "",
    parentOrderLinkId: "",
    symbol: catalog.name(order.symbol),
    side: sideName(order.side),
    orderType: typeName(order),
    price: shownPrice(market, order),
    qty: order.quantity,
    timeInForce: TIME_IN_FORCE[order.timeInForce],
    orderStatus: statusName(order),
    positionIdx: order.leg ? POSITION_INDEX[order.leg] : 0,
    avgPrice: order.averagePrice ?? "",
    cumExecQty: order.filled,
    cumExecValue: order.value,
    cumExecFee: order.fee,
    cumFeeDetail: market.kind === "linear" && order.averagePrice ? { [market.settle]: order.fee } : {},
    leavesQty: left,
    leavesValue: price ? turnover(market, left, price) : "0",
    reduceOnly: order.reduceOnly,
    closeOnTrigger: order.positionStop !== undefined,
    stopOrderType: stopOrderType(order),
    triggerPrice: order.trailing?.activation ?? trigger?.price ?? "",
    triggerDirection: trigger ? (trigger.direction === "rising" ? 1 : 2) : 0,
    triggerBy: trigger ? SOURCE_NAMES[trigger.by] : "",
    takeProfit: order.takeProfit ?? "",
    stopLoss: order.stopLoss ?? "",
    tpslMode: order.positionStop ? (order.wholePosition ? "Full" : "Partial") : "",
    tpTriggerBy: order.takeProfit ? "LastPrice" : "",
    slTriggerBy: order.stopLoss ? "LastPrice" : "",
    tpLimitPrice: "0",
    slLimitPrice: "0",
    createType: createType(order),
    cancelType:
      order.status === "canceled" && disconnectWindows.canceled.has(order.id)
        ? "CancelByDCP"
        : (OWN_CANCEL_TYPES[order.endReason ?? ""] ?? cancelType(order)),
    rejectReason: rejectReason(order),
    smpType: "None",
    smpGroup: 0,
    smpOrderId: "",
    blockTradeId: "",
    isLeverage: "",
    orderIv: "",
    placeType: "",
    createdTime: String(order.createdAt),
    updatedTime: String(order.updatedAt),
  };
}

/** A delisting is booked without an order, and nothing says that it has an order's id. */
export function bookedId({ id, settlement }: EngineOrder): string {
  return settlement ? "" : id;
}

function tradeFields(market: EngineMarket, fill: EngineFill): object {
  const { order } = fill;
  return {
    orderId: bookedId(order),
    orderLinkId: order.clientOrderId ?? "",
    orderType: typeName(order),
    orderPrice: shownPrice(market, order),
    orderQty: order.quantity,
    leavesQty: leaves(order),
    stopOrderType: stopOrderType(order) || "UNKNOWN",
    createType: createType(order),
    execPrice: fill.price,
    execFee: fill.fee,
    feeRate: fill.feeRate,
    isMaker: fill.liquidity === "maker",
    closedSize: fill.closed,
  };
}

function fundingFields(payment: EngineFundingPayment): object {
  return {
    orderId: payment.id,
    orderLinkId: "",
    orderType: "UNKNOWN",
    orderPrice: "0",
    orderQty: "0",
    leavesQty: "0",
    stopOrderType: "UNKNOWN",
    execPrice: payment.markPrice,
    execFee: payment.amount.neg(),
    feeRate: payment.rate,
    isMaker: false,
    closedSize: "0",
  };
}

/** The fills that an order takes in one sweep of the book share a sequence number. */
function sequenceOf({ engine }: V5, row: Execution): number {
  if (!("order" in row) || row.liquidity === "maker") return Number(row.id);
  const where = ({ liquidity }: EngineFill): boolean => liquidity === "taker";
  const [first = row] = engine.fills({ orderId: row.orderId, since: row.time, where, limit: 1 });
  return Number(first.id);
}

export function executionRow(v5: V5, row: Execution): object {
  const { engine, catalog } = v5;
  return {
    execId: row.id,
    symbol: catalog.name(row.symbol),
    side: sideName(row.side),
    execType: execType(row),
    execQty: row.quantity,
    execValue: row.value,
    execTime: String(row.time),
    feeCurrency: "",
    markPrice: row.markPrice,
    indexPrice: "",
    seq: sequenceOf(v5, row),
    ...("order" in row ? tradeFields(engine.market(row.symbol), row) : fundingFields(row)),
  };
}

/** The largest position value of a market's one risk tier, in the settle currency. */
export function riskLimitValue(market: EngineMarket): Decimal {
  return market.value(market.maxQuantity.mul(10), market.firstPrice).round(0, "up");
}

export interface PositionRow {
  readonly positionIdx: number;
  readonly side: string;
  readonly avgPrice: Decimal;
  readonly [field: string]: unknown;
}

/** A market's one row, or its two in hedge mode, flat ones included. */
export function positionRows(v5: V5, market: EngineMarket): PositionRow[] {
  const { engine, shown } = v5;
  const positions = shown.positions(market.symbol);
  // The ledger is as late as the positions, so the row's time and sequence are those of what it shows.
  const where = ({ fill }: EngineLedgerEntry): boolean => fill !== undefined;
  const [lastFill] = shown.ledger({ symbol: market.symbol, where, newestFirst: true, limit: 1 });
  const [firstFill] = shown.ledger({ symbol: market.symbol, where, limit: 1 });
  const legs = isHedged(v5, market) ? (["long", "short"] as const) : [undefined];
  return legs.map((leg) => {
    const position = positions.find(({ side }) => leg === undefined || side === leg);
    return {
      symbol: v5.catalog.name(market.symbol),
      positionIdx: leg ? POSITION_INDEX[leg] : 0,
      side: position ? sideName(position.side) : "",
      size: position?.quantity ?? "0",
      avgPrice: position?.entryPrice ?? Decimal.ZERO,
      positionValue: position?.entryValue ?? "",
      markPrice: position?.markPrice ?? engine.price(market.symbol, "mark"),
      liqPrice: position?.liquidationPrice ?? "",
      leverage: position?.leverage ?? engine.settings(market.symbol).leverage,
      positionIM: position?.margin ?? "0",
      positionMM: position?.maintenanceMargin ?? "0",
      unrealisedPnl: position?.unrealizedPnl ?? "",
      curRealisedPnl: position?.realizedPnl ?? "0",
      cumRealisedPnl: shown.realizedPnl(market.symbol),
      takeProfit: position?.takeProfit ?? "",
      stopLoss: position?.stopLoss ?? "",
      trailingStop: position?.trailingDistance ?? "0",
      positionStatus: "Normal",
      adlRankIndicator: position ? 2 : 0,
      autoAddMargin: v5.autoAddMargin.has(market.symbol) ? 1 : 0,
      riskId: 1,
      riskLimitValue: riskLimitValue(market),
      isReduceOnly: false,
      tradeMode: 0,
      bustPrice: "",
      positionBalance: "0",
      tpslMode: "Full",
      createdTime: String(firstFill?.time ?? 0),
      updatedTime: String(position?.updatedAt ?? lastFill?.time ?? 0),
      seq: lastFill?.fill ? sequenceOf(v5, lastFill.fill) : -1,
    };
  });
}
