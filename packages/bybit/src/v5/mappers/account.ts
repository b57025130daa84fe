import { type Balance, Decimal, type LedgerEntry, type LedgerType, type MarginMode } from "@perpkit/core";
import type { MarketDirectory } from "@perpkit/core/adapter";
import type {
  AccountInfoRow,
  CoinRow,
  DepositRow,
  TransactionRow,
  WalletRow,
  WithdrawalRow,
} from "../rows/account.js";

const TRADE_TYPES = ["TRADE", "DELIVERY", "LIQUIDATION", "ADL", "FEE_REFUND"];
const BALANCE_PLACES = 8;
const CREDITED = [3, 10012, 70012];
const PAID_OUT = ["success", "BlockchainConfirmed"];

type Totals = Omit<WalletRow, "coin">;

export function toBalances(wallets: readonly WalletRow[]): Balance[] {
  return wallets.flatMap((wallet) => wallet.coin.map((row) => toBalance(row, wallet)));
}

export function toBalance(row: CoinRow, wallet: Totals): Balance {
  return {
    currency: row.coin,
    total: owned(row),
    available: available(row, wallet),
    equity: row.equity,
    unrealizedPnl: row.unrealisedPnl,
    raw: row.raw,
  };
}

function owned({ walletBalance, spotBorrow }: CoinRow): Decimal {
  return spotBorrow ? walletBalance.sub(spotBorrow) : walletBalance;
}

/** `availableToWithdraw` is always empty now, so what is free is derived. Portfolio margin blanks its inputs. */
function available(row: CoinRow, wallet: Totals): Decimal | undefined {
  const { totalOrderIM, totalPositionIM, locked = 0, bonus = 0 } = row;
  if (!totalOrderIM || !totalPositionIM) return undefined;
  const unused = owned(row).sub(Decimal.sum([totalOrderIM, totalPositionIM, locked, bonus]));
  return Decimal.max(0, Decimal.min(unused, crossMarginLeft(row, wallet) ?? unused));
}

/** Under cross margin, losses and other coins' positions draw on this coin too. This is what they leave, in it. */
function crossMarginLeft(
  { equity, usdValue }: CoinRow,
  { totalMarginBalance, totalAvailableBalance }: Totals,
): Decimal | undefined {
  if (!totalMarginBalance?.isPositive() || !totalAvailableBalance) return undefined;
  if (!equity || !usdValue || usdValue.isZero()) return undefined;
  return totalAvailableBalance.mul(equity).div(usdValue, BALANCE_PLACES);
}

/** Portfolio margin shares collateral across positions, as cross margin does. */
export function toMarginMode({ marginMode }: AccountInfoRow): MarginMode | undefined {
  if (marginMode === "ISOLATED_MARGIN") return "isolated";
  return marginMode === "REGULAR_MARGIN" || marginMode === "PORTFOLIO_MARGIN" ? "cross" : undefined;
}

/** The id of the contract that a row is about. A spot pair has the same name as the linear contract. */
export function contractOf({ category, symbol }: TransactionRow): string | undefined {
  return category === "linear" || category === "inverse" ? symbol : undefined;
}

export function transactionId(row: TransactionRow): string {
  return [row.id, row.tradeId ?? row.type, row.currency, row.transactionTime].join(":");
}

/** A USDC contract books its funding and its session's profit in one row, which makes two entries. */
export function transactionEntries(row: TransactionRow, markets: MarketDirectory): LedgerEntry[] {
  const { change, funding } = row;
  const contract = contractOf(row);
  const whole: LedgerEntry = {
    id: transactionId(row),
    type: ledgerType(row),
    wallet: "trading",
    amount: change,
    currency: row.currency,
    symbol: contract && markets.byId(contract)?.symbol,
    time: row.transactionTime,
    raw: row.raw,
  };
  if (whole.type !== "funding" || !funding || funding.eq(change)) return [whole];
  return [
    { ...whole, amount: funding },
    { ...whole, id: `${whole.id}:session`, type: "trade", amount: change.sub(funding) },
  ];
}

function ledgerType({ type, funding, change }: TransactionRow): LedgerType {
  if (type === "SETTLEMENT") return (funding && !funding.isZero()) || change.isZero() ? "funding" : "trade";
  if (/TRANSFER_(?:IN|OUT)/.test(type)) return "transfer";
  return TRADE_TYPES.includes(type) ? "trade" : "other";
}

/** A deposit is in the ledger once it has been credited. */
export function depositEntries({ id, coin, amount, status, successAt, raw }: DepositRow): LedgerEntry[] {
  if (!CREDITED.includes(status) || !successAt) return [];
  return [
    {
      id: `deposit:${id}`,
      type: "deposit",
      wallet: "funding",
      amount,
      currency: coin,
      symbol: undefined,
      time: successAt,
      raw,
    },
  ];
}

/** A withdrawal is in the ledger once it has been paid out, and includes its fee. */
export function withdrawalEntries(row: WithdrawalRow): LedgerEntry[] {
  if (!PAID_OUT.includes(row.status)) return [];
  const amount = row.amount.add(row.withdrawFee ?? 0).neg();
  const { coin: currency, createTime: time, raw } = row;
  return [
    {
      id: `withdrawal:${row.withdrawId}`,
      type: "withdrawal",
      wallet: "funding",
      amount,
      currency,
      symbol: undefined,
      time,
      raw,
    },
  ];
}
