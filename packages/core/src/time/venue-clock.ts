import { isLeft } from "fp-ts/lib/Either.js";
import type { Emit } from "../events.js";
import { type AsyncResult, done, type Result } from "../result.js";
import { type Clock, DETACHED } from "./clock.js";
import type { Lifetime, Waiting } from "./lifetime.js";

const QUICK_SAMPLE_MS = 250;
/** The first request also pays for the handshakes, which come before the venue looks at its clock. */
const QUICK_FIRST_SAMPLE_MS = 1000;
const MAX_SAMPLES = 3;
const REFRESH_MS = 10 * 60_000;
const REFRESH_IN_DOUBT_MS = 5000;
/** A monotonic clock that nothing corrects gains or loses some tenths of a second in this time. */
const ROUTINE_MS = 3_600_000;
const ROUTINE_RETRY_MS = 60_000;
/** The clock may be right after all, so a cancel is not held up for long by a reading that does not come. */
const MAX_SIGNING_DELAY_MS = 2000;

/** Why the time may be wrong, until it has been read again. */
interface Doubt {
  readonly sleptMs: number;
  /** When signing stops waiting for the reading, on the monotonic clock. The first to wait sets it. */
  signBy?: number;
}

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
  private doubt: Doubt | undefined;
  /** The venue's time minus the monotonic time. */
  private anchor: number;
  private syncedAt: number | undefined;
  private measuredAt = 0;
  private syncing: AsyncResult<void> | undefined;

  constructor(read: (waiting: Waiting) => AsyncResult<number>, emit: Emit, lifetime: Lifetime) {
    this.read = read;
    this.emit = emit;
    this.lifetime = lifetime;
    this.clock = lifetime.clock;
    this.anchor = this.clock.wall() - this.clock.monotonic();
    lifetime.sleeps.onWake((sleptMs) => {
      this.doubt = { sleptMs: this.unmeasuredMs() + sleptMs };
    });
  }

  /** Epoch milliseconds. After a sleep it is behind until the next reading, which `current` waits for. */
  now(): number {
    return Math.floor(this.clock.monotonic() + this.anchor);
  }

  /** The time to sign with. If the last reading is old, a new one starts in the background. */
  timestamp(): number {
    const ageMs = this.syncedAt === undefined ? 0 : this.clock.monotonic() - this.syncedAt;
    if (ageMs > (this.doubt ? REFRESH_IN_DOUBT_MS : REFRESH_MS)) void this.start(!this.doubt);
    return this.now();
  }

  /** Reads the time whenever the last reading is an hour old, until the Exchange closes. */
  async keepFresh(): Promise<void> {
    const leftMs = (): number => this.measuredAt + ROUTINE_MS - this.clock.monotonic();
    while (!isLeft(await this.lifetime.sleep(Math.max(leftMs(), ROUTINE_RETRY_MS), DETACHED))) {
      // Nobody waits for this reading, so an adapter that throws must not end the process.
      if (leftMs() <= 0) await this.start(!this.doubt).catch(() => {});
    }
  }

  /** Looks whether the machine has slept since the last look, and if so tells the listeners. */
  notice(): void {
    this.lifetime.sleeps.notice();
  }

  /** Calls back whenever a sleep is noticed. Returns the way to stop. */
  onWake(listener: () => void): () => void {
    return this.lifetime.sleeps.onWake(listener);
  }

  /** How long the machine seems to have slept since the last reading. */
  unmeasuredMs(): number {
    return this.doubt?.sleptMs ?? 0;
  }

  isTrusted(): boolean {
    return this.doubt === undefined;
  }

  /** Has the time read again before it is next relied on. */
  distrust(): void {
    this.doubt ??= { sleptMs: 0 };
  }

  /** Succeeds at once, unless the time is in doubt, as after a sleep: then it is read first. */
  current(waiting: Waiting): Result<void> | AsyncResult<void> {
    this.notice();
    return this.doubt ? this.sync(waiting) : done;
  }

  /** As `current`, but it waits only briefly and never fails, as the venue itself will refuse a wrong timestamp. */
  async beforeSigning(waiting: Waiting): Promise<void> {
    if (!this.doubt) return;
    this.doubt.signBy ??= this.clock.monotonic() + MAX_SIGNING_DELAY_MS;
    const leftMs = this.doubt.signBy - this.clock.monotonic();
    if (leftMs > 0) await this.lifetime.sleep(leftMs, waiting, (wake) => void this.start(false).then(wake));
  }

  /** Reads the venue's time afresh. Calls that overlap share one reading. */
  sync(waiting: Waiting = {}): AsyncResult<void> {
    return this.lifetime.join(this.start(false), waiting);
  }

  private start(routine: boolean): AsyncResult<void> {
    const firstMs = this.syncedAt === undefined ? QUICK_FIRST_SAMPLE_MS : QUICK_SAMPLE_MS;
    this.syncedAt = this.clock.monotonic();
    this.syncing ??= this.measure(routine, firstMs).finally(() => {
      this.syncing = undefined;
    });
    return this.syncing;
  }

  private async measure(routine: boolean, firstMs = QUICK_SAMPLE_MS): AsyncResult<void> {
    const { doubt } = this;
    let anchor = Number.NEGATIVE_INFINITY;
    let roundTripMs = Number.POSITIVE_INFINITY;
    for (
      let sample = 0;
      sample < MAX_SAMPLES && roundTripMs > (sample === 1 ? firstMs : QUICK_SAMPLE_MS);
      sample++
    ) {
      const sentAt = this.clock.monotonic();
      const time = await this.read(DETACHED);
      if (isLeft(time) && sample === 0) return time;
      if (isLeft(time)) break;
      anchor = Math.max(anchor, time.right - this.clock.monotonic());
      roundTripMs = Math.min(roundTripMs, this.clock.monotonic() - sentAt);
    }
    this.notice();
    // A reply that was written before a sleep tells the time before it.
    if (this.doubt !== doubt) return this.measure(false);
    // Slow samples that agree with the clock we have are no reason to set it back.
    const agrees = this.anchor >= anchor && this.anchor <= anchor + roundTripMs;
    if (!(routine && agrees && roundTripMs > QUICK_SAMPLE_MS)) this.anchor = anchor;
    this.doubt = undefined;
    this.measuredAt = this.clock.monotonic();
    this.emit({
      type: "clock",
      offsetMs: this.now() - this.clock.wall(),
      roundTripMs: Math.round(roundTripMs),
    });
    return done;
  }
}
