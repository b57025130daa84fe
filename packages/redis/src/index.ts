import { type BudgetStore, type Clock, systemClock } from "@perpkit/core/adapter";
import { requireFromApp } from "@perpkit/core/internal";
import type * as IoRedis from "ioredis";
import { Fallback } from "./fallback.js";
import { Link } from "./link.js";
import { type RedisStoreOptions, readOptions } from "./options.js";
import { SharedBudget } from "./shared-budget.js";

export type { RedisStoreOptions } from "./options.js";

const NO_IOREDIS = "redisStore needs the package ioredis. Run: npm install ioredis";

/**
 * A rate budget that processes share through Redis, for `rateLimit.store`. Each Exchange opens a connection of
 * its own and closes it with itself. Throws a `config` error for a bad option, or if ioredis is not installed.
 */
export function redisStore(options: RedisStoreOptions): BudgetStore {
  // The settings stay in this closure, so that inspecting a config cannot reach the password.
  const settings = readOptions(options);
  const { Redis } = requireFromApp("ioredis", redisStore, NO_IOREDIS) as typeof IoRedis;
  const fallbacks = new WeakMap<Clock, Fallback>();
  return {
    open(emit, clock = systemClock) {
      const fallback = fallbacks.get(clock) ?? new Fallback(settings.processes, clock);
      fallbacks.set(clock, fallback);
      return new SharedBudget(() => new Link(Redis, settings, clock), fallback, emit, clock);
    },
  };
}
