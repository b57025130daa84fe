import { ExchangeError } from "@perpkit/core";
import { systemClock } from "@perpkit/core/adapter";
import type { WireVenue } from "../fronts/index.js";
import type { Timing } from "../time/timing.js";

/** Changes the documented rate limits. */
export interface RateLimitOptions {
  /** Multiplies every allowance. */
  readonly scale?: number | undefined;
  /** By bucket name, such as `bybit /v5/order/create`. An unknown name is refused, with the valid ones. */
  readonly overrides?:
    | Readonly<
        Record<
          string,
          {
            /** The most units in one window. */
            readonly limit: number;
            /** The window's length in milliseconds. Defaults to the venue's own. */
            readonly windowMs?: number;
          }
        >
      >
    | undefined;
  /** How long an IP ban lasts, in milliseconds, in place of the venue's own period. */
  readonly banMs?: number | undefined;
}

/** An allowance over a rolling window. */
export class Bucket {
  readonly limit: number;
  readonly #windowMs: number;
  readonly #timing: Timing;
  #times: number[] = [];
  #oldest = 0;

  constructor(limit: number, windowMs: number, timing: Timing = systemClock) {
    this.#timing = timing;
    this.limit = limit;
    this.#windowMs = windowMs;
  }

  /** An unspent bucket on the same terms, for an allowance that each connection has to itself. */
  fresh(): Bucket {
    return new Bucket(this.limit, this.#windowMs, this.#timing);
  }

  remaining(): number {
    const expired = this.#timing.monotonic() - this.#windowMs;
    while ((this.#times[this.#oldest] ?? Infinity) <= expired) this.#oldest++;
    if (this.#oldest > this.limit) [this.#times, this.#oldest] = [this.#times.slice(this.#oldest), 0];
    return this.limit - (this.#times.length - this.#oldest);
  }

  /** Spends the whole cost or nothing. */
  take(cost = 1): boolean {
    if (this.remaining() < cost) return false;
    for (let unit = 0; unit < cost; unit++) this.#times.push(this.#timing.monotonic());
    return true;
  }

  /** Milliseconds until there is room again. */
  resetInMs(): number {
    if (this.remaining() > 0) return 0;
    return Math.ceil(
      (this.#times[this.#oldest] ?? this.#timing.monotonic()) + this.#windowMs - this.#timing.monotonic(),
    );
  }
}

/** Every front's buckets and bans. */
export class Limiter {
  readonly timing: Timing;
  readonly #options: RateLimitOptions | false;
  readonly #onThrottle: () => void;
  readonly #buckets = new Map<string, Bucket>();
  readonly #bannedUntil = new Map<WireVenue, number>();

  constructor(options: RateLimitOptions | false, timing: Timing, onThrottle: () => void) {
    this.timing = timing;
    this.#options = options;
    this.#onThrottle = onThrottle;
  }

  /** The bucket of a name, which endpoints share by using the same one. Absent when limits are off. */
  bucket(name: string, limit: number, windowMs: number): Bucket | undefined {
    if (!this.#options) return undefined;
    const { scale = 1, overrides } = this.#options;
    const override = overrides?.[name];
    const allowance = override?.limit ?? Math.ceil(limit * scale);
    if (!(allowance > 0)) throw new ExchangeError("config", `The rate limit of ${name} must be above 0.`);
    const bucket =
      this.#buckets.get(name) ?? new Bucket(allowance, override?.windowMs ?? windowMs, this.timing);
    this.#buckets.set(name, bucket);
    return bucket;
  }

  /** To be called once the fronts have declared their buckets. */
  checkOverrides(): void {
    const names = this.#options ? Object.keys(this.#options.overrides ?? {}) : [];
    const unknown = names.find((name) => !this.#buckets.has(name));
    if (unknown === undefined) return;
    const valid = [...this.#buckets.keys()].join(", ");
    throw new ExchangeError(
      "config",
      `rateLimits.overrides has no bucket "${unknown}". The buckets are: ${valid}.`,
    );
  }

  /** Spends from a bucket, and counts a refusal. */
  allows(bucket: Bucket | undefined, cost = 1): boolean {
    if (!bucket || bucket.take(cost)) return true;
    this.#onThrottle();
    return false;
  }

  /** Bans for the venue's own period, unless the options give another. */
  punish(venue: WireVenue, usualMs: number): void {
    this.ban(venue, (this.#options ? this.#options.banMs : undefined) ?? usualMs);
  }

  ban(venue: WireVenue, ms: number): void {
    this.#bannedUntil.set(venue, this.timing.monotonic() + ms);
  }

  /** Whether a request meets a ban, which counts as a refusal. */
  isBanned(venue: WireVenue): boolean {
    const banned = this.timing.monotonic() < (this.#bannedUntil.get(venue) ?? 0);
    if (banned) this.#onThrottle();
    return banned;
  }

  banLeftMs(venue: WireVenue): number {
    return Math.max(0, Math.ceil((this.#bannedUntil.get(venue) ?? 0) - this.timing.monotonic()));
  }

  liftBans(): void {
    this.#bannedUntil.clear();
  }
}
