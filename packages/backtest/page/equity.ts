import uPlot from "uplot";
import type { PageData } from "../src/report/page-data.js";
import { type Charts, line } from "./charts.js";
import { colour, element, fixed } from "./dom.js";

/** Draws equity beside buy-and-hold, and the drawdown under them. */
export function drawEquity(charts: Charts, { equity, held, currency, places }: PageData): void {
  const data = uPlot.join([equity, held]);
  const latest = (series: number, index: number): string => {
    let at = index;
    while (at > 0 && data[series]?.[at] === undefined) at--;
    const value = data[series]?.[at];
    return typeof value === "number" ? `${fixed(value, places)} ${currency}` : "n/a";
  };
  charts.add(element("#equity"), {
    // The later series is drawn on top.
    data: [data[0], data[2] ?? [], data[1] ?? []],
    series: [line("held", { spanGaps: true, width: 1 }), line("equity", { spanGaps: true, width: 1.75 })],
    describe: (index) => `${latest(1, index)} · held ${latest(2, index)}`,
  });

  let peak = 0;
  const falls = equity[1].map((value) => {
    peak = Math.max(peak, value);
    return peak > 0 ? (value / peak - 1) * 100 : 0;
  });
  charts.add(element("#drawdown"), {
    data: [equity[0], falls],
    series: [line("loss", { fill: () => colour("loss-area"), width: 1 })],
    unit: "%",
    range: (_plot, min) => [min < 0 ? min * 1.08 : -1, 0],
    describe: (index) => `${fixed(falls[index] ?? 0, 2)}%`,
  });
}
