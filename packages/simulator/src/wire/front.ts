// What the fronts have in common.

import { createHmac } from "node:crypto";
import { ExchangeError } from "@perpkit/core";
import type { Engine } from "../engine/engine.js";
import type { EngineRefusal } from "../engine/refusal.js";
import type { WireVenue } from "../fronts/index.js";
import type { AccountView } from "../lag/late-view.js";
import type { OrderEntry } from "../lag/order-entry.js";
import type { Limiter } from "./limits.js";
import type { SocketSession } from "./peer.js";

/** A request as it arrived. */
export interface WireRequest {
  /** `WS` for anything on a socket. */
  readonly method: string;
  /** The URL's path, without the query. */
  readonly path: string;
  /** As sent, without the `?`. */
  readonly query: string;
  /** The body as text. Empty if there is none. */
  readonly body: string;
  /** Names are in lower case. */
  readonly headers: Readonly<Record<string, string>>;
  /** On a socket: the topic, the channel or the trade socket's `op`. */
  readonly topic?: string | undefined;
}

export interface WireReply {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string;
  /** Why the request was refused. It is logged, and not sent. */
  readonly reason?: string | undefined;
}

/** The one key that the simulator's fronts accept. */
export interface Credentials {
  /** The key that signed requests must name. */
  readonly apiKey: string;
  /** An RSA or Ed25519 key in PEM form has its signatures checked, by the fronts whose venues take such keys. */
  readonly apiSecret: string;
  /** The third secret, for the fronts whose venues ask for one. */
  readonly passphrase?: string | undefined;
  /** Makes every front refuse writes. */
  readonly readOnly: boolean;
}

/** Periods in milliseconds of real time, or of the simulator's virtual `time`. */
export interface Heartbeats {
  /** Between the pings of a futuresopenapi socket. Defaults to 10,000. */
  readonly pingMs: number;
  /** How long a client may send nothing before its socket is closed. Defaults to 600,000. */
  readonly idleMs: number;
  /** Between the repeated snapshots of V5's depth-1 book. Defaults to 3,000. */
  readonly repeatMs: number;
}

export interface FrontContext {
  /** The present truth, for markets, settings and the checks of a write. */
  readonly engine: Engine;
  readonly entry: OrderEntry;
  /** The account as reads show it, and as private pushes do. */
  readonly shown: AccountView;
  readonly pushed: AccountView;
  readonly credentials: Credentials & { readonly passphrase: string };
  readonly limiter: Limiter;
  readonly heartbeats: Heartbeats;
  readonly orderCaps: boolean;
}

/** The context for the reply to a write, which shows what the write did however late reads are. */
export function present<Context extends FrontContext>(context: Context): Context {
  return { ...context, shown: context.engine };
}

/** Answers requests, rightly or with one of its venue's own failures. */
export interface Responder {
  readonly venue: WireVenue;
  handle(request: WireRequest): WireReply;
  throttled(): WireReply;
  /** Stands in for the HTTP 5xx reply where there is no HTTP. */
  broken?(): WireReply;
  /** Blanks the order ids in the body of a reply to a write, for the `no_id` fault. */
  withoutIds(body: string): string;
}

export interface Front extends Responder {
  /**
   * Set on a front whose paths are another venue's too. On the address that all fronts share, it is served under
   * this prefix, such as `/acme`, which it never sees itself.
   */
  readonly mount?: string | undefined;
  /** What `connect` needs besides the address and the key. */
  readonly config?: Readonly<Record<string, string>> | undefined;
  owns(path: string): boolean;
  /** What serves a socket at a path, if anything does. */
  socket?(path: string): SocketSession | undefined;
}

/** A refusal in a venue's own terms. `message` is for the wire, and `reason` for the log of requests. */
export class WireError extends Error {
  readonly code: number;
  readonly reason: string;

  constructor(code: number, message: string, reason: string = message) {
    super(message);
    this.code = code;
    this.reason = reason;
  }
}

/** Refuses in words that a source shows. */
export function reject(code: number, message: string): never {
  throw new WireError(code, message);
}

/** Refuses with the code's usual text. The reason does not reach the client. */
export function decline(code: number, reason: string): never {
  throw new WireError(code, "", reason);
}

/** A venue's code for each refusal that has one of its own. */
export type RefusalCodes = Partial<Record<EngineRefusal, number | readonly [code: number, message: string]>>;

/** Translates a refusal. Anything else is a defect, and is thrown on. */
export function asWireError(
  error: unknown,
  codes: RefusalCodes,
  fallback: number,
  texts: Readonly<Record<number, string>>,
): WireError {
  if (error instanceof WireError)
    return error.message ? error : new WireError(error.code, texts[error.code] ?? "", error.reason);
  if (!(error instanceof ExchangeError)) throw error;
  const known = codes[error.code as EngineRefusal] ?? fallback;
  const [code, text] = typeof known === "number" ? [known, texts[known] ?? ""] : known;
  return new WireError(code, text, error.message);
}

export function jsonReply(body: string, status = 200, headers: Record<string, string> = {}): WireReply {
  return { status, headers: { "content-type": "application/json; charset=utf-8", ...headers }, body };
}

/** An error page, as a proxy in front of a venue sends it. */
export function pageReply(status: number, text: string): WireReply {
  return {
    status,
    headers: { "content-type": "text/html" },
    body: `<html><body>${status} ${text}</body></html>`,
  };
}

/** Makes a `withoutIds` that empties the fields of these names, whether their digits are quoted or bare. */
export function blanking(...fields: readonly string[]): Responder["withoutIds"] {
  const pattern = new RegExp(`"(${fields.join("|")})":"?\\d+"?`, "g");
  return (body) => body.replace(pattern, '"$1":""');
}

export function hmacHex(secret: string, text: string): string {
  return createHmac("sha256", secret).update(text).digest("hex");
}

/** The rule of most venues: no older than the window, and less than a second ahead. */
export function isTimely(timestamp: number, window: number, now: number): boolean {
  return timestamp >= now - window && timestamp < now + 1000;
}

/** The account's id on every front. */
export const USER_ID = 100_001;
