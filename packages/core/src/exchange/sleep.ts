import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import { type AsyncResult, done } from "../result.js";
import { LONGEST_TIMER_MS, systemClock } from "../time/clock.js";
import { describe } from "../util/describe.js";
import * as input from "./input.js";
import type { Operations, Runtime } from "./runtime.js";

/** Nothing announces that the venue's time has jumped, as it does over a suspension, so a wait looks this often. */
const LOOK_MS = 1000;
/** A test that moves an engine's clock by hand expects a prompter answer. */
const IN_PROCESS_LOOK_MS = 50;
/** In virtual time it is timers that cost, and not hours. */
const MAX_VIRTUAL_LOOKS = 100;

/** The venue's time. If the machine has slept, this has it read again, and is behind until then. */
function venueTime({ adapter, venueClock, now }: Runtime): number {
  if (adapter.now) return now();
  venueClock.notice();
  return venueClock.isTrusted() ? now() : venueClock.timestamp();
}

/**
 * The same, but it takes this machine's word for the length of a sleep until the venue has been asked. A step in
 * the system's time would mislead it, so no wait ends by it.
 */
export function likelyVenueTime(runtime: Runtime): number {
  const time = venueTime(runtime);
  return runtime.adapter.now ? time : time + Math.floor(runtime.venueClock.unmeasuredMs());
}

/** `hasOwnClock` says that the runtime's clock is the venue's, so that the two times cannot part. */
export function sleepOperations(runtime: Runtime, hasOwnClock: boolean): Pick<Operations, "sleep"> {
  const { adapter, lifetime, clock, venueClock } = runtime;

  async function onOwnClock(ms: number, call: Call): AsyncResult<void> {
    const end = clock.monotonic() + ms;
    do {
      const slept = await lifetime.sleep(Math.min(end - clock.monotonic(), LONGEST_TIMER_MS), call);
      if (isLeft(slept)) return slept;
    } while (clock.monotonic() < end);
    return done;
  }

  function lookMs(ms: number): number {
    if (clock === systemClock) return adapter.now ? IN_PROCESS_LOOK_MS : LOOK_MS;
    return Math.min(Math.max(LOOK_MS, Math.ceil(ms / MAX_VIRTUAL_LOOKS)), LONGEST_TIMER_MS);
  }

  async function inVenueTime(ms: number, call: Call): AsyncResult<void> {
    const end = venueTime(runtime) + ms;
    // A time that is behind will leap forwards when it is read again, and that leap is no part of this wait.
    const notBefore = adapter.now || venueClock.isTrusted() ? 0 : clock.monotonic() + ms;
    let leftMs = ms;
    do {
      const slept = await lifetime.sleep(Math.min(leftMs, lookMs(ms)), call);
      if (isLeft(slept)) return slept;
      leftMs = Math.max(end - venueTime(runtime), notBefore && notBefore - clock.monotonic());
    } while (leftMs > 0);
    return done;
  }

  return {
    async sleep(ms, options) {
      const call = input.callOf(options);
      if (isLeft(call)) return call;
      if (!Number.isFinite(ms) || ms < 0)
        return input.invalid(`sleep takes milliseconds from 0, not ${describe(ms)}.`);
      // Times are whole milliseconds, and must be seen to have moved by all that was asked.
      return (hasOwnClock ? onOwnClock : inVenueTime)(Math.ceil(ms), call.right);
    },
  };
}
