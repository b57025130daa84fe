import {
  decline,
  type Front,
  type FrontContext,
  jsonReply,
  pageReply,
  type WireReply,
  type WireRequest,
} from "../../wire/front.js";
import { parseFields, queryFields } from "../../wire/params.js";
import { authenticate, verifierFor } from "./auth.js";
import { BAN_MS, BANNED, WITHOUT_IDS } from "./common.js";
import { createV5 } from "./context.js";
import { TOO_MANY_VISITS } from "./errors.js";
import { privateSocket } from "./private-socket.js";
import { publicSocket } from "./public-socket.js";
import { createRoutes, failure, type Outcome, run } from "./routes.js";
import { tradeSocket } from "./trade-socket.js";

/** The simulator's options for its Bybit V5 front. */
export interface BybitOptions {
  /** Whether Bybit has enabled the account for disconnect-cancel. By default, setting a window enables it at once. */
  readonly disconnectCancel?: boolean | undefined;
}

/** Bybit's V5 API. */
export function v5Front(context: FrontContext, { disconnectCancel }: BybitOptions): Front {
  const { engine, limiter } = context;
  const v5 = createV5(context, disconnectCancel);
  const routes = createRoutes(v5);
  const isSigned = verifierFor(context.credentials.apiSecret);
  const ipBucket = limiter.bucket("bybit ip", 600, 5000);
  const sockets = new Map([
    ["/v5/public/linear", publicSocket(v5, "linear")],
    ["/v5/public/inverse", publicSocket(v5, "inverse")],
    ["/v5/private", privateSocket(v5, isSigned)],
    ["/v5/trade", tradeSocket(v5, isSigned, routes)],
  ]);

  const reply = ({ headers, reason, ...envelope }: Outcome): WireReply => ({
    ...jsonReply(JSON.stringify({ ...envelope, time: engine.now() }), 200, headers),
    reason,
  });

  function handle(request: WireRequest): WireReply {
    if (limiter.isBanned("bybit")) return BANNED;
    if (!limiter.allows(ipBucket)) {
      limiter.punish("bybit", BAN_MS);
      return BANNED;
    }
    const isRead = request.method === "GET";
    if (isRead && request.body !== "") return pageReply(403, "Forbidden");
    const route = routes.get(`${request.method} ${request.path}`);
    if (!route) return pageReply(404, "Not Found");
    if (route.limit && request.headers["x-bapi-api-key"] === undefined) return pageReply(401, "Unauthorized");
    return reply(
      run(v5, route, () => {
        if (route.limit) authenticate(context, isSigned, request);
        if (isRead) return queryFields(request.query);
        return parseFields(request.body, JSON.parse) ?? decline(10001, "the body must be a JSON object");
      }),
    );
  }

  return {
    venue: "bybit",
    owns: (path) => path.startsWith("/v5/"),
    handle,
    withoutIds: WITHOUT_IDS,
    throttled: () => reply(failure(10006, TOO_MANY_VISITS)),
    socket: (path) => sockets.get(path),
  };
}
