import { type Decimal, ExchangeError, isFinal, type OrderRef } from "@perpkit/core";
import {
  admit,
  isReached,
  readPrice,
  readQuantity,
  readRequest,
  requireTrading,
  requireUnreached,
} from "./checks.js";
import type { EngineOrderChanges, EngineOrderRequest } from "./inputs.js";
import { announce, createOrder, type Draft, finish, lift, stopWaiting } from "./lifecycle.js";
import { execute, killOf } from "./matching.js";
import { refuse } from "./refusal.js";
import { type Desk, legClosedBy, type OrderState, type World } from "./state.js";
import { holdAsStop } from "./stops.js";

export function findOrder(
  world: World,
  { symbol, id, clientOrderId }: Partial<OrderRef>,
  where?: (order: OrderState) => boolean,
): OrderState | undefined {
  const candidates = id === undefined ? world.byClientId.get(clientOrderId ?? "") : [world.byId.get(id)];
  return candidates?.findLast(
    (order) => order && (symbol ?? order.symbol) === order.symbol && (!where || where(order)),
  );
}

function findOpen(world: World, ref: OrderRef): OrderState {
  const name = ref.id ?? ref.clientOrderId;
  const order =
    findOrder(world, ref) ?? refuse("unknown_order", `There is no order ${name} in ${ref.symbol}.`);
  return isFinal(order) ? refuse("finished", `Order ${name} is already ${order.status}.`) : order;
}

export function accept(world: World, request: EngineOrderRequest): Draft {
  const desk = world.desk(request.symbol);
  const { clientOrderId, allowDuplicate } = request;
  if (clientOrderId !== undefined && !allowDuplicate && world.byClientId.has(clientOrderId)) {
    refuse("duplicate", `The client order id ${clientOrderId} has been used before.`);
  }
  const draft = readRequest(desk, request);
  // A trigger order holds nothing, and is admitted only when it fires. A stop needs its position now.
  if (!draft.trigger || draft.positionStop) draft.quantity = admit(desk, draft);
  if (draft.wholePosition) draft.quantity = desk.legs[legClosedBy(draft.side)]?.quantity ?? draft.quantity;
  const kill = request.refuseKilled && !draft.trigger ? killOf(desk, draft, draft.quantity) : undefined;
  if (kill)
    refuse(kill, kill === "fok" ? "The order cannot fill in full." : "The order would take liquidity.");
  return draft;
}

export function placeStops(world: World, requests: readonly EngineOrderRequest[]): OrderState[] {
  for (const request of requests) accept(world, request);
  return requests.map((request) => placeOrder(world, request));
}

export function placeOrder(world: World, request: EngineOrderRequest): OrderState {
  const desk = world.desk(request.symbol);
  const order = createOrder(world, desk, accept(world, request));
  holdAsStop(world, desk.legs[legClosedBy(order.side)], order);
  // A real clock may have ticked since, which would make a new trigger look amended.
  if (order.trigger) announce(world, desk, order, order.createdAt);
  else execute(world, desk, order);
  if (request.allowReached || carriesStops(order)) fireTriggers(world, desk);
  return order;
}

/** Such an order can fill at a price that is past one of its stops, which must then fire at once. */
export function carriesStops({ stopLoss, takeProfit }: OrderState): boolean {
  return stopLoss !== undefined || takeProfit !== undefined;
}

export function cancelOrder(world: World, ref: OrderRef): OrderState {
  const order = findOpen(world, ref);
  finish(world, world.desk(order.symbol), order, "user");
  return order;
}

