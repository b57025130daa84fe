import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import type { Sink, Subscription } from "../contract/streams.js";
import { fetchBook, topOf } from "../exchange/market-data.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Market } from "../model/market.js";
import type { OrderBook, Ticker } from "../model/market-data.js";
import { type AsyncResult, ok } from "../result.js";
import { changeFilter } from "./changes.js";
import type { Channel } from "./channel.js";
import type { Feed } from "./feed.js";

/** A feed whose every value is a whole state. A poll that finds it unchanged delivers nothing. */
function stateFeed<A>(
  channel: Channel<A>,
  subscribe: (sink: Sink<A>) => Subscription | undefined,
  fetch: (call: Call) => AsyncResult<A>,
): Feed<A> {
  let hasChanged = changeFilter();
  return {
    backfill: "none",
    subscribe,
    onPush: (value) => channel.push(value),
    async fetch(call) {
      const value = await fetch(call);
      if (isLeft(value)) {
        channel.retract();
        hasChanged = changeFilter();
        return value;
      }
      if (hasChanged(value.right)) channel.push(value.right);
      return ok(false);
    },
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
