import { createHash } from "node:crypto";
import type { CommonSettings } from "../config/common.js";
import type { Endpoint } from "../http/endpoint.js";
import type { Charge, Count, Protocol } from "../http/protocol.js";
import type { Bucket, Claim, Reported } from "./budget.js";
import type { Lane } from "./lanes.js";

/** What one request takes: `cost` from its endpoint's own bucket, and the protocol's `charges` if it has any. */
export interface Price {
  readonly cost: number;
  readonly charges: readonly Charge[] | undefined;
}

/** What a request asks of the budget. */
export interface Bill {
  /** The narrowest comes first. */
  readonly claims: readonly Claim[];
  /** The keys to pause if the venue throttles it. */
  readonly throttled: readonly string[];
}

const METHODS = ["GET", "POST"] as const;
/** Plain reads leave this much of a charged bucket, or a burst of them would hold up cancels for a whole window. */
const RESERVE = 0.1;

/** Turns a venue's buckets into one Exchange's claims on a budget. */
export class Claims {
  /** Limits as the venue has reported them, by bucket name. */
  readonly reportedLimits: Map<string, number> = new Map();
  private readonly owners: Readonly<Record<Bucket["scope"], string>>;

  constructor({ apiKey, proxy, rateLimit }: CommonSettings) {
    const { account, egress } = typeof rateLimit === "object" ? rateLimit : {};
    this.owners = {
      account: `account:${account ?? digest(apiKey ?? "")}`,
      address: `address:${egress ?? (proxy ? new URL(proxy).host : "default")}`,
    };
  }

  bill(protocol: Protocol, endpoint: Endpoint, price: Price, lane: Lane, isPoll: boolean): Bill {
    const own = endpoint.bucket ? [this.claim(protocol, endpoint.bucket, price.cost)] : [];
    const shared = protocol.sharedBuckets(endpoint).map((bucket) => this.claim(protocol, bucket, 1));
    if (!price.charges?.length) {
      const claims = [...own, ...shared];
      const throttled = claims[0] ? [claims[0].key] : [];
      if (isPoll) claims.push(...claims.map((claim) => pollShare(claim, 1)));
      return { claims, throttled };
    }
    const charged = price.charges.map(({ bucket, cost }) => this.claim(protocol, bucket, Math.ceil(cost)));
    const whole = merged([...own, ...charged, ...shared]);
    const isCharged = ({ key }: Claim): boolean => charged.some((claim) => claim.key === key);
    const claims = whole.map((claim) => {
      if (claim.cost === 0) return { ...claim, key: freeKey(claim.key) };
      return (lane === "read" || lane === "poll") && isCharged(claim) ? leavingReserve(claim) : claim;
    });
    for (const claim of isPoll ? whole : [])
      if (claim.cost > 0) claims.push(pollShare(claim, isCharged(claim) ? claim.cost : 1));
    return { claims, throttled: whole.slice(0, 1).flatMap(({ key }) => [key, freeKey(key)]) };
  }

  /** The keys that a ban falls on: those of the address, whatever the method, and not those of the account. */
  banned(protocol: Protocol, endpoint: Endpoint, { charges = [] }: Price): Set<string> {
    const keysOf = (buckets: readonly Bucket[]): string[] =>
      buckets.filter(({ scope }) => scope === "address").map((bucket) => this.keyOf(protocol, bucket));
    const shared = keysOf(METHODS.flatMap((method) => protocol.sharedBuckets({ ...endpoint, method })));
    const charged = keysOf(charges.map(({ bucket }) => bucket));
    return new Set([...shared, ...charged, ...charged.map(freeKey)]);
  }

  /** The counts that make sense and are about buckets that a request has claimed. */
  reported(protocol: Protocol, counts: readonly Count[], { claims }: Bill): Reported[] {
    return counts
      .filter(({ used }) => Number.isInteger(used) && used >= 0)
      .map(({ bucket, used }) => ({ key: this.keyOf(protocol, bucket), used: Math.min(used, bucket.limit) }))
      .filter(({ key }) => claims.some((claim) => claim.key === key));
  }

  private claim(protocol: Protocol, bucket: Bucket, cost: number): Claim {
    const limit = this.reportedLimits.get(bucket.name) ?? bucket.limit;
    return {
      key: this.keyOf(protocol, bucket),
      limit,
      windowMs: bucket.windowMs,
      cost: Math.min(cost, limit),
    };
  }

  private keyOf({ baseUrl, budgetUrl = baseUrl }: Protocol, { name, scope }: Bucket): string {
    return `${budgetUrl.replace(/^\w+:\/\//, "")}:${this.owners[scope]}:${name}`;
  }
}

/** A request that costs nothing claims this twin of the bucket, which is paused with it but is never full. */
function freeKey(key: string): string {
  return `${key}:free`;
}

/** One claim for each bucket, as a budget looks at each claim by itself. */
function merged(claims: readonly Claim[]): Claim[] {
  const byKey = new Map<string, Claim>();
  for (const claim of claims) {
    const cost = Math.min(claim.limit, claim.cost + (byKey.get(claim.key)?.cost ?? 0));
    byKey.set(claim.key, { ...claim, cost });
  }
  return [...byKey.values()];
}

function leavingReserve(claim: Claim): Claim {
  return { ...claim, limit: Math.max(claim.cost, claim.limit - Math.floor(claim.limit * RESERVE)) };
}

/**
 * Holds polls to half of a limit, spread evenly, so that they neither crowd out calls nor stall for a window.
 * One that is heavier than a second's share takes all of that, for as long as it is worth.
 */
function pollShare({ key, limit, windowMs }: Claim, cost: number): Claim {
  const everyMs = (2 * windowMs) / limit;
  const perSecond = Math.max(1, Math.floor(1000 / everyMs));
  return {
    key: `${key}:polls`,
    limit: perSecond,
    windowMs: Math.ceil(Math.max(perSecond, cost) * everyMs),
    cost: Math.min(perSecond, cost),
  };
}

function digest(apiKey: string): string {
  return createHash("sha256").update(`perpkit rate budget:${apiKey}`).digest("hex").slice(0, 16);
}
