import type { ClosedPnl, Market, Position } from "@perpkit/core";
import {
  type AccountRow,
  isLive,
  type NamedPositionRow,
  type PositionRow,
  type ProfitRow,
} from "../rows/account.js";
import { toQuantity } from "./markets.js";

export function positionRowsOf(accounts: readonly AccountRow[]): NamedPositionRow[] {
  return accounts.flatMap(({ positionVos }) =>
    positionVos.flatMap(({ contractName, positions }) => positions.map((row) => ({ ...row, contractName }))),
  );
}

/** Gives `undefined` for a row that is not live. */
export function toPosition(row: PositionRow, market: Market): Position | undefined {
  if (!isLive(row) || !row.openPrice) return undefined;
  return {
    symbol: market.symbol,
    side: row.side,
    quantity: toQuantity(row.volume, market),
    entryPrice: row.openPrice,
    markPrice: row.indexPrice,
    liquidationPrice: row.reducePrice,
    unrealizedPnl: row.openRealizedAmount ?? row.unRealizedAmount,
    leverage: row.leverageLevel,
    marginMode: row.positionType,
    margin: row.holdAmount,
    raw: row.raw,
  };
}

export function toClosedPnl(row: ProfitRow, market: Market): ClosedPnl {
  return {
    id: row.id,
    symbol: market.symbol,
    side: row.side,
    quantity: toQuantity(row.volume, market),
    entryPrice: row.openPrice,
    exitPrice: row.closePrice,
    pnl: row.historyRealizedAmount,
    currency: market.settle,
    time: row.mtime,
    raw: row.raw,
  };
}
