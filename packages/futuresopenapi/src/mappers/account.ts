import {
  type Balance,
  Decimal,
  type FundingPayment,
  type LedgerEntry,
  type LedgerType,
  type Market,
} from "@perpkit/core";
import { fail, ok, type Result } from "@perpkit/core/adapter";
import type { AccountRow, TransactionRow } from "../rows/account.js";

export const FUNDING_TYPE = "5";

/** 1 and 2 move money into and out of the futures account, which is all that this API sees of the world. */
const LEDGER_TYPES: ReadonlyMap<string | undefined, LedgerType> = new Map([
  ["1", "deposit"],
  ["2", "withdrawal"],
  [FUNDING_TYPE, "funding"],
  ...["3", "4", "6", "7", "13"].map((type) => [type, "trade"] as const),
]);

export function toBalance(row: AccountRow<unknown>): Balance {
  const { accountNormal = Decimal.ZERO } = row;
  const total = Decimal.sum([accountNormal, row.accountLock ?? 0, row.partPositionNormal ?? 0]);
  return {
    currency: row.marginCoin.toUpperCase(),
    total,
    available: row.totalPositionNormal && Decimal.max(0, accountNormal.sub(row.totalPositionNormal)),
    equity: row.unrealizedAmount?.add(total),
    unrealizedPnl: row.unrealizedAmount,
    raw: row.raw,
  };
}

/** A transaction names its contract by a display name, whose form is not documented. */
export function marketFinder(markets: readonly Market[]): (name: string | undefined) => Market | undefined {
  const plain = (name: string): string => name.toUpperCase().replace(/[^A-Z0-9]/g, "");
  const perpetuals = markets.filter(({ id }) => id.startsWith("E-"));
  const byName = new Map([
    ...perpetuals.map((market) => [plain(market.id.slice(2)), market] as const),
    ...markets.map((market) => [market.id, market] as const),
  ]);
  return (name) => (name === undefined ? undefined : (byName.get(name) ?? byName.get(plain(name))));
}

export function toLedgerEntry(
  row: TransactionRow,
  currency: string,
  market: Market | undefined,
): LedgerEntry {
  const type = LEDGER_TYPES.get(row.scene ?? row.type) ?? "other";
  // Whether money leaving has a sign is not documented, so both forms are read as leaving.
  const amount = type === "withdrawal" ? row.amount.abs().neg() : row.amount;
  return {
    id: row.id,
    type,
    wallet: "trading",
    amount,
    currency,
    symbol: market?.symbol,
    time: row.ctimeMillis,
    raw: row.raw,
  };
}

export function toFundingPayments(entries: readonly LedgerEntry[]): Result<FundingPayment[]> {
  const payments: FundingPayment[] = [];
  for (const { id, type, symbol, amount, currency, time, raw } of entries) {
    if (type !== "funding") continue;
    if (!symbol)
      return fail("bad_reply", `Funding payment ${id} names no listed contract. getLedger still shows it.`);
    payments.push({ id, symbol, amount, currency, rate: undefined, time, raw });
  }
  return ok(payments);
}
