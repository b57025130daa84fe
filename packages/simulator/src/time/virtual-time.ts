import { setImmediate as turn, setTimeout as wait } from "node:timers/promises";
import { type Clock, ExchangeError } from "@perpkit/core";
import { Schedule } from "./schedule.js";

/** Where virtual time starts, and its seed. */
export interface VirtualTimeOptions {
  /** Fixes the clocks' random numbers, and so jitter and generated ids. Defaults to 1. */
  readonly seed?: number | undefined;
  /** The first moment, in epoch milliseconds. Defaults to the start of 2025, UTC. */
  readonly start?: number | undefined;
}

/** Bounds one `VirtualTime.run`. */
export interface RunOptions {
  /** Fails the run if it needs more virtual time than this, not counting `suspend`. */
  readonly limitMs?: number | undefined;
}

/** Time that passes only when everything waits for it, so that hours take moments and a seed repeats a run. */
export interface VirtualTime {
  /** The clock of the client's machine, for a config's `clock`. */
  readonly clock: Clock;
  /** The clock of the venue, whose timers go on while the client's machine sleeps. */
  readonly venueClock: Clock;
  /**
   * Fires timers in order, each once the event loop has nothing else to do, until the work settles. Rejects if
   * nothing is left that could settle it. Time does not wait for real files, networks or timers.
   */
  run<A>(work: PromiseLike<A> | (() => PromiseLike<A>), options?: RunOptions): Promise<A>;
  /** A wait on the client's clock. It ends only under `run`. */
  sleep(ms: number): Promise<void>;
  /** Puts the client's machine to sleep: its wall clock and the venue move on, and its timers stand still. */
  suspend(ms: number): void;
}

const USUAL_START = Date.UTC(2025, 0, 1);

/** Heartbeats and polls go on for ever, so this long with nothing else counts as a deadlock. */
const MOST_IDLE_MS = 3_600_000;

/** With no timer at all, real work such as the loading of a module gets this long to set one. */
const GRACE_MS = 5000;

function requireWhole(value: number, name: string, least: number): void {
  if (Number.isSafeInteger(value) && value >= least) return;
  const range = least === 0 ? " of milliseconds from 0" : "";
  throw new ExchangeError("invalid_request", `${name} must be a whole number${range}, not ${String(value)}.`);
}

function deadlock(detail: string): Error {
  return new Error(
    `Deadlock in virtual time: the work has not settled, and ${detail}. ` +
      "It waits for an event that nothing will cause, or for something outside virtual time.",
  );
}

/** Creates a client's clock and a venue's, which move together and only under `run`. */
export function createVirtualTime({ seed = 1, start = USUAL_START }: VirtualTimeOptions = {}): VirtualTime {
  requireWhole(seed, "seed", -Infinity);
  requireWhole(start, "start", 0);
  const schedule = new Schedule(seed, start);
  /** Counts the timers fired, so that runs which overlap fire only one for each turn of the event loop. */
  let fired = 0;

  async function awaitTimer(isSettled: () => boolean): Promise<void> {
    const giveUpAt = performance.now() + GRACE_MS;
    while (!isSettled() && schedule.nextInMs === Infinity) {
      if (performance.now() > giveUpAt) throw deadlock("no timer is set");
      await wait(1);
    }
  }

  async function drive(isSettled: () => boolean, limitMs: number): Promise<void> {
    const endsAt = schedule.awakeMs + limitMs;
    schedule.idleMs = 0;
    for (;;) {
      const firedBefore = fired;
      await turn();
      if (isSettled()) return;
      if (fired !== firedBefore) continue;
      if (schedule.nextInMs === Infinity) await awaitTimer(isSettled);
      else if (schedule.idleMs > MOST_IDLE_MS) throw deadlock("for an hour only background timers have run");
      else if (schedule.awakeMs + schedule.nextInMs > endsAt) {
        throw new Error(`The work did not settle within limitMs, ${limitMs} ms of virtual time.`);
      } else {
        fired++;
        schedule.fireNext();
      }
    }
  }

  return {
    clock: schedule.clientClock,
    venueClock: schedule.venueClock,
    async run(work, { limitMs } = {}) {
      if (limitMs !== undefined) requireWhole(limitMs, "limitMs", 0);
      const outcome = Promise.resolve(typeof work === "function" ? work() : work);
      let settled = false;
      const settle = (): void => {
        settled = true;
      };
      outcome.then(settle, settle);
      await drive(() => settled, limitMs ?? Infinity);
      return outcome;
    },
    sleep: (ms) => new Promise((resolve) => schedule.clientClock.after(ms, resolve)),
    suspend(ms) {
      requireWhole(ms, "The length of a suspension", 0);
      schedule.suspendClient(ms);
    },
  };
}
