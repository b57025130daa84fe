// Risk limits, which both APIs give in the settle currency.

import { Decimal, type LeverageTier, type Market, type Ticker } from "@perpkit/core";
import { type AsyncResult, chain, fail, map, ok } from "@perpkit/core/adapter";

/** A tier with its upper bound alone. */
export interface RiskLimit extends Omit<LeverageTier, "minNotional" | "maxNotional"> {
  /** In the settle currency. */
  readonly limit: Decimal;
}

/** An inverse market's limits are amounts of coin, and are valued at its mark price. */
export async function tiersOf(
  limits: readonly RiskLimit[],
  { kind, symbol }: Market,
  getTicker: () => AsyncResult<Pick<Ticker, "markPrice">>,
): AsyncResult<LeverageTier[]> {
  if (limits.length === 0) return fail("bad_reply", `The reply has no risk limit for ${symbol}.`);
  const unitValue =
    kind === "linear"
      ? ok(Decimal.ONE)
      : chain(await getTicker(), ({ markPrice }) =>
          markPrice ? ok(markPrice) : fail("bad_reply", `${symbol} has no mark price to value its tiers at.`),
        );
  const sorted = limits.toSorted((a, b) => a.limit.cmp(b.limit));
  return map(unitValue, (unit) =>
    sorted.map(({ limit, ...terms }, index) => ({
      minNotional: sorted[index - 1]?.limit.mul(unit) ?? Decimal.ZERO,
      maxNotional: limit.mul(unit),
      ...terms,
    })),
  );
}
