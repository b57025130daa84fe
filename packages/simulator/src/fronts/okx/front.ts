import { ExchangeError, type MarginMode } from "@perpkit/core";
import { parse } from "lossless-json";
import type { EngineOptions } from "../../engine/inputs.js";
import { LONGEST_MS } from "../../time/timing.js";
import { Catalog } from "../../wire/catalog.js";
import {
  decline,
  type Front,
  type FrontContext,
  jsonReply,
  WireError,
  type WireReply,
  type WireRequest,
} from "../../wire/front.js";
import { queryFields } from "../../wire/params.js";
import { authenticate } from "./auth.js";
import type { Okx } from "./context.js";
import { statusOf } from "./errors.js";
import { instrumentName } from "./instruments.js";
import { sharedFeeds } from "./market-events.js";
import { Notes } from "./notes.js";
import { WITHOUT_IDS } from "./order-rows.js";
import { failure, type Outcome, Routes } from "./routes.js";
import { socketsOf } from "./sockets.js";
import { followUp } from "./stops.js";

/** The simulator's options for its OKX front. */
export interface OkxOptions extends Pick<EngineOptions, "marginMode"> {
  /** Has each of OKX's sockets announce an upgrade this long after it opens, and close a minute later. */
  readonly upgradeAfterMs?: number | undefined;
}

/** What a config for the OKX front has besides the address and the key. */
export interface OkxExtras {
  /** The third secret that the simulator accepts. */
  readonly passphrase: string;
  /** OKX keeps no margin mode, so a client has to be told of the one that the account was set up in. */
  readonly marginMode?: MarginMode | undefined;
}

const ROOT = "/api/v5";

function createOkx(context: FrontContext): Okx {
  const { engine } = context;
  const notes = new Notes(engine);
  let isWatching = false;
  const okx: Okx = {
    ...context,
    catalog: new Catalog(engine, instrumentName),
    notes,
    spareLeverage: new Map(),
    countdowns: new Map(),
    follow: sharedFeeds(engine),
    watchOrders() {
      if (isWatching) return;
      isWatching = true;
      engine.subscribe((event) => {
        if (event.type === "order") notes.whenWritten(() => followUp(okx, event.order));
      });
    },
  };
  return okx;
}

function readBody({ body, headers }: WireRequest): unknown {
  if (body === "") decline(50000, "the body is empty");
  if (!/^application\/json/i.test(headers["content-type"] ?? "")) decline(50006, "the body must be JSON");
  try {
    return parse(body);
  } catch {
    return decline(50002, "the body is not JSON");
  }
}

/** The gateway answers an unknown path with the status as a bare number. */
const NOT_FOUND = JSON.stringify({ code: 404, data: {}, msg: "Not Found" });

function reply({ reason, ...envelope }: Outcome): WireReply {
  return { ...jsonReply(JSON.stringify(envelope), statusOf(Number(envelope.code))), reason };
}

function throttled(): WireReply {
  return reply(failure(new WireError(50011, "")));
}

/** OKX's API v5, for swaps and futures. */
export function okxFront(context: FrontContext, { upgradeAfterMs, marginMode }: OkxOptions): Front {
  const afterMs = upgradeAfterMs ?? 0;
  if (!Number.isInteger(afterMs) || afterMs < 0 || afterMs > LONGEST_MS)
    throw new ExchangeError(
      "config",
      `upgradeAfterMs must be whole milliseconds from 0 to ${LONGEST_MS}, not ${afterMs}.`,
    );
  const okx = createOkx(context);
  const routes = new Routes(okx);

  function handle(request: WireRequest): WireReply {
    if (context.limiter.isBanned("okx")) return throttled();
    const path = request.path.slice(ROOT.length);
    if (!routes.has(`GET ${path}`) && !routes.has(`POST ${path}`)) return jsonReply(NOT_FOUND, 404);
    const admit = (): unknown => {
      if (!/^\/(public|market)\//.test(path)) authenticate(context, request);
      return request.method === "GET" ? queryFields(request.query) : readBody(request);
    };
    return reply(routes.run(`${request.method} ${path}`, admit, request.headers.exptime));
  }

  return {
    venue: "okx",
    config: { passphrase: context.credentials.passphrase, ...(marginMode && { marginMode }) },
    owns: (path) => path.startsWith(`${ROOT}/`) || path.startsWith("/ws/v5/"),
    handle,
    withoutIds: WITHOUT_IDS,
    throttled,
    socket: socketsOf(okx, routes, upgradeAfterMs),
  };
}
