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

export function toBalances(wallets: readonly WalletRow[]): Balance[] {
  return wallets.flatMap((wallet) =>
    wallet.coin.map((row) => ({
      currency: row.coin,
      total: row.walletBalance,
      available: available(row, wallet),
      equity: row.equity,
      unrealizedPnl: row.unrealisedPnl,
      raw: row.raw,
    })),
  );
}

/** `availableToWithdraw` is always empty now, so what is free is derived. Portfolio margin blanks its inputs. */
function available(row: CoinRow, wallet: WalletRow): Decimal | undefined {
  const { walletBalance, totalOrderIM, totalPositionIM, locked = 0, bonus = 0 } = row;
  if (!totalOrderIM || !totalPositionIM) return undefined;
  const unused = walletBalance.sub(Decimal.sum([totalOrderIM, totalPositionIM, locked, bonus]));
  return Decimal.max(0, Decimal.min(unused, crossMarginLeft(row, wallet) ?? unused));
}

/** Under cross margin, losses and other coins' positions draw on this coin too. This is what they leave, in it. */
function crossMarginLeft(
  { equity, usdValue }: CoinRow,
  { totalMarginBalance, totalAvailableBalance }: WalletRow,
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

export function transactionEntry(row: TransactionRow, markets: MarketDirectory): LedgerEntry {
  // A spot pair has the same name as the linear contract.
  const isDerivative = row.category === "linear" || row.category === "inverse";
  return {
    id: [row.id, row.tradeId ?? row.type, row.currency, row.transactionTime].join(":"),
    type: ledgerType(row),
    wallet: "trading",
    amount: row.change,
    currency: row.currency,
    symbol: isDerivative && row.symbol ? markets.byId(row.symbol)?.symbol : undefined,
    time: row.transactionTime,
    raw: row.raw,
  };
}

function ledgerType({ type, funding }: TransactionRow): LedgerType {
  // Without funding, a settlement is a USDC contract realizing its session's profit.
  if (type === "SETTLEMENT") return funding && !funding.isZero() ? "funding" : "trade";
  if (type.startsWith("TRANSFER_")) return "transfer";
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
