import type { Decimal, Market, Position } from "@perpkit/core";
import { codec, decode, isLeft } from "@perpkit/core/adapter";
import type { PositionRow } from "../rows/account.js";

const NO_LIQUIDATION_PRICE = 999_999;

/** Gives `undefined` for a flat row. Rows have no mark price, so it comes from the ticker. */
export function toPosition(
  row: PositionRow,
  { symbol }: Market,
  markPrice: Decimal | undefined,
): Position | undefined {
  if (row.size.isZero() || !row.side || !row.entry_price) return undefined;
  return {
    symbol,
    side: row.side,
    quantity: row.size,
    entryPrice: row.entry_price,
    markPrice,
    liquidationPrice: row.liq_price?.lt(NO_LIQUIDATION_PRICE) ? row.liq_price : undefined,
    unrealizedPnl: row.unrealised_pnl,
    leverage: row.leverage,
    marginMode: row.auto_add_margin,
    margin: row.position_margin,
    raw: row.raw,
  };
}

const UPDATED_AT = codec.field("updated_at", codec.isoTime);

/** It is read apart from the row, which is worth having without it. A flat row may be dated to the moment of reading. */
export function positionChangedAt({ quantity, raw }: Position): number | undefined {
  if (quantity.isZero()) return undefined;
  const time = decode(UPDATED_AT, raw);
  return isLeft(time) ? undefined : time.right;
}
