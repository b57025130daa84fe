import {
  type Budget,
  type Claim,
  type Clock,
  DETACHED,
  type Denial,
  type Emit,
  type Grant,
} from "@perpkit/core/adapter";
import type { Fallback } from "./fallback.js";
import { type Hold, Journal } from "./journal.js";
import type { Answer, Link } from "./link.js";
import { uniqueName } from "./unique-name.js";

/** Claims on their way to a grant. */
interface Request {
  readonly id: string;
  readonly claims: readonly Claim[];
  readonly holdMs: number;
}

const RETRY_MS = 500;
/** How long the other processes are given to find Redis again and tell it what they have spent. */
const HANDOVER_MS = 2000;
const HOLDS_PER_SCRIPT = 500;

/** One Exchange's budget: Redis while that answers, and the fallback while it does not. */
export class SharedBudget implements Budget {
  private readonly dial: () => Link;
  private readonly fallback: Fallback;
  private readonly emit: Emit;
  private readonly clock: Clock;
  private readonly journal: Journal;
  private readonly inFlight = new Set<readonly Hold[]>();
  private readonly name = uniqueName();
  private readonly firstAttempt: Promise<void>;
  /** The latest connection, which may still be opening or have ended. */
  private link: Link | undefined;
  /** The same, once it is open. Whatever is spent is written to it. */
  private writer: Link | undefined;
  private state: "starting" | "shared" | "lost" | "closed" = "starting";
  private handoverUntil = 0;
  private cancelRetry: (() => void) | undefined;
  private requests = 0;

  constructor(dial: () => Link, fallback: Fallback, emit: Emit, clock: Clock) {
    this.clock = clock;
    this.journal = new Journal(clock);
    this.dial = dial;
    this.fallback = fallback;
    this.emit = emit;
    this.firstAttempt = this.connect();
  }

  async take(claims: readonly Claim[], holdMs: number): Promise<Grant | Denial> {
    if (this.state === "starting") await this.firstAttempt;
    const request = { id: `${this.name}:${++this.requests}`, claims, holdMs };
    const answer = this.state === "shared" ? await this.writer?.take(request.id, claims, holdMs) : undefined;
    if (!answer) return this.takeLocally(request);

    this.sight(claims, answer);
    if (answer.denial && answer.paused) this.rememberPause(answer.denial.key, answer.denial.waitMs);
    return answer.denial ?? this.accept(request, answer);
  }

  pause(key: string, ms: number): void {
    this.rememberPause(key, ms);
    void this.writer?.pause(key, ms);
  }

  /** Closing an Exchange aborts its requests, so their units are released here, while Redis can still be told. */
  async close(): Promise<void> {
    this.state = "closed";
    this.cancelRetry?.();
    const now = this.clock.monotonic();
    const unfinished = [...this.inFlight].flat();
    await this.writer?.record(unfinished.map((hold) => ({ ...hold, freeAt: now + hold.claim.windowMs })));
    this.link?.end("closed");
  }

  /** During the handover the fallback is still counting, and would see its own grants a second time. */
  private sight(claims: readonly Claim[], { held }: Answer): void {
    if (this.clock.monotonic() < this.handoverUntil) return;
    for (const [index, { key }] of claims.entries()) this.fallback.sight(key, held[index] ?? 0);
  }

  private takeLocally(request: Request): Grant | Denial {
    const local = this.fallback.take(request.claims);
    if (!local.granted) return local;
    const holds = holdsOf(request, this.clock.monotonic());
    void this.writer?.record(holds);
    return this.grant(holds, [], local);
  }

  /** Until the handover is done, others may be spending unseen, so a grant of Redis's must also fit the share. */
  private accept(request: Request, { held }: Answer): Grant | Denial {
    const holds = holdsOf(request, this.clock.monotonic());
    const handoverMs = this.handoverUntil - this.clock.monotonic();
    const local = handoverMs > 0 ? this.fallback.take(request.claims) : undefined;
    if (!local || local.granted) return this.grant(holds, held, local);
    void this.writer?.record(holds.map((hold) => ({ ...hold, freeAt: 0 })));
    return { ...local, waitMs: Math.min(local.waitMs, handoverMs) };
  }

  /** `known` is what each bucket held at the grant. The venue may count units that have come free since. */
  private grant(holds: readonly Hold[], known: readonly number[], local: Grant | undefined): Grant {
    this.journal.keep(holds);
    this.inFlight.add(holds);
    const release: Grant["release"] = (reported) => {
      for (const [index, hold] of holds.entries()) {
        const { key, limit, windowMs } = hold.claim;
        const used = reported?.key === key ? Math.min(reported.used, limit) : 0;
        hold.freeAt = this.clock.monotonic() + windowMs;
        if (used > (known[index] ?? 0)) hold.used = used;
        if (local) continue;
        this.fallback.noteEnd(key);
        if (hold.used) this.fallback.sight(key, hold.used);
      }
      local?.release(reported);
      this.inFlight.delete(holds);
      this.journal.keep(holds);
      void this.writer?.record(holds);
    };
    return { granted: true, release };
  }

  private rememberPause(key: string, ms: number): void {
    this.fallback.pause(key, ms);
    this.journal.pause(key, ms);
  }

  private async connect(): Promise<void> {
    const link = this.dial();
    this.link = link;
    void link.ended.then((cause) => this.lose(cause));
    await link.open();
    if (!link.alive) return;
    this.writer = link;
    await this.replay(link);
    if (link.alive) this.share();
  }

  /** The venue's counts are left out: they include what the other processes are about to replay. */
  private async replay(link: Link): Promise<void> {
    const holds = this.journal.holds();
    for (let start = 0; start < holds.length; start += HOLDS_PER_SCRIPT) {
      const some = holds.slice(start, start + HOLDS_PER_SCRIPT);
      await link.record(some.map((hold) => ({ ...hold, used: undefined })));
    }
    for (const [key, ms] of this.journal.pauses()) await link.pause(key, ms);
  }

  private share(): void {
    const before = this.state;
    if (before === "closed") return;
    this.state = "shared";
    if (before === "starting") return;
    this.handoverUntil = this.clock.monotonic() + HANDOVER_MS;
    this.report("store_restored", "Redis is back, and the rate budget is shared again.");
  }

  private lose(cause: string): void {
    this.writer = undefined;
    if (this.state === "closed") return;
    this.cancelRetry = this.clock.after(RETRY_MS, () => this.connect(), DETACHED);
    if (this.state === "lost") return;
    this.state = "lost";
    this.fallback.noteLoss();
    const share = `this process keeps to 1/${this.fallback.processes} of each rate limit`;
    this.report("store_lost", `Redis cannot be used (${cause}). Until it is back, ${share}.`);
  }

  private report(reason: "store_lost" | "store_restored", message: string): void {
    this.emit({ type: "throttle", reason, waitMs: undefined, message });
  }
}

function holdsOf({ id, claims, holdMs }: Request, now: number): Hold[] {
  return claims.map((claim) => ({ id, claim, freeAt: now + holdMs + claim.windowMs }));
}
