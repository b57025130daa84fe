import type { Bucket, Codec, Effect, Endpoint } from "@perpkit/core/adapter";

export type Category = "linear" | "inverse";

export interface InCategory {
  readonly category: Category;
}

export interface OnSymbol extends InCategory {
  readonly symbol: string;
}

export interface Paged {
  readonly limit?: number | undefined;
  readonly cursor?: string | undefined;
}

/** Epoch milliseconds, both included. */
export interface Timed {
  readonly startTime?: number | undefined;
  readonly endTime?: number | undefined;
}

/** Narrows a list. Linear open orders need one of these, and linear positions `symbol` or `settleCoin`. */
export interface Filtered extends InCategory {
  readonly symbol?: string | undefined;
  readonly baseCoin?: string | undefined;
  readonly settleCoin?: string | undefined;
}

/** Each private endpoint has a limit of its own. Linear and inverse are assumed to share it. */
function bucket(name: string, limit: number, windowMs: number): Bucket {
  return { name, limit, windowMs, scope: "account" };
}

export function publicRead<P, R>(path: string, reply: Codec<R>): Endpoint<P, R> {
  return { method: "GET", path, signed: false, effect: "read", reply };
}

export function privateRead<P, R>(
  path: string,
  limit: number,
  reply: Codec<R>,
  windowMs = 1000,
): Endpoint<P, R> {
  return { method: "GET", path, signed: true, effect: "read", bucket: bucket(path, limit, windowMs), reply };
}

export function write<P, R>(
  path: string,
  effect: Effect,
  perSecond: number,
  reply: Codec<R>,
): Endpoint<P, R> {
  return { method: "POST", path, signed: true, effect, bucket: bucket(path, perSecond, 1000), reply };
}
