import { isLeft } from "fp-ts/lib/Either.js";
import { type AsyncResult, fail, ok, type Result } from "../result.js";
import { Alarm } from "../time/alarm.js";
import type { Clock } from "../time/clock.js";
import type { Lifetime } from "../time/lifetime.js";
import { countingSleep } from "../time/sleep-watch.js";
import { isThenable } from "../util/shield.js";
import { SweptMap } from "../util/swept-map.js";
import type { Budget, Claim, Denial, Grant } from "./budget.js";
import { giveBack } from "./give-back.js";
import { LANES, type Lane } from "./lanes.js";

/** A request's wish to be let through. */
export interface Ticket {
  readonly lane: Lane;
  readonly claims: readonly Claim[];
  /** Set if costs differ widely, so that its being denied says nothing of the room for more urgent lanes. */
  readonly isWeighted?: boolean | undefined;
  readonly maxWaitMs: number;
  readonly signal: AbortSignal | undefined;
  readonly detached?: boolean | undefined;
  readonly guard?: (() => Result<void>) | undefined;
}

interface Waiter {
  readonly claims: readonly Claim[];
  /** Its lane's place in `LANES`, and that of the first lane which must wait when it is denied. */
  readonly rank: number;
  readonly blocksFrom: number;
  readonly deadline: number;
  readonly guard: Ticket["guard"];
  /** Answers the waiter, unless it has left already. */
  settle(result: Result<Grant>): boolean;
}

/** A store is given this long to answer, however little a request is willing to wait for room. */
const LEAST_STORE_WAIT_MS = 1000;
/** Bounds how long one question keeps a store from its other clients. */
const MAX_BATCH = 256;

/** Lets requests through as the budget allows: by lane, and in order of arrival within a lane. */
export class BudgetQueue {
  private readonly budget: Budget;
  private readonly lifetime: Lifetime;
  private readonly clock: Clock;
  private readonly maxLength: number;
  private readonly holdMs: number;
  private readonly lanes = LANES.map(() => new Set<Waiter>());
  /** Buckets known to be full, by lane, so that nobody overtakes a waiter and a shared store is not asked in vain. */
  private readonly fullUntil = new SweptMap<number[]>((times) => Math.max(...times) < this.clock.monotonic());
  private readonly alarm: Alarm;
  /** How many waiters keep the program running. */
  private holders = 0;
  /** Whether the budget is known to answer by promise. */
  private isRemote: boolean;
  private serving = false;
  private changed = false;

  constructor(budget: Budget, lifetime: Lifetime, maxLength: number, holdMs: number) {
    this.budget = budget;
    this.lifetime = lifetime;
    this.clock = countingSleep(lifetime.clock);
    this.maxLength = maxLength;
    this.holdMs = holdMs;
    this.isRemote = budget.takeMany !== undefined;
    this.alarm = new Alarm(this.clock);
    this.alarm.setDetached(true);
    lifetime.sleeps.onWake(() => this.onWake());
  }

  /** Waits for a grant. A failure means that the request must not be sent. */
  async enter({ lane, claims, isWeighted, maxWaitMs, signal, detached, guard }: Ticket): AsyncResult<Grant> {
    const allowed = guard?.();
    if (allowed && isLeft(allowed)) return allowed;
    const rank = LANES.indexOf(lane);
    const waiters = this.lanes[rank] as Set<Waiter>;
    if (waiters.size >= this.maxLength) {
      return fail(
        "rate_limited",
        `Not sent: ${waiters.size} requests are queued. Slow down or raise rateLimit.maxQueue.`,
      );
    }
    return new Promise((resolve) => {
      let cancelDeadline: (() => void) | undefined;
      const settle = (result: Result<Grant>): boolean => {
        if (!waiters.delete(waiter)) return false;
        stopListening();
        cancelDeadline?.();
        if (this.isEmpty()) this.alarm.clear();
        if (!detached) this.alarm.setDetached(--this.holders === 0);
        resolve(result);
        return true;
      };
      const deadline = this.clock.monotonic() + maxWaitMs;
      const waiter = { claims, rank, blocksFrom: isWeighted ? rank : 0, deadline, guard, settle };
      const stopListening = this.lifetime.onEnd(signal, () =>
        settle(this.lifetime.check(signal) as Result<never>),
      );
      waiters.add(waiter);
      if (!detached) this.alarm.setDetached(++this.holders === 0);
      void this.serve();
      // The queue stands still while a store is being asked, so it cannot keep the deadline itself.
      if (!this.isRemote || !waiters.has(waiter)) return;
      const waitMs = Math.max(maxWaitMs, LEAST_STORE_WAIT_MS);
      cancelDeadline = this.clock.after(waitMs, () => settle(overdue()), { detached });
    });
  }

