import {
  type Balance,
  Decimal,
  type FundingPayment,
  type LedgerEntry,
  type LedgerType,
  type Market,
  type MarketKind,
} from "@perpkit/core";
import type { AssetRow, IncomeRow } from "../rows/account.js";

/** A currency that both wallets hold has their sum, and both rows under `raw`. */
export function toBalances(assets: readonly AssetRow[]): Balance[] {
  // In multi-assets mode, an asset that is not held shows the whole account as available.
  const held = assets.filter((row) => !row.walletBalance.isZero() || !row.unrealizedProfit.isZero());
  return [...new Set(held.map(({ asset }) => asset))].map((currency) => {
    const rows = held.filter(({ asset }) => asset === currency);
    const total = Decimal.sum(rows.map((row) => row.walletBalance));
    const unrealizedPnl = Decimal.sum(rows.map((row) => row.unrealizedProfit));
    return {
      currency,
      total,
      available: Decimal.sum(rows.map((row) => row.availableBalance)),
      equity: total.add(unrealizedPnl),
      unrealizedPnl,
      raw: rows.length === 1 ? rows[0]?.raw : rows.map(({ raw }) => raw),
    };
  });
}

const LEDGER_TYPES = new Map<string, LedgerType>([
  ["REALIZED_PNL", "trade"],
  ["COMMISSION", "trade"],
  ["INSURANCE_CLEAR", "trade"],
  ["DELIVERED_SETTELMENT", "trade"],
  ["FUNDING_FEE", "funding"],
  ["SPECIAL_FUNDING_FEE", "funding"],
]);

export function ledgerTypeOf({ incomeType }: IncomeRow): LedgerType {
  return LEDGER_TYPES.get(incomeType) ?? (incomeType.endsWith("TRANSFER") ? "transfer" : "other");
}

/** A row of income, and the family whose wallet it changed. */
export interface Income extends IncomeRow {
  readonly kind: MarketKind;
}

/** A `tranId` is unique only within its type, and a transfer between the two wallets is in both. */
export function incomeId({ kind, incomeType, tranId, asset }: Income): string {
  return `${kind === "linear" ? "usdm" : "coinm"}:${incomeType}:${tranId}:${asset}`;
}

export function toLedgerEntry(row: Income, market: Market | undefined): LedgerEntry {
  return {
    id: incomeId(row),
    type: ledgerTypeOf(row),
    wallet: "trading",
    amount: row.income,
    currency: row.asset,
    symbol: market?.symbol,
    time: row.time,
    raw: row.raw,
  };
}

export function toFundingPayment(row: Income, { symbol }: Market): FundingPayment {
  const { income: amount, asset: currency, time, raw } = row;
  return { id: incomeId(row), symbol, amount, currency, rate: undefined, time, raw };
}
