import { backoffMs } from "../time/backoff.js";
import type { Clock } from "../time/clock.js";

const LEAST_REFUSALS = 5;
/** Trouble that is over sooner than this has passed. */
export const LEAST_SPAN_MS = 10_000;
const MAX_PAUSE_MS = 2000;

/**
 * Tells a refusal that lasts from one that passes, for one poll, login or subscription. It lasts once it has come
 * five times with no success between, and, if there has ever been a success, for ten seconds.
 */
export class Patience {
  hasWorked = false;
  /** How many have come since the last success. */
  refusals = 0;
  private readonly clock: Clock;
  private firstAt = 0;

  constructor(clock: Clock) {
    this.clock = clock;
  }

  noteSuccess(): void {
    this.hasWorked = true;
    this.refusals = 0;
  }

  /** Counts a refusal, and says whether it is now known to last. */
  noteRefusal(): boolean {
    const now = this.clock.monotonic();
    if (this.refusals++ === 0) this.firstAt = now;
    return this.refusals >= LEAST_REFUSALS && (!this.hasWorked || now - this.firstAt >= LEAST_SPAN_MS);
  }

  /** How long to wait before asking again. */
  pauseMs(): number {
    return backoffMs(this.clock, this.refusals, MAX_PAUSE_MS);
  }
}
