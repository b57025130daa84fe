import type { Sink, Subscription } from "../contract/streams.js";

/** Starts one of the pushes that a value is made of. */
export type Part<A> = (sink: Sink<A>) => Subscription;

/**
 * Makes one push of several, such as a ticker of prices, quotes and marks. It gives a value whenever a part does
 * and all have one, and is live while all are. `merge` may give `undefined` to skip.
 */
export function combinePushes<Values extends readonly unknown[], A>(
  parts: { readonly [Index in keyof Values]: Part<Values[Index]> },
  merge: (...values: Values) => A | undefined,
  sink: Sink<A>,
): Subscription {
  const values: unknown[] = parts.map(() => undefined);
  const live = new Set<number>();
  const running: Subscription[] = [];
  let hasEnded = false;
  const stop = (): void => {
    hasEnded = true;
    for (const subscription of running.splice(0)) subscription.stop();
  };
  for (const [index, start] of parts.entries()) {
    const subscription = start({
      detached: sink.detached,
      next(value) {
        values[index] = value;
        const whole =
          hasEnded || values.includes(undefined) ? undefined : merge(...(values as unknown as Values));
        if (whole !== undefined) sink.next(whole);
      },
      live() {
        if (live.add(index).size === parts.length && !hasEnded) sink.live();
      },
      stale() {
        values[index] = undefined;
        live.delete(index);
        if (!hasEnded) sink.stale();
      },
      fail(error) {
        if (hasEnded) return;
        stop();
        sink.fail(error);
      },
    });
    running.push(subscription);
    if (hasEnded) break;
  }
  if (hasEnded) stop();
  return {
    stop,
    renew() {
      for (const subscription of running) subscription.renew?.();
    },
  };
}
