import type { Claim, Clock } from "@perpkit/core/adapter";

/** The units that one grant has in one bucket. */
export interface Hold {
  /** The grant's, and the same whenever Redis is told of it, so that nothing is counted twice. */
  readonly id: string;
  readonly claim: Claim;
  /** On the monotonic clock. */
  freeAt: number;
  /** The venue's own count for the bucket, if it was more than was known. */
  used?: number | undefined;
}

const SWEEP_EVERY_MS = 1000;

/** The holds and pauses of one client that still count, for a Redis that has missed or forgotten them. */
export class Journal {
  private readonly held = new Set<Hold>();
  /** Holds that Redis may have, although nothing was sent under them. */
  private readonly unused = new Set<Hold>();
  private readonly pausedUntil = new Map<string, number>();
  private readonly clock: Clock;
  private sweptAt = 0;

  constructor(clock: Clock) {
    this.clock = clock;
  }

  /** Adds holds, or keeps them after a change. */
  keep(holds: readonly Hold[]): void {
    if (this.clock.monotonic() - this.sweptAt > SWEEP_EVERY_MS) this.sweep();
    for (const hold of holds) this.held.add(hold);
  }

  /** Withdraws holds. Returns them as Redis is to be told: free already. */
  disown(holds: readonly Hold[]): Hold[] {
    for (const hold of holds) {
      this.held.delete(hold);
      this.unused.add(hold);
    }
    return holds.map(freed);
  }

  pause(key: string, ms: number): void {
    this.pausedUntil.set(key, Math.max(this.pausedUntil.get(key) ?? 0, this.clock.monotonic() + ms));
  }

  holds(): Hold[] {
    this.sweep();
    return [...this.held, ...[...this.unused].map(freed)];
  }

  /** Each paused bucket, with the milliseconds that are left. */
  pauses(): [key: string, ms: number][] {
    this.sweep();
    return [...this.pausedUntil].map(([key, until]) => [key, until - this.sweptAt]);
  }

  private sweep(): void {
    const now = this.clock.monotonic();
    this.sweptAt = now;
    for (const holds of [this.held, this.unused])
      for (const hold of holds) if (hold.freeAt <= now) holds.delete(hold);
    for (const [key, until] of this.pausedUntil) if (until <= now) this.pausedUntil.delete(key);
  }
}

function freed(hold: Hold): Hold {
  return { ...hold, freeAt: Number.NEGATIVE_INFINITY };
}
