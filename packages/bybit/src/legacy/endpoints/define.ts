import type { Bucket, Codec, Effect, Endpoint } from "@perpkit/core/adapter";

export interface OnSymbol {
  readonly symbol: string;
}

export interface PageParams {
  /** Counted from 1. */
  readonly page?: number | undefined;
  readonly limit?: number | undefined;
}

/** The endpoints of a group are assumed to share its allowance for a minute. */
const PER_MINUTE = {
  orders: 100,
  orderReads: 600,
  apiKey: 600,
  executions: 120,
  positions: 120,
  funding: 120,
  records: 120,
  settings: 75,
};

export type Group =
  "orders" | "orderReads" | "apiKey" | "executions" | "positions" | "funding" | "records" | "settings";

function bucket(group: Group): Bucket {
  return { name: `legacy ${group}`, limit: PER_MINUTE[group], windowMs: 60_000, scope: "account" };
}

export function publicRead<P, R>(path: string, reply: Codec<R>): Endpoint<P, R> {
  return { method: "GET", path, signed: false, effect: "read", reply };
}

/** `group` is absent where the documents give no limit but the address's. */
export function privateRead<P, R>(path: string, group: Group | undefined, reply: Codec<R>): Endpoint<P, R> {
  return { method: "GET", path, signed: true, effect: "read", bucket: group && bucket(group), reply };
}

export function write<P, R>(path: string, effect: Effect, group: Group, reply: Codec<R>): Endpoint<P, R> {
  return { method: "POST", path, signed: true, effect, bucket: bucket(group), reply };
}
