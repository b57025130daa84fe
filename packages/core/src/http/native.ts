import { isLeft, left } from "fp-ts/lib/Either.js";
import { unknown } from "../codecs/scalars.js";
import type { CallOptions } from "../contract/call.js";
import { Decimal } from "../decimal.js";
import { amendError } from "../errors.js";
import { callOf, knownFields } from "../exchange/input.js";
import { type AsyncResult, done, fail, type Result, unwrap } from "../result.js";
import { describe, isRecord } from "../util/describe.js";
import type { Endpoint } from "./endpoint.js";
import type { Pipeline } from "./pipeline.js";

/** An exact amount in a native call. It is never a float. */
export type Amount = Decimal | string;

/** One of a venue's own endpoints. Its parameters may be left out if all are optional. */
export type NativeCall<Params, Reply> =
  Record<never, never> extends Params
    ? (params?: Params, options?: CallOptions) => Promise<Reply>
    : (params: Params, options?: CallOptions) => Promise<Reply>;

/** A signed call to any path. A GET counts as a read; a POST to an unlisted path is a write, and is never resent. */
export interface NativeRequest {
  /** A GET is retried as a read. A POST to a path that perpkit does not list is sent once. */
  readonly method: "GET" | "POST";
  /** The path after the base URL, from its first `/`. Any query goes in `params`. */
  readonly path: string;
  /** The query or body. Give amounts and ids as strings: a float is refused. */
  readonly params?: Readonly<Record<string, unknown>> | undefined;
}

/** A call for each endpoint of a table, and `request` for any other path. */
export type NativeOf<Table> = {
  readonly [K in keyof Table]: Table[K] extends Endpoint<infer Params, infer Reply>
    ? NativeCall<Params, Reply>
    : never;
} & {
  /** Resolves to the whole body, in which every number is given as its exact text. */
  request(request: NativeRequest, options?: CallOptions): Promise<unknown>;
};

const MAX_PARAM_DEPTH = 8;
const PATH = /^(?:\/[\w-][\w.-]*)+\/?$/;

/** Builds `exchange.native` from a table of endpoints. */
export function createNative<Table extends Readonly<Record<keyof Table, Endpoint>>>(
  venue: string,
  pipeline: Pipeline,
  table: Table,
): NativeOf<Table> {
  async function send(
    endpoint: Endpoint,
    params: unknown,
    options: CallOptions | undefined,
  ): AsyncResult<unknown> {
    if (!isRecord(params))
      return fail("invalid_request", `params must be an object, not ${describe(params)}.`);
    const checked = checkValue(params, "params", endpoint.method === "GET" ? 1 : MAX_PARAM_DEPTH);
    if (isLeft(checked)) return checked;
    const call = callOf(options);
    if (isLeft(call)) return call;
    const guard = endpoint.effect === "cancel" ? undefined : pipeline.notHalted;
    return pipeline.send(endpoint, params as never, { signal: call.right.signal, guard });
  }

  async function settle(running: Result<unknown> | AsyncResult<unknown>): Promise<unknown> {
    const result = await running;
    return unwrap(isLeft(result) ? left(amendError(result.left, { venue })) : result);
  }

  function request(wanted: NativeRequest, options?: CallOptions): Promise<unknown> {
    const known = knownFields("the request", wanted, ["method", "path", "params"]);
    if (isLeft(known)) return settle(known);
    const { method, path, params = {} } = wanted;
    if (method !== "GET" && method !== "POST") {
      return settle(fail("invalid_request", `method must be GET or POST, not ${describe(method)}.`));
    }
    if (typeof path !== "string" || !PATH.test(path)) {
      return settle(
        fail("invalid_request", `${describe(path)} is not a plain path. Put any query in params.`),
      );
    }
    // A listed path keeps its own rate limit.
    const listed = Object.values<Endpoint>(table).find(
      (known) => known.path === path && known.method === method,
    );
    const effect = method === "GET" ? "read" : "write";
    const endpoint = {
      effect,
      ...listed,
      method,
      path,
      signed: true,
      reply: unknown,
      echoesKey: true,
      json: "lossless",
    } as const;
    return settle(send(endpoint, params, options));
  }

  const calls = Object.entries<Endpoint>(table).map(([name, endpoint]) => [
    name,
    (params: unknown = {}, options?: CallOptions) => settle(send(endpoint, params, options)),
  ]);
  return { ...Object.fromEntries(calls), request };
}

/** Refuses whatever would change on its way to the wire: floats, unsafe integers, broken text, odd objects. */
function checkValue(value: unknown, path: string, depthLeft: number): Result<void> {
  if (value === undefined || typeof value === "boolean" || value instanceof Decimal) return done;
  if (typeof value === "string" && !/\p{Cs}/u.test(value)) return done;
  if (Number.isSafeInteger(value)) return done;
  const isPlain =
    Array.isArray(value) ||
    (isRecord(value) && [Object.prototype, null].includes(Object.getPrototypeOf(value)));
  if (!isPlain || depthLeft === 0) {
    const remedy =
      typeof value === "number" ? "Pass amounts and ids as strings." : "Pass text, integers or booleans.";
    return fail("invalid_request", `${path} cannot be ${describe(value)}. ${remedy}`);
  }
  for (const [name, item] of Object.entries(value as object)) {
    if (!/^[\w.-]+$/.test(name)) return fail("invalid_request", `${describe(name)} is not a parameter name.`);
    const checked = checkValue(item, `${path}.${name}`, depthLeft - 1);
    if (isLeft(checked)) return checked;
  }
  return done;
}
