import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import type { Sink, Subscription } from "../contract/streams.js";
import { isTransient } from "../errors.js";
import type { Runtime } from "../exchange/runtime.js";
import type { AsyncResult } from "../result.js";
import { backoffMs } from "../util/backoff.js";
import type { Channel } from "./channel.js";

/** How one stream gets its data: by push, by REST, or by push with REST filling the gaps. */
export interface Feed<Pushed> {
  /** Gives `undefined` on a venue that does not push this. */
  subscribe(sink: Sink<Pushed>): Subscription | undefined;
  onPush(value: Pushed): void;
  /** Fetches by REST and delivers what is new. Resolves to whether there was anything that a push should have brought. */
  fetch(call: Call): AsyncResult<boolean>;
  /**
   * What REST is used for beside a push. `none`: each push is a whole state. `gaps`: after a reconnection.
   * `always`: also at intervals, because a lost private frame leaves no trace.
   */
  readonly backfill: "none" | "gaps" | "always";
}

const MAX_UNREADABLE_POLLS = 5;
const MAX_PAUSE_MS = 10_000;
const NEVER_MS = 2 ** 31 - 1;

/** Runs a feed until its channel closes. */
export function runFeed<Pushed>(runtime: Runtime, channel: Channel<unknown>, feed: Feed<Pushed>): void {
  const { pollMs, reconcileMs } = runtime.config.streams;
  const controller = new AbortController();
  const call: Call = { signal: controller.signal, background: true };
  let due = false;
  let wake: (() => void) | undefined;
  let pushed = false;
  let liveCount = 0;

  const subscription = feed.subscribe({
    next(value) {
      pushed = true;
      feed.onPush(value);
    },
    live() {
      if (feed.backfill === "gaps" && ++liveCount === 1) return;
      due = true;
      wake?.();
    },
    stale: () => (feed.backfill === "none" ? channel.retract() : undefined),
    fail: (error) => channel.fail(error),
  });
  channel.onClose(() => {
    controller.abort();
    subscription?.stop();
  });

  async function pause(ms: number): Promise<void> {
    if (due) return;
    await runtime.lifetime.sleep(ms, call.signal, (cutShort) => {
      wake = cutShort;
    });
  }

  async function keepFetching(): Promise<void> {
    const onlyGaps = subscription !== undefined && feed.backfill === "gaps";
    const everyMs = onlyGaps ? NEVER_MS : subscription ? reconcileMs : pollMs;
    let failures = 0;
    let unreadable = 0;
    let isRoutine = false;
    if (onlyGaps) await pause(NEVER_MS);
    while (channel.open) {
      const wasDue = due;
      due = false;
      const found = await feed.fetch(call);
      if (isLeft(found)) {
        unreadable = found.left.kind === "bad_reply" ? unreadable + 1 : 0;
        if (!isTransient(found.left) || unreadable === MAX_UNREADABLE_POLLS) return channel.fail(found.left);
        await pause(backoffMs(++failures, MAX_PAUSE_MS));
        continue;
      }
      // REST had news while the socket said nothing for a whole interval: the subscription has gone deaf.
      if (found.right && isRoutine && !wasDue && !pushed) subscription?.renew?.();
      [failures, unreadable, isRoutine, pushed] = [0, 0, true, false];
      await pause(everyMs);
    }
  }

  if (!subscription || feed.backfill !== "none") void keepFetching();
}
