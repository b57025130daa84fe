import { Decimal, type Market, type Position, type PositionSide } from "@perpkit/core";
import type { LegUpdate } from "@perpkit/core/adapter";
import type { PositionRow } from "../rows/account.js";
import { toQuantity } from "../units.js";

/** By a position's own row, as a pushed one has its time in the frame around it. */
const changedAt = new WeakMap<object, number>();

export function positionChangedAt({ raw }: Position): number | undefined {
  return changedAt.get(raw as object);
}

function sideOf({ positionSide, positionAmt }: PositionRow): PositionSide {
  if (positionSide === "BOTH") return positionAmt.isNegative() ? "short" : "long";
  return positionSide === "LONG" ? "long" : "short";
}

/** A flat row gives a quantity of zero. `leverage` is for a row that has none. */
export function toPosition(row: PositionRow, market: Market, leverage: Decimal | undefined): Position {
  if (row.updateTime) changedAt.set(row.raw as object, row.updateTime);
  const marginMode =
    row.marginType ?? (row.isolatedWallet && (row.isolatedWallet.isZero() ? "cross" : "isolated"));
  return {
    symbol: market.symbol,
    side: sideOf(row),
    quantity: toQuantity(row.positionAmt.abs(), market),
    entryPrice: row.entryPrice ?? Decimal.ZERO,
    markPrice: row.markPrice,
    liquidationPrice: row.liquidationPrice,
    unrealizedPnl: row.unRealizedProfit,
    leverage: row.leverage ?? leverage,
    marginMode,
    margin: marginMode === "isolated" ? row.isolatedWallet : row.positionInitialMargin,
    raw: row.raw,
  };
}

/**
 * The pushed rows of one market. Flat rows of the position mode that is not in use can come along, and must not
 * undo the others. A one-way row speaks for both legs, so a flip also reports the old leg as flat.
 */
export function toLegUpdates(
  rows: readonly PositionRow[],
  market: Market,
  leverage: Decimal | undefined,
): LegUpdate[] {
  const net = rows.findLast(({ positionSide }) => positionSide === "BOTH");
  const legs = rows.filter(({ positionSide }) => positionSide !== "BOTH");
  const update = (row: PositionRow, side: PositionSide): LegUpdate => ({
    symbol: market.symbol,
    side,
    position:
      !row.positionAmt.isZero() && sideOf(row) === side ? toPosition(row, market, leverage) : undefined,
  });
  if (net && (legs.length === 0 || !net.positionAmt.isZero()))
    return [update(net, "long"), update(net, "short")];
  return legs.map((row) => update(row, sideOf(row)));
}
