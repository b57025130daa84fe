import { createHmac } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import type { Tally } from "../contract.js";
import { API_KEY, API_SECRET } from "../scenario.js";

export interface Request {
  readonly method: string;
  readonly path: string;
  readonly query: string;
  readonly headers: IncomingHttpHeaders;
  readonly body: string;
}

/** Gives the body of the reply, or throws if the request is wrong. */
export type Route = (request: Request) => string | Buffer;

/** By method and path, as in `GET /v5/market/time`. */
export type Routes = Readonly<Record<string, Route>>;

export function nothingSeen(): Tally {
  return { requests: 0, pings: 0, connections: 0, fault: undefined };
}

/** Gives a copy of some counts, and starts them afresh. */
export function take<Counts extends object>(counts: Counts, fresh: Counts): Counts {
  const taken = { ...counts };
  Object.assign(counts, fresh);
  return taken;
}

export function checkSignature(key: unknown, signature: unknown, message: string): void {
  if (key !== API_KEY || signature !== createHmac("sha256", API_SECRET).update(message).digest("hex"))
    throw new Error(`The signature of ${message} is wrong.`);
}

export function checkFields(actual: Record<string, unknown>, expected: Record<string, string>): void {
  for (const field in expected) {
    if (String(actual[field]) !== expected[field])
      throw new Error(`${field} is ${actual[field]}, not ${expected[field]}.`);
  }
}
