// How a fill grows and shrinks positions.

import { Decimal, type Market, type PositionSide } from "@perpkit/core";
import { profit, revalue } from "./margin.js";
import { money, priceOf } from "./market.js";
import type { EngineClosedPnl } from "./rows.js";
import { type Desk, type Leg, NO_EXPOSURE, type World } from "./state.js";

/** The part of a fill that falls to one leg. */
export interface Part {
  readonly orderId: string;
  readonly quantity: Decimal;
  readonly price: Decimal;
  readonly fee: Decimal;
}

/** The part of an amount that goes with `part` out of `whole`. */
export function share(amount: Decimal, part: Decimal, whole: Decimal, places = 8): Decimal {
  return part.eq(whole) || amount.isZero() ? amount : amount.mul(part).div(whole, places);
}

function newLeg(world: World, desk: Desk, side: PositionSide): Leg {
  const now = world.now();
  const leg: Leg = {
    id: world.nextRowId(),
    desk,
    side,
    createdAt: now,
    updatedAt: now,
    stops: {},
    quantity: Decimal.ZERO,
    cost: Decimal.ZERO,
    extraMargin: Decimal.ZERO,
    openFee: Decimal.ZERO,
    funding: Decimal.ZERO,
    realized: Decimal.ZERO,
    closed: undefined,
    exposure: NO_EXPOSURE,
  };
  desk.legs[side] = leg;
  desk.wallet.legs.add(leg);
  return leg;
}

export function touch(world: World, leg: Leg): void {
  revalue(leg);
  leg.updatedAt = world.now();
  world.changedLegs.add(leg);
  world.changedWallets.add(leg.desk.wallet);
}

export function grow(world: World, desk: Desk, side: PositionSide, { quantity, price, fee }: Part): Leg {
  const leg = desk.legs[side] ?? newLeg(world, desk, side);
  leg.quantity = leg.quantity.add(quantity);
  leg.cost = leg.cost.add(desk.market.value(quantity, price));
  leg.openFee = leg.openFee.add(fee);
  leg.realized = leg.realized.sub(fee);
  touch(world, leg);
  return leg;
}

/** Closes part of a leg and gives the profit before fees. A liquidation states the exact `loss`. */
export function shrink(world: World, leg: Leg, part: Part, loss?: Decimal): Decimal {
  const { market, settings, wallet } = leg.desk;
  const cost = share(leg.cost, part.quantity, leg.quantity, 24);
  const exitValue = market.value(part.quantity, part.price);
  const grossPnl = loss?.neg() ?? profit(leg, cost, exitValue);
  const openFee = share(leg.openFee, part.quantity, leg.quantity);
  const funding = share(leg.funding, part.quantity, leg.quantity);
  const close: EngineClosedPnl = {
    id: world.nextRowId(),
    symbol: market.symbol,
    side: leg.side,
    quantity: part.quantity,
    entryPrice: priceOf(market, part.quantity, cost),
    exitPrice: part.price,
    pnl: grossPnl.sub(openFee).sub(part.fee).add(funding),
    currency: wallet.currency,
    time: world.now(),
    orderId: part.orderId,
    entryValue: cost,
    exitValue,
    grossPnl,
    openFee,
    closeFee: part.fee,
    funding,
    leverage: settings.leverage,
    marginMode: settings.marginMode,
    openedAt: leg.createdAt,
    raw: undefined,
  };
  leg.extraMargin = leg.extraMargin.sub(share(leg.extraMargin, part.quantity, leg.quantity));
  leg.quantity = leg.quantity.sub(part.quantity);
  leg.cost = leg.cost.sub(cost);
  leg.openFee = leg.openFee.sub(openFee);
  leg.funding = leg.funding.sub(funding);
  leg.realized = leg.realized.add(grossPnl).sub(part.fee);
  leg.closed = leg.closed ? join(market, leg.closed, close) : { ...close };
  recordByOrder(world, market, close);
  touch(world, leg);
  if (leg.quantity.isZero()) {
    world.closedLegs.add(leg.closed);
    leg.desk.legs[leg.side] = undefined;
    wallet.legs.delete(leg);
  }
  return grossPnl;
}

/** Keeps one row for each closing order, under the id and time of its first fill. */
function recordByOrder(world: World, market: Market, close: EngineClosedPnl): void {
  const earlier = world.closesByOrder.get(close.orderId);
  if (earlier) Object.assign(earlier, join(market, earlier, close), { id: earlier.id, time: earlier.time });
  else {
    world.closesByOrder.set(close.orderId, close);
    world.closes.add(close);
  }
}

function join(market: Market, earlier: EngineClosedPnl, later: EngineClosedPnl): EngineClosedPnl {
  const quantity = earlier.quantity.add(later.quantity);
  const entryValue = earlier.entryValue.add(later.entryValue);
  const exitValue = earlier.exitValue.add(later.exitValue);
  return {
    ...later,
    quantity,
    entryValue,
    exitValue,
    entryPrice: priceOf(market, quantity, entryValue),
    exitPrice: priceOf(market, quantity, exitValue),
    pnl: earlier.pnl.add(later.pnl),
    grossPnl: earlier.grossPnl.add(later.grossPnl),
    openFee: earlier.openFee.add(later.openFee),
    closeFee: earlier.closeFee.add(later.closeFee),
    funding: earlier.funding.add(later.funding),
  };
}

/** A copy for a caller, with the values rounded as money. */
export function closedPnlOf(close: EngineClosedPnl): EngineClosedPnl {
  return { ...close, entryValue: money(close.entryValue), exitValue: money(close.exitValue) };
}
