// The legs of a position that the venue may not show yet.

import type { Call } from "../contract/call.js";
import { Decimal } from "../decimal.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Position, PositionSide } from "../model/position.js";
import type { AsyncResult } from "../result.js";
import type { LegsLook } from "./brackets.js";
import { hedgedSizes, type Sizes } from "./hedged-sizes.js";
import { awaitPosition, exactValue, type Look } from "./known-position.js";
import type { MarketState } from "./market-state.js";
import type { Stamp } from "./timeline.js";
import { hasSlowPositions } from "./timeline.js";

const SIDES = ["long", "short"] as const;

/** Which leg a call means, and whether it needs the venue's own row of it. */
export interface LegQuery {
  readonly side: PositionSide | undefined;
  readonly needsRow: boolean;
  /** Orders begun from then on are not waited for. Defaults to now. */
  readonly since?: Stamp | undefined;
}

/** The open legs, at the sizes that confirmed fills give them. Fills that cannot be read are not waited for. */
export function knownLegs(
  runtime: Runtime,
  state: MarketState,
  { side, needsRow, since }: LegQuery,
  call: Call,
): AsyncResult<Position[]> {
  const { timeline } = runtime.account;
  const mayMakeUp = !needsRow && hasSlowPositions(timeline);
  const judge = ({ reach, isRead, isCurrent, isStuck }: Look): Position[] | undefined => {
    const net = isCurrent || (isRead && isStuck) ? exactValue(reach) : undefined;
    const sizes = net && sizesAt(state, net, side ? [side] : mayHedge(runtime) ? SIDES : []);
    return sizes && legsOf(state, sizes, mayMakeUp);
  };
  return awaitPosition(runtime, state, since ?? timeline.now(), judge, call);
}

/** Reads the position, and gives orders that may be trading a moment to show. Says whether they all have. */
export function settleLegs(runtime: Runtime, state: MarketState, call: Call): AsyncResult<boolean> {
  const judge = ({ reach, isRead, isCurrent, isStuck }: Look): boolean | undefined => {
    const isAtRest = isCurrent && legsAt(runtime, state, exactValue(reach)) !== undefined;
    return isAtRest || (isRead && isStuck ? exactValue(reach) !== undefined : undefined);
  };
  return awaitPosition(runtime, state, runtime.account.timeline.now(), judge, call);
}

/** The legs that the confirmed trades give, with no read. In doubt, each is as near its `likely` size as it can be. */
export function presentLegs(
  runtime: Runtime,
  state: MarketState,
  likely: (side: PositionSide) => Decimal,
): Omit<LegsLook, "isAtRest"> {
  const net = state.position.net();
  const legs = legsAt(runtime, state, net && exactValue(net));
  if (legs || !net) return { legs: legs ?? [], isExact: legs !== undefined };
  const within = (side: PositionSide, least: Decimal, most: Decimal): Decimal => {
    const size = Decimal.max(likely(side), least);
    if (runtime.account.isHedged) return Decimal.max(size, leastHedged(state, side));
    return Decimal.max(Decimal.min(size, most), 0);
  };
  const sizes = {
    long: within("long", net.low, net.high),
    short: within("short", net.high.neg(), net.low.neg()),
  };
  return { legs: legsOf(state, sizes, hasSlowPositions(runtime.account.timeline)) ?? [], isExact: false };
}

/** The least that a hedge leg can be, whichever of the latest trades the venue has yet to show. */
function leastHedged({ position }: MarketState, side: PositionSide): Decimal {
  let size = position.latest?.legs.find((leg) => leg.side === side)?.quantity ?? Decimal.ZERO;
  let least = size;
  for (const { delta, tally } of position.unshown().toSorted((a, b) => b.from - a.from)) {
    const change = side === "long" ? delta : delta.neg();
    // A trade that may be either leg's counts only where it takes away.
    if ((tally.reduceOnly ?? true) !== change.isPositive()) size = size.add(change);
    least = Decimal.min(least, size);
  }
  return least;
}

function legsAt(runtime: Runtime, state: MarketState, net: Decimal | undefined): Position[] | undefined {
  if (!net) return undefined;
  const { position } = state;
  const sizes =
    runtime.account.isHedged && runtime.capabilities.positionMode === "account"
      ? onlyOne(hedgedSizes(position, net))
      : sizesAt(state, net, mayHedge(runtime) ? SIDES : []);
  return sizes && legsOf(state, sizes, hasSlowPositions(runtime.account.timeline));
}

/** No venue tells its mode. Where the positions would take a minute to show it, hedging needs some evidence. */
function mayHedge({ account, capabilities }: Runtime): boolean {
  return hasSlowPositions(account.timeline) ? account.isHedged : Boolean(capabilities.positionMode);
}

/**
 * A plain order against the position shrinks it in one-way mode, and opens a second leg in hedge mode. There is an
 * answer only when both modes agree on the `sides`, or two legs show.
 */
function sizesAt({ position }: MarketState, net: Decimal, sides: readonly PositionSide[]): Sizes | undefined {
  const shown = position.latest?.legs ?? [];
  const oneWay = { long: Decimal.max(net, 0), short: Decimal.max(net.neg(), 0) };
  if (shown.length < 2 && sides.length === 0) return oneWay;
  const possible = hedgedSizes(position, net);
  if (shown.length === 2) return onlyOne(possible);
  const [hedged] = possible;
  return !hedged || sides.every((side) => hedged[side].eq(oneWay[side])) ? oneWay : undefined;
}

function onlyOne(possible: readonly Sizes[]): Sizes | undefined {
  return possible.length === 1 ? possible[0] : undefined;
}

function legsOf({ market, position }: MarketState, sizes: Sizes, mayMakeUp: boolean): Position[] | undefined {
  const legs: Position[] = [];
  for (const side of SIDES) {
    const quantity = sizes[side];
    if (quantity.isZero()) continue;
    const row = position.latest?.legs.find((leg) => leg.side === side);
    const entryPrice = position.unshown().findLast(({ delta }) => delta.isPositive() === (side === "long"))
      ?.tally.price;
    if (row) legs.push({ ...row, quantity });
    else if (mayMakeUp && entryPrice)
      legs.push({ symbol: market.symbol, side, quantity, entryPrice, ...UNKNOWN });
    else return undefined;
  }
  return legs;
}

const UNKNOWN = {
  markPrice: undefined,
  liquidationPrice: undefined,
  unrealizedPnl: undefined,
  margin: undefined,
  leverage: undefined,
  marginMode: undefined,
  raw: undefined,
};
