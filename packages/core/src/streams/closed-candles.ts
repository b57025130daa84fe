import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import type { Sink, Subscription } from "../contract/streams.js";
import { candleEnd, SETTLE_MS } from "../exchange/candle-finality.js";
import type { Runtime } from "../exchange/runtime.js";
import { type Candle, INTERVAL_MS } from "../model/market-data.js";
import { type AsyncResult, fail, ok } from "../result.js";
import { every } from "../time/clock.js";
import { markPresent } from "../time/present.js";
import { type CandleWatch, fetchPage, pageSize } from "./candle-pages.js";
import type { Feed } from "./feed.js";
import type { PacedChannel } from "./paced-channel.js";

const FIRST_RETRY_MS = 500;
/** The longest pause between looks while a candle is overdue, or while the market shows none. */
const MAX_PAUSE_MS = 60_000;
/** For so long after a close, a reply with less volume than was pushed is taken to be behind. */
const DOUBT_MS = 60_000;
/** For so long after a close, a candle that was pushed and that REST lacks is waited for. */
const MISSING_MS = 5 * 60_000;

/**
 * Each closed candle once, in order. REST is asked when one is due, so nothing depends on a push. A push only saves
 * that request if the venue calls it final, or brings it forward if it shows a later candle.
 */
export class ClosedCandleFeed implements Feed<Candle[]> {
  readonly backfill = "gaps";
  private readonly runtime: Runtime;
  private readonly channel: PacedChannel<Candle>;
  private readonly watch: CandleWatch;
  private readonly startedAt: () => number;
  private readonly settleMs: number;
  private sink: Sink<Candle[]> | undefined;
  /** The end of the last candle that was delivered. */
  private reached: number | undefined;
  /** The last pushes of the two newest candles. */
  private heard: Candle[] = [];
  /** When each pushed candle with a trade in it opened, oldest first. REST must show these before any later one. */
  private traded: number[] = [];
  /** When to ask next, in the venue's time. */
  private dueAt = 0;
  private retries = 0;
  private isAsking = false;
  private cancelTimer = (): void => {};

  constructor(runtime: Runtime, channel: PacedChannel<Candle>, watch: CandleWatch) {
    this.runtime = runtime;
    this.channel = channel;
    this.watch = watch;
    this.startedAt = markPresent(runtime);
    this.settleMs = runtime.adapter.now ? 0 : SETTLE_MS;
  }

  subscribe(sink: Sink<Candle[]>): Subscription {
    const { adapter, clock, config, venueClock } = this.runtime;
    this.sink = sink;
    this.ask();
    const pushes = adapter.streams?.candles?.(this.watch.market, this.watch.interval, {
      next: sink.next,
      live() {},
      stale() {},
      // REST alone will do, and its refusal tells whether the cause lasts.
      fail: () => this.ask(),
      end: () => {
        this.ask();
        sink.end?.();
      },
    });
    // A timer misses a sleep, and a jump of the venue's time. Looking for those costs no request.
    const stopLooking = every(clock, config.streams.pollMs, () => {
      venueClock.notice();
      if (!venueClock.isTrusted() || this.runtime.now() >= this.dueAt) this.ask();
    });
    const stopWatching = venueClock.onWake(() => this.ask());
    return {
      stop: () => {
        this.cancelTimer();
        stopLooking();
        stopWatching();
        pushes?.stop();
      },
    };
  }

  onPush(candles: Candle[]): void {
    for (const candle of candles.toSorted((a, b) => a.time - b.time)) {
      const isNext = candle.time === this.reached || (this.reached === undefined && this.isFirst(candle));
      if (candle.closed && isNext && !this.isAsking && this.channel.room() > 0) {
        this.dueAt = this.endOf(this.deliver(candle)) + this.settleMs;
        continue;
      }
      const newest = this.heard.at(-1)?.time ?? 0;
      if (candle.time < newest) continue;
      this.heard = [...this.heard.filter(({ time }) => time < candle.time).slice(-1), candle];
      if (candle.volume.isPositive() && candle.time !== this.traded.at(-1)) this.traded.push(candle.time);
      this.checkClock(candle);
      if (candle.time > newest && candle.time > (this.reached ?? this.floor())) this.dueAt = 0;
    }
    this.schedule();
  }

