import {
  blanking,
  type Front,
  type FrontContext,
  hmacHex,
  isTimely,
  jsonReply,
  pageReply,
  type WireReply,
  type WireRequest,
} from "../../wire/front.js";
import { Bucket } from "../../wire/limits.js";
import { Params, parseFields, queryFields, toJson } from "../../wire/params.js";
import { ACCOUNT } from "./account.js";
import { type Brand, type BrandWays, deploymentOf } from "./brands.js";
import { createFutures } from "./context.js";
import { errorReply, fail, notFoundReply, RULES, refusalReply } from "./errors.js";
import { HISTORY } from "./history.js";
import { MARKET_DATA } from "./market-data.js";
import { ORDERS } from "./orders.js";
import { marketSocket } from "./socket.js";
import { TRIGGERS } from "./triggers.js";

const ENDPOINTS = Object.entries({ ...MARKET_DATA, ...ORDERS, ...TRIGGERS, ...HISTORY, ...ACCOUNT });

/** Some brands serve the API under this prefix, which is not signed. */
const PREFIX = /^\/futures\/open(?=\/)/;
const SOCKET_PATHS = ["/kline-api/ws", "/futures/ws"];

const BAN_MS = 120_000;

/** A client is banned once it has been throttled this often in ten seconds. */
const PATIENCE = 20;

const THROTTLED = errorReply(-1003, 429);

function paramsOf({ method, query, body }: WireRequest): Params {
  const fields = method === "GET" ? queryFields(query) : parseFields(body || "{}");
  return new Params(fields ?? fail(-1102), RULES);
}

function authenticate({ engine, credentials }: FrontContext, request: WireRequest, path: string): void {
  const { headers, method, query, body } = request;
  const key = headers["x-ch-apikey"] ?? fail(-1002);
  if (method === "POST" && !headers["content-type"]?.includes("application/json")) fail(-1017);
  const timestamp = headers["x-ch-ts"] ?? fail(-1023);
  const signature = headers["x-ch-sign"] ?? fail(-1024);
  if (key !== credentials.apiKey) fail(-2015);
  const window = paramsOf(request).integer("recvWindow") ?? 5000;
  if (!isTimely(Number(timestamp), window, engine.now())) fail(-1021);
  const text = `${timestamp}${method}${path}${query && `?${query}`}${body}`;
  if (hmacHex(credentials.apiSecret, text) !== signature) fail(-1022);
}

/** The simulator's options for its futuresopenapi front. */
export interface FuturesOptions {
  /** The futuresopenapi brand. Defaults to `chainup`. */
  readonly brand?: Brand | undefined;
  /** Changes how the brand behaves where the documents are silent. */
  readonly brandWays?: Partial<BrandWays> | undefined;
}

/** What a config for the futuresopenapi front has besides the address and the key. */
export interface FuturesExtras {
  /** Present for a brand that the client knows by name. */
  readonly brand?: "fameex" | "koinbay";
}

const withoutOrderId = blanking("orderId");

/** ChainUP's white-label futures API. */
export function futuresFront(context: FrontContext, options: FuturesOptions): Front {
  const { limiter, credentials } = context;
  const brand = deploymentOf(options.brand, options.brandWays);
  const futures = createFutures({ ...context, brand });
  const socket = marketSocket(futures);
  const endpoints = new Map(ENDPOINTS.filter(([key]) => brand.endpoints.includes(key)));
  const ipBucket = limiter.bucket("futuresopenapi ip", 12_000, 60_000);
  const limited = ENDPOINTS.filter(([, endpoint]) => endpoint.limited);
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
    const key = `${request.method} ${path.replace(/^\/fapi\/v1\/(?!\/)/, "")}`;
    const endpoint = endpoints.get(key);
    if (!endpoint || endpoint.access) authenticate(context, request, path);
    if (!endpoint) return brand.unknownPath === 404 ? notFoundReply(path, context.engine.now()) : fail(-1002);
    if (endpoint.access === "write" && credentials.readOnly) fail(-2015);
    if (!limiter.allows(buckets.get(key))) return throttle();
    context.engine.lapseTriggers();
    return jsonReply(toJson(endpoint.run(futures, paramsOf(request), request)));
  }

  return {
    venue: "futuresopenapi",
    owns: (path) => /^\/(fapi|futures|kline-api|v1\/inner)\//.test(path),
    config: brand.name === "fameex" || brand.name === "koinbay" ? { brand: brand.name } : {},
    withoutIds: (body) => withoutOrderId(body).replace(/"triggerIds":\[[^\]]*\]/, '"triggerIds":[]'),
    throttled: () => THROTTLED,
    socket: (path) => (brand.sockets && SOCKET_PATHS.includes(path.replace(PREFIX, "")) ? socket : undefined),
    handle(request) {
      if (limiter.isBanned("futuresopenapi")) return pageReply(418, "This address is banned");
      if (!limiter.allows(ipBucket)) return throttle();
      try {
        return run(request);
      } catch (error) {
        return refusalReply(error, brand.name);
      }
    },
  };
}
