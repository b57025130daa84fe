import { isLeft } from "fp-ts/lib/Either.js";
import { type AsyncResult, done, fail, type Result } from "../result.js";
import { type Clock, LONGEST_TIMER_MS, systemClock, type TimerOptions } from "./clock.js";
import { SleepWatch } from "./sleep-watch.js";

type Listener = () => void;

const listenersBySignal = new WeakMap<AbortSignal, Set<Listener>>();

function nothing(): void {}

/** Listens for an abort and returns the way to stop. Any number of calls share one listener on the signal. */
function onAbort(signal: AbortSignal | undefined, listener: Listener): Listener {
  if (!signal) return nothing;
  const listeners = listenersBySignal.get(signal) ?? watch(signal);
  listeners.add(listener);
  return () => listeners.delete(listener);
}

function watch(signal: AbortSignal): Set<Listener> {
  const listeners = new Set<Listener>();
  listenersBySignal.set(signal, listeners);
  signal.addEventListener("abort", () => notify(listeners), { once: true });
  return listeners;
}

function notify(listeners: Set<Listener>): void {
  // Cleared first, because a listener may itself close the Exchange.
  const waiting = [...listeners];
  listeners.clear();
  for (const listener of waiting) listener();
}

/** What a wait obeys. A Call is one. */
export interface Waiting extends TimerOptions {
  readonly signal?: AbortSignal | undefined;
}

/** The life of one Exchange, on its clock. Everything that waits also listens here, so that `close` frees it. */
export class Lifetime {
  closed = false;
  readonly clock: Clock;
  readonly sleeps: SleepWatch;
  private readonly listeners = new Set<Listener>();

  constructor(clock: Clock = systemClock) {
    this.clock = clock;
    this.sleeps = new SleepWatch(clock);
  }

  close(): void {
    this.closed = true;
    notify(this.listeners);
  }

  /** Fails as `aborted` once the Exchange is closed or the signal is aborted. */
  check(signal: AbortSignal | undefined): Result<void> {
    if (this.closed) return fail("aborted", "The exchange is closed. Connect again to go on.");
    return signal?.aborted ? fail("aborted", "The call was aborted by its signal.") : done;
  }

  /** Listens for a close or an abort, and returns the way to stop. */
  onEnd(signal: AbortSignal | undefined, listener: Listener): Listener {
    const stopListening = onAbort(signal, listener);
    this.listeners.add(listener);
    return () => {
      stopListening();
      this.listeners.delete(listener);
    };
  }

  /** Waits for work that others share, unless the call ends first. The work itself goes on. */
  async race<A>(work: AsyncResult<A>, signal: AbortSignal | undefined): AsyncResult<A> {
    const alive = this.check(signal);
    if (isLeft(alive)) return alive;
    return new Promise((resolve, reject) => {
      const stopListening = this.onEnd(signal, () => resolve(this.check(signal) as Result<never>));
      work.then(resolve, reject).finally(stopListening);
    });
  }

  /** Waits for detached work as `race` does, and keeps the program running meanwhile, unless it too is detached. */
  async join<A>(work: AsyncResult<A>, { signal, detached }: Waiting): AsyncResult<A> {
    const release = detached ? nothing : this.clock.after(LONGEST_TIMER_MS, nothing);
    return this.race(work, signal).finally(release);
  }

  /** Waits, unless the call ends first. `onStart` is given a function that cuts the wait short. */
  async sleep(ms: number, waiting: Waiting, onStart?: (wake: Listener) => void): AsyncResult<void> {
    const { signal } = waiting;
    const alive = this.check(signal);
    if (isLeft(alive)) return alive;
    await new Promise<void>((resolve) => {
      const wake = (): void => {
        cancel();
        stopListening();
        resolve();
      };
      const cancel = this.clock.after(ms, wake, waiting);
      const stopListening = this.onEnd(signal, wake);
      onStart?.(wake);
    });
    return this.check(signal);
  }
}
