import type { MarketKind } from "@perpkit/core";
import {
  fail,
  type Inbound,
  isLeft,
  isRecord,
  type KeySource,
  map,
  type Pipeline,
  type SocketProtocol,
} from "@perpkit/core/adapter";
import { listenKeyEndpoint } from "../endpoints/account.js";
import { FAMILY_NAMES } from "../hosts.js";

/** The one topic of a user socket, which flows without being asked for. */
export const USER_TOPIC = "user data";

const OTHER: Inbound = { kind: "other" };
const HEARTBEAT_MS = 20_000;
/** A key lasts an hour. */
const KEY_RENEWAL_MS = 20 * 60_000;
/** USDⓈ-M is reported to stay silent unless each event is named. */
const EVENTS = "ORDER_TRADE_UPDATE/ALGO_UPDATE/ACCOUNT_UPDATE/ACCOUNT_CONFIG_UPDATE/listenKeyExpired";

/** Binance pings only every three minutes, and has no ping for clients. This request is answered at once. */
const ping = (): string => '{"method":"LIST_SUBSCRIPTIONS","id":0}';

/** A socket of combined streams, whose frames name their stream. */
export function publicProtocol(name: string, url: string): SocketProtocol {
  return {
    name,
    url,
    // Its decimals are quoted, and its ids are far below 2^53. One that is not fails to decode.
    json: "native",
    heartbeatMs: HEARTBEAT_MS,
    ping,
    // Binance allows ten, pings and pongs included.
    frameLimits: [{ limit: 7, windowMs: 1000 }],
    subscribe: (topic, requestId) =>
      JSON.stringify({ method: "SUBSCRIBE", params: [topic], id: Number(requestId) }),
    unsubscribe: (topic) => JSON.stringify({ method: "UNSUBSCRIBE", params: [topic], id: 0 }),
    route(frame) {
      if (!isRecord(frame)) return OTHER;
      if (typeof frame.stream === "string") return { kind: "data", topic: frame.stream };
      if (!frame.id) return OTHER;
      const error = isRecord(frame.error) ? frame.error : frame;
      const refusal = {
        kind: "invalid_request",
        code: String(error.code),
        message: String(error.msg ?? ""),
      } as const;
      return {
        kind: "subscribed",
        requestId: String(frame.id),
        refusal: "code" in error ? refusal : undefined,
      };
    },
  };
}

export function userProtocol(kind: MarketKind, host: string, api: Pipeline): SocketProtocol {
  const endpoint = listenKeyEndpoint(kind);
  const url = kind === "linear" ? `${host}/private/ws` : `${host}/ws`;
  // Asking again renews the key. It is never deleted, as every process on the account has the same one.
  const fetch: KeySource["fetch"] = async (call) => {
    const reply = await api.send(endpoint, {}, call);
    // A refusal without Binance's own code is a gateway's, and may pass.
    if (isLeft(reply) && reply.left.code?.startsWith("HTTP") && reply.left.kind === "auth")
      return fail("unavailable", reply.left.message, reply.left);
    return map(reply, (secret) => {
      const key = encodeURIComponent(secret);
      return {
        secret,
        url: kind === "linear" ? `${url}?listenKey=${key}&events=${EVENTS}` : `${url}/${key}`,
      };
    });
  };
  return {
    name: `private ${FAMILY_NAMES[kind]}`,
    url,
    json: "lossless",
    heartbeatMs: HEARTBEAT_MS,
    ping,
    key: { fetch, renew: fetch, renewMs: KEY_RENEWAL_MS },
    subscribe: () => undefined,
    unsubscribe: () => undefined,
    route(frame) {
      if (!isRecord(frame) || typeof frame.e !== "string") return OTHER;
      // The socket would stay open, and silent.
      return frame.e === "listenKeyExpired" ? { kind: "reconnect" } : { kind: "data", topic: USER_TOPIC };
    },
  };
}
