import type { Timing } from "../time/timing.js";

/** A moment on the timers' clock and on the engine's. Either can make a delay pass, so `advance` does too. */
export interface Moment {
  readonly monotonic: number;
  readonly engine: number;
}

export interface DelayTime {
  readonly timing: Timing;
  now(): Moment;
}

interface Entry {
  since: Moment;
  readonly action: () => void;
}

/** Runs actions in the order added, each a fixed time after its moment, with one timer for them all. */
export class Delay {
  readonly #ms: number;
  readonly #time: DelayTime;
  readonly #isAwaited: () => boolean;
  #entries: Entry[] = [];
  #head = 0;
  #running = false;
  #cancelTimer: (() => void) | undefined;

  /** The timer keeps a program running only while `isAwaited`. */
  constructor(ms: number, time: DelayTime, isAwaited: () => boolean) {
    this.#ms = ms;
    this.#time = time;
    this.#isAwaited = isAwaited;
  }

  /** Nothing overtakes: an action with an earlier moment brings those ahead of it forward. */
  add(since: Moment, action: () => void): void {
    let index = this.#entries.length;
    for (; index > this.#head; index--) {
      const ahead = this.#entries[index - 1] as Entry;
      if (ahead.since.monotonic <= since.monotonic) break;
      ahead.since = since;
    }
    this.#entries.push({ since, action });
    if (index === this.#head) this.#resume();
  }

  /** Runs what is due, which a timer may not have got to yet. */
  catchUp(): void {
    const next = this.#entries[this.#head];
    if (next && this.#leftMs(next) <= 0) this.#resume();
  }

  #resume(): void {
    if (this.#running) return;
    this.#running = true;
    try {
      for (let next = this.#entries[this.#head]; next && this.#leftMs(next) <= 0; ) {
        this.#head++;
        next.action();
        next = this.#entries[this.#head];
      }
    } finally {
      this.#running = false;
      this.#setTimer();
    }
  }

  #setTimer(): void {
    if (this.#head * 2 >= this.#entries.length)
      [this.#entries, this.#head] = [this.#entries.slice(this.#head), 0];
    const next = this.#entries[this.#head];
    this.#cancelTimer?.();
    this.#cancelTimer =
      next &&
      this.#time.timing.after(this.#leftMs(next), () => this.#resume(), { detached: !this.#isAwaited() });
  }

  #leftMs({ since }: Entry): number {
    const now = this.#time.now();
    return this.#ms - Math.max(now.monotonic - since.monotonic, now.engine - since.engine);
  }
}
