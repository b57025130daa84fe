import type { ClosedPnl, MarginMode, Market, Position, PositionSide } from "@perpkit/core";
import { codec, decode, isLeft, type LegUpdate } from "@perpkit/core/adapter";
import type { ClosedPnlRow, PositionRow } from "../rows/positions.js";

const LEGS_BY_INDEX: Readonly<Record<0 | 1 | 2, readonly PositionSide[]>> = {
  0: ["long", "short"],
  1: ["long"],
  2: ["short"],
};

/** What an inverse short that cannot be liquidated shows. */
const NO_LIQUIDATION_PRICE = "999999";

/** Gives `undefined` for a flat row. */
export function toPosition(
  row: PositionRow,
  { symbol }: Market,
  marginMode: MarginMode | undefined,
): Position | undefined {
  const entryPrice = row.avgPrice ?? row.entryPrice;
  if (row.size.isZero() || !row.side || !entryPrice) return undefined;
  return {
    symbol,
    side: row.side,
    quantity: row.size,
    entryPrice,
    markPrice: row.markPrice,
    liquidationPrice: row.liqPrice?.eq(NO_LIQUIDATION_PRICE) ? undefined : row.liqPrice,
    unrealizedPnl: row.unrealisedPnl,
    leverage: row.leverage,
    marginMode,
    margin: row.positionIM,
    raw: row.raw,
  };
}

const UPDATED_TIME = codec.field("updatedTime", codec.time);

/** It is read apart from the row, which is worth having without it. Zero stands for "never". */
export function positionChangedAt({ raw }: Position): number | undefined {
  const time = decode(UPDATED_TIME, raw);
  return isLeft(time) || time.right === 0 ? undefined : time.right;
}

/** A one-way row speaks for both legs, so a flip also reports the old leg as flat. */
export function toLegUpdates(
  row: PositionRow,
  market: Market,
  marginMode: MarginMode | undefined,
): LegUpdate[] {
  const open = toPosition(row, market, marginMode);
  return LEGS_BY_INDEX[row.positionIdx].map((side) => ({
    symbol: market.symbol,
    side,
    position: open?.side === side ? open : undefined,
  }));
}

export function toClosedPnl(row: ClosedPnlRow, { symbol, settle }: Market): ClosedPnl {
  return {
    id: `${row.orderId || row.symbol}:${row.createdTime}`,
    symbol,
    side: row.side === "sell" ? "long" : "short",
    quantity: row.closedSize,
    entryPrice: row.avgEntryPrice,
    exitPrice: row.avgExitPrice,
    pnl: row.closedPnl,
    currency: settle,
    time: row.createdTime,
    raw: row.raw,
  };
}

/** A row has no id of its own, and one order can close in several steps within a millisecond. */
export function withDistinctIds(rows: readonly ClosedPnl[]): ClosedPnl[] {
  const counts = new Map<string, number>();
  return rows.map((row) => {
    const count = counts.get(row.id) ?? 0;
    counts.set(row.id, count + 1);
    return count === 0 ? row : { ...row, id: `${row.id}:${count}` };
  });
}
