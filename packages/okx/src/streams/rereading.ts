import { isLeft, type Sink, type Subscription } from "@perpkit/core/adapter";
import type { Session } from "../session.js";

/** The pauses between reads, which together span the time by which a list can be late. */
const PAUSES_MS = [500, 1500, 3000];

/**
 * Gives a subscription the means to have core read REST now, and again until a late list must have caught up.
 * Those reads stop with an interruption, after which core reads by itself.
 */
export function rereading<A>(
  { sleep }: Session,
  sink: Sink<A>,
  start: (sink: Sink<A>, reread: () => void) => Subscription,
): Subscription {
  let running: AbortController | undefined;

  async function reread(): Promise<void> {
    running?.abort();
    running = new AbortController();
    const { signal } = running;
    sink.live();
    for (const pauseMs of PAUSES_MS) {
      if (isLeft(await sleep(pauseMs, { signal, detached: true })) || signal.aborted) return;
      sink.live();
    }
  }

  const stale = (): void => {
    running?.abort();
    sink.stale();
  };
  const subscription = start({ ...sink, stale }, () => void reread());
  return {
    renew: () => subscription.renew?.(),
    stop() {
      running?.abort();
      subscription.stop();
    },
  };
}
