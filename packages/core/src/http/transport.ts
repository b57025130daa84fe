import { type Either, left } from "fp-ts/lib/Either.js";
import type { Waiting } from "../time/lifetime.js";
import { isRecord } from "../util/describe.js";

/** The most bytes that a reply may have. The largest real ones, whole market lists, are near 1 MiB. */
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
  readonly status: number;
  readonly body: string;
  /** Takes a lower-case name. */
  header(name: string): string | undefined;
}

/** Why there is no whole reply. */
export interface SendFailure {
  readonly kind: "timeout" | "aborted" | "unavailable" | "bad_reply" | "auth";
  readonly message: string;
  /** False only when it is certain that nothing reached the venue. */
  readonly sent: boolean;
}

/** What came of sending one request. */
export type Sent = Either<SendFailure, Reply>;

/** Sends a request exactly once and follows no redirect. Its deadline covers the body. It never rejects. */
export type Transport = (request: HttpRequest, waiting: Waiting) => Promise<Sent>;

export function timedOut(timeoutMs: number): Sent {
  return left({ kind: "timeout", message: `No whole reply came within ${timeoutMs} ms.`, sent: true });
}

export const ABORTED: Sent = left({
  kind: "aborted",
  message: "The call was aborted in flight.",
  sent: true,
});

export const ABORTED_UNSENT: Sent = left({
  kind: "aborted",
  message: "The call was aborted, and nothing was sent.",
  sent: false,
});

export const TOO_LARGE: Sent = left({
  kind: "bad_reply",
  message: `The reply is larger than ${MAX_REPLY_BYTES} bytes.`,
  sent: true,
});

/** The code of a network error. Its message and its other fields can hold the request, so they are not read. */
export function networkCode(error: unknown): string {
  const { code } = rootCause(error);
  return typeof code === "string" && /^\w{1,60}$/.test(code) ? code : "no error code";
}

/** Reads a network error. Only a failure to connect proves that the request was not sent. */
export function networkFailure(error: unknown): Sent {
  const code = networkCode(error);
  const { syscall } = rootCause(error);
  const neverConnected = syscall === "connect" || syscall === "getaddrinfo" || /CERT|VERIFY_LEAF/.test(code);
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
