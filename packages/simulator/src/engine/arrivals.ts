// Orders that have been accepted, and are still on their way to the book.

import { Decimal } from "@perpkit/core";
import { fundsNeeded } from "./checks.js";
import type { EngineOrderRequest } from "./inputs.js";
import { announce, createOrder, finish, stopArriving } from "./lifecycle.js";
import { execute } from "./matching.js";
import { accept, admitted, carriesStops, fireTriggers } from "./orders.js";
import { legClosedBy, type OrderState, type World } from "./state.js";
import { holdAsStop } from "./stops.js";

/** The order holds its funds from now on, so that the next one is refused as it would be behind this one. */
export function acceptOrder(world: World, request: EngineOrderRequest): OrderState {
  const desk = world.desk(request.symbol);
  const order = createOrder(world, desk, accept(world, request));
  const held = order.trigger || order.reduceOnly ? Decimal.ZERO : fundsNeeded(desk, order);
  desk.arriving.set(order, held);
  desk.wallet.orderMargin = desk.wallet.orderMargin.add(held);
  if (held.isPositive()) world.changedWallets.add(desk.wallet);
  return order;
}

/** The account may have changed on the way, so the order is admitted again, like a trigger that fires. */
export function enterOrder(world: World, id: string): void {
  const order = world.byId.get(id);
  const desk = order && world.desk(order.symbol);
  if (!order || !desk?.arriving.has(order)) return;
  stopArriving(world, desk, order);
  if (order.trigger) {
    holdAsStop(world, desk.legs[legClosedBy(order.side)], order);
    announce(world, desk, order);
    fireTriggers(world, desk);
    return;
  }
  const quantity = admitted(desk, order);
  if (quantity) execute(world, desk, Object.assign(order, { quantity }));
  else finish(world, desk, order, "refused");
  if (carriesStops(order)) fireTriggers(world, desk);
}
