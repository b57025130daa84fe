import {
  decline,
  type Front,
  type FrontContext,
  hmacHex,
  isTimely,
  jsonReply,
  pageReply,
  reject,
  type WireReply,
  type WireRequest,
} from "../../wire/front.js";
import type { Bucket } from "../../wire/limits.js";
import { type Fields, Params, parseFields, queryFields, toJson } from "../../wire/params.js";
import { BAN_MS, BANNED, WITHOUT_IDS } from "../bybit/common.js";
import { ALLOWANCES, createLegacy, type Endpoint } from "./context.js";
import { legacyError, RULES } from "./errors.js";
import { MARKET_DATA } from "./market-data.js";
import { ORDERS } from "./orders.js";
import { POSITIONS } from "./positions.js";
import { WALLET } from "./wallet.js";

const ENDPOINTS = new Map(Object.entries({ ...MARKET_DATA, ...ORDERS, ...POSITIONS, ...WALLET }));
const TOO_MANY_VISITS = "rate limit exceeded";

function fieldsOf({ method, query, body, headers }: WireRequest): Fields {
  if (method === "GET") return queryFields(query);
  if (headers["content-type"]?.includes("x-www-form-urlencoded")) return queryFields(body);
  return parseFields(body) ?? decline(10001, "the body must be a JSON object");
}

function authenticate({ engine, credentials }: FrontContext, fields: Fields, isWrite: boolean): void {
  const params = new Params(fields, RULES);
  const key = params.text("api_key") ?? decline(10007, "api_key is missing");
  if (key !== credentials.apiKey) reject(10003, "invalid api_key");
  const [timestamp, window, now] = [
    params.integer("timestamp") ?? 0,
    params.integer("recv_window") ?? 5000,
    engine.now(),
  ];
  if (!isTimely(timestamp, window, now)) {
    decline(10002, `req_timestamp: ${timestamp} server_timestamp: ${now} recv_window: ${window}`);
  }
  const text = Object.keys(fields)
    .filter((name) => name !== "sign" && fields[name] !== null)
    .sort()
    .map((name) => `${name}=${params.text(name) ?? ""}`)
    .join("&");
  // The venue echoes the signed text, key included, so a client must take care not to pass it on.
  if (hmacHex(credentials.apiSecret, text) !== fields.sign)
    reject(10004, `error sign! origin_string[${text}]`);
  if (isWrite && credentials.readOnly) decline(10005, "the key is read-only");
}

/** Bybit's retired API for inverse perpetuals. */
export function legacyFront(context: FrontContext): Front {
  const { engine, limiter } = context;
  const legacy = createLegacy(context);
  const declare = (name: string, limit: number, windowMs: number): Bucket | undefined =>
    limiter.bucket(`bybit-legacy ${name}`, limit, windowMs);
  const groups = new Map(
    Object.entries(ALLOWANCES).map(([name, limit]) => [name, declare(name, limit, 60_000)]),
  );
  const ipReads = [declare("ip GET", 35, 1000), declare("ip GET sustained", 25 * 120, 120_000)];
  const ipWrites = [declare("ip POST", 25, 1000), declare("ip POST sustained", 10 * 120, 120_000)];

  function reply(code: number, message: string, result: unknown, bucket?: Bucket): WireReply {
    const now = engine.now();
    const limits = bucket && {
      rate_limit_status: bucket.remaining(),
      rate_limit_reset_ms: now + bucket.resetInMs(),
      rate_limit: bucket.limit,
    };
    const time_now = `${Math.floor(now / 1000)}.${String(now % 1000).padStart(3, "0")}000`;
    return jsonReply(
      toJson({ ret_code: code, ret_msg: message, ext_code: "", ext_info: "", result, time_now, ...limits }),
    );
  }

  function run({ group, cost, run: answer }: Endpoint, request: WireRequest): WireReply {
    let bucket: Bucket | undefined;
    try {
      const fields = fieldsOf(request);
      if (group) authenticate(context, fields, request.method !== "GET");
      bucket = group && groups.get(group);
      if (!limiter.allows(bucket, cost)) reject(10006, TOO_MANY_VISITS);
      return reply(0, "OK", answer(legacy, new Params(fields, RULES)), bucket);
    } catch (error) {
      const { code, message, reason } = legacyError(error);
      return { ...reply(code, message, null, bucket), reason };
    }
  }

  return {
    venue: "bybit-legacy",
    owns: (path) => /^\/(v2|open-api|user|position)\//.test(path),
    throttled: () => reply(10006, TOO_MANY_VISITS, null),
    withoutIds: WITHOUT_IDS,
    handle(request) {
      if (limiter.isBanned("bybit-legacy")) return BANNED;
      if (!(request.method === "GET" ? ipReads : ipWrites).every((bucket) => limiter.allows(bucket))) {
        limiter.punish("bybit-legacy", BAN_MS);
        return BANNED;
      }
      const endpoint = ENDPOINTS.get(`${request.method} ${request.path}`);
      return endpoint ? run(endpoint, request) : pageReply(404, "Not Found");
    },
  };
}
