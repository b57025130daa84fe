import { randomInt } from "node:crypto";
import { sharedByCopies } from "../copies.js";

/** How a timer of `Clock.after` behaves. */
export interface TimerOptions {
  /** Set on a timer that must not keep a finished program running. */
  readonly detached?: boolean | undefined;
}

/** The one source of time and chance. Every wait, deadline, timestamp, jitter and generated id comes from it. */
export interface Clock {
  /** This machine's time in epoch milliseconds. It can be set, and it goes on while the machine sleeps. */
  wall(): number;
  /** Milliseconds from some fixed moment. It never goes back, and may stand still while the machine sleeps. */
  monotonic(): number;
  /** Calls back once `monotonic` has moved on by so many milliseconds. Returns the way to cancel that. */
  after(ms: number, callback: () => void, options?: TimerOptions): () => void;
  /** A number from 0 up to, but not including, 1. */
  random(): number;
}

/** The options of a timer that must not keep a finished program running. */
export const DETACHED: TimerOptions = { detached: true };

const RANDOM_RANGE = 2 ** 47;
export const LONGEST_TIMER_MS: number = 2 ** 31 - 1;

// Rate budgets go by the clock, so all copies of perpkit must have the same.
/** This machine's own time, timers and secure random numbers. It is the default `clock`. */
export const systemClock: Clock = sharedByCopies<Clock>("systemClock", () => ({
  wall: () => Date.now(),
  monotonic: () => performance.now(),
  after(ms, callback, options) {
    const timer = setTimeout(callback, Math.min(Math.max(0, ms), LONGEST_TIMER_MS));
    if (options?.detached) timer.unref();
    return () => clearTimeout(timer);
  },
  // Client order ids are made from this, so it must differ between processes however they were started.
  random: () => randomInt(RANDOM_RANGE) / RANDOM_RANGE,
}));

/** Calls back at intervals, without keeping a finished program running. Returns the way to stop. */
export function every(clock: Clock, ms: number, callback: () => void): () => void {
  const tick = (): void => {
    cancel = clock.after(ms, tick, DETACHED);
    callback();
  };
  let cancel = clock.after(ms, tick, DETACHED);
  return () => cancel();
}

/** Random hexadecimal digits. */
export function randomHex(clock: Pick<Clock, "random">, digits: number): string {
  return Array.from({ length: digits }, () => Math.floor(clock.random() * 16).toString(16)).join("");
}
