// Quantities are contracts, and ids are bare numbers.

import { Decimal, type MarginMode, type TimeInForce } from "@perpkit/core";
import type { EngineClosedPnl, EngineFill, EngineOrder, EnginePosition } from "../engine/rows.js";
import { closingSide } from "../engine/state.js";
import { USER_ID } from "../wire/front.js";
import { bare } from "../wire/params.js";
import { type Contract, inContracts, localTime, padded } from "./context.js";

const POSITION_TYPES: Readonly<Record<MarginMode, number>> = { cross: 1, isolated: 2 };
const LIMIT_TYPES: Readonly<Record<TimeInForce, number>> = { gtc: 1, ioc: 3, fok: 4, post_only: 5 };

/** By status number. */
const STATUS_NAMES = [
  "INIT",
  "NEW",
  "FILLED",
  "PART_FILLED",
  "CANCELED",
  "PENDING_CANCEL",
  "EXPIRED",
  "PART_FILLED_CANCELED",
];

/** The order on the other side of every fill. */
const OUTSIDE_ORDER_ID = "1000000000000000001";

/** A trigger becomes an order only when it fires, and then has a new id. */
export function wireId({ id, trigger, fired }: EngineOrder): string | undefined {
  return trigger ? fired?.id : id;
}

function statusNumber({ status, filled }: EngineOrder): number {
  if (status === "canceled") return filled.isZero() ? 4 : 7;
  return status === "filled" ? 2 : status === "partially_filled" ? 3 : status === "rejected" ? 6 : 1;
}

function typeNumber({ type, timeInForce }: EngineOrder): number {
  return type === "market" ? 2 : LIMIT_TYPES[timeInForce];
}

function action({ reduceOnly }: EngineOrder): string {
  return reduceOnly ? "CLOSE" : "OPEN";
}

function sideOf({ side }: { readonly side: string }): string {
  return side === "buy" || side === "long" ? "BUY" : "SELL";
}

export function orderRow(contract: Contract, order: EngineOrder): object {
  return {
    orderId: bare(wireId(order) ?? order.id),
    contractName: contract.name,
    side: sideOf(order),
    action: action(order),
    type: order.type.toUpperCase(),
    status: STATUS_NAMES[statusNumber(order)],
    price: padded(order.price),
    origQty: padded(inContracts(contract, order.quantity)),
    executedQty: bare(inContracts(contract, order.filled)),
    avgPrice: padded(order.averagePrice),
    transactTime: order.fired?.time ?? order.createdAt,
  };
}

export function detailRow(contract: Contract, order: EngineOrder): object {
  const fills = contract.shown.fills({ orderId: order.id });
  return {
    ...orderRow(contract, order),
    timeInForce: String(typeNumber(order)),
    tradeFee: padded(order.fee),
    realizedAmount: padded(Decimal.sum(fills.map(({ pnl }) => pnl))),
    fills: fills.map((fill) => tradeRow(contract, fill)),
  };
}

export function historyRow(contract: Contract, order: EngineOrder): object {
  const { leverage, marginMode } = contract.engine.settings(contract.symbol);
  const [maker, taker] = [bare(contract.market.makerFee), bare(contract.market.takerFee)];
  const time = order.fired?.time ?? order.createdAt;
  return {
    orderId: bare(wireId(order) ?? order.id),
    clientId: order.clientOrderId ?? "0",
    contractId: contract.id,
    contractName: contract.name,
    side: sideOf(order),
    openOrClose: action(order),
    type: typeNumber(order),
    status: statusNumber(order),
    positionType: POSITION_TYPES[marginMode],
    leverageLevel: bare(leverage),
    price: padded(order.price),
    volume: bare(inContracts(contract, order.quantity)),
    dealVolume: bare(inContracts(contract, order.filled)),
    dealMoney: bare(order.value),
    avgPrice: padded(order.averagePrice),
    openMakerFeeRate: maker,
    closeMakerFeeRate: maker,
    openTakerFeeRate: taker,
    closeTakerFeeRate: taker,
    ctime: localTime(time),
    ctimeMs: time,
  };
}

