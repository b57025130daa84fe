// The steps of an order's life, each of which keeps the indexes and the margin sums true.

import { Decimal } from "@perpkit/core";
import { initialMargin } from "./margin.js";
import { byPriority } from "./outside-book.js";
import type { EndReason } from "./rows.js";
import {
  append,
  type Desk,
  legClosedBy,
  legOpenedBy,
  type OrderState,
  type Resting,
  remaining,
  type World,
} from "./state.js";
import { firstIndex } from "./timeline.js";

/** What is known of an order before it is accepted. */
export type Draft = Pick<OrderState, "side" | "type" | "quantity" | "timeInForce" | "reduceOnly"> &
  Partial<OrderState>;

export function createOrder(world: World, desk: Desk, draft: Draft): OrderState {
  const now = world.now();
  const leg = draft.reduceOnly ? legClosedBy(draft.side) : legOpenedBy(draft.side);
  const order: OrderState = {
    id: world.nextOrderId(),
    clientOrderId: draft.clientOrderId,
    symbol: desk.market.symbol,
    side: draft.side,
    type: draft.type,
    status: draft.trigger ? "untriggered" : "open",
    quantity: draft.quantity,
    filled: Decimal.ZERO,
    price: draft.price,
    averagePrice: undefined,
    timeInForce: draft.timeInForce,
    reduceOnly: draft.reduceOnly,
    trigger: draft.trigger,
    positionStop: draft.positionStop,
    createdAt: now,
    updatedAt: now,
    leg: desk.settings.positionMode === "hedge" ? leg : undefined,
    value: Decimal.ZERO,
    fee: Decimal.ZERO,
    fired: undefined,
    expiresAt: draft.expiresAt,
    wholePosition: draft.wholePosition ?? false,
    trailing: draft.trailing,
    takeProfit: draft.takeProfit,
    stopLoss: draft.stopLoss,
    liquidation: draft.liquidation ?? false,
    settlement: draft.settlement,
    endReason: undefined,
    raw: undefined,
  };
  if (draft.outlivesPosition) order.outlivesPosition = true;
  if (draft.cancelsMaker) order.cancelsMaker = true;
  if (draft.trailingRate) order.trailingRate = draft.trailingRate;
  world.orders.add(order);
  world.byId.set(order.id, order);
  world.open.add(order);
  desk.open.add(order);
  if (order.clientOrderId !== undefined) append(world.byClientId, order.clientOrderId, order);
  if (order.reduceOnly) desk.reducing.add(order);
  if (order.trigger) {
    world.triggers.add(order);
    world.lastAtPlacing.set(order.id, desk.prices.last);
    desk.waiting.add(order);
    desk.nextLapse = Math.min(desk.nextLapse, order.expiresAt ?? Infinity);
  }
  return order;
}

/** Reports a change to an order, and counts it again if it rests. */
export function announce(world: World, desk: Desk, order: OrderState, at: number = world.now()): void {
  const resting = desk.resting.get(order);
  if (resting) recount(world, desk, resting, remaining(order));
  order.updatedAt = at;
  world.events.push({ type: "order", order: { ...order } });
}

/** Sets the quantity that a resting order shows in the book and holds margin for. */
export function recount(world: World, desk: Desk, resting: Resting, quantity: Decimal): void {
  const { side, reduceOnly } = resting.order;
  if (!reduceOnly) {
    const margin = initialMargin(desk, desk.market.value(quantity, resting.price));
    desk.wallet.orderMargin = desk.wallet.orderMargin.sub(resting.margin).add(margin);
    desk.offered[side] = desk.offered[side].sub(resting.quantity).add(quantity);
    resting.margin = margin;
    world.changedWallets.add(desk.wallet);
  }
  resting.quantity = quantity;
  world.changedBooks.add(desk);
}

/** Puts an order in the book, behind those at its price. */
export function rest(world: World, desk: Desk, order: OrderState, price: Decimal): void {
  const queue = desk.queues[order.side];
  const resting = { order, price, quantity: Decimal.ZERO, margin: Decimal.ZERO };
  const place = firstIndex(queue, (other) => byPriority(order.side, other.price, price) > 0);
  queue.splice(place, 0, resting);
  desk.resting.set(order, resting);
  announce(world, desk, order);
}

/** Takes an order out of the book, if it is there. */
export function lift(world: World, desk: Desk, order: OrderState): void {
  const resting = desk.resting.get(order);
  if (!resting) return;
  const queue = desk.queues[order.side];
  queue.splice(queue.indexOf(resting), 1);
  desk.resting.delete(order);
  recount(world, desk, resting, Decimal.ZERO);
}

/** Takes a trigger order off the watch list, and off its position if it is one of its stops. */
export function stopWaiting(world: World, desk: Desk, order: OrderState): void {
  desk.waiting.delete(order);
  const leg = desk.legs[legClosedBy(order.side)];
  if (!leg || !order.positionStop || leg.stops[order.positionStop] !== order) return;
  leg.stops[order.positionStop] = undefined;
  world.changedLegs.add(leg);
}

/** Frees what an order held on its way to the book. */
export function stopArriving(world: World, desk: Desk, order: OrderState): void {
  const held = desk.arriving.get(order);
  desk.arriving.delete(order);
  if (!held?.isPositive()) return;
  desk.wallet.orderMargin = desk.wallet.orderMargin.sub(held);
  world.changedWallets.add(desk.wallet);
}

/** Ends an order: as filled if no reason is given. */
export function finish(world: World, desk: Desk, order: OrderState, reason?: EndReason): void {
  lift(world, desk, order);
  stopWaiting(world, desk, order);
  stopArriving(world, desk, order);
  world.open.delete(order);
  world.exactValues.delete(order);
  desk.open.delete(order);
  desk.reducing.delete(order);
  order.status = reason === undefined ? "filled" : reason === "refused" ? "rejected" : "canceled";
  order.endReason = reason;
  announce(world, desk, order);
}
