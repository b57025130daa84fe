import { isLeft } from "fp-ts/lib/Either.js";
import { decode } from "../codecs/codec.js";
import { parseJson } from "../codecs/json.js";
import { amendError, type ErrorKind, type ExchangeError, isRowError } from "../errors.js";
import type { Endpoint } from "./endpoint.js";
import type { Protocol, Refusal, Usage } from "./protocol.js";
import type { Reply } from "./transport.js";

/** What a whole reply amounts to. */
export type Verdict<A> = { readonly usage: Usage | undefined } & (
  | { readonly refusal: Refusal; readonly isBan: boolean; readonly isOfRow?: boolean }
  | { readonly refusal: undefined; readonly value: A }
);

const LEAVES_DOUBT: readonly ErrorKind[] = ["unavailable", "timeout", "bad_reply", "aborted"];
const WORTH_REPEATING: readonly ErrorKind[] = ["unavailable", "timeout", "bad_reply", "outcome_unknown"];

const REMEDIES: Readonly<Partial<Record<ErrorKind, string>>> = {
  auth: "Check the key, its secret, its permissions and bound addresses, and that it belongs to this environment.",
  clock: "The clock was read again and it did not help. On a slow network, raise recvWindowMs.",
  rate_limited: "Slow down, or share one rate budget among all users of this account and address.",
  insufficient_funds: "Reduce the quantity, free some margin or add funds.",
  duplicate: "An order with this client id exists already. Look it up rather than sending it again.",
};

/** A refusal as a sentence, with a remedy where its kind has one. */
export function explain({ kind, code, message }: Refusal): string {
  const words = message.trim().replace(/\.$/, "") || "The venue gave no reason";
  // A bare number after "the last price" would read as that price.
  const label = code !== undefined && /^-?\d+$/.test(code) ? `code ${code}` : code;
  return `${words}${label === undefined ? "" : ` (${label})`}.${REMEDIES[kind] ? ` ${REMEDIES[kind]}` : ""}`;
}

/** Whether a status means that the venue has barred this address. */
function isBan(status: number): boolean {
  return status === 403 || status === 418;
}

/** Classifies a reply and, if it is a success, decodes it. */
export function judge<A>(protocol: Protocol, endpoint: Endpoint<never, A>, reply: Reply): Verdict<A> {
  const mode = endpoint.json ?? protocol.json;
  const parsed = parseJson(reply.body, mode);
  const body = isLeft(parsed) ? undefined : parsed.right;
  const usage = protocol.usage?.(reply, body);
  const reported = isLeft(parsed) ? unreadable(parsed.left) : protocol.classify(body, endpoint);
  const { status } = reply;
  if (status < 200 || status >= 300) {
    const told = protocol.classifyFailure?.(status, body, endpoint);
    // Some venues say under 400 that the outcome is unknown, so a refusal that was cut short proves nothing.
    if (!told && status === 400 && isLeft(parsed) && reply.body.trimStart().startsWith("{"))
      return { usage, refusal: unreadable(parsed.left), isBan: false };
    if (!told) return { usage, refusal: byStatus(status, reported), isBan: isBan(status) };
    // 418 means a ban and nothing else, whatever words come with it.
    return { usage, refusal: { ...told, code: told.code ?? `HTTP ${status}` }, isBan: status === 418 };
  }
  if (reported) return { usage, refusal: reported, isBan: false };

  let decoded = decode(endpoint.reply, body);
  if (isLeft(decoded) && mode === "native") {
    // A venue that normally quotes its numbers may have sent a bare one.
    const exact = parseJson(reply.body, "lossless");
    if (!isLeft(exact)) decoded = decode(endpoint.reply, exact.right);
  }
  return isLeft(decoded)
    ? { usage, refusal: unreadable(decoded.left), isBan: false, isOfRow: isRowError(decoded.left) }
    : { usage, refusal: undefined, value: decoded.right };
}

function unreadable({ message }: Error): Refusal {
  return { kind: "bad_reply", code: undefined, message };
}

function byStatus(status: number, reported: Refusal | undefined): Refusal {
  const refuse = (kind: ErrorKind, message: string): Refusal => ({ kind, code: `HTTP ${status}`, message });
  if (status >= 500) return refuse("unavailable", "The venue or its gateway failed");
  if (status === 408) return refuse("timeout", "The venue timed out");
  if (status === 429 || status === 410) return refuse("rate_limited", "Too many requests");
  if (isBan(status)) {
    return refuse("forbidden", "The venue has barred this address, for too many requests or for its region");
  }
  if (status < 400)
    return refuse("bad_reply", "The reply is a redirect, which is never followed. Check baseUrl");
  if (reported?.code !== undefined) return reported;
  if (status === 407) return refuse("config", "The proxy refused its credentials. Check proxy");
  if (status === 401) return refuse("auth", "The venue refused the credentials");
  return refuse(
    "invalid_request",
    status === 404 ? "No such path. Check baseUrl" : "The venue refused the request",
  );
}

/** Turns the failure of a write that was sent into `outcome_unknown`, unless it proves that nothing was done. */
export function inDoubt(error: ExchangeError): ExchangeError {
  if (!LEAVES_DOUBT.includes(error.kind)) return error;
  const message = `${error.message} The venue may or may not have acted on it, so check before repeating it.`;
  return amendError(error, { kind: "outcome_unknown", message });
}

/** Whether a request that has failed may be sent again, and stands a chance. */
export function mayRepeat({ effect, signed }: Endpoint, error: ExchangeError): boolean {
  // A request that was refused for its timestamp did nothing, whatever its effect.
  if (error.kind === "clock") return signed;
  if (effect !== "read" && effect !== "idempotent") return false;
  // A throttle without a code is our own: the queue was full, or the wait too long.
  return error.kind === "rate_limited" ? error.code !== undefined : WORTH_REPEATING.includes(error.kind);
}

export function retryAfterMs(reply: Reply): number | undefined {
  const seconds = reply.header("retry-after")?.split(",")[0];
  return seconds !== undefined && /^\d{1,6}$/.test(seconds) ? Number(seconds) * 1000 : undefined;
}
