import { isLeft } from "fp-ts/lib/Either.js";
import type { Emit } from "../events.js";
import { type AsyncResult, done, type Result } from "../result.js";
import { type Clock, DETACHED } from "./clock.js";
import type { Lifetime, Waiting } from "./lifetime.js";

const QUICK_SAMPLE_MS = 250;
const MAX_SAMPLES = 3;
const LEAST_SLEEP_MS = 1000;
const REFRESH_MS = 10 * 60_000;

/**
 * The venue's time, kept on the monotonic clock so that a step in the system's time does not move it.
 *
 * Venues allow a timestamp seconds of lag but hardly any lead. A sample is therefore taken as the time at
 * which its reply arrived: a slow one can make the clock late, but never early.
 */
export class VenueClock {
  private readonly read: (waiting: Waiting) => AsyncResult<number>;
  private readonly emit: Emit;
  private readonly lifetime: Lifetime;
  private readonly clock: Clock;
  private readonly wakeListeners = new Set<() => void>();
  /** The wall time minus the monotonic time, at the last look. A sleep makes it jump. */
  private drift: number;
  /** Counts the sleeps noticed, and those that a reading has made up for. */
  private sleeps = 0;
  private sleepsMeasured = 0;
  /** The venue's time minus the monotonic time. */
  private anchor: number;
  private syncedAt: number | undefined;
  private syncing: AsyncResult<void> | undefined;

  constructor(read: (waiting: Waiting) => AsyncResult<number>, emit: Emit, lifetime: Lifetime) {
    this.read = read;
    this.emit = emit;
    this.lifetime = lifetime;
    this.clock = lifetime.clock;
    this.anchor = this.drift = this.clock.wall() - this.clock.monotonic();
  }

  /** Epoch milliseconds. */
  now(): number {
    return Math.floor(this.clock.monotonic() + this.anchor);
  }

  /** The time to sign with. If the last reading is old, a new one starts in the background. */
  timestamp(): number {
    if (this.syncedAt !== undefined && this.clock.monotonic() - this.syncedAt > REFRESH_MS)
      void this.start(true);
    return this.now();
  }

  /**
   * Looks whether the machine has slept since the last look, and if so tells the listeners. A step in the
   * system's time looks the same, so only the venue can say how much time has passed.
   */
  notice(): void {
    const drift = this.clock.wall() - this.clock.monotonic();
    const hasSlept = drift - this.drift > LEAST_SLEEP_MS;
    this.drift = drift;
    if (!hasSlept) return;
    this.sleeps++;
    for (const listener of [...this.wakeListeners]) listener();
  }

  /** Calls back whenever a sleep is noticed. Returns the way to stop. */
  onWake(listener: () => void): () => void {
    this.wakeListeners.add(listener);
    return () => this.wakeListeners.delete(listener);
  }

  /** Succeeds at once, unless the machine has slept: then the venue's time is read first. */
  current(waiting: Waiting): Result<void> | AsyncResult<void> {
    this.notice();
    return this.sleepsMeasured === this.sleeps ? done : this.sync(waiting);
  }

  /** Reads the venue's time afresh. Calls that overlap share one reading. */
  sync(waiting: Waiting = {}): AsyncResult<void> {
    return this.lifetime.join(this.start(false), waiting);
  }

  private start(routine: boolean): AsyncResult<void> {
    this.syncedAt = this.clock.monotonic();
    this.syncing ??= this.measure(routine).finally(() => {
      this.syncing = undefined;
    });
    return this.syncing;
  }

  private async measure(routine: boolean): AsyncResult<void> {
    const { sleeps } = this;
    let anchor = Number.NEGATIVE_INFINITY;
    let roundTripMs = Number.POSITIVE_INFINITY;
    for (let sample = 0; sample < MAX_SAMPLES && roundTripMs > QUICK_SAMPLE_MS; sample++) {
      const sentAt = this.clock.monotonic();
      const time = await this.read(DETACHED);
      if (isLeft(time) && sample === 0) return time;
      if (isLeft(time)) break;
      anchor = Math.max(anchor, time.right - this.clock.monotonic());
      roundTripMs = Math.min(roundTripMs, this.clock.monotonic() - sentAt);
    }
    // Slow samples that agree with the clock we have are no reason to set it back.
    const agrees = this.anchor >= anchor && this.anchor <= anchor + roundTripMs;
    if (!(routine && agrees && roundTripMs > QUICK_SAMPLE_MS)) this.anchor = anchor;
    this.sleepsMeasured = sleeps;
    this.emit({
      type: "clock",
      offsetMs: this.now() - this.clock.wall(),
      roundTripMs: Math.round(roundTripMs),
    });
    return done;
  }
}
