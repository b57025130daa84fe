import { Decimal } from "@perpkit/connect";
import { createVirtualTime } from "@perpkit/simulator";

const START = Date.UTC(2025, 0, 1);
const HOUR_MS = 3_600_000;
const STEPS_PER_BAR = 6;
/** The largest step and the largest drift in one, as fractions of the price. */
const STEP = 0.003;
const DRIFT = 0.00008;
/** The chance that a bar begins a new trend. */
const TURN = 0.01;

/** Hourly candles of a seeded random walk with trends, as CSV. Prices are counted in whole ticks of 0.1. */
export function generatedCandles(seed: number, days: number): string {
  const { clock } = createVirtualTime({ seed });
  const upTo = (size: number): number => (2 * clock.random() - 1) * size;
  const lines = ["time,open,high,low,close,volume"];
  let ticks = 600_000;
  let drift = 0;
  for (let bar = 0; bar < days * 24; bar++) {
    if (clock.random() < TURN) drift = upTo(DRIFT);
    const path = [ticks];
    for (let step = 0; step < STEPS_PER_BAR; step++) {
      ticks += Math.round(ticks * (drift + upTo(STEP)));
      path.push(ticks);
    }
    const prices = [path[0] ?? ticks, Math.max(...path), Math.min(...path), ticks];
    const volume = 1000 + Math.round(upTo(500));
    lines.push(
      [START + bar * HOUR_MS, ...prices.map((each) => String(Decimal.from(each).div(10))), volume].join(","),
    );
  }
  return `${lines.join("\n")}\n`;
}
