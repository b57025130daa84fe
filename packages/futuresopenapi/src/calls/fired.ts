// What a trigger has become, on a brand where its client id does not lead there.

import type { Market, Order } from "@perpkit/core";
import { type AsyncResult, type Call, INTERVAL_MS, map, type TimeRange } from "@perpkit/core/adapter";
import { getKlines } from "../endpoints/market.js";
import type { Session } from "../session.js";

const MINUTE_MS = INTERVAL_MS["1m"];
const CANDLES = 300;

/** Whether an order has the terms that a trigger would give it. A close may be trimmed to the position. */
export function mayComeFrom(trigger: Order, order: Order): boolean {
  return (
    order.side === trigger.side &&
    order.reduceOnly === trigger.reduceOnly &&
    (trigger.reduceOnly ? order.quantity.lte(trigger.quantity) : order.quantity.eq(trigger.quantity)) &&
    String(order.price) === String(trigger.price) &&
    order.createdAt >= trigger.createdAt
  );
}

/** Whether the price was at a trigger's at some time in a span, or the span is beyond the latest candles. */
export async function mayHaveFiredIn(
  { api, now }: Session,
  market: Market,
  { trigger }: Order,
  { since, until }: TimeRange,
  call: Call,
): AsyncResult<boolean> {
  const limit = Math.min(CANDLES, Math.max(0, Math.ceil((now() - since) / MINUTE_MS)) + 3);
  return map(
    await api.send(getKlines, { contractName: market.id, interval: "1min", limit }, call),
    (rows) => {
      const near = rows.filter(({ idx }) => idx + MINUTE_MS > since && idx <= until);
      return (
        near.length === 0 ||
        near.some(({ high, low }) =>
          trigger?.direction === "rising" ? trigger.price.lte(high) : trigger?.price.gte(low),
        )
      );
    },
  );
}
