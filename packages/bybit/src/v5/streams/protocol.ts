import { type Inbound, isRecord, type Refusal, type SocketProtocol } from "@perpkit/core/adapter";
import { classify } from "../errors.js";
import type { Sign } from "../signing.js";

const LOGIN_VALID_MS = 10_000;
const ALREADY_LOGGED_IN = 20001;
const SERVER_ERROR = 10016;
const RESTARTING = 10019;
const PARAMS_ERROR = "10001";
const NAMES_KEYS = /api.?key|sign/i;
const OTHER: Inbound = { kind: "other" };

/** Any of the V5 sockets. With `sign`, it logs in. */
export function socketProtocol(name: string, url: string, sign?: Sign): SocketProtocol {
  return {
    name,
    url,
    json: "native",
    heartbeatMs: 20_000,
    ping: () => '{"op":"ping"}',
    login:
      sign &&
      (({ apiKey, timestamp }) => {
        const expires = timestamp + LOGIN_VALID_MS;
        return JSON.stringify({ op: "auth", args: [apiKey, expires, sign(`GET/realtime${expires}`)] });
      }),
    // One topic to a request, because one bad topic sinks all that it is sent with.
    subscribe: (topic, requestId) => JSON.stringify({ op: "subscribe", req_id: requestId, args: [topic] }),
    unsubscribe: (topic) => JSON.stringify({ op: "unsubscribe", args: [topic] }),
    route,
  };
}

function route(frame: unknown): Inbound {
  if (!isRecord(frame)) return OTHER;
  if (typeof frame.topic === "string") return { kind: "data", topic: frame.topic };
  if (frame.op === "auth") return login(frame);
  if (frame.op === "subscribe" && typeof frame.req_id === "string") {
    const refusal = /already subscribed/.test(textOf(frame))
      ? undefined
      : refusalIn(frame, "invalid_request");
    return { kind: "subscribed", requestId: frame.req_id, refusal };
  }
  if (typeof frame.reqId !== "string") return OTHER;
  const headers = isRecord(frame.header) ? frame.header : {};
  return { kind: "reply", requestId: frame.reqId, headers, isLast: isRestarting(frame) };
}

/** A trade service that is restarting keeps its connections open, and refuses all that comes over them. */
function isRestarting({ retCode, retMsg }: Record<string, unknown>): boolean {
  return retCode === RESTARTING || (retCode === SERVER_ERROR && /restart/i.test(String(retMsg)));
}

/** A login that has expired on the way can get just "Params Error", which does not tell it from bad keys. */
function login(frame: Record<string, unknown>): Inbound {
  const refusal = loginRefusal(frame);
  const isVague =
    refusal?.code === undefined ? !NAMES_KEYS.test(textOf(frame)) : refusal.code === PARAMS_ERROR;
  if (!refusal || refusal.kind === "clock" || !isVague) return { kind: "login", refusal };
  return { kind: "login", refusal: { ...refusal, kind: "auth" }, mayBeLate: true };
}

/** The trade socket answers with a code, and the private one with a flag. */
function loginRefusal(frame: Record<string, unknown>): Refusal | undefined {
  if (!("retCode" in frame)) return refusalIn(frame, /expire/i.test(textOf(frame)) ? "clock" : "auth");
  return frame.retCode === ALREADY_LOGGED_IN ? undefined : classify(frame);
}

function refusalIn(frame: Record<string, unknown>, kind: Refusal["kind"]): Refusal | undefined {
  return frame.success === true ? undefined : { kind, code: undefined, message: textOf(frame) };
}

function textOf({ ret_msg }: Record<string, unknown>): string {
  return typeof ret_msg === "string" ? ret_msg : "";
}
