import type { Clock } from "@perpkit/core";
import { DETACHED } from "@perpkit/core/adapter";

/** A clock without its chance. */
export type Timing = Omit<Clock, "random">;

/** The longest wait that a timer can have. */
export const LONGEST_MS: number = 2 ** 31 - 1;

/** The same time, with timers that never count as a program's own work. */
export function inBackground(timing: Timing): Timing {
  return {
    wall: () => timing.wall(),
    monotonic: () => timing.monotonic(),
    after: (ms, callback) => timing.after(ms, callback, DETACHED),
  };
}
