import { recogniseCopies, sharedByCopies } from "./copies.js";

/** Why a call failed. Only `outcome_unknown` leaves open whether a write happened. */
export type ErrorKind =
  | "config"
  | "auth"
  | "forbidden"
  | "clock"
  | "rate_limited"
  | "invalid_request"
  | "insufficient_funds"
  | "not_found"
  | "not_open"
  | "duplicate"
  | "rejected"
  | "unsupported"
  | "unavailable"
  | "timeout"
  | "aborted"
  | "bad_reply"
  | "risk_limit"
  | "outcome_unknown";

/** What an error carries besides its kind and message. */
export interface ErrorDetails {
  /** The name of the venue that was involved. */
  readonly venue?: string | undefined;
  /** The venue's own error code. */
  readonly code?: string | undefined;
  /** The client id of the order involved. */
  readonly clientOrderId?: string | undefined;
  /** Milliseconds until a throttle or ban ends. */
  readonly retryAfterMs?: number | undefined;
}

/**
 * The one error type of perpkit. It has no `cause`, because transport errors can hold credentials.
 *
 * @example
 * ```ts
 * try {
 *   await exchange.getOrder({ symbol, clientOrderId: "neverPlaced" });
 * } catch (error) {
 *   if (!(error instanceof ExchangeError) || error.kind !== "not_found") throw error;
 *   console.log(error.message);
 * }
 * ```
 */
export class ExchangeError extends Error {
  /** Always `ExchangeError`, as stack traces and logs show it. */
  override readonly name = "ExchangeError";
  /**
   * Why the call failed. Branch on this, which is the same on every venue, rather than on `message` or
   * `code`.
   */
  readonly kind: ErrorKind;
  /** Absent when no venue was involved yet, as with an unreadable config file. */
  readonly venue: string | undefined;
  /** The venue's own error code, or `HTTP 502` when it gave only a status. */
  readonly code: string | undefined;
  /** The client id of the order involved. Look an `outcome_unknown` order up by it. */
  readonly clientOrderId: string | undefined;
  /** Milliseconds until a throttle or ban ends, when that is known. */
  readonly retryAfterMs: number | undefined;

  /** Makes an error, as an adapter or a test's stub does. The message should give the cause and the remedy. */
  constructor(kind: ErrorKind, message: string, details: ErrorDetails = {}) {
    super(message);
    this.kind = kind;
    this.venue = details.venue;
    this.code = details.code;
    this.clientOrderId = details.clientOrderId;
    this.retryAfterMs = details.retryAfterMs;
  }

  /** The error as plain data for a log, without its stack. */
  toJSON(): ErrorDetails & {
    /** Always `ExchangeError`. */
    readonly name: string;
    /** Why the call failed. */
    readonly kind: ErrorKind;
    /** The cause and the remedy, in words. */
    readonly message: string;
  } {
    return { name: this.name, kind: this.kind, message: this.message, ...detailsOf(this) };
  }
}

recogniseCopies(ExchangeError, "ExchangeError");

function detailsOf({ venue, code, clientOrderId, retryAfterMs }: ErrorDetails): ErrorDetails {
  return { venue, code, clientOrderId, retryAfterMs };
}

const rowErrors = sharedByCopies("rowErrors", () => new WeakSet<ExchangeError>());

/** Marks the error of a reply that was readable but for one row. */
export function markRowError(error: ExchangeError): ExchangeError {
  rowErrors.add(error);
  return error;
}

export function isRowError(error: ExchangeError): boolean {
  return error.kind === "bad_reply" && rowErrors.has(error);
}

/** A copy of an error with some fields replaced. */
export function amendError(
  error: ExchangeError,
  changes: ErrorDetails & { readonly kind?: ErrorKind; readonly message?: string },
): ExchangeError {
  const copy = new ExchangeError(changes.kind ?? error.kind, changes.message ?? error.message, {
    ...detailsOf(error),
    ...changes,
  });
  return rowErrors.has(error) ? markRowError(copy) : copy;
}

const TRANSIENT: readonly ErrorKind[] = ["unavailable", "timeout", "rate_limited", "bad_reply", "clock"];

/** Whether the same call may well succeed a little later. */
export function isTransient(error: ExchangeError): boolean {
  return TRANSIENT.includes(error.kind);
}
