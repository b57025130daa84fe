import { Decimal } from "@perpkit/core";
import type { EnginePosition } from "../../engine/rows.js";
import { closingSide } from "../../engine/state.js";
import { USER_ID } from "../../wire/front.js";
import { bare } from "../../wire/params.js";
import { type Contract, inContracts, localTime, padded, restingCloses } from "./context.js";
import { POSITION_TYPES, sideOf } from "./rows.js";

/** The contracts in resting orders that close a position. */
function pendingClose(contract: Contract, { symbol, side }: EnginePosition): Decimal {
  return inContracts(contract, restingCloses(contract.shown, symbol, closingSide(side)));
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

/** The row of `positionList`, which has no margin mode, mark price or liquidation price. */
export function listedPositionRow(contract: Contract, position: EnginePosition): object {
  return {
    id: bare(position.id),
    uid: USER_ID,
    originUid: USER_ID,
    contractName: contract.name,
    side: sideOf(position),
    volume: padded(inContracts(contract, position.quantity)),
    holdAmount: bare(position.margin),
    openPrice: bare(position.entryPrice),
    closePrice: padded(undefined),
    closeVolume: padded(undefined),
    historyRealizedAmount: bare(position.realizedPnl),
    unRealizedAmount: bare(position.unrealizedPnl),
    leverageLevel: bare(position.leverage),
    status: 1,
    ctime: localTime(position.createdAt).replace("T", " "),
  };
}
