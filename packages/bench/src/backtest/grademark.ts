import { readFileSync } from "node:fs";
import { DataFrame } from "data-forge";
import { backtest, type IBar } from "grademark";
import { FAST, SLOW } from "./strategy.js";

type Bar = IBar & { lead: number };

export function readBars(path: string): Bar[] {
  const lines = readFileSync(path, "utf8").trim().split("\n").slice(1);
  return lines.map((line) => {
    const [time = 0, open = 0, high = 0, low = 0, close = 0, volume = 0] = line.split(",", 6).map(Number);
    return { time: new Date(time), open, high, low, close, volume, lead: 0 };
  });
}

/** The same cross, with running sums rather than data-forge's slower windows. Gives the number of round trips. */
export function crossWithGrademark(bars: Bar[]): number {
  let [fast, slow] = [0, 0];
  for (const [index, bar] of bars.entries()) {
    fast += bar.close - (bars[index - FAST]?.close ?? 0);
    slow += bar.close - (bars[index - SLOW]?.close ?? 0);
    bar.lead = index + 1 < SLOW ? 0 : fast / FAST - slow / SLOW;
  }
  const trades = backtest<Bar, Bar, undefined, number>(
    {
      entryRule: (enter, { bar }) => void (bar.lead > 0 && enter()),
      exitRule: (exit, { bar }) => void (bar.lead < 0 && exit()),
    },
    new DataFrame(bars),
  );
  return trades.length;
}
