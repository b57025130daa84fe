import {
  type Budget,
  type Claim,
  type Clock,
  DETACHED,
  type Denial,
  type Emit,
  type Grant,
} from "@perpkit/core/adapter";
import { holdsOf } from "./batch.js";
import type { Fallback } from "./fallback.js";
import { type Hold, Journal } from "./journal.js";
import { type Answer, HOLDS_PER_SCRIPT, type Link } from "./link.js";
import { uniqueName } from "./unique-name.js";

const RETRY_MS = 500;
/** How long the other processes are given to find Redis again and tell it what they have spent. */
const HANDOVER_MS = 2000;

/** One Exchange's budget: Redis while that answers, and the fallback while it does not. */
export class SharedBudget implements Budget {
  private readonly dial: () => Link;
  private readonly fallback: Fallback;
  private readonly emit: Emit;
  private readonly clock: Clock;
  private readonly journal: Journal;
  private readonly inFlight = new Set<readonly Hold[]>();
  /** For each batch that awaits its answer, what Redis may be granting. */
  private readonly asked = new Set<readonly Hold[]>();
  private readonly name = uniqueName();
  private readonly firstAttempt: Promise<void>;
  /** The latest connection, which may still be opening or have ended. */
  private link: Link | undefined;
  /** The same, once it is open. Whatever is spent is written to it. */
  private writer: Link | undefined;
  private state: "starting" | "shared" | "lost" | "closed" = "starting";
  private handoverUntil = 0;
  private cancelRetry: (() => void) | undefined;
  private batches = 0;

  constructor(dial: () => Link, fallback: Fallback, emit: Emit, clock: Clock) {
    this.clock = clock;
    this.journal = new Journal(clock);
    this.dial = dial;
    this.fallback = fallback;
    this.emit = emit;
    this.firstAttempt = this.connect();
  }

  async take(claims: readonly Claim[], holdMs: number): Promise<Grant | Denial> {
    const [answer] = await this.takeMany([claims], holdMs);
    return answer as Grant | Denial;
  }

  async takeMany(wanted: readonly (readonly Claim[])[], holdMs: number): Promise<(Grant | Denial)[]> {
    if (this.state === "starting") await this.firstAttempt;
    // In the handover the share would refuse most of a batch, whose units would meanwhile shut others out.
    const requests = this.handoverMs() > 0 ? wanted.slice(0, 1) : wanted;
    const batch = { id: `${this.name}:${++this.batches}`, requests, holdMs };
    const holdsFromNow = (): Hold[][] => holdsOf(batch, this.clock.monotonic());
    if (this.state !== "shared") return this.takeLocally(holdsFromNow());

    const asked = holdsFromNow().flat();
    this.asked.add(asked);
    const answers = await this.writer?.take(batch);
    // `close` has withdrawn the batch, so none of it may be used.
    if (!this.asked.delete(asked))
      return [{ granted: false, key: asked[0]?.claim.key ?? "", waitMs: holdMs }];
    const holds = holdsFromNow();
    if (answers) return answers.map((answer, index) => this.hear(holds[index] ?? [], answer));

    // Redis may have run the script all the same, so it must later be told what was not used.
    const local = this.takeLocally(holds);
    this.journal.disown(holds.filter((_, index) => !local[index]?.granted).flat());
    return local;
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
    this.writer?.record(unfinished.map((hold) => ({ ...hold, freeAt: now + hold.claim.windowMs })));
    this.withdraw([...this.asked].flat());
    this.asked.clear();
    await this.writer?.drain();
    this.link?.end("closed");
  }

  private handoverMs(): number {
    return this.handoverUntil - this.clock.monotonic();
  }

  private hear(holds: readonly Hold[], { denial, paused, held }: Answer): Grant | Denial {
    // During the handover the fallback is still counting, and would see its own grants a second time.
    if (this.handoverMs() <= 0)
      for (const [index, { claim }] of holds.entries())
        this.fallback.sight(claim.key, held[index] ?? 0, claim.windowMs);
    if (denial && paused) this.rememberPause(denial.key, denial.waitMs);
    return denial ?? this.accept(holds, held);
  }

  /** Stops at the first denial, so that nothing overtakes it. */
  private takeLocally(requests: readonly (readonly Hold[])[]): (Grant | Denial)[] {
    const grants: Grant[] = [];
    for (const holds of requests) {
      const local = this.takeShare(holds);
      if (!local.granted) return [...grants, local];
      this.writer?.record(holds);
      grants.push(this.grant(holds, [], local));
    }
    return grants;
  }

  private takeShare(holds: readonly Hold[]): Grant | Denial {
    return this.fallback.take(holds.map(({ claim }) => claim));
  }

  /** Until the handover is done, others may be spending unseen, so a grant of Redis's must also fit the share. */
  private accept(holds: readonly Hold[], held: readonly number[]): Grant | Denial {
    const handoverMs = this.handoverMs();
    const local = handoverMs > 0 ? this.takeShare(holds) : undefined;
    if (!local || local.granted) return this.grant(holds, held, local);
    this.withdraw(holds);
    return { ...local, waitMs: Math.min(local.waitMs, handoverMs) };
  }

  private withdraw(holds: readonly Hold[]): void {
    const freed = this.journal.disown(holds);
    this.writer?.record(freed);
  }

  /** `known` is what each bucket held at the grant. The venue may count units that have come free since. */
  private grant(holds: readonly Hold[], known: readonly number[], local: Grant | undefined): Grant {
    this.journal.keep(holds);
    this.inFlight.add(holds);
    const release: Grant["release"] = (reported, counts) => {
      for (const [index, hold] of holds.entries()) {
        const { key, limit, windowMs } = hold.claim;
        const counted = counts?.find((count) => count.key === key)?.used;
        const used = counted ?? (reported?.key === key ? Math.min(reported.used, limit) : 0);
        hold.freeAt = this.clock.monotonic() + windowMs;
        if (used > (known[index] ?? 0)) hold.used = used;
        if (local) continue;
        this.fallback.noteEnd(key);
        if (hold.used) this.fallback.sight(key, hold.used, windowMs);
      }
      local?.release(reported, counts);
      this.inFlight.delete(holds);
      this.journal.keep(holds);
      this.writer?.record(holds);
    };
    const refund = (): void => {
      local?.release();
      this.inFlight.delete(holds);
      this.withdraw(holds);
    };
    return { granted: true, release, refund };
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
    // One script at a time, so that a long journal does not have to fit in one timeout.
    while (holds.length > 0) {
      link.record(holds.splice(0, HOLDS_PER_SCRIPT).map((hold) => ({ ...hold, used: undefined })));
      await link.drain();
    }
    for (const [key, ms] of this.journal.pauses()) void link.pause(key, ms);
    await link.drain();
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
