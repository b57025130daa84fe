import { Decimal } from "@perpkit/core";
import type { BuyAndHold, MarketReport } from "./report.js";

/** Whether a market's profit is counted in its own coin, where it is a share of the last price, not the first. */
export function isCountedInCoin({ kind, settle }: MarketReport, currency: string): boolean {
  return kind === "inverse" && settle === currency;
}

/** What the start equity would have made as an equal, unleveraged long in each market that has a price. */
export function buyAndHold(
  markets: readonly MarketReport[],
  startEquity: Decimal,
  currency: string,
): BuyAndHold | undefined {
  const gains = markets.flatMap((market) => {
    const [first, last] = [market.prices[0]?.value, market.prices.at(-1)?.value];
    if (!first?.isPositive() || !last?.isPositive()) return [];
    return startEquity.mul(last.sub(first)).div(isCountedInCoin(market, currency) ? last : first);
  });
  if (gains.length === 0 || !startEquity.isPositive()) return undefined;
  const netPnl = Decimal.sum(gains).div(gains.length);
  return {
    endEquity: startEquity.add(netPnl),
    netPnl,
    totalReturn: netPnl.toNumber() / startEquity.toNumber(),
  };
}
