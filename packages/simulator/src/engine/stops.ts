import type { Decimal, DecimalInput, PositionStop, Stops, TriggerSource } from "@perpkit/core";
import { readPrice, requireTrading, requireUnreached } from "./checks.js";
import type { StopOptions } from "./inputs.js";
import { announce, createOrder, finish } from "./lifecycle.js";
import { chooseLeg } from "./margin.js";
import { refuse } from "./refusal.js";
import { closingSide, type Desk, type Leg, type OrderState, remaining, type World } from "./state.js";

interface StopTerms {
  readonly trigger: NonNullable<OrderState["trigger"]>;
  readonly trailing?: OrderState["trailing"];
}

function terms(leg: Leg, kind: PositionStop, price: Decimal, by: TriggerSource = "last"): StopTerms {
  const rising = (kind === "take_profit") === (leg.side === "long");
  return { trigger: { price, direction: rising ? "rising" : "falling", by } };
}

function behind(leg: Leg, price: Decimal, distance: Decimal): Decimal {
  return leg.side === "long" ? price.sub(distance) : price.add(distance);
}

/** Sets a stop, changing in place one that is there. */
function putStop(world: World, leg: Leg, kind: PositionStop, stop: StopTerms): void {
  const order =
    leg.stops[kind] ??
    createOrder(world, leg.desk, {
      ...stop,
      side: closingSide(leg.side),
      type: "market",
      quantity: leg.quantity,
      timeInForce: "ioc",
      reduceOnly: true,
      positionStop: kind,
      wholePosition: true,
    });
  leg.stops[kind] = Object.assign(order, stop);
  world.changedLegs.add(leg);
  announce(world, leg.desk, order);
}

export function setStops(world: World, desk: Desk, stops: Stops, options: StopOptions): void {
  const leg = chooseLeg(desk, options.side);
  if (Object.values(stops).some((stop) => stop != null)) requireTrading(desk);
  const fixed = (kind: PositionStop, value: DecimalInput, by: TriggerSource | undefined): StopTerms => {
    const stop = terms(leg, kind, readPrice(desk, value, kind), by);
    requireUnreached(desk, stop.trigger, kind);
    return stop;
  };
  const { takeProfit, stopLoss, trailingDistance } = stops;
  // Every stop is checked before any is changed.
  const changes: [PositionStop, StopTerms | null | undefined][] = [
    ["take_profit", takeProfit == null ? takeProfit : fixed("take_profit", takeProfit, options.takeProfitBy)],
    ["stop_loss", stopLoss == null ? stopLoss : fixed("stop_loss", stopLoss, options.stopLossBy)],
    ["trailing_stop", trailingDistance == null ? trailingDistance : trailing(leg, trailingDistance, options)],
  ];
  for (const [kind, stop] of changes) {
    const current = leg.stops[kind];
    if (stop) putStop(world, leg, kind, stop);
    else if (stop === null && current) finish(world, desk, current, "user");
  }
}

function trailing(leg: Leg, value: DecimalInput, options: StopOptions): StopTerms {
  const distance = readPrice(leg.desk, value, "trailing distance");
  const activation =
    options.activation === undefined ? undefined : readPrice(leg.desk, options.activation, "activation");
  const price = behind(leg, activation ?? leg.desk.prices.last, distance);
  if (!price.isPositive()) refuse("bad_value", `A trailing distance of ${distance} is not below the price.`);
  return { ...terms(leg, "trailing_stop", price), trailing: { distance, activation } };
}

/** Gives a leg the stops that its opening order carries. One that the price has passed fires with the next triggers. */
export function attachStops(world: World, leg: Leg, { takeProfit, stopLoss }: OrderState): void {
  for (const [kind, price] of [
    ["take_profit", takeProfit],
    ["stop_loss", stopLoss],
  ] as const) {
    if (price) putStop(world, leg, kind, terms(leg, kind, price));
  }
}

/** Makes a whole-position stop that came as an order the leg's own, unless the leg has one of its kind. */
export function holdAsStop(world: World, leg: Leg | undefined, order: OrderState): void {
  if (!leg || !order.wholePosition || !order.positionStop || leg.stops[order.positionStop]) return;
  leg.stops[order.positionStop] = order;
  world.changedLegs.add(leg);
}

function trailByRate(world: World, desk: Desk, order: OrderState, rate: Decimal): void {
  if (!order.trigger || !order.trailing || desk.arriving.has(order)) return;
  const { activation } = order.trailing;
  const [best, sign] = [desk.prices[order.trigger.by], order.side === "sell" ? 1 : -1];
  const distance = best.mul(rate);
  const price = best.sub(distance.mul(sign));
  if (activation ? best.cmp(activation) * sign < 0 : price.cmp(order.trigger.price) * sign <= 0) return;
  order.trigger = { ...order.trigger, price };
  order.trailing = { distance, activation: undefined };
  announce(world, desk, order);
}

/** Moves trailing stops after a price that is the best so far. */
export function trail(world: World, desk: Desk): void {
  const { last } = desk.prices;
  for (const order of desk.waiting) {
    if (order.trailingRate) trailByRate(world, desk, order, order.trailingRate.rate);
    if (order.trailingRate || !order.trailing || !order.trigger || desk.arriving.has(order)) continue;
    const { distance, activation } = order.trailing;
    const price = order.side === "sell" ? last.sub(distance) : last.add(distance);
    const gain = price.cmp(order.trigger.price) * (order.side === "sell" ? 1 : -1);
    if (gain < 0 || (gain === 0 && !activation)) continue;
    order.trigger = { ...order.trigger, price };
    order.trailing = { distance, activation: undefined };
    announce(world, desk, order);
  }
}

/** Fits stops and resting reduce-only orders to a leg whose size has changed. */
export function followLeg(world: World, leg: Leg): void {
  const { desk, quantity } = leg;
  for (const order of desk.reducing) {
    if (order.side !== closingSide(leg.side)) continue;
    const rests = desk.resting.has(order);
    const isStop = order.positionStop !== undefined && desk.waiting.has(order);
    if (!rests && !isStop) continue;
    if (isStop && order.outlivesPosition) {
      if (quantity.isZero()) continue;
      holdAsStop(world, leg, order);
    }
    if (quantity.isZero()) finish(world, desk, order, "position_closed");
    else if (order.wholePosition || remaining(order).gt(quantity)) {
      order.quantity = order.filled.add(quantity);
      announce(world, desk, order);
    }
  }
}
