import type { ExchangeError } from "../errors.js";
import type { Result } from "../result.js";

/** What every call that reaches a venue accepts. */
export interface CallOptions {
  /** Ends the call as `aborted`, or as `outcome_unknown` if a write has already been sent. */
  readonly signal?: AbortSignal | undefined;
}

/** Travels with one call from the Exchange to the transport. An adapter passes it on untouched. */
export interface Call extends CallOptions {
  /** Asked while a write waits for the rate budget, and last of all just before it is sent. A failure stops the write. */
  readonly guard?: (() => Result<void>) | undefined;
  /** Set on the polls behind streams, which go last and use at most half of a rate limit. */
  readonly background?: boolean | undefined;
  /** Set on polls that nobody waits for, which must not keep a finished program running. */
  readonly detached?: boolean | undefined;
  /** Set on a request whose only purpose is to keep a connection open. */
  readonly warms?: boolean | undefined;
  /** Set when reads are steps towards a cancel or an order, and so must not queue behind other reads. */
  readonly readLane?: "cancel" | "write" | undefined;
  /** Set on the way to a reduce-only order or a stop, which goes ahead of other orders by any open route. */
  readonly closes?: boolean | undefined;
  /** Set when a list is worth having without a row that cannot be read, as for a stream. See `readableRows`. */
  readonly onUnreadable?: ((error: ExchangeError) => void) | undefined;
}
