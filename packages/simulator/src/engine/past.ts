// A seeded past for the markets that an engine opens with. It draws nothing from the engine's own numbers.

import { type Candle, Decimal } from "@perpkit/core";
import { DAY_MS, INTERVAL_MS } from "@perpkit/core/adapter";
import { type Random, seeded } from "../random.js";
import type { EngineMarket } from "./market.js";
import { refuse } from "./refusal.js";
import type { FundingSettlement } from "./rows.js";

const MAX_DAYS = 1000;
const MINUTE_MS = INTERVAL_MS["1m"];
/** The largest move in a minute and the longest wick, as fractions of the price. */
const [MOVE, WICK] = [0.001, 0.0005];
const MAX_LOTS = 1000;

/** When a past of so many days begins. */
export function pastStart(days: number, now: number): number {
  if (!Number.isInteger(days) || days < 0 || days > MAX_DAYS)
    refuse("bad_value", `pastDays must be a whole number from 0 to ${MAX_DAYS}, not ${days}.`);
  return Math.max(0, now - days * DAY_MS);
}

function randomFor(seed: number, name: string): Random {
  return seeded([...name].reduce((mix, letter) => Math.imul(mix ^ letter.charCodeAt(0), 0x01000193), seed));
}

/** Rates from -0.005% to 0.025% for eight hours, at each funding time of a span. */
export function pastRates(
  market: EngineMarket,
  seed: number,
  since: number,
  now: number,
): FundingSettlement[] {
  const { symbol, fundingIntervalMs: stepMs } = market;
  const random = randomFor(seed, symbol);
  const rates: FundingSettlement[] = [];
  for (let time = now - (now % stepMs); time > since; time -= stepMs) {
    const millionths = Math.round(((random() * 300 - 50) * stepMs) / (DAY_MS / 3));
    rates.push({ rate: Decimal.from(millionths || 0).mul("0.000001"), time });
  }
  return rates.reverse();
}

/** Minutes, newest first. Prices are multiples of the first price, so that a year takes megabytes and no Decimal. */
interface Walk {
  /** Where each minute closes, which is where the one after it opens. */
  readonly closes: Float32Array;
  readonly highs: Float32Array;
  readonly lows: Float32Array;
  readonly lots: Uint16Array;
}

function walkBack(random: Random, minutes: number): Walk {
  const closes = new Float32Array(minutes + 1);
  const [highs, lows, lots] = [
    new Float32Array(minutes),
    new Float32Array(minutes),
    new Uint16Array(minutes),
  ];
  let close = 1;
  closes[0] = close;
  for (let back = 0; back < minutes; back++) {
    const open = Math.fround(close * (1 + (2 * random() - 1) * MOVE));
    highs[back] = Math.max(open, close) * (1 + random() * WICK);
    lows[back] = Math.min(open, close) * (1 - random() * WICK);
    lots[back] = 1 + Math.floor(random() * MAX_LOTS);
    closes[back + 1] = open;
    close = open;
  }
  return { closes, highs, lows, lots };
}

/** A walk backwards from a market's first price, made when it is first read. Every interval is cut from its minutes. */
export class Past {
  /** The start of the first minute after it. */
  readonly end: number;
  readonly #market: EngineMarket;
  readonly #seed: number;
  readonly #minutes: number;
  #walk: Walk | undefined;
  /** Every ticker within a minute asks for the same span. */
  #last: { readonly newest: number; readonly oldest: number; readonly candle: Candle } | undefined;

  constructor(market: EngineMarket, seed: number, since: number, now: number) {
    this.end = now - (now % MINUTE_MS);
    this.#market = market;
    this.#seed = seed;
    this.#minutes = Math.ceil((this.end - since) / MINUTE_MS);
  }

  /** One candle for the minutes that open in a span. Before the walk begins, it is flat. */
  summary(since: number, until: number): Candle {
    const back = (time: number): number =>
      Math.max(0, Math.min(this.#minutes, Math.floor((this.end - time) / MINUTE_MS)));
    const [newest, oldest] = [back(until), back(since)];
    if (this.#last?.newest !== newest || this.#last.oldest !== oldest)
      this.#last = { newest, oldest, candle: this.#join(newest, oldest) };
    return { ...this.#last.candle, time: since };
  }

  #join(newest: number, oldest: number): Candle {
    // Markets in one coin move together.
    this.#walk ??= walkBack(randomFor(this.#seed, this.#market.base), Math.max(0, this.#minutes));
    const { closes, highs, lows, lots } = this.#walk;
    const open = closes[oldest] as number;
    let [high, low, count] = [open, open, 0];
    for (let back = newest; back < oldest; back++) {
      high = Math.max(high, highs[back] as number);
      low = Math.min(low, lows[back] as number);
      count += lots[back] as number;
    }
    return {
      time: 0,
      open: this.#price(open),
      high: this.#price(high),
      low: this.#price(low),
      close: this.#price(closes[newest] as number),
      volume: this.#market.lot.mul(count),
    };
  }

  /** Whole ticks from the first price. The order of prices is kept, so a longer candle agrees with its parts. */
  #price(multiple: number): Decimal {
    const { firstPrice, tickSize } = this.#market;
    const ticks = Math.round(((multiple - 1) * firstPrice.toNumber()) / tickSize.toNumber());
    const price = firstPrice.add(tickSize.mul(BigInt(ticks).toString()));
    return Decimal.max(price, Decimal.min(tickSize, firstPrice));
  }
}
