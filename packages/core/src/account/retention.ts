// What follows from a venue's forgetting.

import type { Retention } from "../model/capabilities.js";
import { DAY_MS } from "../model/market-data.js";
import type { Order } from "../model/order.js";

const HOUR_MS = 3_600_000;

/** For how long every order is kept, whatever became of it. */
export function everyOrderMs(retention: Retention | undefined): number | undefined {
  return retention?.unfilledOrdersMs ?? retention?.ordersMs;
}

/** Whether an order of some age may have existed, although the venue does not know it. */
export function mayBeForgotten(retention: Retention | undefined, ageMs: number): boolean {
  return ageMs > (everyOrderMs(retention) ?? Number.POSITIVE_INFINITY);
}

/** Whether an order that the venue no longer knows was canceled: were it open, or had it traded, it would be kept. */
export function hasEndedUnfilled(retention: Retention | undefined, order: Order, now: number): boolean {
  const { unfilledOrdersMs = Number.POSITIVE_INFINITY, ordersMs = Number.POSITIVE_INFINITY } =
    retention ?? {};
  const ageMs = now - order.createdAt;
  return order.filled.isZero() && ageMs > unfilledOrdersMs && ageMs < ordersMs;
}

export function spanInWords(ms: number): string {
  const [unit, unitMs] =
    ms % DAY_MS === 0 ? ["day", DAY_MS] : ms % HOUR_MS === 0 ? ["hour", HOUR_MS] : ["second", 1000];
  return `${ms / unitMs} ${unit}${ms === unitMs ? "" : "s"}`;
}
