import { Decimal } from "../decimal.js";
import type { Market } from "../model/market.js";
import type { MarketOrderRequest } from "../model/order.js";
import { netQuantity, type Position } from "../model/position.js";
import { ok, type Result } from "../result.js";
import { misfit } from "../stale-markets.js";

const MAX_ORDERS = 100;
const [FALL, RISE] = ["0.95", "1.05"];

/** The market orders that lead to a net position: first those that close the opposite leg, then those that open. */
export function planMove(
  market: Market,
  net: Decimal,
  shown: readonly Position[],
  target: Decimal,
  price: Decimal | undefined,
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
    const sizes = sizesOf(market, reduceOnly, price);
    for (let rest = total, count = 0; rest.isPositive(); count++) {
      if (count === MAX_ORDERS && !reduceOnly)
        return misfit(`Reaching ${target} would take over ${MAX_ORDERS} orders of the largest size.`);
      const quantity = nextSize(sizes, rest);
      requests.push({ symbol: market.symbol, side, type: "market", quantity, reduceOnly });
      rest = rest.sub(quantity);
    }
  }
  return ok(requests);
}

/** Whether the size of the parts of a move over some distance depends on the price. */
export function needsPrice(market: Market, distance: Decimal): boolean {
  const isSplit = market.maxMarketQuantity?.lt(distance.abs()) === true;
  return (
    market.kind === "linear" &&
    (market.maxMarketNotional !== undefined || (isSplit && market.minNotional !== undefined))
  );
}

interface Sizes {
  readonly least: Decimal;
  readonly most: Decimal | undefined;
}

/** The sizes that a market order may have, with room for the price to move before the last part is sent. */
function sizesOf(market: Market, reduceOnly: boolean, price: Decimal | undefined): Sizes {
  const { minNotional, maxMarketNotional, maxMarketQuantity, minQuantity } = market;
  const worth = (value: Decimal | undefined, slip: string): Decimal | undefined =>
    market.kind === "inverse" ? value : price && value?.div(price.mul(slip));
  const byValue = reduceOnly ? undefined : worth(minNotional, FALL);
  const least = market.roundQuantity(Decimal.max(minQuantity, byValue ?? 0), "up");
  const caps = [maxMarketQuantity, worth(maxMarketNotional, RISE)].filter((cap) => cap !== undefined);
  const most =
    caps.length > 0
      ? market.roundQuantity(
          caps.reduce((a, b) => Decimal.min(a, b)),
          "down",
        )
      : undefined;
  return { least, most: most && Decimal.max(most, minQuantity) };
}

/** As much as one order may have, short of leaving a rest that is too small for another. */
function nextSize({ least, most }: Sizes, rest: Decimal): Decimal {
  if (!most || rest.lte(most)) return rest;
  const size = Decimal.min(most, rest.sub(least));
  return size.gte(least) ? size : most;
}
