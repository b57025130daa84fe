import type { Call } from "../contract/call.js";
import { withClosed } from "../exchange/candle-finality.js";
import { fetchCandles } from "../exchange/candles.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Market } from "../model/market.js";
import { type Candle, INTERVAL_MS, type Interval, type Trade } from "../model/market-data.js";
import { type AsyncResult, chain, map, ok } from "../result.js";
import { markPresent } from "../time/present.js";
import { RecentMap } from "../util/recent-map.js";
import { contentOf } from "./changes.js";
import { type Channel, overflow } from "./channel.js";
import type { Feed } from "./feed.js";

const TRADES_PER_POLL = 1000;
const REMEMBERED_TRADES = 10 * TRADES_PER_POLL;

/** Public rows that follow one another in time. */
interface Series<A> extends Pick<Feed<A[]>, "subscribe"> {
  /** The rows from the last one delivered on. */
  fetch(call: Call): AsyncResult<A[]>;
  compare(a: A, b: A): number;
  /** Whether a row is news, in which case it now counts as delivered. */
  accept(row: A): boolean;
}

/** After a gap, pushes are held back until REST has filled it, so that the reader's time runs forwards. */
function seriesFeed<A>({ config, venueClock }: Runtime, channel: Channel<A>, series: Series<A>): Feed<A[]> {
  const { maxQueue } = config.streams;
  let held: A[] | undefined;
  let gaps = 0;

  function deliver(rows: readonly A[]): void {
    for (const row of rows.toSorted(series.compare)) if (series.accept(row)) channel.push(row);
  }

  return {
    backfill: "gaps",
    subscribe: series.subscribe,
    onGap() {
      gaps++;
      held ??= [];
    },
    onPush(rows) {
      if (!held) deliver(rows);
      else if (held.push(...rows) > maxQueue) channel.fail(overflow(maxQueue));
    },
    async fetch(call) {
      const gapsBefore = gaps;
      return map(await chain(await venueClock.current(call), () => series.fetch(call)), (rows) => {
        // A reply that was asked for before the latest gap does not cover it.
        if (gaps !== gapsBefore) return false;
        deliver([...rows, ...(held ?? [])]);
        held = undefined;
        return false;
      });
    },
  };
}

export function tradeFeed(runtime: Runtime, channel: Channel<Trade>, market: Market): Feed<Trade[]> {
  const { adapter } = runtime;
  const seen = new RecentMap<true>(REMEMBERED_TRADES);
  const startedAt = markPresent(runtime);
  let newest = 0;
  // Without an id, a trade at the very time of the last one may be that one.
  const isRecent = ({ id, time }: Trade): boolean => {
    const from = Math.max(newest, startedAt() - (startedAt() % adapter.traits.timeResolutionMs));
    return time > from || (time === from && id !== undefined);
  };
  return seriesFeed(runtime, channel, {
    subscribe: (sink) => adapter.streams?.trades?.(market, sink),
    fetch: async (call) =>
      map((await adapter.getTrades?.(market, TRADES_PER_POLL, call)) ?? ok([]), (rows) =>
        rows.filter(isRecent),
      ),
    compare: (a, b) => a.time - b.time,
    accept({ id, time }) {
      newest = Math.max(newest, time);
      if (id === undefined) return true;
      if (seen.get(id)) return false;
      seen.set(id, true);
      return true;
    },
  });
}

export function candleFeed(
  runtime: Runtime,
  channel: Channel<Candle>,
  market: Market,
  interval: Interval,
): Feed<Candle[]> {
  const compare = (a: Candle, b: Candle): number =>
    a.time - b.time || a.volume.cmp(b.volume) || Number(a.closed) - Number(b.closed);
  const startedAt = markPresent(runtime);
  let last: Candle | undefined;
  /** Until one has been delivered, a gap reaches back to the candle that was forming at the start. */
  const since = (): number => last?.time ?? Math.max(0, startedAt() - INTERVAL_MS[interval] + 1);
  return seriesFeed(runtime, channel, {
    subscribe: (sink) =>
      runtime.adapter.streams?.candles?.(market, interval, {
        ...sink,
        // A push does not say when it was made, so only the venue can call it final.
        next: (candles) => sink.next(candles.map((candle) => withClosed(candle, candle.closed ?? false))),
      }),
    fetch: (call) => fetchCandles(runtime, market, interval, { since: since() }, call),
    compare,
    accept(candle) {
      const order = last ? compare(candle, last) : 1;
      if (order < 0 || (order === 0 && contentOf(candle) === contentOf(last))) return false;
      last = candle;
      return true;
    },
  });
}
