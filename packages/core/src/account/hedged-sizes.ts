// The two legs of a hedge account, from a late reading and the net position.

import { Decimal } from "../decimal.js";
import { netQuantity, type PositionSide } from "../model/position.js";
import type { PositionLedger, PositionReading } from "./position-ledger.js";
import type { KnownTrade } from "./trades.js";

export type Sizes = Readonly<Record<PositionSide, Decimal>>;

/**
 * What the legs can be, from the fewest trades that the latest reading lacks to the most. Trades that change both
 * legs alike leave the net as it was, so only earlier readings can tell whether this one shows them.
 */
export function hedgedSizes(position: PositionLedger, net: Decimal): Sizes[] {
  const { latest } = position;
  const unshown = position.unshown();
  const legs = latest?.legs ?? [];
  const shown = sizesOf(legs);
  let possible = leadingTo(net, legs, unshown, Number.POSITIVE_INFINITY);
  if (possible.length === 0) return legs.length === 2 && netQuantity(legs).eq(net) ? [shown] : [];
  if (possible.length === 1) return possible;
  for (const { reading, unshown: since } of position.earlier()) {
    const then = leadingTo(net, reading.legs, since, reading.receivedAt);
    const agreed = possible.filter((sizes) => includes(then, sizes));
    if (agreed.length === 1) return agreed;
    if (agreed.length > 0) possible = agreed;
  }
  // Trades that add up to just what is shown could mislead only if they repeated legs that were held before them.
  const fromFlat = replay(sizesOf([]), inOrder(unshown), 1);
  return fromFlat && includes(possible, fromFlat) ? [fromFlat] : possible;
}

/** The sizes with that net which a reading gives, if it lacks the last few of some trades. */
function leadingTo(
  net: Decimal,
  legs: PositionReading["legs"],
  unshown: readonly KnownTrade[],
  receivedAt: number,
): Sizes[] {
  const [start, trades] = [sizesOf(legs), inOrder(unshown)];
  const found: Sizes[] = [];
  let reached = netQuantity(legs);
  for (let count = trades.length; count >= 0; count--) {
    reached = reached.add(trades[count]?.delta ?? 0);
    if (!reached.eq(net) || (trades[count - 1]?.from ?? receivedAt) > receivedAt) continue;
    const [included, missing] = [trades.slice(0, count), trades.slice(count)];
    const after = replay(start, missing, 1);
    const ours = included.filter(({ tally }) => tally.reduceOnly !== undefined);
    const isPossible = ours.length < included.length || replay(start, ours.toReversed(), -1) !== undefined;
    const isGuess = legs.length === 2 && missing.some(({ tally }) => tally.reduceOnly === undefined);
    if (after && isPossible && !isGuess && !includes(found, after)) found.push(after);
  }
  return found;
}

/** Applies trades to two legs, or undoes them. Gives nothing if a leg would fall below zero. */
function replay(start: Sizes, trades: readonly KnownTrade[], direction: 1 | -1): Sizes | undefined {
  const sizes = { ...start };
  for (const { delta, tally } of trades) {
    const side = delta.isPositive() === (tally.reduceOnly === true) ? "short" : "long";
    sizes[side] = sizes[side].add(delta.mul(side === "long" ? direction : -direction));
    if (sizes[side].isNegative()) return undefined;
  }
  return sizes;
}

function sizesOf(legs: PositionReading["legs"]): Sizes {
  const sizeOf = (side: PositionSide): Decimal =>
    legs.find((leg) => leg.side === side)?.quantity ?? Decimal.ZERO;
  return { long: sizeOf("long"), short: sizeOf("short") };
}

function includes(all: readonly Sizes[], { long, short }: Sizes): boolean {
  return all.some((each) => each.long.eq(long) && each.short.eq(short));
}

function inOrder(trades: readonly KnownTrade[]): KnownTrade[] {
  return trades.toSorted((a, b) => a.from - b.from);
}
