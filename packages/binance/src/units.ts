// COIN-M counts in contracts of so many dollars. USDⓈ-M counts in the base asset already.

import { Decimal, type Market } from "@perpkit/core";

/** By a market's own row, which every copy of the market shares. */
const sizes = new WeakMap<object, Decimal>();

export function noteContractSize(row: unknown, size: Decimal): void {
  sizes.set(row as object, size);
}

function contractSize({ raw }: Market): Decimal {
  return sizes.get(raw as object) ?? Decimal.ONE;
}

/** From Binance's count to the market's quantity unit. */
export function toQuantity(count: Decimal, market: Market): Decimal {
  return market.kind === "linear" ? count : count.mul(contractSize(market));
}

/** The other way. A quantity on the grid divides exactly. */
export function toCount(quantity: Decimal, market: Market): string {
  return String(market.kind === "linear" ? quantity : quantity.div(contractSize(market)));
}
