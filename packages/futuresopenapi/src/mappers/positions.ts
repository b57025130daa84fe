import type { ClosedPnl, Market, Position } from "@perpkit/core";
import { type HeldRow, isLive, type ProfitRow } from "../rows/account.js";
import { toQuantity } from "./markets.js";

/** Gives `undefined` for a row that is not live. Amounts in another coin than the market's are left out. */
export function toPosition(row: HeldRow, market: Market, marginCoin: string): Position | undefined {
  if (!isLive(row) || !row.openPrice) return undefined;
  const isInSettle = marginCoin === market.settle;
  return {
    symbol: market.symbol,
    side: row.side,
    quantity: toQuantity(row.volume, market),
    entryPrice: row.openPrice,
    markPrice: row.indexPrice,
    liquidationPrice: row.reducePrice,
    unrealizedPnl: isInSettle ? (row.openRealizedAmount ?? row.unRealizedAmount) : undefined,
    leverage: row.leverageLevel,
    marginMode: row.positionType,
    margin: isInSettle ? row.holdAmount : undefined,
    raw: row.raw,
  };
}

export function toClosedPnl(row: ProfitRow, market: Market, currency: string): ClosedPnl {
  return {
    id: row.id,
    symbol: market.symbol,
    side: row.side,
    quantity: toQuantity(row.volume, market),
    entryPrice: row.openPrice,
    exitPrice: row.closePrice,
    pnl: row.historyRealizedAmount,
    currency,
    time: row.mtime,
    raw: row.raw,
  };
}
