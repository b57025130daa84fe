import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import type { Runtime } from "../exchange/runtime.js";
import type { AsyncResult } from "../result.js";
import { MAX_AGE_MS, type MarketState } from "./market-state.js";
import { Pushes } from "./pushes.js";
import { refreshMark, refreshMarket } from "./refresh.js";
import type { Stamp } from "./timeline.js";

const POLL_MS = 2500;
const TICK_MS = 500;
/** A market in which nothing was checked for this long is no longer kept fresh. */
const IDLE_MS = 10 * 60_000;
const SUBSCRIBE_MS = 1000;
const BACKGROUND: Call = { background: true, detached: true };

/** The account in a market, or its mark price. */
export type Part = "account" | "mark";

/** One part of one market that is being kept fresh. */
interface Kept {
  readonly state: MarketState;
  readonly part: Part;
  readonly pushes: Pushes | undefined;
  usedAt: Stamp;
  polledAt: Stamp;
  isPolling: boolean;
  /** The read that checks are waiting for. */
  reading: { readonly at: Stamp; readonly result: AsyncResult<void> } | undefined;
}

/** Keeps the markets that risk checks use fresh: by pushes where the venue has them, and otherwise by polls. */
export class Keeper {
  private readonly runtime: Runtime;
  private readonly kept = new Map<string, Kept>();
  private pushes: { readonly account: Pushes; readonly startedAt: Stamp } | undefined;
  private isRunning = false;

  constructor(runtime: Runtime) {
    this.runtime = runtime;
  }

  /** Whether a check that began at `since` may go by the state as it is. Asking keeps it fresh from now on. */
  isFresh(state: MarketState, part: Part, since: Stamp): boolean {
    const { account, venueClock, config } = this.runtime;
    venueClock.notice();
    const now = account.timeline.now();
    this.keep(state, part).usedAt = now;
    const readAt = readAtOf(state, part);
    if (readAt < account.wokeAt || (part === "account" && !state.position.latest)) return false;
    if (readAt > since && (part === "account" || now - readAt <= MAX_AGE_MS)) return true;
    if (account.timeline.isPrompt) return false;
    const isPushed = part === "account" && this.isPushed(state);
    return now - readAt <= (isPushed ? Math.max(MAX_AGE_MS, 2 * config.streams.reconcileMs) : MAX_AGE_MS);
  }

  /** Whether pushes have been live since a market was last read. */
  isPushed(state: MarketState): boolean {
    return (this.pushes?.account.liveSince() ?? Number.POSITIVE_INFINITY) < state.readAt;
  }

  /** Reads a part now. Checks share a read that began after `since`. */
  read(state: MarketState, part: Part, since: Stamp, { signal }: Call): AsyncResult<void> {
    const { account, lifetime } = this.runtime;
    const kept = this.keep(state, part);
    if (!kept.reading || kept.reading.at < since) {
      const at = account.timeline.now();
      const result = this.readWhenSubscribed(kept).finally(() => {
        if (kept.reading?.at === at) kept.reading = undefined;
      });
      kept.reading = { at, result };
    }
    return lifetime.join(kept.reading.result, { signal });
  }

  /** A read that is sent before the pushes are live leaves a gap, and would have to be repeated. */
  private async readWhenSubscribed(kept: Kept): AsyncResult<void> {
    const { account } = this.runtime;
    const call: Call = { readLane: "write", detached: true };
    if (kept.part === "account" && this.pushes) {
      const { account: pushes, startedAt } = this.pushes;
      const leftMs = startedAt + SUBSCRIBE_MS - account.timeline.now();
      if (leftMs > 0)
        await account.until(() => pushes.hasFailed || pushes.liveSince() !== undefined, leftMs, call);
    }
    return this.refresh(kept, call);
  }

  private refresh(kept: Kept, call: Call): AsyncResult<void> {
    kept.polledAt = this.runtime.account.timeline.now();
    return (kept.part === "mark" ? refreshMark : refreshMarket)(this.runtime, kept.state, call);
  }

  private keep(state: MarketState, part: Part): Kept {
    const key = `${part} ${state.market.symbol}`;
    const known = this.kept.get(key);
    if (known) return known;
    const { timeline } = this.runtime.account;
    const now = timeline.now();
    const pushes = part === "mark" && !timeline.isPrompt ? Pushes.ofMark(this.runtime, state) : undefined;
    const kept = { state, part, pushes, usedAt: now, polledAt: now, isPolling: false, reading: undefined };
    this.kept.set(key, kept);
    // Where reads are never late, the venue is in this process, and each check simply reads it.
    if (timeline.isPrompt) return kept;
    if (part === "account") this.pushes ??= { account: Pushes.ofAccount(this.runtime), startedAt: now };
    if (!this.isRunning) void this.run();
    return kept;
  }

  private async run(): Promise<void> {
    const { lifetime, account } = this.runtime;
    this.isRunning = true;
    while (this.kept.size > 0) {
      const isClosed = isLeft(await lifetime.sleep(TICK_MS, BACKGROUND));
      const now = account.timeline.now();
      for (const [key, kept] of this.kept) {
        if (isClosed || now - kept.usedAt > IDLE_MS) {
          kept.pushes?.stop();
          this.kept.delete(key);
        } else if (!kept.isPolling && !kept.reading && this.isDue(kept, now)) void this.poll(kept);
      }
    }
    this.pushes?.account.stop();
    this.pushes = undefined;
    this.isRunning = false;
  }

  private isDue({ state, part, polledAt }: Kept, now: Stamp): boolean {
    const { config, account } = this.runtime;
    const readAt = readAtOf(state, part);
    const ageMs = now - Math.max(polledAt, readAt);
    if (part === "mark" || !this.isPushed(state)) return ageMs >= POLL_MS;
    // What happened just before the pushes began is in no push, and reads take a while to show it.
    const gapShownAt = (this.pushes?.account.liveSince() ?? now) + account.timeline.ordersMs;
    const missesGap = readAt < gapShownAt && now > gapShownAt && ageMs >= POLL_MS;
    return missesGap || ageMs >= config.streams.reconcileMs;
  }

  private async poll(kept: Kept): Promise<void> {
    const { state, part } = kept;
    const { timeline } = this.runtime.account;
    // An order of ours that no push has told of, long after it must have reached the book.
    const dueBy = timeline.now() - timeline.ordersMs;
    const unheard = [...state.records].find(
      ({ phase, order, shownBy }) => phase === "placed" && !order && shownBy < dueBy,
    );
    if (part === "account" && unheard && this.isPushed(state))
      this.pushes?.account.renewIfSilentSince(unheard.createdAt);
    kept.isPolling = true;
    await this.refresh(kept, BACKGROUND);
    kept.isPolling = false;
  }
}

function readAtOf(state: MarketState, part: Part): Stamp {
  return part === "account" ? state.readAt : (state.mark?.at ?? Number.NEGATIVE_INFINITY);
}
