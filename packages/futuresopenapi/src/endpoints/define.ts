import type { Codec, Effect, Endpoint } from "@perpkit/core/adapter";

export interface OnContract {
  readonly contractName: string;
}

/** `fromId` is a lower bound, so no list can be paged backwards. */
export interface FromId extends OnContract {
  readonly limit?: number | undefined;
  readonly fromId?: string | undefined;
}

export interface PageParams {
  /** Counted from 1. */
  readonly page?: number | undefined;
  readonly limit?: number | undefined;
}

const ROOT = "/fapi/v1/";

export function publicRead<P, R>(name: string, reply: Codec<R>): Endpoint<P, R> {
  return { method: "GET", path: ROOT + name, signed: false, effect: "read", reply };
}

export function get<P, R>(name: string, reply: Codec<R>): Endpoint<P, R> {
  return { method: "GET", path: ROOT + name, signed: true, effect: "read", reply };
}

/** Several reads are POSTs too. */
export function post<P, R>(name: string, effect: Effect, reply: Codec<R>): Endpoint<P, R> {
  return { method: "POST", path: ROOT + name, signed: true, effect, reply };
}

/** Three endpoints have a limit of their own: 20 calls in 2 seconds. */
export function limited<P, R>(endpoint: Endpoint<P, R>): Endpoint<P, R> {
  return { ...endpoint, bucket: { name: endpoint.path, limit: 20, windowMs: 2000, scope: "account" } };
}