  recheckGuards(): void {
    for (const waiter of this.lanes.flatMap((waiters) => [...waiters])) {
      const allowed = waiter.guard?.();
      if (allowed && isLeft(allowed)) waiter.settle(allowed);
    }
  }

  /** An order from before a long sleep is stale. A cancel, a close or a read is still wanted. */
  private onWake(): void {
    const now = this.clock.monotonic();
    for (const waiter of this.lanes[LANES.indexOf("write")] ?? [])
      if (waiter.deadline < now) waiter.settle(overdue());
    void this.serve();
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
      wakeAt = await (this.budget.takeMany ? this.serveTogether() : this.serveOnce());
    }
    this.serving = false;
    if (!this.isEmpty()) this.alarm.set(Math.ceil(wakeAt - this.clock.monotonic()) + 1, () => this.serve());
  }

  /** Goes down the queue and returns when to look again. It starts over if someone arrives meanwhile. */
  private async serveOnce(): Promise<number> {
    this.lifetime.sleeps.notice();
    const now = this.clock.monotonic();
    let wakeAt = Number.POSITIVE_INFINITY;
    for (const waiters of this.lanes) {
      for (const waiter of waiters) {
        if (this.freeAt(waiter) <= now) {
          await this.offer(waiter);
          if (this.changed) return now;
        }
        if (waiters.has(waiter)) wakeAt = Math.min(wakeAt, this.keepWaiting(waiter, now));
      }
    }
    return wakeAt;
  }

  /**
   * Offers in one batch all who may have room, and returns when to look again. Only one batch is out at a time,
   * because a second could overtake a request that the first is about to be denied.
   */
  private async serveTogether(): Promise<number> {
    await endOfTurn();
    this.lifetime.sleeps.notice();
    const now = this.clock.monotonic();
    let wakeAt = Number.POSITIVE_INFINITY;
    const batch: Waiter[] = [];
    for (const waiters of this.lanes) {
      for (const waiter of waiters) {
        if (this.freeAt(waiter) > now) wakeAt = Math.min(wakeAt, this.keepWaiting(waiter, now));
        else if (batch.length < MAX_BATCH) batch.push(waiter);
      }
    }
    if (batch.length === 0) return wakeAt;
    const requests = batch.map(({ claims }) => claims);
    const answers = (await this.budget.takeMany?.(requests, this.holdMs)) ?? [];
    for (const [index, answer] of answers.entries()) {
      // The queue is gone over again at once, and would spin on a denial that asks for no wait.
      this.hear(batch[index] as Waiter, answer.granted ? answer : { ...answer, waitMs: answer.waitMs || 1 });
    }
    this.changed = true;
    return now;
  }

  private async offer(waiter: Waiter): Promise<void> {
    const taking = this.budget.take(waiter.claims, this.holdMs);
    this.isRemote ||= isThenable(taking);
    this.hear(waiter, await taking);
  }

  private hear(waiter: Waiter, answer: Grant | Denial): void {
    if (!answer.granted) {
      const times = this.fullUntil.get(answer.key) ?? LANES.map(() => 0);
      this.fullUntil.set(answer.key, times.fill(this.clock.monotonic() + answer.waitMs, waiter.blocksFrom));
    } else if (!waiter.settle(ok(answer))) giveBack(answer);
  }

  /** Returns when the waiter may have room. If that is past its deadline, it is refused, and never will. */
  private keepWaiting(waiter: Waiter, now: number): number {
    const freeAt = this.freeAt(waiter);
    if (freeAt <= waiter.deadline) return freeAt;
    waiter.settle(tooLong(freeAt - now));
    return Number.POSITIVE_INFINITY;
  }

  private freeAt({ claims, rank }: Waiter): number {
    return claims.reduce((latest, { key }) => Math.max(latest, this.fullUntil.get(key)?.[rank] ?? 0), 0);
  }
}

/** Lets the calls that were made together reach the queue, however many promises each passes. No time goes by. */
function endOfTurn(): Promise<void> {
  return new Promise((resolve) => queueMicrotask(() => process.nextTick(resolve)));
}

function overdue(): Result<never> {
  return fail(
    "rate_limited",
    "Not sent: its deadline, rateLimit.maxWaitMs, passed while it waited for its turn.",
  );
}

function tooLong(waitMs: number): Result<never> {
  const retryAfterMs = Math.ceil(waitMs);
  const message = `Not sent: the rate budget has no room for another ${retryAfterMs} ms, which is past its deadline.`;
  return fail("rate_limited", `${message} Slow down or raise rateLimit.maxWaitMs.`, { retryAfterMs });
}
