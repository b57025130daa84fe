// The rate limits that OKX keeps for each instrument, or over several endpoints.

import { type Bucket, type Charge, type Endpoint, textAt } from "@perpkit/core/adapter";
import { WINDOW_MS } from "./endpoints/define.js";

/** Requests, or orders in a batch, for each instrument. */
const PER_INSTRUMENT = new Map([
  ["POST /api/v5/trade/order", 60],
  ["POST /api/v5/trade/amend-order", 60],
  ["POST /api/v5/trade/cancel-order", 60],
  ["GET /api/v5/trade/order", 60],
  ["POST /api/v5/trade/batch-orders", 300],
  ["POST /api/v5/trade/amend-batch-orders", 300],
  ["POST /api/v5/trade/cancel-batch-orders", 300],
  ["POST /api/v5/trade/order-algo", 20],
  ["POST /api/v5/trade/amend-algos", 20],
  ["POST /api/v5/trade/cancel-algos", 20],
]);

/** Public reads that count by address and instrument. A read of all instruments counts as one more instrument. */
const PUBLIC_PER_INSTRUMENT = new Map([
  ["GET /api/v5/public/mark-price", 10],
  ["GET /api/v5/public/funding-rate", 10],
  ["GET /api/v5/public/funding-rate-history", 10],
]);

/** The calls whose body is a list, each with the call that a list of one counts as. */
const BATCHES = new Map([
  ["/api/v5/trade/batch-orders", "/api/v5/trade/order"],
  ["/api/v5/trade/amend-batch-orders", "/api/v5/trade/amend-order"],
  ["/api/v5/trade/cancel-batch-orders", "/api/v5/trade/cancel-order"],
  ["/api/v5/trade/cancel-algos", "/api/v5/trade/cancel-algos"],
]);

const NEW_AND_AMENDED: Bucket = { name: "orders", limit: 1000, windowMs: WINDOW_MS, scope: "account" };

export function isBatch({ path }: Endpoint): boolean {
  return BATCHES.has(path);
}

/** Whether a call places or amends ordinary orders. */
export function entersOrders({ method, path }: Endpoint): boolean {
  return method === "POST" && /^\/api\/v5\/trade\/(amend-)?(order|batch-orders)$/.test(path);
}

/** The list that a batch call takes as `orders`. */
export function ordersIn(params: object): readonly unknown[] | undefined {
  return "orders" in params && Array.isArray(params.orders) ? params.orders : undefined;
}

export function charges(endpoint: Endpoint, params: object): Charge[] {
  const items = (isBatch(endpoint) && ordersIn(params)) || [params];
  const path = (items.length === 1 && BATCHES.get(endpoint.path)) || endpoint.path;
  const name = `${endpoint.method} ${path}`;
  const limit = PER_INSTRUMENT.get(name) ?? PUBLIC_PER_INSTRUMENT.get(name);
  if (limit === undefined) return [];
  const ids = items.map((item) => textAt(item, "instId"));
  const scope = PUBLIC_PER_INSTRUMENT.has(name) ? "address" : "account";
  const own = [...new Set(ids)].map(
    (id): Charge => ({
      bucket: { name: `${name} ${id}`, limit, windowMs: WINDOW_MS, scope },
      cost: ids.filter((each) => each === id).length,
    }),
  );
  return entersOrders(endpoint) ? [...own, { bucket: NEW_AND_AMENDED, cost: items.length }] : own;
}
