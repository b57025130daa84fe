import { sharedByCopies } from "../copies.js";
import { type Clock, systemClock } from "../time/clock.js";
import { SweptMap } from "../util/swept-map.js";
import type { Budget, BudgetStore, Claim, Denial, Grant, Reported } from "./budget.js";

interface Window {
  inFlight: number;
  /** When each released unit comes free, earliest first. */
  readonly expiries: number[];
  pausedUntil: number;
}

/** A budget in this process's memory. */
export class LocalBudget implements Budget {
  private readonly windows = new SweptMap<Window>(
    ({ inFlight, expiries, pausedUntil }) =>
      inFlight === 0 && Math.max(pausedUntil, expiries.at(-1) ?? 0) <= this.clock.monotonic(),
  );
  private readonly clock: Clock;

  /** Starts with nothing spent. Windows are measured on `clock`, by default the system's. */
  constructor(clock: Clock = systemClock) {
    this.clock = clock;
  }

  take(claims: readonly Claim[]): Grant | Denial {
    const now = this.clock.monotonic();
    for (const claim of claims) {
      const waitMs = this.waitFor(claim, now);
      if (waitMs > 0) return { granted: false, key: claim.key, waitMs };
    }
    for (const { key, cost } of claims) this.window(key).inFlight += cost;
    return { granted: true, release: (reported, counts) => this.release(claims, reported, counts) };
  }

  pause(key: string, ms: number): void {
    const window = this.window(key);
    window.pausedUntil = Math.max(window.pausedUntil, this.clock.monotonic() + ms);
  }

  close(): void {}

  private waitFor({ key, limit, windowMs, cost }: Claim, now: number): number {
    const { inFlight, expiries, pausedUntil } = this.current(key, now);
    if (pausedUntil > now) return pausedUntil - now;
    const excess = inFlight + expiries.length + cost - limit;
    return excess <= 0 ? 0 : (expiries[excess - 1] ?? now + windowMs) - now;
  }

  private release(claims: readonly Claim[], reported?: Reported, counts?: readonly Reported[]): void {
    const now = this.clock.monotonic();
    for (const { key, limit, windowMs, cost } of claims) {
      const window = this.current(key, now);
      const known = window.inFlight + window.expiries.length;
      const counted = counts?.find((count) => count.key === key)?.used;
      const used = counted ?? (reported?.key === key ? Math.min(reported.used, limit) : 0);
      const foreign = Math.max(0, used - known);
      window.inFlight -= cost;
      for (let unit = 0; unit < cost + foreign; unit++) window.expiries.push(now + windowMs);
    }
  }

  private current(key: string, now: number): Window {
    const window = this.window(key);
    while ((window.expiries[0] ?? Number.POSITIVE_INFINITY) <= now) window.expiries.shift();
    return window;
  }

  private window(key: string): Window {
    const known = this.windows.get(key);
    if (known) return known;
    const window = { inFlight: 0, expiries: [], pausedUntil: 0 };
    this.windows.set(key, window);
    return window;
  }
}

const sharedByClock = sharedByCopies(
  "budgets",
  () => new WeakMap<Clock, { readonly budget: LocalBudget; users: number }>(),
);

/** The default store: one budget for all the Exchanges that are open in this process on the same clock. */
export function processStore(clock: Clock): BudgetStore {
  return {
    open() {
      const shared = sharedByClock.get(clock) ?? { budget: new LocalBudget(clock), users: 0 };
      sharedByClock.set(clock, shared);
      shared.users++;
      return {
        take: (claims) => shared.budget.take(claims),
        pause: (key, ms) => shared.budget.pause(key, ms),
        close() {
          if (--shared.users === 0) sharedByClock.delete(clock);
        },
      };
    },
  };
}
