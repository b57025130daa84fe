import { type Candle, Decimal, type Interval } from "@perpkit/core";
import { DAY_MS, INTERVAL_MS } from "@perpkit/core/adapter";
import type { CandleRange } from "./inputs.js";
import type { Past } from "./past.js";
import type { EngineTrade } from "./rows.js";
import { firstIndex } from "./timeline.js";

const KEPT_TRADES = 1000;

/** So few are joined afresh, which leaves the remembered run to the ticker. */
const FEW_MINUTES = 5;

/** Weeks open on Monday, and the epoch was a Thursday. */
const FIRST_MONDAY = 4 * DAY_MS;

/** When the candle opens that lies `shift` candles after the one holding a moment. */
export function candleStart(interval: Interval, time: number, shift = 0): number {
  if (interval === "1M") {
    const date = new Date(time);
    return Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + shift);
  }
  const origin = interval === "1w" ? FIRST_MONDAY : 0;
  return (Math.floor((time - origin) / INTERVAL_MS[interval]) + shift) * INTERVAL_MS[interval] + origin;
}

function flat(time: number, price: Decimal, volume: Decimal): Candle {
  return { time, open: price, high: price, low: price, close: price, volume };
}

export function join(first: Candle, next: Candle): Candle {
  return {
    time: first.time,
    open: first.open,
    high: Decimal.max(first.high, next.high),
    low: Decimal.min(first.low, next.low),
    close: next.close,
    volume: first.volume.add(next.volume),
  };
}

/** One market's latest public trades, and a candle for every minute that had any. */
export class Tape {
  readonly #trades: EngineTrade[] = [];
  readonly #minutes: [Candle, ...Candle[]];
  /** The last run of finished minutes that was joined. Every ticker within a minute asks for the same day. */
  #joined: { readonly from: number; readonly to: number; readonly candle: Candle } | undefined;
  readonly #listedAt: number;
  #delistedAt = Infinity;
  #past: Past | undefined;

  constructor(time: number, price: Decimal) {
    this.#listedAt = time;
    this.#minutes = [flat(candleStart("1m", time), price, Decimal.ZERO)];
  }

  /** Puts a past before the first minute of a tape that has no trades yet. */
  follow(past: Past): void {
    this.#past = past;
    this.#minutes[0] = { ...this.#minutes[0], time: past.end };
  }

  /** No candle opens after this. */
  end(time: number): void {
    this.#delistedAt = time;
  }

  add(trade: EngineTrade): void {
    if (this.#trades.push(trade) > 2 * KEPT_TRADES) this.#trades.splice(0, KEPT_TRADES);
    const candle = flat(candleStart("1m", trade.time), trade.price, trade.quantity);
    const last = this.#minutes.at(-1);
    if (last && last.time >= candle.time) this.#minutes[this.#minutes.length - 1] = join(last, candle);
    else this.#minutes.push(candle);
  }

  trades(limit: number): EngineTrade[] {
    return this.#trades.slice(Math.max(0, this.#trades.length - Math.min(limit, KEPT_TRADES)));
  }

  /** One candle for a span of time. A span without trades is flat at the close before it. */
  summary(since: number, until: number): Candle {
    const past = this.#past;
    if (past && since < past.end) {
      const before = past.summary(since, until);
      return until > past.end ? join(before, this.summary(past.end, until)) : before;
    }
    const from = firstIndex(this.#minutes, ({ time }) => time >= since);
    const to = firstIndex(this.#minutes, ({ time }) => time >= until);
    if (from < to) return { ...this.#join(from, to), time: since };
    return flat(since, this.#minutes[from - 1]?.close ?? this.#minutes[0].open, Decimal.ZERO);
  }

  candles(
    interval: Interval,
    { since, until = Infinity, limit = Infinity }: CandleRange,
    now: number,
  ): Candle[] {
    const listed = candleStart(interval, Math.min(now, this.#listedAt));
    const first = since === undefined || since <= listed ? listed : candleStart(interval, since - 1, 1);
    const last = candleStart(interval, Math.min(now, this.#delistedAt, until - 1));
    const direction = since === undefined ? -1 : 1;
    const candles: Candle[] = [];
    let time = direction > 0 ? first : last;
    for (
      ;
      time >= first && time <= last && candles.length < limit;
      time = candleStart(interval, time, direction)
    ) {
      candles.push(this.summary(time, candleStart(interval, time, 1)));
    }
    return direction > 0 ? candles : candles.reverse();
  }

  #join(from: number, to: number): Candle {
    if (to - from <= FEW_MINUTES) return this.#minutes.slice(from, to).reduce(join);
    if (this.#joined?.from !== from || this.#joined.to !== to)
      this.#joined = { from, to, candle: this.#minutes.slice(from, to - 1).reduce(join) };
    return join(this.#joined.candle, this.#minutes[to - 1] as Candle);
  }
}
