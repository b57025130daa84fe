import { type Inbound, isRecord, type Signer, type SocketProtocol, textAt } from "@perpkit/core/adapter";
import { codeIn, refusalOf } from "../errors.js";
import { sign } from "../signing.js";

const OTHER: Inbound = { kind: "other" };

/** The channels that cover the account. Every other topic is `channel:instId`. */
const ACCOUNT_CHANNELS = ["orders", "positions", "account", "orders-algo", "algo-advance"];

/** A login that fails is answered by a plain error, which only its code tells from others. */
const LOGIN_CODES = /^(?:501\d\d|6000[1-79]|6002[2-4]|6003[12]|63999)$/;

export function socketProtocol(name: string, url: string, isPrivate: boolean): SocketProtocol {
  return {
    name,
    url,
    json: "native",
    // OKX closes a socket that has been silent for 30 seconds.
    heartbeatMs: 20_000,
    ping: () => "ping",
    ...(isPrivate ? { login } : {}),
    frameLimits: [{ limit: 480, windowMs: 3_600_000 }],
    subscribe: (topic, id) => JSON.stringify({ id, op: "subscribe", args: [argOf(topic)] }),
    unsubscribe: (topic) => JSON.stringify({ op: "unsubscribe", args: [argOf(topic)] }),
    routeText: (text) => (text === "pong" ? OTHER : undefined),
    route,
  };
}

function login({ apiKey, apiSecret, passphrase, timestamp: ms }: Signer): string {
  const timestamp = String(Math.floor(ms / 1000));
  const args = [
    { apiKey, passphrase, timestamp, sign: sign(apiSecret, `${timestamp}GET/users/self/verify`) },
  ];
  return JSON.stringify({ op: "login", args });
}

function argOf(topic: string): object {
  const [channel, instId] = topic.split(":");
  return instId === undefined && channel !== "account" ? { channel, instType: "ANY" } : { channel, instId };
}

function route(frame: unknown): Inbound {
  if (!isRecord(frame)) return OTHER;
  const { event, arg, id } = frame;
  if (event === undefined && isRecord(arg) && typeof arg.channel === "string") {
    const { channel, instId } = arg;
    return {
      kind: "data",
      topic: ACCOUNT_CHANNELS.includes(channel) ? channel : `${channel}:${String(instId)}`,
    };
  }
  const code = codeIn(frame, "code");
  // This error quotes the frame that it refuses, and a login holds the passphrase.
  const refusal =
    code === undefined ? undefined : refusalOf(code, code === "60012" ? "Invalid request" : frame.msg);
  if (event === "login") return { kind: "login", refusal };
  if (event === "notice") return code === "64008" ? { kind: "reconnect" } : OTHER;
  if (event === "channel-conn-count-error") {
    const message = "The account has too many connections to this channel";
    return {
      kind: "ended",
      topic: textAt(frame, "channel") ?? "",
      refusal: { kind: "rate_limited", code: undefined, message },
    };
  }
  const hasId = typeof id === "string" && id !== "";
  if (hasId && (event === "subscribe" || (event === "error" && refusal)))
    return { kind: "subscribed", requestId: id, refusal };
  return event === "error" && LOGIN_CODES.test(code ?? "") ? { kind: "login", refusal } : OTHER;
}
