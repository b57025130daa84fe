import { Decimal } from "@perpkit/core";
import type { Drawdown } from "../report/run.js";

const NONE: Drawdown = { amount: Decimal.ZERO, fraction: Decimal.ZERO, longestMs: 0 };

/** Follows equity's falls. A value costs two comparisons, and a fall is measured only once it is over. */
export class Falls {
  #peak: Decimal;
  #peakAt: number;
  #trough: Decimal | undefined;
  #worst = NONE;

  constructor(time: number, equity: Decimal) {
    this.#peak = equity;
    this.#peakAt = time;
  }

  add(time: number, equity: Decimal): void {
    if (equity.lt(this.#peak)) {
      if (!this.#trough || equity.lt(this.#trough)) this.#trough = equity;
      return;
    }
    if (this.#trough) this.#worst = this.upTo(time, equity);
    this.#peak = equity;
    this.#peakAt = time;
    this.#trough = undefined;
  }

  /** The worst so far, were this the last value. */
  upTo(time: number, equity: Decimal): Drawdown {
    const fall = this.#peak.sub(Decimal.min(this.#trough ?? equity, equity));
    const { amount, fraction, longestMs } = this.#worst;
    if (!fall.isPositive()) return this.#worst;
    return {
      amount: Decimal.max(amount, fall),
      fraction: this.#peak.isPositive() ? Decimal.max(fraction, fall.div(this.#peak, 8)) : fraction,
      longestMs: Math.max(longestMs, time - this.#peakAt),
    };
  }
}
