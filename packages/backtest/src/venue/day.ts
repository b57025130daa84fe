import { type Candle, Decimal } from "@perpkit/core";
import { DAY_MS } from "@perpkit/core/adapter";
import type { Series } from "./series.js";

/** A ticker's figures for the last 24 hours. */
export type DayFigures = Readonly<Record<"high" | "low" | "volume", Decimal | undefined>>;

/** Keeps the figures of the last 24 hours by what enters and leaves them, as a ticker may be read at every row. */
export class Day {
  readonly #series: Series;
  #candles: Candle[] = [];
  /** The candles that are higher than every later one, and those that are lower. */
  #peaks: Candle[] = [];
  #troughs: Candle[] = [];
  #volume = Decimal.ZERO;

  constructor(series: Series) {
    this.#series = series;
  }

  at(now: number): DayFigures {
    const since = now - DAY_MS;
    const from = Math.max(since, (this.#candles.at(-1)?.time ?? since - 1) + 1);
    for (const candle of this.#series.between(from, now)) if (candle.closed) this.#enter(candle);
    for (let first = this.#candles[0]; first && first.time < since; first = this.#candles[0]) {
      this.#volume = this.#volume.sub(first.volume);
      for (const list of [this.#candles, this.#peaks, this.#troughs]) if (list[0] === first) list.shift();
    }
    const { forming } = this.#series;
    const [high, low] = [this.#peaks[0]?.high, this.#troughs[0]?.low];
    if (!forming) return { high, low, volume: high && this.#volume };
    return {
      high: Decimal.max(high ?? forming.high, forming.high),
      low: Decimal.min(low ?? forming.low, forming.low),
      volume: this.#volume.add(forming.volume),
    };
  }

  #enter(candle: Candle): void {
    while (this.#peaks.at(-1)?.high.lte(candle.high)) this.#peaks.pop();
    while (this.#troughs.at(-1)?.low.gte(candle.low)) this.#troughs.pop();
    for (const list of [this.#candles, this.#peaks, this.#troughs]) list.push(candle);
    this.#volume = this.#volume.add(candle.volume);
  }
}
