import type { Emit } from "../events.js";
import type { Clock } from "../time/clock.js";

/** One of a venue's rate limits: so many units in any rolling window. */
export interface Bucket {
  /** Endpoints that give the same name share the limit. */
  readonly name: string;
  /** The most units in one window. */
  readonly limit: number;
  /** The window's length in milliseconds. */
  readonly windowMs: number;
  /** Whether the venue counts by account or by the address that requests come from. */
  readonly scope: "account" | "address";
}

/** Units wanted from one bucket. `key` names the venue, the bucket and its owner, and holds no credential. */
export interface Claim {
  /** Names the venue, the bucket and its owner. It holds no credential. */
  readonly key: string;
  /** The most units that the bucket allows in one window. */
  readonly limit: number;
  /** The window's length in milliseconds. */
  readonly windowMs: number;
  /** Never more than `limit`. A claim of 0 takes nothing, but is denied during a pause. */
  readonly cost: number;
}

/** The venue's own count of the units that are used in a claim's bucket. */
export interface Reported {
  /** The `key` of the claim that the count is for. */
  readonly key: string;
  /** The units spent in the window, by all clients together. */
  readonly used: number;
}

/** Units that have been taken. */
export interface Grant {
  /** Tells a grant from a denial. */
  readonly granted: true;
  /**
   * Called once, when the request has ended. `reported` is the venue's own count for one of the claims;
   * whatever it has beyond ours was spent by someone else, and is held for one window. A lower count frees
   * nothing. `counts` has them all on a venue that reports several, and may exceed the claims' limits.
   */
  release(reported?: Reported, counts?: readonly Reported[]): void;
  /** Called in place of `release` if nothing was sent, so that the units can come free at once. */
  refund?(): void;
}

/** Nothing was taken: the bucket `key` has no room for at least `waitMs`. */
export interface Denial {
  /** Tells a denial from a grant. */
  readonly granted: false;
  /** The `key` of the claim that found no room. */
  readonly key: string;
  /** Milliseconds before it is worth asking again. */
  readonly waitMs: number;
}

/**
 * Counts what has been spent. The venue counts a request at some unknown moment between its sending and its
 * reply, so a unit is held from the grant until one window after the release. No window of the venue's can
 * then see more than the limit, however the network bunches requests.
 */
export interface Budget {
  /** Takes all the claims or none, and never rejects. A grant is released within `holdMs`, barring a crash. */
  take(claims: readonly Claim[], holdMs: number): Grant | Denial | Promise<Grant | Denial>;
  /**
   * `take` for several requests in one round trip, most urgent first. Once a request is denied for a bucket,
   * no later one may be granted units of it. The answers are in the same order. They may stop short after the
   * first, and the rest are then asked again. Without this member, requests are put to `take` one at a time.
   */
  takeMany?(requests: readonly (readonly Claim[])[], holdMs: number): Promise<readonly (Grant | Denial)[]>;
  /** Denies every claim on a bucket for a while. */
  pause(key: string, ms: number): void;
  /** Frees whatever the budget holds, such as a connection. The Exchange calls it as it closes. */
  close(): void | Promise<void>;
}

/** A place to keep a rate budget, for `rateLimit.store`. Each Exchange opens it once. */
export interface BudgetStore {
  /** `clock` is the Exchange's, with a monotonic time that goes on while the machine sleeps. */
  open(emit: Emit, clock?: Clock): Budget;
}