  async fetch(call: Call): AsyncResult<boolean> {
    const { runtime, channel, watch } = this;
    for (let hasMore = true; hasMore && channel.open; ) {
      await channel.makeRoom(pageSize(runtime));
      const current = await runtime.venueClock.current(call);
      if (isLeft(current)) return current;
      const askedAt = runtime.now();
      this.dueAt = Number.POSITIVE_INFINITY;
      const page = await fetchPage(runtime, watch, Math.max(0, this.from()), call);
      if (isLeft(page)) return page;
      const pending = this.deliverFinal(page.right.candles, askedAt);
      hasMore = page.right.hasMore && !pending;
      const missing = hasMore ? undefined : this.missingBefore(pending);
      if (missing !== undefined && askedAt >= this.endOf(missing) + MISSING_MS) {
        const name = `${watch.interval} candle of ${watch.market.symbol} at ${new Date(missing).toISOString()}`;
        const remedy = "Try another interval, or watch without closed: true.";
        return fail(
          "unsupported",
          `The venue pushed the ${name}, but does not serve its final values. ${remedy}`,
        );
      }
      // A push during the read may have asked for another.
      this.dueAt = Math.min(this.dueAt, this.nextLook(missing === undefined ? pending : undefined, askedAt));
    }
    this.isAsking = false;
    this.schedule();
    return ok(false);
  }

  /** Delivers candles up to the first that may still change or that follows a hole, and returns that one. */
  private deliverFinal(candles: readonly Candle[], askedAt: number): Candle | undefined {
    for (const candle of candles) {
      const { time, volume } = candle;
      const isRecent = askedAt < this.endOf(time) + DOUBT_MS;
      const isBehind = isRecent && this.heard.some((push) => push.time === time && push.volume.gt(volume));
      this.checkClock(candle);
      if (!candle.closed || isBehind || this.missingBefore(candle) !== undefined) return candle;
      if (this.endOf(time) > this.floor()) this.deliver(candle);
      else this.reached = this.endOf(time);
    }
    return undefined;
  }

  /** The first candle that is known to exist and is yet to be delivered, unless `next` is that one. */
  private missingBefore(next: Candle | undefined): number | undefined {
    const first = this.traded.find((time) => time >= this.from());
    return first !== undefined && (!next || this.endOf(first) <= next.time) ? first : undefined;
  }

  /** Returns when the next candle opens. */
  private deliver(candle: Candle): number {
    this.reached = this.endOf(candle.time);
    this.traded = this.traded.filter((time) => time > candle.time);
    this.retries = 0;
    this.channel.push(candle);
    return this.reached;
  }

  private nextLook(pending: Candle | undefined, askedAt: number): number {
    const longestMs = Math.min(MAX_PAUSE_MS, INTERVAL_MS[this.watch.interval] / 12);
    if (!pending) return askedAt + longestMs;
    const finalAt = this.endOf(pending.time) + this.settleMs;
    if (askedAt < finalAt) return finalAt;
    // The venue should have moved on by now, so it may be our clock that is ahead.
    if (this.retries === 1) this.runtime.venueClock.distrust();
    return this.runtime.now() + Math.min(longestMs, FIRST_RETRY_MS * 2 ** this.retries++);
  }

  /** A candle from the future shows that the venue's time has jumped. */
  private checkClock({ time }: Candle): void {
    if (time > this.runtime.now() + SETTLE_MS) this.runtime.venueClock.distrust();
  }

  /** Candles that open before this time are not asked for. */
  private from(): number {
    return this.reached ?? this.watch.since ?? this.startedAt() - INTERVAL_MS[this.watch.interval] + 1;
  }

  /** Candles that end by this time are not wanted. */
  private floor(): number {
    return this.watch.since ?? this.startedAt();
  }

  private isFirst({ time }: Candle): boolean {
    const { since } = this.watch;
    if (since !== undefined) return time === since;
    return time <= this.startedAt() && this.startedAt() < this.endOf(time);
  }

  private endOf(time: number): number {
    return candleEnd(this.watch.interval, time);
  }

  private schedule(): void {
    this.cancelTimer();
    if (this.isAsking || !this.channel.open) return;
    const leftMs = this.dueAt - this.runtime.now();
    if (leftMs <= 0) this.ask();
    else this.cancelTimer = this.runtime.clock.after(leftMs, () => this.schedule(), { detached: true });
  }

  /** Reports a gap, which is then fetched until that succeeds. */
  private ask(): void {
    if (this.isAsking) return;
    this.isAsking = true;
    this.sink?.stale();
    this.sink?.live();
  }
}
