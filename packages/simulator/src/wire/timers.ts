import type { Timing } from "../time/timing.js";

/** Timers that can all be stopped at once. */
export class Timers {
  readonly #timing: Timing;
  readonly #running = new Set<() => void>();

  constructor(timing: Timing) {
    this.#timing = timing;
  }

  after(ms: number, action: () => void): void {
    const cancel = this.#timing.after(ms, () => {
      this.#running.delete(cancel);
      action();
    });
    this.#running.add(cancel);
  }

  every(ms: number, action: () => void): void {
    this.after(ms, () => {
      this.every(ms, action);
      action();
    });
  }

  stop(): void {
    for (const cancel of this.#running) cancel();
    this.#running.clear();
  }
}
