// What a trigger has become, on a brand where its client id does not lead there.

import type { Decimal, Market, Order } from "@perpkit/core";
import {
  type AsyncResult,
  type Call,
  INTERVAL_MS,
  isLeft,
  map,
  type NewOrder,
  ok,
  type TimeRange,
} from "@perpkit/core/adapter";
import { briefly } from "../briefly.js";
import { getKlines } from "../endpoints/market.js";
import { UNSHOWN_MS } from "../lateness.js";
import type { OwnTrigger } from "../own-triggers.js";
import type { KlineRow } from "../rows/market.js";
import type { Session } from "../session.js";

const MINUTE_MS = INTERVAL_MS["1m"];
const CANDLES = 300;
const PATIENCE_MS = 1000;
/** Candles may be a little late, and a trigger may watch another price than the last. */
const NEAR = "0.005";

/** Whether the price has been at a trigger's while that waited. */
export type Reach = "yes" | "maybe" | "no";

type Watched = Pick<OwnTrigger, "order" | "beganClear">;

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

/** The minutes from a time until now, as far back as one request goes. */
export function minutesSince(
  { api, now }: Session,
  market: Market,
  since: number,
  call: Call,
): AsyncResult<KlineRow[]> {
  const limit = Math.min(CANDLES, Math.max(0, Math.ceil((now() - since) / MINUTE_MS)) + 3);
  return api.send(getKlines, { contractName: market.id, interval: "1min", limit }, call);
}

/** Whether a price sets a trigger off, or comes within some distance of that. */
function meets(
  { trigger }: Pick<Order, "trigger">,
  price: Decimal | undefined,
  within: Decimal | 0 = 0,
): boolean {
  if (!trigger?.direction || !price) return false;
  return trigger.direction === "rising"
    ? price.add(within).gte(trigger.price)
    : price.sub(within).lte(trigger.price);
}

/** Whether the current candle is short of a trigger that is about to be placed. */
export async function beginsClear(session: Session, order: NewOrder, call: Call): Promise<boolean> {
  const since = session.now();
  const minutes = await briefly(session.clock, PATIENCE_MS, call, (its) =>
    minutesSince(session, order.market, since, its),
  );
  return (
    !isLeft(minutes) &&
    !minutes.right.some(
      ({ idx, high, low }) => idx + MINUTE_MS > since && (meets(order, high) || meets(order, low)),
    )
  );
}

/** The high and the low of the minute in which a trigger was placed may be from before it, unless it began clear. */
export function reachIn(
  minutes: readonly KlineRow[],
  { order: trigger, beganClear }: Watched,
  { since, until }: TimeRange,
  within: Decimal | 0 = 0,
): Reach {
  const during = minutes.filter(
    ({ idx }) => idx + MINUTE_MS > Math.max(since, trigger.createdAt) && idx <= until,
  );
  const reaching = during.filter(
    ({ high, low }) => meets(trigger, high, within) || meets(trigger, low, within),
  );
  if (reaching.some(({ idx, close }) => beganClear || idx > trigger.createdAt || meets(trigger, close)))
    return "yes";
  const isCutOff = minutes.length >= CANDLES && minutes.every(({ idx }) => idx > since);
  return reaching.length > 0 || during.length === 0 || isCutOff || !trigger.trigger?.direction
    ? "maybe"
    : "no";
}

/** Whether the price has kept so far from a trigger that it cannot have fired unseen. */
export async function staysClear(
  session: Session,
  market: Market,
  own: OwnTrigger,
  call: Call,
): Promise<boolean> {
  const { order, unfiredAt: since } = own;
  const span = { since, until: session.now() + UNSHOWN_MS };
  const minutes = await briefly(session.clock, PATIENCE_MS, call, (its) =>
    minutesSince(session, market, since, its),
  );
  return !isLeft(minutes) && reachIn(minutes.right, own, span, order.trigger?.price.mul(NEAR)) === "no";
}

/** The orders that a trigger may have become, each with whether the price had set it off by then. */
export async function offspring(
  session: Session,
  market: Market,
  watched: Watched,
  orders: readonly Order[],
  call: Call,
): AsyncResult<{ readonly order: Order; readonly reach: Reach }[]> {
  const trigger = watched.order;
  const fitting = orders.filter((order) => mayComeFrom(trigger, order));
  if (fitting.length === 0) return ok([]);
  const since = Math.min(...fitting.map(({ createdAt }) => createdAt)) - UNSHOWN_MS;
  return map(await minutesSince(session, market, since, call), (minutes) =>
    fitting
      .map((order) => {
        const span = { since: order.createdAt - UNSHOWN_MS, until: order.createdAt + UNSHOWN_MS };
        const tradedThere = order.createdAt > trigger.createdAt && meets(trigger, order.averagePrice);
        return { order, reach: tradedThere ? "yes" : reachIn(minutes, watched, span) };
      })
      .filter(({ reach }) => reach !== "no"),
  );
}

/** Leaves out the orders that were made after a trigger had gone. */
export function beforeItWent(
  { now, clock }: Session,
  own: OwnTrigger | undefined,
  orders: readonly Order[],
): Order[] {
  const goneBy = own?.goneAt === undefined ? Infinity : now() - (clock.monotonic() - own.goneAt) + UNSHOWN_MS;
  return orders.filter(({ createdAt }) => createdAt <= goneBy);
}
