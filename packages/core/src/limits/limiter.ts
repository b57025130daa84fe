import { createHash } from "node:crypto";
import { isLeft, left } from "fp-ts/lib/Either.js";
import type { CommonSettings, RateLimitConfig } from "../config/common.js";
import type { Call } from "../contract/call.js";
import { ExchangeError } from "../errors.js";
import type { Emit } from "../events.js";
import type { Endpoint } from "../http/endpoint.js";
import type { Protocol, Usage } from "../http/protocol.js";
import { type AsyncResult, chain, done, ok, type Result } from "../result.js";
import type { Clock } from "../time/clock.js";
import type { Lifetime } from "../time/lifetime.js";
import { countingSleep } from "../time/sleep-watch.js";
import type { Bucket, Budget, Claim, Grant } from "./budget.js";
import { GuardedBudget } from "./guarded-budget.js";
import { type Lane, laneOf } from "./lanes.js";
import { processStore } from "./local-budget.js";
import { BudgetQueue } from "./queue.js";

/** Leave to send one request. */
export interface Permit {
  /** Called once, when the request has ended, with whatever its reply said about the limit. */
  release(usage: Usage | undefined): void;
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
const METHODS = ["GET", "POST"] as const;
const DEFAULT_PAUSE_MS = 1000;
const MAX_PAUSE_MS = 10 * 60_000;
const NOTICEABLE_WAIT_MS = 20;
const MAX_REPORTED_LIMIT = 100_000;

/** Keeps one Exchange inside its venue's rate limits, and silent during a ban. */
export class Limiter {
  private readonly settings: RateLimitConfig;
  private readonly lifetime: Lifetime;
  private readonly clock: Clock;
  private readonly emit: Emit;
  private readonly owners: Readonly<Record<Bucket["scope"], string>>;
  /** Both are absent when rate limiting is off. */
  private readonly budget: Budget | undefined;
  private readonly queue: BudgetQueue | undefined;
  /** Limits as the venue has reported them, by bucket name. */
  private readonly reportedLimits = new Map<string, number>();
  private banned:
    | { readonly until: number; readonly reason: string; readonly code: string | undefined }
    | undefined;

  constructor(config: CommonSettings, lifetime: Lifetime, emit: Emit) {
    this.settings = typeof config.rateLimit === "object" ? config.rateLimit : {};
    this.lifetime = lifetime;
    this.emit = emit;
    this.clock = countingSleep(lifetime.clock);
    const { account, egress, store, maxQueue = DEFAULT_MAX_QUEUE } = this.settings;
    this.owners = {
      account: `account:${account ?? digest(config.apiKey ?? "")}`,
      address: `address:${egress ?? (config.proxy ? new URL(config.proxy).host : "default")}`,
    };
    if (store) this.budget = new GuardedBudget(store, this.clock, emit, config.timeoutMs);
    else if (config.rateLimit !== false) this.budget = processStore(this.clock).open(emit);
    this.queue = this.budget && new BudgetQueue(this.budget, lifetime, maxQueue, config.timeoutMs);
  }

  /** Waits for the request's turn. A failure means that it must not be sent. */
  async admit(protocol: Protocol, endpoint: Endpoint, cost: number, call: Call): AsyncResult<Permit> {
    const alive = this.lifetime.check(call.signal);
    if (isLeft(alive)) return alive;
    const open = this.checkBan();
    if (isLeft(open)) return open;
    if (!this.queue) return ok(this.permit(endpoint, undefined, undefined));

    const own = endpoint.bucket ? [this.claim(protocol, endpoint.bucket, cost)] : [];
    const claims = [
      ...own,
      ...protocol.sharedBuckets(endpoint).map((bucket) => this.claim(protocol, bucket, 1)),
    ];
    if (call.background) claims.push(...claims.map(pollShare));
    const lane = laneOf(endpoint, call);
    const maxWaitMs = this.settings.maxWaitMs ?? DEFAULT_MAX_WAIT_MS[lane];
    const guard = endpoint.effect === "read" ? undefined : call.guard;
    const { signal, detached } = call;
    const enteredAt = this.clock.monotonic();
    const grant = await this.queue.enter({ lane, claims, maxWaitMs, signal, detached, guard });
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
    if (!isLeft(stillOpen)) return ok(this.permit(endpoint, claims[0], grant.right));
    grant.right.release();
    return stillOpen;
  }

  /** Silences this client, and any other on the same budget and address. Returns the error that says why. */
  ban(
    protocol: Protocol,
    endpoint: Endpoint,
    ms: number,
    reason: string,
    code: string | undefined,
  ): ExchangeError {
    this.banned = { until: this.clock.monotonic() + ms, reason, code };
    // A ban falls on the address, whatever the method, and not on the account.
    const buckets = METHODS.flatMap((method) => protocol.sharedBuckets({ ...endpoint, method }));
    for (const bucket of new Set(buckets)) {
      if (bucket.scope === "address") this.budget?.pause(this.claim(protocol, bucket, 1).key, ms);
    }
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

  private claim(
    { baseUrl }: Protocol,
    { name, limit: documented, windowMs, scope }: Bucket,
    cost: number,
  ): Claim {
    const limit = this.reportedLimits.get(name) ?? documented;
    const key = `${baseUrl.replace(/^\w+:\/\//, "")}:${this.owners[scope]}:${name}`;
    return { key, limit, windowMs, cost: Math.min(cost, limit) };
  }

  /** `narrowest` is the endpoint's own claim, or else the first shared one. */
  private permit({ bucket }: Endpoint, narrowest: Claim | undefined, grant: Grant | undefined): Permit {
    return {
      release: (usage) => {
        if (!bucket || !narrowest || !isPlausible(usage)) return grant?.release();
        this.reportedLimits.set(bucket.name, usage.limit);
        grant?.release({ key: narrowest.key, used: usage.limit - usage.remaining });
      },
      throttle: (askedMs, message) => {
        const waitMs =
          askedMs !== undefined && askedMs > 0 ? Math.min(askedMs, MAX_PAUSE_MS) : DEFAULT_PAUSE_MS;
        if (narrowest) this.budget?.pause(narrowest.key, waitMs);
        this.emit({ type: "throttle", reason: "venue", waitMs, message });
        return waitMs;
      },
    };
  }
}

/** Holds polls to half of a limit, spread evenly, so that they neither crowd out calls nor stall for a window. */
function pollShare({ key, limit, windowMs }: Claim): Claim {
  const everyMs = (2 * windowMs) / limit;
  const perSecond = Math.max(1, Math.floor(1000 / everyMs));
  return { key: `${key}:polls`, limit: perSecond, windowMs: Math.ceil(perSecond * everyMs), cost: 1 };
}

function isPlausible(usage: Usage | undefined): usage is Usage {
  return usage !== undefined && usage.limit >= 1 && usage.limit <= MAX_REPORTED_LIMIT && usage.remaining >= 0;
}

function banError(reason: string, code: string | undefined, retryAfterMs: number): ExchangeError {
  const silence = `Nothing is sent for another ${Math.ceil(retryAfterMs / 1000)} s, as more requests would prolong the ban.`;
  return new ExchangeError("forbidden", `${reason} ${silence}`, { code, retryAfterMs });
}

function digest(apiKey: string): string {
  return createHash("sha256").update(`perpkit rate budget:${apiKey}`).digest("hex").slice(0, 16);
}
