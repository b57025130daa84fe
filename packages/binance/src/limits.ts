// One pool of weight for each address, and two counts of orders for each account, over both families.

import {
  type Bucket,
  type Charge,
  type Count,
  DAY_MS,
  type Endpoint,
  type Reply,
} from "@perpkit/core/adapter";
import type { Priced } from "./endpoints/define.js";

export const WEIGHT: Bucket = { name: "weight", limit: 2400, windowMs: 60_000, scope: "address" };
const ORDERS_10S: Bucket = { name: "orders-10s", limit: 300, windowMs: 10_000, scope: "account" };
const ORDERS_1M: Bucket = { name: "orders-1m", limit: 1200, windowMs: 60_000, scope: "account" };

/** For a path that `native.request` names and no table lists. The reply's header corrects it. */
const UNLISTED_WEIGHT = 10;

const LONGEST_BAN_MS = 3 * DAY_MS;
/** Our reading of Binance's clock may be ahead. */
const SLACK_MS = 500;

const HEADERS: readonly (readonly [string, Bucket])[] = [
  ["x-mbx-used-weight-1m", WEIGHT],
  ["x-mbx-order-count-10s", ORDERS_10S],
  ["x-mbx-order-count-1m", ORDERS_1M],
];

export function charges(endpoint: Endpoint, params: object): Charge[] {
  const { weight = UNLISTED_WEIGHT, orders } = endpoint as Partial<Priced<object>>;
  const cost = typeof weight === "number" ? weight : weight(params);
  // An order weighs nothing, but a throttle of the address must reach it too.
  const weighed = { bucket: WEIGHT, cost };
  return orders ? [{ bucket: ORDERS_10S, cost: orders }, { bucket: ORDERS_1M, cost: 1 }, weighed] : [weighed];
}

export function counts(reply: Reply): Count[] {
  return HEADERS.flatMap(([name, bucket]) => {
    const used = reply.header(name);
    return used !== undefined && /^\d{1,9}$/.test(used) ? [{ bucket, used: Number(used) }] : [];
  });
}

/** A ban names its end in its text. Weight that is spent comes back at the turn of the minute. */
export function pauseMs(reply: Reply, now: number): number | undefined {
  const end = /banned until (\d{13})\b/.exec(reply.body)?.[1];
  if (end) return Math.min(Number(end) - now, LONGEST_BAN_MS) + SLACK_MS;
  const isSpent = counts(reply).some(({ bucket, used }) => bucket === WEIGHT && used >= WEIGHT.limit);
  return isSpent && /"code":\s*-1003\b/.test(reply.body)
    ? WEIGHT.windowMs - (now % WEIGHT.windowMs) + SLACK_MS
    : undefined;
}
