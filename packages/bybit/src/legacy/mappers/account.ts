import type { Balance, LedgerEntry, LedgerType } from "@perpkit/core";
import type { MarketDirectory } from "@perpkit/core/adapter";
import type { BalanceRow, FundRow } from "../rows/account.js";

/** Replies spell the type of realized profit one way, and the list of enums another. */
const LEDGER_TYPES: ReadonlyMap<string, LedgerType> = new Map([
  ["Deposit", "deposit"],
  ["Withdraw", "withdrawal"],
  ["Realized P&L", "trade"],
  ["RealisedPNL", "trade"],
  ["ExchangeOrderDeposit", "transfer"],
  ["ExchangeOrderWithdraw", "transfer"],
]);

export function toBalances(rows: Readonly<Record<string, BalanceRow>>): Balance[] {
  return Object.entries(rows).map(([currency, row]) => ({
    currency,
    total: row.wallet_balance,
    available: row.available_balance,
    equity: row.equity,
    unrealizedPnl: row.unrealised_pnl,
    raw: row.raw,
  }));
}

export function toLedgerEntry(
  { id, coin, type, amount, address, exec_time, raw }: FundRow,
  markets: MarketDirectory,
): LedgerEntry {
  return {
    id,
    type: LEDGER_TYPES.get(type) ?? "other",
    wallet: "trading",
    // No document says whether a withdrawal has a sign, so both forms are read as money leaving.
    amount: type.endsWith("Withdraw") ? amount.abs().neg() : amount,
    currency: coin,
    symbol: address && markets.byId(address)?.symbol,
    time: exec_time,
    raw,
  };
}
