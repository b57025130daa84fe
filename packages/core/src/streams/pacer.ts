import { type Clock, DETACHED } from "../time/clock.js";
import type { FrameLimit } from "./socket-protocol.js";

/** Frames that leave a window apart can arrive closer together. */
const SLACK_MS = 250;

/** Keeps the frames of one connection within the venue's limits, and in order. */
export class Pacer {
  private readonly limits: readonly FrameLimit[];
  private readonly clock: Clock;
  private readonly remembered: number;
  /** When the latest frames left, earliest first. */
  private readonly sentAt: number[] = [];
  private readonly waiting = new Set<() => void>();
  private cancelTimer: (() => void) | undefined;

  constructor(limits: readonly FrameLimit[], clock: Clock) {
    this.limits = limits;
    this.clock = clock;
    this.remembered = Math.max(0, ...limits.map(({ limit }) => limit));
  }

  /** Has `send` called, at once if there is room for a frame. */
  add(send: () => void): void {
    if (this.limits.length === 0) send();
    else {
      this.waiting.add(send);
      if (!this.cancelTimer) this.drain();
    }
  }

  withdraw(send: () => void): void {
    this.waiting.delete(send);
  }

  /** Forgets all, for a new connection. */
  reset(): void {
    this.cancelTimer?.();
    this.cancelTimer = undefined;
    this.waiting.clear();
    this.sentAt.length = 0;
  }

  /** Whether the next frame must wait for over `ms`, for limits under which a new connection could send `frames`. */
  isUsedUp(ms: number, frames: number): boolean {
    const spent = this.limits.filter((limit) => this.waitMs(limit) > ms);
    return spent.length > 0 && spent.every(({ limit }) => frames <= limit);
  }

  private waitMs({ limit, windowMs }: FrameLimit): number {
    return (
      (this.sentAt.at(-limit) ?? Number.NEGATIVE_INFINITY) + windowMs + SLACK_MS - this.clock.monotonic()
    );
  }

  private drain(): void {
    for (const send of this.waiting) {
      const waitMs = Math.max(...this.limits.map((limit) => this.waitMs(limit)));
      if (waitMs > 0) {
        const resume = (): void => {
          this.cancelTimer = undefined;
          this.drain();
        };
        this.cancelTimer ??= this.clock.after(Math.ceil(waitMs), resume, DETACHED);
        return;
      }
      this.waiting.delete(send);
      if (this.sentAt.push(this.clock.monotonic()) > this.remembered) this.sentAt.shift();
      send();
    }
  }
}
