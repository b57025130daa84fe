import { type Candle, Decimal, type Interval } from "@perpkit/core";
import { candleStart, firstIndex } from "@perpkit/simulator/replay";
import { type Span, spanOf } from "./span.js";

/** The latest candles of one length, made of pieces that have happened. It forgets the oldest. */
export class Series {
  readonly span: Span;
  /** How many closed candles it keeps at least. */
  keeps: number;
  closed: Candle[] = [];
  forming: Candle | undefined;
  /** When the forming candle closes. */
  closesAt: number = Number.POSITIVE_INFINITY;
  /** Every candle that opens from this time on is here. */
  floor: number = Number.NEGATIVE_INFINITY;
  /** Told of each change. */
  onChange: ((candle: Candle) => void) | undefined;
  readonly #interval: Interval | undefined;

  /** With an interval, it joins shorter pieces. With a span, each piece is a whole candle. */
  constructor(length: Interval | Span, keeps: number) {
    this.#interval = typeof length === "string" ? length : undefined;
    this.span = typeof length === "string" ? spanOf(length) : length;
    this.keeps = keeps;
  }

  /** Takes in a bar that has closed at `now`, or a trade as a flat candle. */
  add(piece: Candle, now: number): void {
    if (!this.#interval) {
      this.#close(piece);
      return;
    }
    this.pass(piece.time);
    this.forming = this.forming ? join(this.forming, piece) : this.#begin(this.#interval, piece);
    if (now >= this.closesAt) this.pass(now);
    else this.onChange?.(this.forming);
  }

  /** Closes the forming candle if its time is up. */
  pass(now: number): void {
    const { forming } = this;
    if (!forming || now < this.closesAt) return;
    this.forming = undefined;
    this.closesAt = Number.POSITIVE_INFINITY;
    this.#close({ ...forming, closed: true });
  }

  /** The candles that open within a range. */
  between(since: number, until: number): Candle[] {
    const indexAt = (time: number): number => firstIndex(this.closed, (candle) => candle.time >= time);
    const candles = this.closed.slice(indexAt(since), indexAt(until));
    const { forming } = this;
    if (forming && forming.time >= since && forming.time < until) candles.push(forming);
    return candles;
  }

  #begin(interval: Interval, piece: Candle): Candle {
    const time = candleStart(interval, piece.time);
    this.closesAt = this.span.endOf(time);
    return { ...piece, time, closed: false };
  }

  #close(candle: Candle): void {
    if (this.closed.push(candle) > this.keeps * 1.25) {
      this.closed = this.closed.slice(-this.keeps);
      this.floor = (this.closed[0] as Candle).time;
    }
    this.onChange?.(candle);
  }
}

export function join(first: Candle, next: Candle): Candle {
  return {
    time: first.time,
    open: first.open,
    high: Decimal.max(first.high, next.high),
    low: Decimal.min(first.low, next.low),
    close: next.close,
    volume: first.volume.add(next.volume),
    closed: false,
  };
}
