import {
  type Bucket,
  type Encoded,
  type Endpoint,
  escapeQuery,
  ok,
  type Protocol,
  type Reply,
  type Signer,
  toQuery,
  type Usage,
} from "@perpkit/core/adapter";
import { BAN_MS } from "../common.js";
import { classify } from "./errors.js";
import type { Sign } from "./signing.js";

const PER_ADDRESS: readonly Bucket[] = [{ name: "v5", limit: 600, windowMs: 5000, scope: "address" }];

export function createProtocol(baseUrl: string, sign: Sign): Protocol {
  return {
    baseUrl,
    json: "native",
    banMs: BAN_MS,
    sharedBuckets: () => PER_ADDRESS,
    encode: (endpoint, params, signer) => ok(encode(endpoint, params, signer, sign)),
    classify,
    usage,
  };
}

function encode({ method }: Endpoint, params: object, signer: Signer | undefined, sign: Sign): Encoded {
  const query = method === "GET" ? queryOf(params) : "";
  const body = method === "POST" ? JSON.stringify(params) : undefined;
  const headers: Record<string, string> = body === undefined ? {} : { "Content-Type": "application/json" };
  if (signer) {
    const { apiKey, timestamp, recvWindowMs } = signer;
    headers["X-BAPI-API-KEY"] = apiKey;
    headers["X-BAPI-TIMESTAMP"] = String(timestamp);
    headers["X-BAPI-RECV-WINDOW"] = String(recvWindowMs);
    headers["X-BAPI-SIGN"] = sign(`${timestamp}${apiKey}${recvWindowMs}${body ?? query}`);
  }
  return { query, headers, body };
}

/** Cursors arrive percent-encoded and go back untouched, unless one could add a parameter to the query. */
function queryOf({ cursor, ...rest }: { readonly cursor?: unknown }): string {
  const query = toQuery(rest);
  if (cursor === undefined) return query;
  const text = String(cursor);
  return `${query}${query && "&"}cursor=${/^[\w%.~=+/:,-]*$/.test(text) ? text : escapeQuery(text)}`;
}

function usage(reply: Reply): Usage | undefined {
  const limit = wholeNumber(reply.header("x-bapi-limit"));
  const remaining = wholeNumber(reply.header("x-bapi-limit-status"));
  if (!limit || remaining === undefined) return undefined;
  return { limit, remaining, resetAt: wholeNumber(reply.header("x-bapi-limit-reset-timestamp")) };
}

function wholeNumber(text: string | undefined): number | undefined {
  return text !== undefined && /^\d{1,15}$/.test(text) ? Number(text) : undefined;
}
