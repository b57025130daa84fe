import { isLeft } from "fp-ts/lib/Either.js";
import type { PushStreams } from "../contract/streams.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Candle } from "../model/market-data.js";
import { ok } from "../result.js";
import { type CandleWatch, fetchPage, pageSize } from "./candle-pages.js";
import type { Feed } from "./feed.js";
import type { PacedChannel } from "./paced-channel.js";

/** Closed candles from a venue that pushes every one and loses none. Only the past before the stream is fetched. */
export function finalCandleFeed(
  runtime: Runtime,
  channel: PacedChannel<Candle>,
  watch: CandleWatch,
  streams: PushStreams,
): Feed<Candle[]> {
  const { market, interval, since } = watch;
  /** No candle that opens before this is wanted. */
  let from = since ?? 0;
  let isCatchingUp = since !== undefined;
  /** What has been pushed while a page was on its way. Earlier pushes are in that page, or in a later one. */
  let held: Candle[] | undefined;

  function deliver(candles: readonly Candle[]): void {
    for (const candle of candles) {
      if (candle.time < from || !candle.closed) continue;
      from = candle.time + 1;
      channel.push(candle);
    }
  }

  return {
    backfill: "gaps",
    subscribe(sink) {
      // The past is a gap before the first push.
      if (isCatchingUp) sink.stale();
      const subscription = streams.closedCandles?.(market, interval, sink);
      if (isCatchingUp) sink.live();
      return subscription;
    },
    onPush(candles) {
      if (isCatchingUp) held?.push(...candles);
      else deliver(candles);
    },
    async fetch(call) {
      while (isCatchingUp && channel.open) {
        held = undefined;
        await channel.makeRoom(pageSize(runtime));
        held = [];
        const page = await fetchPage(runtime, watch, from, call);
        if (isLeft(page)) return page;
        deliver(page.right.candles);
        isCatchingUp = page.right.hasMore || held.length > channel.room();
        if (!isCatchingUp) deliver(held.splice(0));
      }
      return ok(false);
    },
  };
}
