import { Catalog } from "../../wire/catalog.js";
import {
  type Front,
  type FrontContext,
  jsonReply,
  pageReply,
  type WireReply,
  type WireRequest,
} from "../../wire/front.js";
import { queryFields, toJson } from "../../wire/params.js";
import { Guard, signedText } from "./auth.js";
import { Books } from "./books.js";
import { type Binance, type Family, symbolName } from "./context.js";
import { Deadlines } from "./deadlines.js";
import { usualFailure } from "./errors.js";
import { ListenKey } from "./listen-key.js";
import { Meter } from "./meter.js";
import { WITHOUT_IDS } from "./order-rows.js";
import { type Outcome, routeOf, run } from "./routes.js";
import { socketApi } from "./socket-api.js";
import { streamSocket } from "./stream-socket.js";

const REST_PATH = /^\/([fd]api)\/(.*)$/;
const API_PATH = /^\/ws-([fd]api)\/v1$/;
const STREAM_PATH = /^(?:\/(public|market|private))?\/(?:stream|ws(?:\/(.*))?)$/;

/** Parameters in a body count only if it is a form, and never on a GET. */
function formOf({ method, headers, body }: WireRequest): string {
  const isForm = headers["content-type"]?.startsWith("application/x-www-form-urlencoded");
  return method !== "GET" && isForm ? body : "";
}

/** Binance's USDⓈ-M and COIN-M futures. */
export function binanceFront(context: FrontContext): Front {
  const { engine, limiter } = context;
  const [guard, meter] = [new Guard(context), new Meter(context)];
  const shared = {
    ...context,
    catalog: new Catalog(engine, symbolName),
    books: new Books(engine),
    deadlines: new Deadlines(limiter.timing),
    notes: new Map(),
    rateLimits: () => meter.caps(),
  };
  const viewOf = (family: Family): Binance => ({
    ...shared,
    family,
    listenKey: new ListenKey(limiter.timing, family),
  });
  const families = { fapi: viewOf("fapi"), dapi: viewOf("dapi") };

  const reply = ({ status, body, reason }: Outcome, countsOrders = false): WireReply => ({
    ...jsonReply(toJson(body), status, meter.headers(countsOrders && status === 200)),
    reason,
  });

  function handle(request: WireRequest): WireReply {
    const ban = meter.ban();
    if (ban) return reply(ban);
    const { method, query, headers } = request;
    const [, name, path] = REST_PATH.exec(request.path) ?? [];
    const binance = name ? families[name as Family] : undefined;
    const endpoint = binance && routeOf(binance.family, `${method} ${path}`);
    if (!binance || !endpoint) return pageReply(404, "Not Found");
    const form = formOf(request);
    const outcome = run(
      binance,
      meter,
      endpoint,
      { ...queryFields(form), ...queryFields(query) },
      (params) => {
        if (name === "fapi" && path === "v1/fundingRate") meter.spendFundingCall();
        if (endpoint.access === "public") return;
        guard.checkKey(headers["x-mbx-apikey"]);
        if (endpoint.access === "key") return;
        guard.checkTime(params);
        guard.checkSignature(signedText(query, form), params.need("signature"));
        if (method !== "GET") guard.checkWritable();
      },
    );
    return reply(outcome, endpoint.orders !== undefined);
  }

  return {
    venue: "binance",
    mount: "/binance",
    owns: (path) => [REST_PATH, API_PATH, STREAM_PATH].some((pattern) => pattern.test(path)),
    handle,
    withoutIds: WITHOUT_IDS,
    throttled: () => reply(usualFailure(-1003)),
    socket(path) {
      const [, family] = API_PATH.exec(path) ?? [];
      if (family) return socketApi(families[family as Family], guard, meter);
      const [isStream, route, names] = STREAM_PATH.exec(path) ?? [];
      return isStream ? streamSocket(families[route ? "fapi" : "dapi"], meter, route, names) : undefined;
    },
  };
}
