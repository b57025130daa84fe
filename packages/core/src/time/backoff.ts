import type { Clock } from "./clock.js";

const FIRST_DELAY_MS = 100;

/** The pause after a failed attempt, counted from 1. It doubles, and is jittered so that clients spread out. */
export function backoffMs(clock: Clock, attempt: number, maxMs: number): number {
  const ceiling = Math.min(maxMs, FIRST_DELAY_MS * 2 ** (attempt - 1));
  return Math.round(ceiling * (0.5 + clock.random() / 2));
}
