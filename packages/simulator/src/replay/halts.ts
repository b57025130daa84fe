// Where a moving price must stop on its way, so that each order meets its own price.

import type { Decimal } from "@perpkit/core";
import type { Desk, Resting } from "../engine/state.js";

/** The best resting order that a move to `target` passes through. To touch its price is not enough. */
export function passedOrder({ queues }: Desk, target: Decimal): Resting | undefined {
  const [buy, sell] = [queues.buy[0], queues.sell[0]];
  if (buy?.price.gt(target)) return buy;
  return sell?.price.lt(target) ? sell : undefined;
}

/** The first price on the way to `target` at which a trigger fires or an order fills, or else the target. */
export function nextHalt(desk: Desk, target: Decimal, isJump: boolean): Decimal {
  const from = desk.prices.last;
  const direction = target.cmp(from);
  let halt = target;
  const consider = (price: Decimal): void => {
    if (price.cmp(from) === direction && halt.cmp(price) === direction) halt = price;
  };
  for (const order of isJump ? [] : desk.waiting) {
    if (order.trigger && !desk.arriving.has(order))
      consider(order.trailing?.activation ?? order.trigger.price);
  }
  const passed = passedOrder(desk, target);
  if (!passed) return halt;
  if (passed.price.cmp(from) !== direction) return from;
  consider(passed.price);
  return halt;
}
