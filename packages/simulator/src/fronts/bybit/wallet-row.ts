import { Decimal } from "@perpkit/core";
import type { EngineBalance } from "../../engine/rows.js";
import type { V5 } from "./context.js";

/** A dollar coin counts as one dollar, and a coin without a market as none. */
function usdPrice({ engine, catalog }: V5, currency: string): Decimal {
  if (currency.startsWith("USD")) return Decimal.ONE;
  const market = catalog.find(`${currency}USD`) ?? catalog.find(`${currency}USDT`);
  return market ? engine.price(market.symbol, "index") : Decimal.ZERO;
}

/** The wallet row: totals in USD over the whole account, and a row for each of `coins`. */
export function walletRow(v5: V5, coins: readonly EngineBalance[]): object {
  const balances = v5.shown.balances();
  const usd = ({ currency }: EngineBalance, amount: Decimal): Decimal =>
    amount.mul(usdPrice(v5, currency)).round(8, "nearest");
  const isolated = v5.engine.settings().marginMode === "isolated";
  const total = (pick: (balance: EngineBalance) => Decimal): Decimal | string =>
    isolated ? "" : Decimal.sum(balances.map((balance) => usd(balance, pick(balance))));
  const positionMargin = (balance: EngineBalance): Decimal => balance.crossMargin.add(balance.isolatedMargin);
  return {
    accountType: "UNIFIED",
    totalEquity: total(({ equity }) => equity),
    totalWalletBalance: total((balance) => balance.total),
    totalMarginBalance: total(({ equity }) => equity),
    totalAvailableBalance: total(({ available }) => available),
    totalPerpUPL: total(({ unrealizedPnl }) => unrealizedPnl),
    totalInitialMargin: total((balance) => positionMargin(balance).add(balance.orderMargin)),
    totalMaintenanceMargin: total(({ maintenanceMargin }) => maintenanceMargin),
    accountIMRate: "",
    accountMMRate: "",
    coin: coins.map((balance) => ({
      coin: balance.currency,
      walletBalance: balance.total,
      equity: balance.equity,
      usdValue: usd(balance, balance.equity),
      unrealisedPnl: balance.unrealizedPnl,
      cumRealisedPnl: balance.realizedPnl,
      totalOrderIM: balance.orderMargin,
      totalPositionIM: positionMargin(balance),
      totalPositionMM: balance.maintenanceMargin,
      availableToWithdraw: "",
      availableToBorrow: "",
      locked: "0",
      bonus: "0",
      borrowAmount: "0.000000000000000000",
      spotBorrow: "0",
      accruedInterest: "0",
      marginCollateral: true,
      collateralSwitch: true,
    })),
  };
}
