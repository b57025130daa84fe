// Quantities are contracts, and ids are bare numbers.

import { Decimal, isFinal, type MarginMode, type PositionStop, type TimeInForce } from "@perpkit/core";
import type { EngineClosedPnl, EngineFill, EngineOrder } from "../../engine/rows.js";
import { USER_ID } from "../../wire/front.js";
import { bare } from "../../wire/params.js";
import { aliasOf, type Contract, inContracts, localTime, padded } from "./context.js";

export const POSITION_TYPES: Readonly<Record<MarginMode, number>> = { cross: 1, isolated: 2 };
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

const SPECIFIED_NAMES: Readonly<Record<string, string>> = {
  PART_FILLED: "PARTIALLY_FILLED",
  EXPIRED: "REJECTED",
};

/** The order on the other side of every fill. */
const OUTSIDE_ORDER_ID = "1000000000000000001";

/** The id under which the ordinary endpoints know an order. A trigger may have none until it fires. */
export function wireId({ brand }: Contract, { id, trigger, fired }: EngineOrder): string | undefined {
  return !trigger || brand.triggers === "readable" || brand.triggers === "listed" ? id : fired?.id;
}

export function clientIdOf({ brand }: Contract, { clientOrderId, fired }: EngineOrder): string | undefined {
  return fired && !brand.firedKeepsClientId ? undefined : clientOrderId;
}

/** The specification has no status of its own for an order that was canceled after a fill. */
function statusNumber({ brand }: Contract, { status, filled }: EngineOrder): number {
  if (status === "canceled") return filled.isZero() || brand.name === "bare" ? 4 : 7;
  return status === "filled" ? 2 : status === "partially_filled" ? 3 : status === "rejected" ? 6 : 1;
}

/** On Koinbay a resting order is `INIT`, and `PENDING_CANCEL` for as long as reads lag behind its cancel. */
function statusName(contract: Contract, order: EngineOrder): string | undefined {
  const name = STATUS_NAMES[statusNumber(contract, order)];
  if (contract.brand.name === "bare") return SPECIFIED_NAMES[name ?? ""] ?? name;
  if (contract.brand.name !== "koinbay" || isFinal(order)) return name;
  if (contract.engine.order({ id: order.id })?.endReason === "user") return "PENDING_CANCEL";
  return name === "NEW" ? "INIT" : name;
}

function typeNumber({ type, timeInForce }: EngineOrder): number {
  return type === "market" ? 2 : LIMIT_TYPES[timeInForce];
}

function action({ reduceOnly }: EngineOrder): string {
  return reduceOnly ? "CLOSE" : "OPEN";
}

export function sideOf({ side }: { readonly side: string }): string {
  return side === "buy" || side === "long" ? "BUY" : "SELL";
}

export function orderRow(contract: Contract, order: EngineOrder): object {
  const time = order.fired?.time ?? order.createdAt;
  return {
    orderId: bare(wireId(contract, order) ?? order.id),
    contractName: contract.name,
    side: sideOf(order),
    action: action(order),
    type: order.type.toUpperCase(),
    status: statusName(contract, order),
    price: padded(order.price),
    origQty: padded(inContracts(contract, order.quantity)),
    executedQty: bare(inContracts(contract, order.filled)),
    avgPrice: padded(order.averagePrice),
    transactTime: contract.brand.name === "bare" ? String(time) : time,
  };
}

/** The vendor calls `fills` unreliable after a lookup by client id, so it is then empty. */
export function detailRow(contract: Contract, order: EngineOrder, byId: boolean): object {
  const fills = contract.shown.fills({ orderId: order.id });
  const results = {
    tradeFee: padded(order.fee),
    realizedAmount: padded(Decimal.sum(fills.map(({ pnl }) => pnl))),
  };
  return {
    ...orderRow(contract, order),
    timeInForce: String(typeNumber(order)),
    ...(contract.brand.name === "fameex" ? {} : results),
    fills: byId ? fills.map((fill) => tradeRow(contract, fill)) : [],
  };
}

export function historyRow(contract: Contract, order: EngineOrder): object {
  const { leverage, marginMode } = contract.engine.settings(contract.symbol);
  const [maker, taker] = [bare(contract.market.makerFee), bare(contract.market.takerFee)];
  const time = order.fired?.time ?? order.createdAt;
  return {
    orderId: bare(wireId(contract, order) ?? order.id),
    clientId: clientIdOf(contract, order) ?? "0",
    contractId: contract.id,
    contractName: contract.name,
    side: sideOf(order),
    openOrClose: action(order),
    type: typeNumber(order),
    status: statusNumber(contract, order),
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

/** It has no client id and no order type: a market order has the price 0. */
export function triggerRow(contract: Contract, order: EngineOrder, stop: PositionStop | undefined): object {
  const { trigger } = order;
  const chase = trigger?.direction === "rising" ? 3 : 4;
  return {
    id: order.id,
    triggerOrderId: order.id,
    contractId: contract.id,
    contractName: aliasOf(contract),
    marginCoin: contract.market.settle,
    multiplier: contract.market.contractSize,
    pricePrecision: contract.market.tickSize.places(),
    triggerType: stop ? (stop === "take_profit" ? 2 : 1) : chase,
    triggerPrice: trigger?.price,
    price: order.price ?? "0",
    volume: inContracts(contract, order.quantity),
    open: action(order),
    side: sideOf(order),
    expireTime: order.expiresAt ?? order.createdAt + contract.brand.triggerLifeMs,
    ctime: order.createdAt,
    mtime: order.updatedAt,
  };
}

export function tradeRow(contract: Contract, fill: EngineFill): object {
  const isBuyer = fill.side === "buy";
  const own = wireId(contract, fill.order) ?? fill.orderId;
  return {
    tradeId: bare(fill.id),
    symbol: contract.brand.name === "fameex" ? undefined : aliasOf(contract),
    contractName: contract.name,
    side: sideOf(fill),
    price: padded(fill.price),
    qty: bare(inContracts(contract, fill.quantity)),
    amount: bare(fill.value),
    fee: contract.brand.name === "koinbay" ? fill.fee : bare(fill.fee),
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
