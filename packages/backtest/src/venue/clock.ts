import type { TimerOptions } from "@perpkit/core";
import type { DrivenClock } from "@perpkit/core/adapter";
import { Agenda, seeded } from "@perpkit/simulator/replay";

type End = NonNullable<DrivenClock["end"]>;

/** The time of history. It counts what waits for it, and leaves the moving to a driver. */
export class HistoryClock implements DrivenClock {
  /** Epoch milliseconds. */
  time = 0;
  end: End | undefined;
  /** How many of the waits are for a stream. */
  readers = 0;
  readonly agenda: Agenda = new Agenda();
  readonly random: () => number = seeded(1);
  /** Told whenever a wait begins or ends. */
  onWait: (change: 1 | -1) => void = () => {};
  readonly #endListeners = new Set<(end: End) => void>();

  /** How many waits the program has. */
  get waits(): number {
    return this.readers + this.agenda.attached;
  }

  wall(): number {
    return this.time;
  }

  monotonic(): number {
    return this.time;
  }

  after(ms: number, callback: () => void, options?: TimerOptions): () => void {
    const entry = this.agenda.add(
      this.time + Math.ceil(Math.max(0, ms)),
      callback,
      options?.detached === true,
    );
    if (!entry.detached) this.onWait(1);
    return () => {
      if (entry.index < 0) return;
      this.agenda.remove(entry);
      if (!entry.detached) this.onWait(-1);
    };
  }

  noteWait(change: 1 | -1): void {
    this.readers += change;
    this.onWait(change);
  }

  /** Calls back when history ends, or now if it has. Returns the way to stop. */
  onEnd(listener: (end: End) => void): () => void {
    if (this.end) listener(this.end);
    else this.#endListeners.add(listener);
    return () => this.#endListeners.delete(listener);
  }

  finish(end: End): void {
    this.end ??= end;
    for (const listener of [...this.#endListeners]) listener(this.end);
    this.#endListeners.clear();
  }
}
