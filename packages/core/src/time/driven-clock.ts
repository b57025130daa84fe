import type { ExchangeError } from "../errors.js";
import type { Clock } from "./clock.js";

/** A clock whose time moves only while the program waits on it, and runs out, as a backtest's does. */
export interface DrivenClock extends Clock {
  /** Counts a wait for a stream as it begins or ends. Every other wait shows as a timer that is not detached. */
  noteWait(change: 1 | -1): void;
  /** Why a new wait fails, once time has run out. `isEarly` is set if a fault cut it short. */
  readonly end:
    | {
        /** What a new wait fails with. */
        readonly error: ExchangeError;
        /** Whether a fault ended time before the history did. */
        readonly isEarly: boolean;
      }
    | undefined;
}

export function drivenOf(clock: Clock): DrivenClock | undefined {
  return "noteWait" in clock ? (clock as DrivenClock) : undefined;
}
