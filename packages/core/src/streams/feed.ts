import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import type { Sink, Subscription } from "../contract/streams.js";
import { type ErrorKind, type ExchangeError, isTransient } from "../errors.js";
import type { Runtime } from "../exchange/runtime.js";
import type { AsyncResult } from "../result.js";
import { skipReporter } from "../rows.js";
import { backoffMs } from "../time/backoff.js";
import { LONGEST_TIMER_MS, type TimerOptions } from "../time/clock.js";
import { drivenOf } from "../time/driven-clock.js";
import type { Channel } from "./channel.js";
import { Patience } from "./patience.js";

/** How one stream gets its data: by push, by REST, or by push with REST filling the gaps. */
export interface Feed<Pushed> {
  /** Gives `undefined` on a venue that does not push this. */
  subscribe(sink: Sink<Pushed>): Subscription | undefined;
  onPush(value: Pushed): void;
  /** Pushes have resumed after a gap, and a fetch is about to fill it. */
  onGap?(): void;
  /** Fetches by REST and delivers what is new. Resolves to whether there was anything that a push should have brought. */
  fetch(call: Call): AsyncResult<boolean>;
  /**
   * What REST is used for beside a push. `none`: each push is a whole state. `gaps`: after a reconnection.
   * `always`: also at intervals, because a lost private frame leaves no trace.
   */
  readonly backfill: "none" | "gaps" | "always";
}

const MAX_PAUSE_MS = 10_000;
const OWN_REFUSALS: readonly ErrorKind[] = ["auth", "unsupported", "aborted", "config"];

/** An outage, a throttle and a ban pass. What perpkit itself refuses lasts. Of the rest, only time can tell. */
function outlookOf(error: ExchangeError): "passes" | "lasts" | "unsure" {
  if (error.kind === "bad_reply") return "unsure";
  if (isTransient(error) || error.retryAfterMs !== undefined) return "passes";
  return error.code === undefined && OWN_REFUSALS.includes(error.kind) ? "lasts" : "unsure";
}

/**
 * Runs a feed until its channel closes. Until then it keeps the process alive, on every venue alike, unless it is
 * `detached`: then neither its polls nor its subscription do.
 */
export function runFeed<Pushed>(
  runtime: Runtime,
  channel: Channel<unknown>,
  feed: Feed<Pushed>,
  { detached }: TimerOptions = {},
): void {
  const { pollMs, reconcileMs } = runtime.config.streams;
  const controller = new AbortController();
  const { losesNoPushes } = runtime.adapter.traits;
  channel.clock = drivenOf(runtime.clock);
  const call: Call = {
    signal: controller.signal,
    background: true,
    // Under a driven clock it is the reader that waits, and not the feed.
    detached: detached || channel.clock !== undefined,
    onUnreadable: skipReporter(runtime.emit),
  };
  const patience = new Patience(runtime.clock);
  let wake: (() => void) | undefined;
  let isLive = false;
  /** Whether a subscription that begins now may have missed something. */
  let isLate = false;
  /** Whether there may be a gap that no fetch has begun to fill. */
  let hasGap = false;
  let hasHeardPush = false;
  let isPolled = false;
  let hasEnded = false;

  const subscription = feed.subscribe({
    detached,
    next(value) {
      hasHeardPush = patience.hasWorked = true;
      feed.onPush(value);
    },
    poll() {
      isPolled = isLate = hasGap = true;
      wake?.();
    },
    live() {
      isPolled = false;
      hasGap ||= feed.backfill === "always" || (feed.backfill === "gaps" && isLate);
      isLive = isLate = true;
      if (!hasGap) return;
      feed.onGap?.();
      wake?.();
    },
    stale() {
      isLive = false;
      isLate = true;
      if (feed.backfill === "none") channel.retract();
      wake?.();
    },
    end() {
      hasEnded = true;
      wake?.();
    },
    fail: (error) => channel.fail(error),
  });
  // A socket is replaced after a sleep, which shows here as a gap. A poll has to be told.
  const stopWatching = runtime.venueClock.onWake(() => {
    hasGap ||= !subscription;
    wake?.();
  });
  channel.onClose(() => {
    stopWatching();
    controller.abort();
    subscription?.stop();
  });

  /** Private data is polled while its subscription is down. */
  function intervalMs(): number {
    if (!subscription || isPolled) return pollMs;
    if (feed.backfill !== "always" || losesNoPushes) return Number.POSITIVE_INFINITY;
    return isLive ? reconcileMs : Math.min(pollMs, reconcileMs);
  }

  /** Waits for a length of time that can change on the way. A gap ends the wait. */
  async function pause(lengthMs: () => number): Promise<void> {
    const start = runtime.clock.monotonic();
    const leftMs = (): number => start + lengthMs() - runtime.clock.monotonic();
    while (channel.open && !hasGap && !hasEnded && leftMs() > 0) {
      await runtime.lifetime.sleep(Math.min(leftMs(), LONGEST_TIMER_MS), call, (cutShort) => {
        wake = cutShort;
      });
    }
  }

  /** Tries until a fetch succeeds or the channel closes. Resolves to what the fetch did. */
  async function fetchPersistently(): Promise<boolean> {
    for (let attempt = 1; channel.open; attempt++) {
      runtime.venueClock.notice();
      hasGap = false;
      const found = await feed.fetch(call);
      if (!isLeft(found)) {
        patience.noteSuccess();
        return found.right;
      }
      const outlook = outlookOf(found.left);
      if (outlook === "lasts" || (outlook === "unsure" && patience.noteRefusal())) channel.fail(found.left);
      const pauseMs =
        outlook === "unsure" ? patience.pauseMs() : backoffMs(runtime.clock, attempt, MAX_PAUSE_MS);
      await pause(() => pauseMs);
    }
    return false;
  }

  async function keepFetching(): Promise<void> {
    if (!subscription || feed.backfill === "always") await fetchPersistently();
    while (channel.open) {
      hasHeardPush = false;
      await pause(intervalMs);
      if (hasEnded && !hasGap) return channel.finish();
      const isRoutine = isLive && !hasGap;
      const hasNews = await fetchPersistently();
      // REST had news while the socket said nothing for a whole interval: the subscription has gone deaf.
      if (hasNews && isRoutine && !hasHeardPush) subscription?.renew?.();
    }
  }

  void keepFetching();
}
