import {
  type Balance,
  type ClosedPnl,
  Decimal,
  type FundingPayment,
  type LedgerEntry,
  type LedgerType,
  type Market,
  type Position,
  type PositionSide,
  type Wallet,
} from "@perpkit/core";
import { codec, decode, isLeft } from "@perpkit/core/adapter";
import type { BalanceRow, BillRow, ClosedRow, PositionRow } from "../rows/account.js";
import { toQuantity } from "./markets.js";

export const SIDES: readonly PositionSide[] = ["long", "short"];

export const FUNDING_BILL = "8";

const LEDGER_TYPES: Readonly<Record<Wallet, Readonly<Record<string, LedgerType>>>> = {
  // Besides trades: delivery, liquidation, deleveraging and daily settlement.
  trading: {
    1: "transfer",
    2: "trade",
    3: "trade",
    5: "trade",
    9: "trade",
    34: "trade",
    [FUNDING_BILL]: "funding",
  },
  // 13 gives back a canceled withdrawal, and 20 to 23 are moves between a master account and its sub-accounts.
  funding: {
    1: "deposit",
    2: "withdrawal",
    13: "withdrawal",
    20: "transfer",
    21: "transfer",
    22: "transfer",
    23: "transfer",
    130: "transfer",
    131: "transfer",
  },
};

const UPDATED_TIME = codec.field("uTime", codec.time);

/** `cashBal` leaves out isolated margin, so the total is worked out from the equity. */
export function toBalance({ ccy, eq, upl, availEq, availBal, raw }: BalanceRow): Balance {
  const unrealizedPnl = upl ?? Decimal.ZERO;
  return {
    currency: ccy,
    total: eq.sub(unrealizedPnl),
    available: availEq ?? availBal,
    equity: eq,
    unrealizedPnl,
    raw,
  };
}

/** A flat row gives a leg of no size, whose time of change tells core that a close has been booked. */
export function toPosition(row: PositionRow, market: Market): Position {
  const side = row.posSide === "net" ? (row.pos.isNegative() ? "short" : "long") : row.posSide;
  const quantity = toQuantity(row.pos.abs(), market);
  const { nonSettleAvgPx: firstPrice, markPx } = row;
  return {
    symbol: market.symbol,
    side,
    quantity,
    entryPrice: firstPrice ?? row.avgPx ?? Decimal.ZERO,
    markPrice: markPx,
    liquidationPrice: row.liqPx,
    // After a daily settlement, `upl` runs from that and not from the entry.
    unrealizedPnl: firstPrice && markPx ? market.pnl(side, quantity, firstPrice, markPx) : row.upl,
    leverage: row.lever,
    marginMode: row.mgnMode,
    margin: row.mgnMode === "isolated" ? row.margin : row.imr,
    raw: row.raw,
  };
}

/** One side of a market. A cross and an isolated position on it are added up, with both rows as `raw`. */
export function legOn(
  side: PositionSide,
  positions: readonly Position[],
  market: Market,
): Position | undefined {
  const [one, other] = positions.filter((each) => each.side === side && each.quantity.isPositive());
  if (!one || !other) return one;
  const quantity = one.quantity.add(other.quantity);
  const value = market
    .value(one.quantity, one.entryPrice)
    .add(market.value(other.quantity, other.entryPrice));
  return {
    ...one,
    quantity,
    entryPrice: market.kind === "linear" ? value.div(quantity) : quantity.div(value),
    unrealizedPnl: other.unrealizedPnl && one.unrealizedPnl?.add(other.unrealizedPnl),
    margin: other.margin && one.margin?.add(other.margin),
    liquidationPrice: undefined,
    leverage: undefined,
    marginMode: undefined,
    raw: [one.raw, other.raw],
  };
}

/** It is read apart from the row, which is worth having without it. What a flat row's date means is not documented. */
export function positionChangedAt({ raw, quantity }: Position): number | undefined {
  if (quantity.isZero()) return undefined;
  const times = [raw].flat().map((row) => decode(UPDATED_TIME, row));
  return Math.max(...times.map((time) => (isLeft(time) ? 0 : time.right))) || undefined;
}

/** The row of a position that is only partly closed is rewritten later. */
export function isWhollyClosed({ type }: ClosedRow): boolean {
  return !["1", "4", "5"].includes(type);
}

export function toClosedPnl(row: ClosedRow, market: Market): ClosedPnl {
  return {
    // The next position in the market has the same `posId`.
    id: `${row.posId}:${row.cTime}:${row.uTime}:${row.direction}`,
    symbol: market.symbol,
    side: row.direction,
    quantity: toQuantity(row.closeTotalPos, market),
    entryPrice: row.nonSettleAvgPx ?? row.openAvgPx,
    exitPrice: row.closeAvgPx,
    pnl: row.realizedPnl,
    // A market that settles in `USD` pays in the dollar coin of the account.
    currency: row.ccy ?? market.settle,
    time: row.uTime,
    raw: row.raw,
  };
}

export function amountOf({ balChg, posBalChg }: BillRow): Decimal {
  return balChg.add(posBalChg ?? Decimal.ZERO);
}

export function toFundingPayment(row: BillRow, symbol: string): FundingPayment {
  return {
    id: row.billId,
    symbol,
    amount: amountOf(row),
    currency: row.ccy,
    rate: undefined,
    time: row.ts,
    raw: row.raw,
  };
}

export function toLedgerEntry(row: BillRow, wallet: Wallet, symbol: string | undefined): LedgerEntry {
  const types = LEDGER_TYPES[wallet];
  return {
    id: row.billId,
    type: (Object.hasOwn(types, row.type) && types[row.type]) || "other",
    wallet,
    amount: amountOf(row),
    currency: row.ccy,
    symbol,
    time: row.ts,
    raw: row.raw,
  };
}
