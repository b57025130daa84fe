import { type Either, left } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import { isRecord } from "../util/describe.js";

/** Names the library to the venue. Some gateways refuse a request that names no client. */
export const USER_AGENT = "perpkit/0.1.0";

/** The most bytes that a reply may have, once inflated. The largest real ones, whole market lists, are near 1 MiB. */
export const MAX_REPLY_BYTES: number = 32 * 1024 * 1024;

export interface HttpRequest {
  readonly method: string;
  readonly baseUrl: string;
  /** The path and the query. */
  readonly target: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string | undefined;
}

/** A whole reply. */
export interface Reply {
  /** The HTTP status. */
  readonly status: number;
  /** The body as text, not yet parsed. */
  readonly body: string;
  /** A header's value, by its name in lower case. */
  header(name: string): string | undefined;
}

/** Why there is no whole reply. */
export interface SendFailure {
  /** The kind that a read fails as. A write that may have been sent fails as `outcome_unknown`. */
  readonly kind: "timeout" | "aborted" | "unavailable" | "bad_reply" | "auth" | "config";
  /** The cause in words, with no credential in it. */
  readonly message: string;
  /** False only when it is certain that nothing reached the venue. */
  readonly sent: boolean;
}

/** What came of sending one request. */
export type Sent = Either<SendFailure, Reply>;

/** Sends a request exactly once and follows no redirect. Its deadline covers the body. It never rejects. */
export type Transport = (request: HttpRequest, call: Call) => Promise<Sent>;

type Failed = Either<SendFailure, never>;

/** Carries a failure through code that knows only thrown errors, as ky and an agent do. */
export class SendError extends Error {
  readonly failure: SendFailure;

  constructor(failure: SendFailure) {
    super(failure.message);
    this.failure = failure;
  }
}

export function timedOut(timeoutMs: number): Failed {
  return left({ kind: "timeout", message: `No whole reply came within ${timeoutMs} ms.`, sent: true });
}

export const ABORTED: Failed = left({
  kind: "aborted",
  message: "The call was aborted in flight.",
  sent: true,
});

export const ABORTED_UNSENT: Failed = left({
  kind: "aborted",
  message: "The call was aborted, and nothing was sent.",
  sent: false,
});

export const TOO_LARGE: Failed = left({
  kind: "bad_reply",
  message: `The reply is larger than ${MAX_REPLY_BYTES} bytes.`,
  sent: true,
});

/** A body as text, without a byte order mark. */
export function textOf(bytes: Buffer): string {
  return bytes.toString("utf8", bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0);
}

/** The code of a network error. Its message and its other fields can hold the request, so they are not repeated. */
export function networkCode(error: unknown): string {
  const { code, name, message } = rootCause(error);
  // Deno's refusal of a permission has no code, and only the flag is taken from its message.
  const flag = name === "NotCapable" && /--allow-[a-z]{3,6}(?= flag$)/.exec(String(message));
  if (flag) return `Deno needs ${flag[0]}`;
  return typeof code === "string" && /^\w{1,60}$/.test(code) ? code : "no error code";
}

/** Reads a network error. Only a failure to connect proves that the request was not sent. */
export function networkFailure(error: unknown, mayHaveLeft = true): Failed {
  if (error instanceof SendError) return left(error.failure);
  const code = networkCode(error);
  const { syscall } = rootCause(error);
  const neverConnected =
    !mayHaveLeft || syscall === "connect" || syscall === "getaddrinfo" || /CERT|VERIFY_LEAF/.test(code);
  const message = neverConnected
    ? `Could not connect (${code}). Check the URL, the network and any proxy.`
    : `The connection failed (${code}).`;
  return left({ kind: "unavailable", message, sent: !neverConnected });
}

/** fetch wraps the socket's error, and a host with several addresses gives an error for each. */
function rootCause(error: unknown): Record<string, unknown> {
  const inner = isRecord(error) && isRecord(error.cause) ? error.cause : error;
  const first: unknown = inner instanceof AggregateError ? inner.errors[0] : inner;
  return isRecord(first) ? first : {};
}
