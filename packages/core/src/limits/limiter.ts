import { isLeft, left } from "fp-ts/lib/Either.js";
import type { CommonSettings, RateLimitConfig } from "../config/common.js";
import type { Call } from "../contract/call.js";
import { ExchangeError } from "../errors.js";
import type { Emit } from "../events.js";
import type { Endpoint } from "../http/endpoint.js";
import type { Count, Protocol, Usage } from "../http/protocol.js";
import { type AsyncResult, chain, done, ok, type Result } from "../result.js";
import type { Clock } from "../time/clock.js";
import type { Lifetime } from "../time/lifetime.js";
import { countingSleep } from "../time/sleep-watch.js";
import type { Budget, Grant } from "./budget.js";
import { type Bill, Claims, type Price } from "./claims.js";
import { GuardedBudget } from "./guarded-budget.js";
import { type Lane, laneOf } from "./lanes.js";
import { processStore } from "./local-budget.js";
import { BudgetQueue } from "./queue.js";

/** Leave to send one request. */
export interface Permit {
  /** Called once, when the request has ended, with whatever its reply said about the limits. */
  release(usage: Usage | undefined, counts?: readonly Count[]): void;
  /** Backs off after the venue has refused the request as too frequent. Returns the pause in milliseconds. */
  throttle(askedMs: number | undefined, message: string): number;
}

const DEFAULT_MAX_QUEUE = 1000;
/** An order goes stale sooner than a read, a cancel or a close, which may have to outlast a window of a minute. */
const DEFAULT_MAX_WAIT_MS: Readonly<Record<Lane, number>> = {
  cancel: 90_000,
  close: 90_000,
  write: 30_000,
  read: 90_000,
  poll: 90_000,
};
const DEFAULT_PAUSE_MS = 1000;
const MAX_PAUSE_MS = 10 * 60_000;
const NOTICEABLE_WAIT_MS = 20;
const MAX_REPORTED_LIMIT = 100_000;
const NO_BILL: Bill = { claims: [], throttled: [] };

/** Keeps one Exchange inside its venue's rate limits, and silent during a ban. */
export class Limiter {
  private readonly settings: RateLimitConfig;
  private readonly lifetime: Lifetime;
  private readonly clock: Clock;
  private readonly emit: Emit;
  private readonly claims: Claims;
  /** Both are absent when rate limiting is off. */
  private readonly budget: Budget | undefined;
  private readonly queue: BudgetQueue | undefined;
  private banned:
    | { readonly until: number; readonly reason: string; readonly code: string | undefined }
    | undefined;

  constructor(config: CommonSettings, lifetime: Lifetime, emit: Emit) {
    this.settings = typeof config.rateLimit === "object" ? config.rateLimit : {};
    this.lifetime = lifetime;
    this.emit = emit;
    this.clock = countingSleep(lifetime.clock);
    this.claims = new Claims(config);
    const { store, maxQueue = DEFAULT_MAX_QUEUE } = this.settings;
    if (store) this.budget = new GuardedBudget(store, this.clock, emit, config.timeoutMs);
    else if (config.rateLimit !== false) this.budget = processStore(this.clock).open(emit);
    this.queue = this.budget && new BudgetQueue(this.budget, lifetime, maxQueue, config.timeoutMs);
  }

  /** Waits for the request's turn. A failure means that it must not be sent. */
  async admit(protocol: Protocol, endpoint: Endpoint, price: Price, call: Call): AsyncResult<Permit> {
    const alive = this.lifetime.check(call.signal);
    if (isLeft(alive)) return alive;
    const open = this.checkBan();
    if (isLeft(open)) return open;
    if (!this.queue) return ok(this.permit(protocol, endpoint, NO_BILL, undefined));

    const lane = laneOf(endpoint, call);
    const bill = this.claims.bill(protocol, endpoint, price, lane, call.background === true);
    const isWeighted = price.charges !== undefined;
    const maxWaitMs = this.settings.maxWaitMs ?? DEFAULT_MAX_WAIT_MS[lane];
    const guard = endpoint.effect === "read" ? undefined : call.guard;
    const { signal, detached } = call;
    const enteredAt = this.clock.monotonic();
    const grant = await this.queue.enter({
      lane,
      claims: bill.claims,
      isWeighted,
      maxWaitMs,
      signal,
      detached,
      guard,
    });
    if (isLeft(grant)) return grant.left.kind === "aborted" ? grant : chain(this.checkBan(), () => grant);

    const waitMs = Math.round(this.clock.monotonic() - enteredAt);
    if (waitMs >= NOTICEABLE_WAIT_MS && !call.background) {
      this.emit({
        type: "throttle",
        reason: "budget",
        waitMs,
        message: `${endpoint.path} waited for its turn.`,
      });
    }
    const stillOpen = this.checkBan();
    if (!isLeft(stillOpen)) return ok(this.permit(protocol, endpoint, bill, grant.right));
    grant.right.release();
    return stillOpen;
  }

  /** Silences this client, and any other on the same budget and address. Returns the error that says why. */
  ban(
    protocol: Protocol,
    endpoint: Endpoint,
    price: Price,
    ms: number,
    reason: string,
    code: string | undefined,
  ): ExchangeError {
    this.banned = { until: this.clock.monotonic() + ms, reason, code };
    for (const key of this.claims.banned(protocol, endpoint, price)) this.budget?.pause(key, ms);
    const error = banError(reason, code, ms);
    this.emit({ type: "throttle", reason: "ban", waitMs: ms, message: error.message });
    return error;
  }

  /** Asks the guards of waiting writes again, so that those which will never be sent leave the queue. */
  recheckGuards(): void {
    this.queue?.recheckGuards();
  }

  async close(): Promise<void> {
    await this.budget?.close();
  }

  private checkBan(): Result<void> {
    const leftMs = this.banned ? Math.ceil(this.banned.until - this.clock.monotonic()) : 0;
    return this.banned && leftMs > 0 ? left(banError(this.banned.reason, this.banned.code, leftMs)) : done;
  }

  private permit(protocol: Protocol, { bucket }: Endpoint, bill: Bill, grant: Grant | undefined): Permit {
    return {
      release: (usage, counts) => {
        const [own] = bill.claims;
        const all = counts && this.claims.reported(protocol, counts, bill);
        if (!bucket || !own || !isPlausible(usage))
          return all?.length ? grant?.release(all[0], all) : grant?.release();
        this.claims.reportedLimits.set(bucket.name, usage.limit);
        const reported = { key: own.key, used: usage.limit - usage.remaining };
        return all?.length ? grant?.release(reported, all) : grant?.release(reported);
      },
      throttle: (askedMs, message) => {
        const waitMs =
          askedMs !== undefined && askedMs > 0 ? Math.min(askedMs, MAX_PAUSE_MS) : DEFAULT_PAUSE_MS;
        for (const key of bill.throttled) this.budget?.pause(key, waitMs);
        this.emit({ type: "throttle", reason: "venue", waitMs, message });
        return waitMs;
      },
    };
  }
}

function isPlausible(usage: Usage | undefined): usage is Usage {
  return usage !== undefined && usage.limit >= 1 && usage.limit <= MAX_REPORTED_LIMIT && usage.remaining >= 0;
}

function banError(reason: string, code: string | undefined, retryAfterMs: number): ExchangeError {
  const silence = `Nothing is sent for another ${Math.ceil(retryAfterMs / 1000)} s, as more requests would prolong the ban.`;
  return new ExchangeError("forbidden", `${reason} ${silence}`, { code, retryAfterMs });
}
