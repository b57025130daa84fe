import type { Bucket, Codec, Effect, Endpoint } from "@perpkit/core/adapter";
import type { InstType } from "../rows/market.js";

export const WINDOW_MS = 2000;

/** OKX takes any signed request for this long, but for orders and amendments, which can name an earlier end. */
export const SIGNATURE_LIVES_MS = 30_000;

export interface OnInstId {
  readonly instId: string;
}

export interface Filtered {
  readonly instType?: InstType | undefined;
  readonly instId?: string | undefined;
}

/** Lists come newest first, so `after` asks for older rows and `before` for newer ones. Neither is included. */
export interface Paged {
  readonly after?: string | undefined;
  readonly before?: string | undefined;
  readonly limit?: number | undefined;
}

/** Epoch milliseconds, both included. */
export interface Timed {
  readonly begin?: number | undefined;
  readonly end?: number | undefined;
}

/** The items of a batch, which go on the wire as a bare list. */
export interface Batch<Item> {
  readonly orders: readonly Item[];
}

/** Requests in two seconds. Limits that are kept for each instrument are in `limits.ts`. */
type Limit = number | "per instrument";

function bucket(
  name: string,
  limit: Limit,
  scope: Bucket["scope"],
  windowMs = WINDOW_MS,
): Bucket | undefined {
  return limit === "per instrument" ? undefined : { name, limit, windowMs, scope };
}

export function publicRead<P, R>(path: string, limit: Limit, reply: Codec<R>): Endpoint<P, R> {
  const own = bucket(path, limit, "address");
  return { method: "GET", path: `/api/v5${path}`, signed: false, effect: "read", bucket: own, reply };
}

export function privateRead<P, R>(
  path: string,
  limit: Limit,
  reply: Codec<R>,
  windowMs?: number,
): Endpoint<P, R> {
  const own = bucket(path, limit, "account", windowMs);
  return { method: "GET", path: `/api/v5${path}`, signed: true, effect: "read", bucket: own, reply };
}

/** Places or amends ordinary orders, and lapses after `recvWindowMs`. */
export function orderEntry<P, R>(path: string, reply: Codec<R>): Endpoint<P, R> {
  return { method: "POST", path: `/api/v5${path}`, signed: true, effect: "write", reply };
}

export function write<P, R>(
  path: string,
  effect: Effect,
  limit: Limit,
  reply: Codec<R>,
  windowMs?: number,
): Endpoint<P, R> {
  const own = bucket(path, limit, "account", windowMs);
  return { ...orderEntry<P, R>(path, reply), effect, bucket: own, livesMs: SIGNATURE_LIVES_MS };
}
