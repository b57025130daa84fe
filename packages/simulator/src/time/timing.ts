import type { Clock } from "@perpkit/core";

/** A clock without its chance. */
export type Timing = Omit<Clock, "random">;

export const REAL_TIME: Timing = {
  wall: () => Date.now(),
  monotonic: () => performance.now(),
  after(ms, callback, options) {
    const timer = setTimeout(callback, ms);
    if (options?.detached) timer.unref();
    return () => clearTimeout(timer);
  },
};

/** The longest wait that a timer can have. */
export const LONGEST_MS: number = 2 ** 31 - 1;

/** The same time, with timers that never count as a program's own work. */
export function inBackground(timing: Timing): Timing {
  return {
    wall: () => timing.wall(),
    monotonic: () => timing.monotonic(),
    after: (ms, callback) => timing.after(ms, callback, { detached: true }),
  };
}
