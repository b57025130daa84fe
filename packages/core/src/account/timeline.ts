import type { Lateness, Traits } from "../contract/adapter.js";
import type { Clock } from "../time/clock.js";

/** A moment on the monotonic clock. No two are equal, so they also tell what came first when time stands still. */
export type Stamp = number;

/** The span within which something happened, or of which a read shows one moment. */
export interface Span {
  readonly from: Stamp;
  readonly to: Stamp;
}

/** One moment by both clocks, so that it compares with our own orders and with what the venue has dated. */
export interface Moment {
  readonly stamp: Stamp;
  readonly time: number;
}

/**
 * How late a venue's reads are taken to be if its traits do not say: two seconds for orders and for
 * positions.
 */
export const DEFAULT_LATENESS: Lateness = { ordersMs: 2000, positionsMs: 2000 };
const TICK_MS = 0.001;
/** How far our idea of the venue's time may be off. */
export const CLOCK_SLACK_MS = 1000;
const GRACE_MS = 25_000;

/** The one time axis of the account state, and how late the venue is on it. */
export class Timeline implements Lateness {
  readonly ordersMs: number;
  readonly positionsMs: number;
  /** How much later still a read may be before it is believed over a write that the venue has confirmed. */
  readonly graceMs: number;
  readonly resolutionMs: number;
  /** The venue's time in epoch milliseconds. */
  readonly venueTime: () => number;
  private readonly clock: Clock;
  private last = Number.NEGATIVE_INFINITY;

  constructor(clock: Clock, venueTime: () => number, traits: Pick<Traits, "lateness" | "timeResolutionMs">) {
    const { ordersMs, positionsMs } = traits.lateness ?? DEFAULT_LATENESS;
    this.ordersMs = ordersMs;
    this.positionsMs = positionsMs;
    this.graceMs = ordersMs + positionsMs === 0 ? 0 : GRACE_MS;
    this.resolutionMs = traits.timeResolutionMs;
    this.venueTime = venueTime;
    this.clock = clock;
  }

  /** Whether every read shows the present. */
  get isPrompt(): boolean {
    return this.graceMs === 0;
  }

  now(): Stamp {
    this.last = Math.max(this.clock.monotonic(), this.last + TICK_MS);
    return this.last;
  }

  moment(): Moment {
    return { stamp: this.now(), time: this.venueTime() };
  }

  /** When something happened that the venue has dated. */
  spanOf(venueTime: number): Span {
    const now = this.now();
    const at = Math.min(now, now - (this.venueTime() - venueTime));
    return { from: at - CLOCK_SLACK_MS, to: Math.min(now, at + this.resolutionMs + CLOCK_SLACK_MS) };
  }

  /** The venue's time at a stamp, counted back from now. */
  venueTimeAt(stamp: Stamp): number {
    return Math.floor(this.venueTime() - (this.now() - stamp));
  }
}

/** Whether positions can be so late that waiting for them is no way to learn the truth. */
export function hasSlowPositions({ positionsMs }: Timeline): boolean {
  return positionsMs > 10_000;
}
