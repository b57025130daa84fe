import {
  type Claim,
  type Clock,
  type Denial,
  type Grant,
  LocalBudget,
  type Reported,
  SweptMap,
  systemClock,
} from "@perpkit/core/adapter";

/** What Redis last said of a bucket. Times are monotonic. */
interface Sighting {
  /** The most units that all processes were lately seen to hold, and when. */
  held: number;
  heldAt: number;
  seenAt: number;
  /** When a request that Redis had granted to this process last ended. */
  endedAt: number;
  readonly windowMs: number;
}

/** The units of a bucket that were spent before the loss, and for how much longer they count. */
interface Backlog {
  readonly held: number;
  readonly ms: number;
}

/** For how long after a sighting the other processes are taken to have gone on spending as they were. */
const TREND_MS = 2000;
/** How long the requests that other processes sent just before the loss are given to reach the venue. */
const FLIGHT_MS = 250;

/** The budget of a process that has no Redis: an equal share of whatever each limit has left. */
export class Fallback {
  readonly processes: number;
  private readonly clock: Clock;
  private readonly local: LocalBudget;
  private readonly sightings = new SweptMap<Sighting>(
    ({ seenAt, endedAt, windowMs }) =>
      Math.max(seenAt + TREND_MS + FLIGHT_MS, endedAt) + windowMs < this.clock.monotonic(),
  );
  private lostAt = 0;

  constructor(processes: number, clock: Clock = systemClock) {
    this.clock = clock;
    this.local = new LocalBudget(clock);
    this.processes = processes;
  }

  /** Notes how many units all processes hold in a bucket. */
  sight(key: string, held: number, windowMs: number): void {
    const now = this.clock.monotonic();
    const sighting = this.sightings.get(key) ?? { held, heldAt: now, seenAt: now, endedAt: 0, windowMs };
    // A busy bucket empties and fills in bursts, so a low count between two of them is not believed at once.
    if (held >= sighting.held || now - sighting.heldAt > TREND_MS)
      Object.assign(sighting, { held, heldAt: now });
    sighting.seenAt = now;
    this.sightings.set(key, sighting);
  }

  /** Notes the end of a request that Redis had granted. */
  noteEnd(key: string): void {
    const sighting = this.sightings.get(key);
    if (sighting) sighting.endedAt = this.clock.monotonic();
  }

  noteLoss(): void {
    this.lostAt = this.clock.monotonic();
  }

  take(claims: readonly Claim[]): Grant | Denial {
    const shares: Claim[] = [];
    for (const claim of claims) {
      const backlog = this.backlog(claim);
      const share = this.shareOf(claim, backlog?.held ?? 0);
      if (!share) return { granted: false, key: claim.key, waitMs: backlog?.ms ?? claim.windowMs };
      shares.push(share);
    }
    const taken = this.local.take(shares);
    if (!taken.granted) {
      const full = claims.find(({ key }) => key === taken.key);
      return { ...taken, waitMs: Math.min(taken.waitMs, (full && this.backlog(full)?.ms) ?? Infinity) };
    }
    // The venue's count is of all the processes, so only a share of it is set against this one.
    const ours = ({ key, used }: Reported): Reported => ({ key, used: Math.floor(used / this.processes) });
    return {
      granted: true,
      release: (reported, counts) => taken.release(reported && ours(reported), counts?.map(ours)),
    };
  }

  pause(key: string, ms: number): void {
    this.local.pause(key, ms);
  }

  private backlog({ key, windowMs }: Claim): Backlog | undefined {
    const sighting = this.sightings.get(key);
    if (!sighting) return undefined;
    const spentBy = Math.max(Math.min(this.lostAt, sighting.seenAt + TREND_MS) + FLIGHT_MS, sighting.endedAt);
    const ms = spentBy + windowMs - this.clock.monotonic();
    return ms > 0 ? { held: sighting.held, ms } : undefined;
  }

  /** The claim as it is put to the local budget. Absent while the backlog leaves no room for it. */
  private shareOf(claim: Claim, backlog: number): Claim | undefined {
    const { key, limit, windowMs, cost } = claim;
    if (cost * this.processes <= limit) {
      const room = Math.floor((limit - backlog) / this.processes);
      return room >= cost ? { ...claim, limit: room } : undefined;
    }
    if (backlog + cost > limit) return undefined;
    // A claim dearer than the share takes all of it, for as many windows as it is worth.
    const whole = Math.max(1, Math.floor(limit / this.processes));
    return {
      key,
      limit: whole,
      cost: whole,
      windowMs: Math.ceil((windowMs * cost * this.processes) / limit),
    };
  }
}
