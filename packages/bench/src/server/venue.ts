import { createHmac } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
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