/** The order as it would be after some changes. */
function amended(desk: Desk, order: OrderState, changes: EngineOrderChanges): OrderState {
  const next = { ...order };
  if (changes.quantity !== undefined) {
    if (order.wholePosition)
      refuse("bad_value", "This stop closes the whole position, so has no quantity to set.");
    next.quantity = readQuantity(desk, changes.quantity, { type: order.type });
    if (next.quantity.lte(order.filled)) {
      if (changes.allowBelowFilled) return { ...order, quantity: order.filled };
      refuse("below_filled", `quantity must be above the ${order.filled} that has filled.`);
    }
  }
  const retrigger = changes.triggerPrice === undefined ? undefined : changes.retrigger;
  if (retrigger && retrigger.type !== order.type) {
    const isLimit = retrigger.type === "limit";
    next.type = retrigger.type;
    next.price = isLimit ? readPrice(desk, changes.price, "price") : undefined;
    next.timeInForce = isLimit ? "gtc" : "ioc";
  }
  if (changes.price !== undefined) {
    if (!next.price) refuse("bad_value", "A market order has no price to change.");
    next.price = readPrice(desk, changes.price, "price");
  }
  if (changes.triggerPrice !== undefined) {
    if (!order.trigger || order.fired) refuse("bad_value", "The order is not waiting for a trigger.");
    const { direction, by } = retrigger ?? order.trigger;
    next.trigger = { price: readPrice(desk, changes.triggerPrice, "trigger price"), direction, by };
    requireUnreached(desk, next.trigger, order.positionStop);
  }
  for (const name of ["takeProfit", "stopLoss"] as const) {
    const value = changes[name];
    if (value !== undefined) next[name] = value === null ? undefined : readPrice(desk, value, name);
  }
  return next;
}

export function amendOrder(world: World, ref: OrderRef, changes: EngineOrderChanges): OrderState {
  const order = findOpen(world, ref);
  const desk = world.desk(order.symbol);
  requireTrading(desk);
  const next = amended(desk, order, changes);
  if (next.quantity.eq(order.filled)) {
    finish(world, desk, Object.assign(order, next));
    return order;
  }
  const resting = desk.resting.get(order);
  const keepsPlace = !resting || (next.price?.eq(resting.price) && next.quantity.lte(order.quantity));
  if (keepsPlace) {
    announce(world, desk, Object.assign(order, next));
    const leg = order.wholePosition ? desk.legs[legClosedBy(order.side)] : undefined;
    if (leg) world.changedLegs.add(leg);
    return order;
  }
  const working = admit(desk, { ...next, quantity: next.quantity.sub(order.filled) }, resting);
  lift(world, desk, order);
  execute(world, desk, Object.assign(order, next, { quantity: order.filled.add(working) }));
  if (carriesStops(order)) fireTriggers(world, desk);
  return order;
}

/** Cancels the trigger orders whose time is up. */
export function lapseTriggers(world: World, desk: Desk): void {
  if (desk.nextLapse > world.now()) return;
  desk.nextLapse = Infinity;
  for (const order of desk.waiting) {
    const { expiresAt = Infinity } = order;
    if (expiresAt <= world.now()) finish(world, desk, order, "expired");
    else desk.nextLapse = Math.min(desk.nextLapse, expiresAt);
  }
}

/** Sends every trigger order whose price has been reached, oldest first. */
export function fireTriggers(world: World, desk: Desk): void {
  lapseTriggers(world, desk);
  if (!desk.market.active) return;
  for (const order of desk.waiting) {
    if (!order.trigger || order.trailing?.activation || !isReached(desk, order.trigger)) continue;
    if (desk.arriving.has(order)) continue;
    stopWaiting(world, desk, order);
    order.fired = { id: world.nextOrderId(), time: world.now() };
    order.status = "open";
    world.byId.set(order.fired.id, order);
    const quantity = admitted(desk, order);
    if (quantity) execute(world, desk, Object.assign(order, { quantity }));
    else finish(world, desk, order, "refused");
  }
}

/** The quantity that an order may work with, or nothing if it is refused. */
export function admitted(desk: Desk, order: OrderState): Decimal | undefined {
  try {
    return admit(desk, order);
  } catch (error) {
    if (error instanceof ExchangeError) return undefined;
    throw error;
  }
}
