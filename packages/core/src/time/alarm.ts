import type { Clock } from "./clock.js";

/** A timer for one callback at a time, which can begin or cease to keep the program running while it waits. */
export class Alarm {
  private readonly clock: Clock;
  private detached = false;
  private pending: { readonly at: number; readonly callback: () => void; cancel(): void } | undefined;

  constructor(clock: Clock) {
    this.clock = clock;
  }

  /** Replaces whatever was set before. */
  set(ms: number, callback: () => void): void {
    this.clear();
    const ring = (): void => {
      this.pending = undefined;
      callback();
    };
    const cancel = this.clock.after(ms, ring, { detached: this.detached });
    this.pending = { at: this.clock.monotonic() + ms, callback, cancel };
  }

  clear(): void {
    this.pending?.cancel();
    this.pending = undefined;
  }

  setDetached(detached: boolean): void {
    if (detached === this.detached) return;
    this.detached = detached;
    if (this.pending) this.set(Math.max(0, this.pending.at - this.clock.monotonic()), this.pending.callback);
  }
}
