import { backoffMs } from "../time/backoff.js";
import type { Clock } from "../time/clock.js";
import { pauseMs, stepMs } from "./lifeline.js";
import type { SocketParts } from "./socket-parts.js";

/** A socket that has never opened probably has a wrong address. One that has is tried for ever. */
const MAX_FIRST_ATTEMPTS = 5;
const MAX_FIRST_BACKOFF_MS = 2000;
const MAX_BACKOFF_MS = 15_000;
/** A socket that drops sooner than this is still failing, and keeps backing off, as venues count connections. */
const STABLE_MS = 3000;

/** The attempts to open one socket: how long each may take, when the next is due, and when to give up. */
export class Attempts {
  failures = 0;
  hasAnswered = false;
  private readonly config: SocketParts["config"];
  private readonly clock: Clock;
  /** Set on a lifeline: how long the venue lets it be down. */
  private readonly windowMs: number | undefined;
  private graceUntil = 0;
  /** How many of the failures came before the address was even tried. */
  private untried = 0;
  private readyAt = 0;
  /** Until when, on the monotonic clock, a lifeline that is down may still be back in time. */
  private hurryUntil = Number.NEGATIVE_INFINITY;

  constructor({ config, lifetime }: SocketParts, windowMs: number | undefined) {
    this.config = config;
    this.clock = lifetime.clock;
    this.windowMs = windowMs;
  }

  begin(graceMs: number): void {
    this.graceUntil = this.clock.monotonic() + graceMs;
    this.failures = this.untried = 0;
  }

  /** Says that the loss about to be counted is no sign of a wrong address. */
  excuse(): void {
    this.untried = this.failures + 1;
  }

  noteReady(): void {
    this.hasAnswered = true;
    this.readyAt = this.clock.monotonic();
  }

  /** Counts a loss, and returns the pause before the next attempt, or `undefined` if there is to be none. */
  noteLoss(wasReady: boolean): number | undefined {
    const { windowMs, hasAnswered } = this;
    const now = this.clock.monotonic();
    this.failures = wasReady && now - this.readyAt >= STABLE_MS ? 1 : this.failures + 1;
    if (wasReady && windowMs !== undefined) this.hurryUntil = now + windowMs;
    this.untried = Math.min(this.untried, this.failures);
    if (!hasAnswered && this.failures - this.untried >= MAX_FIRST_ATTEMPTS && now >= this.graceUntil)
      return undefined;
    const maxPauseMs = Math.min(
      hasAnswered ? MAX_BACKOFF_MS : MAX_FIRST_BACKOFF_MS,
      this.config.streams.silenceMs / 2,
      windowMs === undefined ? MAX_BACKOFF_MS : pauseMs(windowMs, this.isHurried()),
    );
    return backoffMs(this.clock, this.failures, maxPauseMs);
  }

  /** How long opening and logging in may take. */
  limitMs(): number {
    const { windowMs } = this;
    return Math.min(this.config.timeoutMs, windowMs && this.isHurried() ? stepMs(windowMs) : Infinity);
  }

  private isHurried(): boolean {
    return this.clock.monotonic() < this.hurryUntil;
  }
}
