// The terms on which a backtest's markets are traded.

import { Decimal, ExchangeError, Market } from "@perpkit/core";
import type { EngineMarketSpec } from "@perpkit/simulator/replay";
import type { Files } from "./files.js";
import { type CheckedSettings, currenciesOf } from "./settings.js";

const USUAL_WORTH = Decimal.from(100_000);
/** No file tells a market's largest order, so there is none to speak of. */
const ANY_QUANTITY = "1e18";

export function specOf(
  { entry, firstPrice, tickSize, quantityStep }: Files,
  { fees }: CheckedSettings,
): EngineMarketSpec {
  if (!tickSize)
    throw new ExchangeError("config", `The prices of ${entry.symbol} show no tick. Set its tickSize.`);
  return {
    ...currenciesOf(entry.symbol),
    price: firstPrice,
    tickSize,
    quantityStep,
    maxQuantity: ANY_QUANTITY,
    makerFee: fees?.maker,
    takerFee: fees?.taker,
    maintenanceRate: entry.maintenanceRate,
  };
}

/** The market as a strategy sees it. The engine's own knows the first price, which may be the future. */
export function publicMarket({
  id,
  base,
  quote,
  settle,
  kind,
  tickSize,
  quantityStep,
  maxLeverage,
}: Market): Market {
  return new Market({
    id,
    base,
    quote,
    settle,
    kind,
    active: true,
    tickSize,
    quantityStep,
    maxLeverage,
    raw: {},
  });
}

export function usualBalance({ kind }: Market, price: Decimal): Decimal {
  return kind === "linear" ? USUAL_WORTH : USUAL_WORTH.div(price, 8);
}
