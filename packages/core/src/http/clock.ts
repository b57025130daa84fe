import { isLeft } from "fp-ts/lib/Either.js";
import type { Emit } from "../events.js";
import { type AsyncResult, done } from "../result.js";

const QUICK_SAMPLE_MS = 250;
const MAX_SAMPLES = 3;
const REFRESH_MS = 10 * 60_000;

/**
 * The venue's time, kept on the monotonic clock so that a step in the system's time does not move it.
 *
 * Venues allow a timestamp seconds of lag but hardly any lead. A sample is therefore taken as the time at
 * which its reply arrived: a slow one can make the clock late, but never early.
 */
export class Clock {
  private readonly read: () => AsyncResult<number>;
  private readonly emit: Emit;
  /** The venue's time minus `performance.now()`. */
  private anchor: number = Date.now() - performance.now();
  private syncedAt: number | undefined;
  private syncing: AsyncResult<void> | undefined;

  constructor(read: () => AsyncResult<number>, emit: Emit) {
    this.read = read;
    this.emit = emit;
  }

  /** Epoch milliseconds. */
  now(): number {
    return Math.floor(performance.now() + this.anchor);
  }

  /** The time to sign with. If the last reading is old, a new one starts in the background. */
  timestamp(): number {
    if (this.syncedAt !== undefined && performance.now() - this.syncedAt > REFRESH_MS) void this.start(true);
    return this.now();
  }

  /** Reads the venue's time afresh. Calls that overlap share one reading. */
  sync(): AsyncResult<void> {
    return this.start(false);
  }

  private start(routine: boolean): AsyncResult<void> {
    this.syncedAt = performance.now();
    this.syncing ??= this.measure(routine).finally(() => {
      this.syncing = undefined;
    });
    return this.syncing;
  }

  private async measure(routine: boolean): AsyncResult<void> {
    let anchor = Number.NEGATIVE_INFINITY;
    let roundTripMs = Number.POSITIVE_INFINITY;
    for (let sample = 0; sample < MAX_SAMPLES && roundTripMs > QUICK_SAMPLE_MS; sample++) {
      const sentAt = performance.now();
      const time = await this.read();
      if (isLeft(time) && sample === 0) return time;
      if (isLeft(time)) break;
      anchor = Math.max(anchor, time.right - performance.now());
      roundTripMs = Math.min(roundTripMs, performance.now() - sentAt);
    }
    // Slow samples that agree with the clock we have are no reason to set it back.
    const agrees = this.anchor >= anchor && this.anchor <= anchor + roundTripMs;
    if (!(routine && agrees && roundTripMs > QUICK_SAMPLE_MS)) this.anchor = anchor;
    this.emit({ type: "clock", offsetMs: this.now() - Date.now(), roundTripMs: Math.round(roundTripMs) });
    return done;
  }
}
