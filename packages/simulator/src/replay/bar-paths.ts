// The way that prices are taken to go between bars and within them. Markets that share a margin must move together:
// one after another, a crash would hit only half of a basket at a time, and only one side of a hedge.

import { type Candle, Decimal } from "@perpkit/core";
import type { ReplayMarket } from "./replay-market.js";

/** A market, and its bar that is opening or closing now. */
export interface BarOf {
  readonly market: ReplayMarket;
  readonly bar: Omit<Candle, "time">;
}

interface Move {
  readonly market: ReplayMarket;
  readonly target: Decimal;
}

/** Jumps to each bar's open. Orders in the gap fill at their own price, and triggers there fire at the open. */
export function jumpToOpens(bars: readonly BarOf[]): void {
  if (bars.every(({ market, bar }) => market.isIdleWithin(bar.open, bar.open)))
    for (const { market, bar } of bars) market.setPrice(bar.open);
  else
    move(
      bars.map(({ market, bar }) => ({ market, target: bar.open })),
      true,
    );
}

/** Goes through each bar from its open: to the high first if it fell, and to the low first otherwise. */
export function walkToCloses(bars: readonly BarOf[]): void {
  if (bars.every(({ market, bar }) => market.isIdleWithin(bar.low, bar.high))) {
    for (const { market, bar } of bars) market.setPrice(bar.close);
    return;
  }
  const hasFallen = ({ open, close }: BarOf["bar"]): boolean => close.lt(open);
  move(
    bars.map(({ market, bar }) => ({ market, target: hasFallen(bar) ? bar.high : bar.low })),
    false,
  );
  move(
    bars.map(({ market, bar }) => ({ market, target: hasFallen(bar) ? bar.low : bar.high })),
    false,
  );
  move(
    bars.map(({ market, bar }) => ({ market, target: bar.close })),
    false,
  );
}

/** Takes markets to their targets in step, halting whenever one of them meets an order. */
function move(moves: readonly Move[], isJump: boolean): void {
  do {
    const steps = moves.map(({ market, target }) => {
      const halt = market.haltBefore(target, isJump);
      const isWhole = moves.length === 1 || halt.eq(target);
      const share = isWhole ? Decimal.ONE : halt.sub(market.price).div(target.sub(market.price), 12, "down");
      return { market, target, halt, share };
    });
    const least = steps.reduce((share, step) => Decimal.min(share, step.share), Decimal.ONE);
    for (const { market, target, halt, share } of steps)
      market.setPrice(share.eq(least) ? halt : partWay(market, target, least));
    for (const { market, target } of moves) market.settle(target, isJump);
  } while (!moves.every(({ market, target }) => market.hasReached(target)));
}

function partWay({ price, tickSize }: ReplayMarket, target: Decimal, share: Decimal): Decimal {
  const distance = target.sub(price).mul(share);
  return price.add(distance.roundTo(tickSize, distance.isNegative() ? "up" : "down"));
}
