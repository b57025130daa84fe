// Saying "now" to a venue, on a machine that may just have woken.

import { isLeft } from "fp-ts/lib/Either.js";
import type { AsyncResult } from "../result.js";
import type { Clock } from "./clock.js";
import type { Waiting } from "./lifetime.js";
import type { VenueClock } from "./venue-clock.js";

/** An Exchange's sources of time. */
export interface Timekeeper {
  readonly clock: Clock;
  readonly venueClock: VenueClock;
  now(): number;
}

/** Ranges that end at the present run at least a minute past it, so a smaller error does no harm. */
const HARMLESS_MS = 30_000;

function anchorOf(time: Timekeeper): number {
  return time.now() - time.clock.monotonic();
}

/** Runs a read whose range depends on the present, and again if the clock proves wrong on the way. */
export async function readAtPresent<A>(
  time: Timekeeper,
  waiting: Waiting,
  read: (now: number) => AsyncResult<A>,
): AsyncResult<A> {
  const before = await time.venueClock.current(waiting);
  if (isLeft(before)) return before;
  const anchor = anchorOf(time);
  const first = await read(time.now());
  const after = await time.venueClock.current(waiting);
  if (isLeft(after)) return after;
  return Math.abs(anchorOf(time) - anchor) > HARMLESS_MS ? read(time.now()) : first;
}

/**
 * Marks this moment without waiting, and gives a way to ask for its time. After a sleep the answer is too early
 * until the venue's time has been read, and is never too late, so a stream that starts from it misses nothing.
 */
export function markPresent(time: Timekeeper): () => number {
  time.venueClock.notice();
  const sleptMs = time.venueClock.unmeasuredMs();
  const anchor = anchorOf(time);
  const marked = time.now();
  let settled = sleptMs === 0 ? marked : undefined;
  return () => {
    if (settled === undefined && time.venueClock.isTrusted())
      settled = marked + Math.floor(Math.max(0, Math.min(anchorOf(time) - anchor, sleptMs)));
    return settled ?? marked;
  };
}
