import { inBackground, LONGEST_MS, type Timing } from "../../time/timing.js";

/** Named timers that need no connection, and never keep a program running. */
export class Deadlines {
  readonly #timing: Timing;
  readonly #running = new Map<string, () => void>();

  constructor(timing: Timing) {
    this.#timing = inBackground(timing);
  }

  /** Replaces the timer of that name. */
  set(name: string, ms: number, action: () => void): void {
    this.clear(name);
    const stop = this.#timing.after(Math.min(ms, LONGEST_MS), () => {
      this.#running.delete(name);
      if (ms > LONGEST_MS) this.set(name, ms - LONGEST_MS, action);
      else action();
    });
    this.#running.set(name, stop);
  }

  clear(name: string): void {
    this.#running.get(name)?.();
    this.#running.delete(name);
  }
}
