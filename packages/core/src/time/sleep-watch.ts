import { sharedByCopies } from "../copies.js";
import type { Clock } from "./clock.js";

const LEAST_SLEEP_MS = 1000;
/** A shorter jump may well be a correction of the system's time, and must not cut a ban short. */
const LEAST_COUNTED_MS = 30_000;

/**
 * Notices that the machine has slept: the wall time has then moved on, and the monotonic time has not. A step
 * forwards in the system's time looks the same, so only the venue can say how much time has passed.
 */
export class SleepWatch {
  private readonly clock: Clock;
  private readonly listeners = new Set<(sleptMs: number) => void>();
  /** The wall time minus the monotonic time, at the last look. */
  private drift: number;

  constructor(clock: Clock) {
    this.clock = clock;
    this.drift = clock.wall() - clock.monotonic();
  }

  /** Looks whether the machine has slept since the last look, and if so tells the listeners. */
  notice(): void {
    const drift = this.clock.wall() - this.clock.monotonic();
    const sleptMs = drift - this.drift;
    this.drift = drift;
    if (sleptMs > LEAST_SLEEP_MS) for (const listener of [...this.listeners]) listener(sleptMs);
  }

  /** Calls back whenever a sleep is noticed. Returns the way to stop. */
  onWake(listener: (sleptMs: number) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }
}

const countingClocks = sharedByCopies("countingClocks", () => new WeakMap<Clock, Clock>());

/** The same clock, but its monotonic time goes on through a long sleep, as a venue's limits and bans do. */
export function countingSleep(clock: Clock): Clock {
  const known = countingClocks.get(clock);
  if (known) return known;
  const watch = new SleepWatch(clock);
  let totalMs = 0;
  watch.onWake((sleptMs) => {
    if (sleptMs >= LEAST_COUNTED_MS) totalMs += sleptMs;
  });
  const counting: Clock = {
    wall: () => clock.wall(),
    monotonic() {
      watch.notice();
      return clock.monotonic() + totalMs;
    },
    after: (ms, callback, options) => clock.after(ms, callback, options),
    random: () => clock.random(),
  };
  countingClocks.set(clock, counting);
  return counting;
}
