import {
  asWireError,
  type Front,
  type FrontContext,
  hmacHex,
  isTimely,
  jsonReply,
  pageReply,
  reject,
  type WireReply,
  type WireRequest,
} from "../wire/front.js";
import { Bucket } from "../wire/limits.js";
import { Params, parseFields, queryFields, toJson } from "../wire/params.js";
import { ACCOUNT } from "./account.js";
import { CODES, createFutures, RULES } from "./context.js";
import { MARKET_DATA } from "./market-data.js";
import { ORDERS } from "./orders.js";
import { marketSocket } from "./socket.js";

const ENDPOINTS = new Map(Object.entries({ ...MARKET_DATA, ...ORDERS, ...ACCOUNT }));

/** Some brands serve the API under this prefix, which is not signed. */
const PREFIX = /^\/futures\/open(?=\/)/;
const SOCKET_PATHS = ["/kline-api/ws", "/futures/ws"];

const BAN_MS = 120_000;

/** A client is banned once it has been throttled this often in ten seconds. */
const PATIENCE = 20;

function errorReply(code: number, msg: string, status = 200): WireReply {
  return jsonReply(toJson({ code: String(code), msg, data: null, succ: false }), status);
}

const THROTTLED = errorReply(-1003, "Too many requests", 429);

function paramsOf({ method, query, body }: WireRequest): Params {
  const fields = method === "GET" ? queryFields(query) : parseFields(body || "{}");
  return new Params(fields ?? reject(-1102, "The body must be a JSON object"), RULES);
}

function authenticate({ engine, credentials }: FrontContext, request: WireRequest, path: string): void {
  const { headers, method, query, body } = request;
  const key = headers["x-ch-apikey"] ?? reject(-1002, "UNAUTHORIZED");
  if (method === "POST" && !headers["content-type"]?.includes("application/json"))
    reject(-1017, "NO_CONTENT_TYPE");
  const timestamp = headers["x-ch-ts"] ?? reject(-1023, "UNTIMESTAMP");
  const signature = headers["x-ch-sign"] ?? reject(-1024, "UNSIGNATURE");
  if (key !== credentials.apiKey) reject(-2015, "REJECTED_API_KEY");
  const window = paramsOf(request).integer("recvWindow") ?? 5000;
  if (!isTimely(Number(timestamp), window, engine.now())) reject(-1021, "INVALID_TIMESTAMP");
  const text = `${timestamp}${method}${path}${query && `?${query}`}${body}`;
  if (hmacHex(credentials.apiSecret, text) !== signature) reject(-1022, "INVALID_SIGNATURE");
}

/** ChainUP's white-label futures API. */
export function futuresFront(context: FrontContext): Front {
  const { limiter, credentials, brand } = context;
  const futures = createFutures(context);
  const socket = marketSocket(futures);
  const codes = brand === "fameex" ? { ...CODES, nothing_to_reduce: 10015 } : CODES;
  const ipBucket = limiter.bucket("futuresopenapi ip", 12_000, 60_000);
  const limited = [...ENDPOINTS].filter(([, endpoint]) => endpoint.limited);
  const buckets = new Map(
    limited.map(([key]) => [key, limiter.bucket(`futuresopenapi ${key.split(" ")[1]}`, 20, 2000)]),
  );
  const patience = new Bucket(PATIENCE, 10_000, limiter.timing);

  function throttle(): WireReply {
    if (!patience.take()) limiter.punish("futuresopenapi", BAN_MS);
    return THROTTLED;
  }

  function run(request: WireRequest): WireReply {
    const path = request.path.replace(PREFIX, "");
    const key = `${request.method} ${path.replace(/^\/fapi\/v1\/|\/$/g, "")}`;
    const endpoint = ENDPOINTS.get(key);
    if (!endpoint || endpoint.access) authenticate(context, request, path);
    if (!endpoint) return pageReply(404, "Not Found");
    if (endpoint.access === "write" && credentials.readOnly) reject(-2015, "REJECTED_API_KEY");
    if (!limiter.allows(buckets.get(key))) return throttle();
    return jsonReply(toJson(endpoint.run(futures, paramsOf(request), request)));
  }

  return {
    venue: "futuresopenapi",
    owns: (path) => /^\/(fapi|futures|kline-api)\//.test(path),
    throttled: () => THROTTLED,
    socket: (path) => (SOCKET_PATHS.includes(path.replace(PREFIX, "")) ? socket : undefined),
    handle(request) {
      if (limiter.isBanned("futuresopenapi")) return pageReply(418, "This address is banned");
      if (!limiter.allows(ipBucket)) return throttle();
      try {
        return run(request);
      } catch (error) {
        const { code, message } = asWireError(error, codes, -1102);
        return errorReply(code, message);
      }
    },
  };
}
