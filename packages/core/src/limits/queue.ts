import { isLeft } from "fp-ts/lib/Either.js";
import { type AsyncResult, fail, ok, type Result } from "../result.js";
import { Alarm } from "../time/alarm.js";
import type { Clock } from "../time/clock.js";
import type { Lifetime } from "../time/lifetime.js";
import type { Budget, Claim, Grant } from "./budget.js";
import { LANES, type Lane } from "./lanes.js";

/** A request's wish to be let through. */
export interface Ticket {
  readonly lane: Lane;
  readonly claims: readonly Claim[];
  readonly maxWaitMs: number;
  readonly signal: AbortSignal | undefined;
  readonly detached?: boolean | undefined;
  readonly guard?: (() => Result<void>) | undefined;
}

interface Waiter {
  readonly claims: readonly Claim[];
  readonly deadline: number;
  readonly guard: Ticket["guard"];
  /** Answers the waiter, unless it has left already. */
  settle(result: Result<Grant>): boolean;
}

/** Lets requests through as the budget allows: by lane, and in order of arrival within a lane. */
export class BudgetQueue {
  private readonly budget: Budget;
  private readonly lifetime: Lifetime;
  private readonly clock: Clock;
  private readonly maxLength: number;
  private readonly holdMs: number;
  private readonly lanes = LANES.map(() => new Set<Waiter>());
  /** Buckets known to be full, so that nobody overtakes a waiter and a shared store is not asked in vain. */
  private readonly fullUntil = new Map<string, number>();
  private readonly alarm: Alarm;
  /** How many waiters keep the program running. */
  private holders = 0;
  private serving = false;
  private changed = false;

  constructor(budget: Budget, lifetime: Lifetime, maxLength: number, holdMs: number) {
    this.budget = budget;
    this.lifetime = lifetime;
    this.clock = lifetime.clock;
    this.maxLength = maxLength;
    this.holdMs = holdMs;
    this.alarm = new Alarm(this.clock);
    this.alarm.setDetached(true);
  }

  /** Waits for a grant. A failure means that the request must not be sent. */
  async enter({ lane, claims, maxWaitMs, signal, detached, guard }: Ticket): AsyncResult<Grant> {
    const allowed = guard?.();
    if (allowed && isLeft(allowed)) return allowed;
    const waiters = this.lanes[LANES.indexOf(lane)] as Set<Waiter>;
    if (waiters.size >= this.maxLength) {
      return fail(
        "rate_limited",
        `Not sent: ${waiters.size} requests are queued. Slow down or raise rateLimit.maxQueue.`,
      );
    }
    return new Promise((resolve) => {
      const settle = (result: Result<Grant>): boolean => {
        if (!waiters.delete(waiter)) return false;
        stopListening();
        if (this.isEmpty()) this.alarm.clear();
        if (!detached) this.alarm.setDetached(--this.holders === 0);
        resolve(result);
        return true;
      };
      const waiter = { claims, deadline: this.clock.monotonic() + maxWaitMs, guard, settle };
      const stopListening = this.lifetime.onEnd(signal, () =>
        settle(this.lifetime.check(signal) as Result<never>),
      );
      waiters.add(waiter);
      if (!detached) this.alarm.setDetached(++this.holders === 0);
      void this.serve();
    });
  }

  recheckGuards(): void {
    for (const waiter of this.lanes.flatMap((waiters) => [...waiters])) {
      const allowed = waiter.guard?.();
      if (allowed && isLeft(allowed)) waiter.settle(allowed);
    }
  }

  private isEmpty(): boolean {
    return this.lanes.every((waiters) => waiters.size === 0);
  }

  private async serve(): Promise<void> {
    this.changed = true;
    if (this.serving) return;
    this.serving = true;
    let wakeAt = 0;
    while (this.changed) {
      this.changed = false;
      wakeAt = await this.serveOnce();
    }
    this.serving = false;
    if (!this.isEmpty()) this.alarm.set(Math.ceil(wakeAt - this.clock.monotonic()) + 1, () => this.serve());
  }

  /** Goes down the queue and returns when to look again. It starts over if someone arrives meanwhile. */
  private async serveOnce(): Promise<number> {
    const now = this.clock.monotonic();
    let wakeAt = Number.POSITIVE_INFINITY;
    for (const waiters of this.lanes) {
      for (const waiter of waiters) {
        if (this.freeAt(waiter) <= now) {
          await this.offer(waiter);
          if (this.changed) return now;
        }
        if (!waiters.has(waiter)) continue;
        const freeAt = this.freeAt(waiter);
        if (freeAt > waiter.deadline) waiter.settle(tooLong(freeAt - now));
        else wakeAt = Math.min(wakeAt, freeAt);
      }
    }
    return wakeAt;
  }

  private async offer(waiter: Waiter): Promise<void> {
    const taken = await this.budget.take(waiter.claims, this.holdMs);
    if (!taken.granted) this.fullUntil.set(taken.key, this.clock.monotonic() + taken.waitMs);
    else if (!waiter.settle(ok(taken))) taken.release();
  }

  private freeAt({ claims }: Waiter): number {
    return claims.reduce((latest, { key }) => Math.max(latest, this.fullUntil.get(key) ?? 0), 0);
  }
}

function tooLong(waitMs: number): Result<never> {
  const retryAfterMs = Math.ceil(waitMs);
  const message = `Not sent: the rate budget has no room for another ${retryAfterMs} ms, which is past its deadline.`;
  return fail("rate_limited", `${message} Slow down or raise rateLimit.maxWaitMs.`, { retryAfterMs });
}