export function triggerRow(contract: Contract, order: EngineOrder): object {
  const { positionStop, trigger } = order;
  const chase = trigger?.direction === "rising" ? 3 : 4;
  return {
    id: order.id,
    triggerOrderId: order.id,
    clientId: order.clientOrderId ?? "0",
    contractId: contract.id,
    contractName: contract.name,
    marginCoin: contract.market.settle,
    multiplier: contract.market.contractSize,
    pricePrecision: contract.market.tickSize.places(),
    triggerType: positionStop ? (positionStop === "take_profit" ? 2 : 1) : chase,
    triggerPrice: trigger?.price,
    type: typeNumber(order),
    price: order.price ?? "0",
    volume: inContracts(contract, order.quantity),
    open: action(order),
    side: sideOf(order),
    expireTime: order.createdAt + 14 * 86_400_000,
    ctime: order.createdAt,
    mtime: order.updatedAt,
  };
}

export function tradeRow(contract: Contract, fill: EngineFill): object {
  const isBuyer = fill.side === "buy";
  const own = wireId(fill.order) ?? fill.orderId;
  return {
    tradeId: bare(fill.id),
    contractName: contract.name,
    side: sideOf(fill),
    price: padded(fill.price),
    qty: bare(inContracts(contract, fill.quantity)),
    amount: bare(fill.value),
    fee: bare(fill.fee),
    isBuyer,
    isMaker: fill.liquidity === "maker",
    bidId: bare(isBuyer ? own : OUTSIDE_ORDER_ID),
    askId: bare(isBuyer ? OUTSIDE_ORDER_ID : own),
    bidUserId: isBuyer ? USER_ID : 1,
    askUserId: isBuyer ? 1 : USER_ID,
    time: fill.time,
  };
}

/** Fees and funding are negative when paid. */
export function profitRow(contract: Contract, row: EngineClosedPnl): object {
  return {
    id: bare(row.id),
    contractId: contract.id,
    side: sideOf(row),
    positionType: POSITION_TYPES[row.marginMode],
    leverageLevel: bare(row.leverage),
    volume: bare(inContracts(contract, row.quantity)),
    openPrice: bare(row.entryPrice),
    openEndPrice: bare(row.entryPrice),
    closeProfit: bare(row.grossPnl),
    tradeFee: bare(row.openFee.add(row.closeFee).neg()),
    capitalFee: bare(row.funding),
    historyRealizedAmount: bare(row.pnl),
    realizedAmount: 0,
    settleProfit: 0,
    shareAmount: 0,
    ctime: row.openedAt,
    mtime: row.time,
  };
}

/** The contracts in resting orders that close a position. */
function pendingClose(contract: Contract, { symbol, side }: EnginePosition): Decimal {
  const where = (order: EngineOrder): boolean =>
    order.reduceOnly && order.status !== "untriggered" && order.side === closingSide(side);
  const orders = contract.shown.openOrders({ symbol, where });
  return inContracts(contract, Decimal.sum(orders.map(({ quantity, filled }) => quantity.sub(filled))));
}

export function positionRow(contract: Contract, position: EnginePosition): object {
  return {
    id: bare(position.id),
    uid: USER_ID,
    contractId: contract.id,
    positionType: POSITION_TYPES[position.marginMode],
    side: sideOf(position),
    volume: padded(inContracts(contract, position.quantity)),
    openPrice: bare(position.entryPrice),
    avgPrice: bare(position.entryPrice),
    closePrice: padded(undefined),
    closeVolume: padded(undefined),
    pendingCloseVolume: bare(pendingClose(contract, position)),
    leverageLevel: bare(position.leverage),
    holdAmount: bare(position.margin),
    realizedAmount: 0,
    historyRealizedAmount: bare(position.realizedPnl),
    unRealizedAmount: bare(position.unrealizedPnl),
    openRealizedAmount: bare(position.unrealizedPnl),
    positionBalance: bare(position.entryValue),
    indexPrice: bare(position.markPrice),
    reducePrice: bare(position.liquidationPrice ?? "-1"),
    keepRate: bare(contract.market.maintenanceRate),
    maxFeeRate: bare(contract.market.takerFee),
    freezeLock: 0,
    status: 1,
    brokerId: 1,
    ctime: localTime(position.createdAt),
    mtime: localTime(position.updatedAt),
  };
}

/** The short row of `positions`. */
export function briefPositionRow(contract: Contract, position: EnginePosition): object {
  const volume = inContracts(contract, position.quantity);
  return {
    symbol: contract.name,
    positionSide: sideOf(position),
    positionType: POSITION_TYPES[position.marginMode],
    leverage: bare(position.leverage),
    positionVolume: bare(volume),
    canCloseVolume: bare(Decimal.max(volume.sub(pendingClose(contract, position)), 0)),
    openPrice: bare(position.entryPrice),
    avgPrice: bare(position.entryPrice),
    realizedAmount: bare(position.realizedPnl),
  };
}
