import { Decimal } from "../decimal.js";
import * as input from "../exchange/input.js";
import type { Market } from "../model/market.js";
import type { MarketOrderRequest } from "../model/order.js";
import { netQuantity, type Position } from "../model/position.js";
import { ok, type Result } from "../result.js";

const MAX_ORDERS = 100;

/** The market orders that lead to a net position: first those that close the opposite leg, then those that open. */
export function planMove(
  market: Market,
  net: Decimal,
  shown: readonly Position[],
  target: Decimal,
): Result<MarketOrderRequest[]> {
  const distance = target.sub(net);
  const side = distance.isPositive() ? "buy" : "sell";
  // Legs that do not add up to the net position are out of date. Then only the net is sure to be there to close.
  const leg =
    netQuantity(shown).eq(net) && shown.find((each) => each.side === (side === "buy" ? "short" : "long"));
  const opposite = leg ? leg.quantity : Decimal.max(0, side === "buy" ? net.neg() : net);
  const closing = Decimal.min(distance.abs(), opposite);
  const requests: MarketOrderRequest[] = [];
  for (const [total, reduceOnly] of [
    [closing, true],
    [distance.abs().sub(closing), false],
  ] as const) {
    for (let rest = total; rest.isPositive(); ) {
      if (requests.length === MAX_ORDERS)
        return input.invalid(`Reaching ${target} would take over ${MAX_ORDERS} orders of the largest size.`);
      const quantity = nextSize(market, rest);
      requests.push({ symbol: market.symbol, side, type: "market", quantity, reduceOnly });
      rest = rest.sub(quantity);
    }
  }
  return ok(requests);
}

/** As much as one order may have, short of leaving a rest that is too small for another. */
function nextSize(market: Market, rest: Decimal): Decimal {
  const largest = market.maxMarketQuantity && market.roundQuantity(market.maxMarketQuantity, "down");
  return !largest || rest.lte(largest) ? rest : Decimal.min(largest, rest.sub(market.minQuantity));
}
