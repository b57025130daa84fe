import { Decimal, type MarketKind } from "@perpkit/core";
import type { EngineMarketSpec } from "@perpkit/simulator";

/**
 * One of the simulator's default markets. Both start at 60000 with a tick of 0.1, and have ten lots at each
 * level of the book, from one tick off the price. A maker pays 0.02% and a taker 0.055%.
 */
export interface Sample {
  readonly kind: MarketKind;
  readonly symbol: string;
  /** A second market of the same kind, at 3000, and a quantity to trade in it. */
  readonly other: { readonly symbol: string; readonly quantity: string };
  readonly settle: string;
  /** A number of lots, as text. A lot is 0.1 BTC if linear and 1000 USD if inverse. */
  lots(count: number): string;
  /** The figure that is right for this kind of market. */
  either<A>(linear: A, inverse: A): A;
  /** Another market of this kind, to add to the simulator. */
  marketOf(base: string, price: string, more?: Partial<EngineMarketSpec>): EngineMarketSpec;
  symbolOf(base: string): string;
}

function sample(kind: MarketKind): Sample {
  const either = <A>(linear: A, inverse: A): A => (kind === "linear" ? linear : inverse);
  const quote = either("USDT", "USD");
  const symbolOf = (base: string): string => `${base}/${quote}:${either(quote, base)}`;
  return {
    kind,
    symbol: symbolOf("BTC"),
    other: { symbol: symbolOf("ETH"), quantity: either("1", "1000") },
    settle: either("USDT", "BTC"),
    lots: (count) => String(Decimal.from(either("0.1", "1000")).mul(count)),
    either,
    marketOf: (base, price, more) => ({ base, quote, settle: either(quote, base), price, ...more }),
    symbolOf,
  };
}

export const SAMPLES: readonly Sample[] = [sample("linear"), sample("inverse")];
