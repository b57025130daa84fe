// The market, sizes and limits of a replay, which follow from its file.

import { Decimal } from "perpkit";
import type { EngineMarketSpec } from "perpkit/simulator";
import type { TradeFile } from "./trade-file.js";

/** In quote currency. The strategies' own limit is the same, so only a late read can take them past it. */
export const RISK = { maxOrderValue: "2000", maxPositionValue: "10000", maxPriceDeviation: "0.05" };

export const MAX_LOTS = 10;

const LOT_VALUE = Decimal.from(1000);

export interface Plan extends TradeFile {
  readonly symbol: string;
  readonly settle: string;
  readonly market: EngineMarketSpec;
  readonly lot: Decimal;
  /** Worth a hundred times the position limit, so that nothing is liquidated. */
  readonly balance: Decimal;
}

export function planFor(file: TradeFile): Plan {
  const { base, quote, ticks } = file;
  const { price } = ticks[0];
  const isInverse = quote === "USD";
  const settle = isInverse ? base : quote;
  const exactLot = isInverse ? LOT_VALUE : LOT_VALUE.div(price);
  // Both are powers of ten, which every venue can state, so all trade on the same grid.
  const step = Decimal.from(`1e${Math.floor(Math.log10(exactLot.toNumber())) - 2}`);
  const tickSize = `1e-${ticks.reduce((places, tick) => Math.max(places, tick.price.places()), 1)}`;
  const funds = Decimal.from(RISK.maxPositionValue).mul(100);
  return {
    ...file,
    symbol: `${base}/${quote}:${settle}`,
    settle,
    market: { base, quote, settle, price, tickSize, quantityStep: step },
    lot: exactLot.roundTo(step, "down"),
    balance: isInverse ? funds.div(price, 8) : funds,
  };
}
