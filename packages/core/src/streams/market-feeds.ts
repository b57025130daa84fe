import type { Call } from "../contract/call.js";
import type { Sink, Subscription } from "../contract/streams.js";
import { fetchBook, fetchCandles, topOf } from "../exchange/market-data.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Market } from "../model/market.js";
import {
  type Candle,
  INTERVAL_MS,
  type Interval,
  type OrderBook,
  type Ticker,
  type Trade,
} from "../model/market-data.js";
import { type AsyncResult, map, ok } from "../result.js";
import { RecentMap } from "../util/recent-map.js";
import { changeFilter, contentOf } from "./changes.js";
import type { Channel } from "./channel.js";
import type { Feed } from "./feed.js";

const TRADES_PER_POLL = 1000;
const REMEMBERED_TRADES = 10 * TRADES_PER_POLL;

/** A feed whose every value is a whole state. A poll that finds it unchanged delivers nothing. */
function stateFeed<A>(
  channel: Channel<A>,
  subscribe: (sink: Sink<A>) => Subscription | undefined,
  fetch: (call: Call) => AsyncResult<A>,
): Feed<A> {
  const hasChanged = changeFilter();
  return {
    backfill: "none",
    subscribe,
    onPush: (value) => channel.push(value),
    fetch: async (call) =>
      map(await fetch(call), (value) => {
        if (hasChanged(value)) channel.push(value);
        return false;
      }),
  };
}

export function bookFeed(
  runtime: Runtime,
  channel: Channel<OrderBook>,
  market: Market,
  depth: number,
): Feed<OrderBook> {
  const feed = stateFeed(
    channel,
    (sink) => runtime.adapter.streams?.orderBook?.(market, depth, sink),
    (call) => fetchBook(runtime, market, depth, call),
  );
  return { ...feed, onPush: (book) => channel.push(topOf(book, depth)) };
}

export function tickerFeed({ adapter }: Runtime, channel: Channel<Ticker>, market: Market): Feed<Ticker> {
  return stateFeed(
    channel,
    (sink) => adapter.streams?.ticker?.(market, sink),
    (call) => adapter.getTicker(market, call),
  );
}

export function tradeFeed({ adapter, now }: Runtime, channel: Channel<Trade>, market: Market): Feed<Trade[]> {
  const startedAt = now();
  const seen = new RecentMap<true>(REMEMBERED_TRADES);
  const deliver = (trades: readonly Trade[]): boolean => {
    for (const trade of trades) {
      if (trade.id !== undefined && seen.get(trade.id)) continue;
      if (trade.id !== undefined) seen.set(trade.id, true);
      channel.push(trade);
    }
    return false;
  };
  return {
    backfill: "gaps",
    subscribe: (sink) => adapter.streams?.trades?.(market, sink),
    onPush: deliver,
    async fetch(call) {
      const trades = (await adapter.getTrades?.(market, TRADES_PER_POLL, call)) ?? ok([]);
      return map(trades, (rows) =>
        deliver(rows.filter(({ time }) => time >= startedAt).sort((a, b) => a.time - b.time)),
      );
    },
  };
}

export function candleFeed(
  runtime: Runtime,
  channel: Channel<Candle>,
  market: Market,
  interval: Interval,
): Feed<Candle[]> {
  /** The last delivered state of the newest candles, by opening time. */
  const recent = new Map<number, Candle>();
  /** The newest candle as of the last push before a gap, from which a backfill must start. */
  let resumeAt: number | undefined;
  let isGap = false;

  const deliver = (candles: readonly Candle[]): boolean => {
    for (const candle of candles) {
      const known = recent.get(candle.time);
      const isRepeat = known && (candle.volume.lt(known.volume) || contentOf(candle) === contentOf(known));
      if (isRepeat) continue;
      recent.set(candle.time, candle);
      channel.push(candle);
    }
    if (!isGap && recent.size > 0) {
      resumeAt = Math.max(...recent.keys());
      for (const time of recent.keys()) if (time < resumeAt - INTERVAL_MS[interval]) recent.delete(time);
    }
    return false;
  };
  return {
    backfill: "gaps",
    subscribe: (sink) =>
      runtime.adapter.streams?.candles?.(market, interval, {
        ...sink,
        stale() {
          isGap = true;
        },
      }),
    onPush: deliver,
    async fetch(call) {
      const range = resumeAt === undefined ? { limit: 1 } : { since: resumeAt };
      return map(await fetchCandles(runtime, market, interval, range, call), (candles) => {
        isGap = false;
        return deliver(candles);
      });
    },
  };
}
